//! Coordinates as 16-bit hundredths, and what that costs.

use glam::Vec3;

use crate::formats::cad3d::assumptions::from_scene;
use crate::formats::cad3d::layout::Vertex;
use crate::{Error, Remedy, Result, Warning, WarningKind, Warnings};

/// How far CAD-3D's windows reach from the origin, in hundredths.
const UNIVERSE: f64 = 4500.0;
const FILL_THE_VIEW: Remedy = Remedy::Fit(45);
/// In hundredths: no more than an `f32` is out by anyway, at the end of the range.
const NOISE: f64 = 0.005;

#[derive(Default)]
pub(super) struct Rounding {
    moved: usize,
    /// In hundredths.
    greatest_move: f64,
    outside: usize,
}

impl Rounding {
    pub(super) fn vertex(&mut self, position: Vec3) -> Result<Vertex> {
        let exact = from_scene(position).as_dvec3() * 100.0;
        let rounded = exact.round();
        if rounded.min_element() < i16::MIN.into() || rounded.max_element() > i16::MAX.into() {
            let reach = position.abs().max_element();
            let message =
                format!("it reaches {reach} units, but CAD-3D's coordinates end at 327.67");
            return Err(Error::unsupported(message).hint(FILL_THE_VIEW));
        }
        let moved = (exact - rounded).abs().max_element();
        if moved > NOISE {
            self.moved += 1;
        }
        self.greatest_move = self.greatest_move.max(moved);
        if rounded.abs().max_element() > UNIVERSE {
            self.outside += 1;
        }
        Ok(Vertex::new(rounded.to_array().map(|part| part as i16)))
    }

    pub(super) fn warn(&self, warnings: &mut Warnings) {
        let most = self.greatest_move / 100.0;
        let fate = format_args!(
            "rounded to CAD-3D's hundredths, losing up to {most:.4} units of precision"
        );
        warnings
            .add(Warning::of(WarningKind::Geometry, self.moved, "point", fate).hint(FILL_THE_VIEW));
        let fate = "outside the 45 units that CAD-3D shows";
        warnings.add(
            Warning::of(WarningKind::TooLarge, self.outside, "point", fate).hint(FILL_THE_VIEW),
        );
    }
}
