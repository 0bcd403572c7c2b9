//! Every guess about TopModel that no document settles.

use glam::{Vec2, Vec3};

use super::layout::{Coordinate, Point, PointKind, Position, Radiosity, Uv};

/// Where a new points area is said to lie: the start of application memory.
pub(super) const DEFAULT_BASE: u32 = 0x8000;

/// The kind given to the first point of a sphere. The second lies on its surface.
pub(super) const SPHERE_CENTRE: PointKind = PointKind::CENTRE;

/// A sphere's centre, then its point on the surface.
pub(super) fn sphere_order([a, b]: [&Point; 2]) -> [&Point; 2] {
    let is_centre = |point: &Point| point.control.get().kind() == SPHERE_CENTRE;
    if is_centre(b) && !is_centre(a) { [b, a] } else { [a, b] }
}

/// Z is up and the axes are right-handed. So faces keep their counter-clockwise order, and a
/// surface's sixteen points their four rows of four.
#[inline]
pub(super) fn to_guest(vector: Vec3) -> Vec3 {
    Vec3::new(vector.x, 0.0 - vector.z, vector.y)
}

#[inline]
pub(super) fn from_guest(vector: Vec3) -> Vec3 {
    Vec3::new(vector.x, vector.z, 0.0 - vector.y)
}

#[inline]
pub(super) fn place_of(position: &Position) -> Vec3 {
    from_guest(position.get().map(|coordinate| coordinate as f32).into())
}

/// Texture coordinates are signed, and this many steps cross a texture once.
const UV_STEPS: f32 = 4096.0;
/// How many repeats of a texture they reach either way.
pub(super) const UV_REACH: f32 = i16::MAX as f32 / UV_STEPS;

#[inline]
pub(super) fn pack_uv(uv: Vec2) -> Uv {
    let pack = |value: f32| ((value * UV_STEPS + 0.5f32.copysign(value)) as i16).into();
    Uv { x: pack(uv.x), y: pack(uv.y) }
}

pub(super) fn unpack_uv(uv: Uv) -> Vec2 {
    Vec2::new(uv.x.get().into(), uv.y.get().into()) / UV_STEPS
}

/// A beam's angle is the cosine of half its cone, in these steps, as in TopModel's ASCII file.
const COSINE_STEPS: f32 = 32768.0;

pub(super) fn pack_beam(half_angle: f32) -> u32 {
    (Vec2::from_angle(half_angle).x * COSINE_STEPS).round() as u32
}

pub(super) fn unpack_beam(steps: u32) -> f32 {
    // One step short of 1, since a cone of no width is no light.
    let cosine = (steps as f32).min(COSINE_STEPS - 1.0) / COSINE_STEPS;
    Vec2::X.angle_to(Vec2::new(cosine, (1.0 - cosine * cosine).sqrt()))
}

/// The drop-off written for a light that does not fade. Zero is read the same way.
pub(super) const NO_DROPOFF: Coordinate = Coordinate::MAX;

/// Red, green and blue in the colour list run from 0 to this.
pub(super) const FULL_CHANNEL: f32 = 255.0;

/// An entry of Gemini's colour table is a name of twelve bytes and a word, &BBGGRR00. One with no
/// such name is not trusted.
pub(super) fn table_colour(entry: &[u8; 16]) -> Option<(&[u8], [u8; 3])> {
    let [name @ .., _, red, green, blue] = entry;
    let name = &name[..name.iter().position(|&byte| byte < b' ')?];
    if name.is_empty() {
        return None;
    }
    Some((name, [*red, *green, *blue]))
}

/// Gemini makes a surface's net of polygons itself, so none is written, and one that is read is
/// left out for as long as its surface is there.
pub(super) const NETS_ARE_GENERATED: bool = true;

/// A point's radiosity is the light that falls on it, so it multiplies the colour of its faces.
/// Each channel is full at its highest value, and a mesh whose points all hold zero was never lit.
pub(super) fn radiosity_colour(radiosity: Radiosity) -> Vec3 {
    Vec3::from(radiosity.channels().map(f32::from)) / Vec3::new(255.0, 127.0, 127.0)
}

/// The texture number of a primitive that has none, as in the specification's example.
pub(super) const NO_TEXTURE: u16 = 0;

/// What fills a reserved point in a new image. Gemini puts its own there when it starts.
pub(super) const RESERVED_FILL: u8 = 0;
