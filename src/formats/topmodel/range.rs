//! What to say of a model that is too large or too small for TopModel's fixed-point numbers.

use glam::Vec3;

use super::assumptions::to_guest;
use super::layout::Position;
use crate::{Error, Remedy, Result, Warning, WarningKind, Warnings};

/// A model shorter than this has under 1,024 steps of fixed point along its longest side.
const SMALLEST_FINE_MODEL: f32 = 1.0 / 128.0;

/// A place in the scene, in TopModel's axes and numbers.
#[inline]
pub(super) fn position(place: Vec3) -> Result<Position> {
    Position::new(to_guest(place).as_dvec3().into()).ok_or_else(|| out_of_range(place))
}

#[cold]
pub(super) fn out_of_range(place: Vec3) -> Error {
    Error::unsupported(format!(
        "a point is at {place}, but TopModel's coordinates end at 16384 either way"
    ))
    .hints([Remedy::Fit(1000), Remedy::Shrink])
}

/// `size` is the model's longest side.
pub(super) fn warn_if_tiny(size: f32, warnings: &mut Warnings) {
    if size > 0.0 && size < SMALLEST_FINE_MODEL {
        let problem = format!(
            "the model is only {size} long, and TopModel rounds to steps of 1/131072; try --fit 100"
        );
        let problem =
            format!("the model is only {size} long, and TopModel rounds to steps of 1/131072");
        warnings.add(Warning::new(WarningKind::Geometry, problem).hint(Remedy::Fit(100)));
    }
}
