//! What the specification leaves open, and what we take it to mean. No real file has tested these.

use std::f32::consts::FRAC_PI_3;

use glam::Vec3;

use super::Document;
use super::layout::{Point, Status};

/// Axes and winding are taken to be the scene's own.
pub(super) fn to_scene(point: &Point) -> Vec3 {
    point.position().into()
}

pub(super) fn from_scene(position: Vec3) -> Point {
    Point::new(position.into())
}

/// `NVBend` is taken to be the angle up to which faces are smoothed together. This one is written
/// for a material that has smooth faces.
pub(super) const SMOOTHING_ANGLE: f32 = FRAC_PI_3;

/// A polygon that shows neither side is taken to show its front.
pub(super) fn shows_only_its_back(status: Status) -> bool {
    status.contains(Status::BACK_VISIBLE) && !status.contains(Status::FRONT_VISIBLE)
}

/// Morph phases are taken to be equal runs of points and of materials, the first being the rest
/// shape, which polygons index. Returns how many there are, if the file bears that out.
pub(super) fn phases(document: &Document) -> Option<usize> {
    let (phases, points) = (usize::from(document.morph_phases).max(1), document.points.len());
    let mut corners = document.polygons.iter().flat_map(|polygon| polygon.corners());
    let fits = corners.all(|point| usize::from(point) < points / phases);
    (fits && points.is_multiple_of(phases)).then_some(phases)
}
