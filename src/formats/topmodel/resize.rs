//! Changing the size of a document, and the sizes that TopModel's fixed-point numbers suit.
//!
//! Only places and distances change, so radiosity, texture numbers, lens flares and all else that
//! a scene cannot carry stay as they are.

use glam::{DVec3, Vec3};

use super::assumptions::{NO_DROPOFF, from_guest, to_guest};
use super::document::{Document, Element};
use super::folder::Folder;
use super::layout::{AimedLight, Fixed, LightSettings, PointKind, Position};
use super::to_scene;
use crate::prepare::Resize;
use crate::scene::Bounds;
use crate::{Error, Remedy, Result, Warning, WarningKind, Warnings};

/// Moves `origin` to zero, then multiplies by `factor`. It is in TopModel's axes.
struct Change {
    origin: DVec3,
    factor: f64,
}

/// `document` is that of `folder`.
pub(super) fn resize(
    document: &mut Document,
    folder: &Folder,
    resize: Resize,
    warnings: &mut Warnings,
) -> Result<()> {
    let scene = to_scene::read(folder, document.base, &mut Warnings::new())?;
    scene.check()?;
    let bounds = scene.bounds().unwrap_or(Bounds { min: Vec3::ZERO, max: Vec3::ZERO });
    let change = Change::new(resize, bounds);
    for element in &mut document.elements {
        match element {
            Element::Point(point) => change.apply(&mut point.position)?,
            Element::Group(group) => change.apply(&mut group.centre.position)?,
            Element::PointLight(light) => {
                change.apply(&mut light.head.position)?;
                change.apply_to_dropoff(&mut light.settings);
            }
            Element::AimedLight(light) => change.apply_to_aimed(light)?,
            Element::Hole(_) => {}
        }
    }
    warn_if_tiny(bounds.size().max_element() * change.factor as f32, warnings);
    Ok(())
}

impl Change {
    /// Fitting centres a model that stands far out, as it does for a scene.
    fn new(resize: Resize, bounds: Bounds) -> Self {
        let size = match resize {
            Resize::Scale(factor) => return Self { origin: DVec3::ZERO, factor: factor.into() },
            Resize::Fit(size) => f64::from(size),
        };
        let longest = f64::from(bounds.size().max_element());
        let factor = if longest > 0.0 { size / longest } else { 1.0 };
        let reach = f64::from(bounds.min.abs().max(bounds.max.abs()).max_element());
        let origin = if reach * factor > size * 1.0001 { bounds.centre() } else { Vec3::ZERO };
        Self { origin: to_guest(origin).as_dvec3(), factor }
    }

    fn apply(&self, position: &mut Position) -> Result<()> {
        let place = (DVec3::from(position.get()) - self.origin) * self.factor;
        let moved = Position::new(place.into());
        *position = moved.ok_or_else(|| out_of_range(from_guest(place.as_vec3())))?;
        Ok(())
    }

    fn apply_to_aimed(&self, light: &mut AimedLight) -> Result<()> {
        let mut changed = *light;
        let outcome =
            self.apply(&mut changed.head.position).and(self.apply(&mut changed.aim.target));
        match outcome {
            Ok(()) => *light = changed,
            // A sun shines the same from anywhere, so it may stay where it was.
            Err(_) if light.head.control.get().kind() == PointKind::SUN => {}
            Err(error) => return Err(error),
        }
        self.apply_to_dropoff(&mut light.settings);
        Ok(())
    }

    fn apply_to_dropoff(&self, settings: &mut LightSettings) {
        if settings.dropoff != NO_DROPOFF {
            settings.dropoff = Fixed::saturating(settings.dropoff.get() * self.factor);
        }
    }
}

/// A model shorter than this has under 1,024 steps of fixed point along its longest side.
const SMALLEST_FINE_MODEL: f32 = 1.0 / 128.0;

/// A place in the scene, in TopModel's axes and numbers.
#[inline]
pub(super) fn position(place: Vec3) -> Result<Position> {
    Position::new(to_guest(place).as_dvec3().into()).ok_or_else(|| out_of_range(place))
}

#[cold]
fn out_of_range(place: Vec3) -> Error {
    Error::unsupported(format!(
        "a point is at {place}, but TopModel's coordinates end at 16384 either way"
    ))
    .hints([Remedy::Fit(1000), Remedy::Shrink])
}

/// `size` is the model's longest side.
pub(super) fn warn_if_tiny(size: f32, warnings: &mut Warnings) {
    if size > 0.0 && size < SMALLEST_FINE_MODEL {
        let problem =
            format!("the model is only {size} long, and TopModel rounds to steps of 1/131072");
        warnings.add(Warning::new(WarningKind::Geometry, problem).hint(Remedy::Fit(100)));
    }
}
