//! What the specification leaves open, and what we take it to mean. No real file has tested these.
//!
//! Besides those below: indexes start at 0, and names are in the Atari's character set. Two faces
//! are smoothed together only if they have the same `NVBend`. A pixmap replaces the foreground
//! colour and is stretched over the polygons that use it. A cylinder stands on Y, with the middle of
//! the picture at the front.

use std::f32::consts::FRAC_PI_3;

use glam::{Vec2, Vec3};

use super::Document;
use super::layout::{Material, MaterialFlags, PixmapFlags, Point, Status};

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
/// shape, which polygons index. The current phase counts from 0. Returns how many there are, if the
/// file bears that out.
pub(super) fn phases(document: &Document) -> Option<usize> {
    let (phases, points) = (usize::from(document.morph_phases).max(1), document.points.len());
    let mut corners = document.polygons.iter().flat_map(|polygon| polygon.corners());
    let fits = corners.all(|point| usize::from(point) < points / phases);
    if fits && points.is_multiple_of(phases) { Some(phases) } else { None }
}

/// `Diff` is taken to multiply the colour. Where its flag is off the colour is left whole, so that
/// a mirror or a glass does not turn black in programs that draw neither.
pub(super) fn diffuse_share(material: &Material) -> f32 {
    if material.flags.get().contains(MaterialFlags::DIFFUSE) { material.diffuse.get() } else { 1.0 }
}

/// Where in a flat picture `place` lies, which runs from -0.5 to 0.5 on each axis.
///
/// The picture is taken to be upright and unmirrored as seen from the front (+Z), from the top
/// (+Y) or from the side (+X). `Best` is whichever of them a face with `normal` is turned to most.
/// Without any of these flags it is the front.
pub(super) fn flat_uv(flags: PixmapFlags, place: Vec3, normal: Vec3) -> Vec2 {
    let from_side = Vec2::new(-place.z, place.y);
    let from_top = Vec2::new(place.x, -place.z);
    let from_front = Vec2::new(place.x, place.y);
    let seen = if flags.contains(PixmapFlags::BEST) {
        [from_side, from_top, from_front][normal.abs().max_position()]
    } else if flags.contains(PixmapFlags::FRONT) {
        from_front
    } else if flags.contains(PixmapFlags::TOP) {
        from_top
    } else if flags.contains(PixmapFlags::SIDE) {
        from_side
    } else {
        from_front
    };
    seen + 0.5
}
