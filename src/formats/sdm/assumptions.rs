//! Every guess about what the specification leaves open.
//!
//! Besides those below: faces are counter-clockwise seen from outside, a face that names only one
//! material gets that one, and `TEXTURE_INTERPOLE` is a texture with vertex colours.

use glam::{DMat4, DVec2, DVec3, Mat4, Vec2, Vec3, Vec4};

use crate::scene::Wrap;

/// Real models stand on the XY plane with their nose towards +Y.
pub(super) fn to_scene_axes(file: Vec3) -> Vec3 {
    Vec3::new(file.x, file.z, 0.0 - file.y)
}

pub(super) fn to_file_axes(scene: Vec3) -> Vec3 {
    Vec3::new(scene.x, 0.0 - scene.z, scene.y)
}

pub(super) fn transform_in_scene_axes(file: DMat4) -> Mat4 {
    let turn = Mat4::from_cols(Vec4::X, Vec4::NEG_Z, Vec4::Y, Vec4::W);
    turn * file.as_mat4() * turn.transpose()
}

/// Angles are in degrees, and turn about the fixed X, then Y, then Z.
pub(super) fn rotation(angles: DVec3) -> DMat4 {
    let [x, y, z] = angles.to_array().map(f64::to_radians);
    DMat4::from_rotation_z(z) * DMat4::from_rotation_y(y) * DMat4::from_rotation_x(x)
}

/// Placements move the object in the order in which they are listed.
pub(super) fn in_order(earlier: DMat4, later: DMat4) -> DMat4 {
    later * earlier
}

/// Without `<REFMAT>`, a face that names both an internal and an external material gets the
/// external one. The specification gives each as the default.
pub(super) const PREFERS_INTERNAL_MATERIALS: bool = false;

/// A face with a `<LUMINANCE>` row and no `<OMBRAGE>` is smooth, although the stated default is
/// flat: real files have such rows, and Ovni shades by them.
pub(super) const IS_SMOOTH_BY_DEFAULT: bool = true;

/// The levels of a colour or a transparency run from 0 to 255. If none is above 1 and one is
/// written as a fraction, as in `1.0 0.5 0.0`, they were meant to run from 0 to 1.
pub(super) fn are_fractions(highest: f32, has_decimals: bool) -> bool {
    has_decimals && highest > 0.0 && highest <= 1.0
}

/// `SDM_SELECT` leaves a face bare beyond its pattern. Drawing out the edge comes nearest.
pub(super) const SELECT: Wrap = Wrap::Clamp;

/// What Ovni writes for a face of no group or no material.
pub(super) const OVNI_NONE: i32 = -123;

/// Levels of detail are coarser copies of their object, so its own faces are the finest level.
/// If a listed level already starts at the eye, they belong to every level instead.
pub(super) fn own_faces_are_a_level(nearest: f32, its_farthest: f32) -> bool {
    nearest > 0.0 || its_farthest <= 0.0
}

/// The library's simple form of an object stands for every level but the finest.
pub(super) fn uses_simple_form(detail: usize) -> bool {
    detail > 1
}

/// A material's density multiplies texture coordinates, wherever they come from.
pub(super) fn stretched(uv: DVec2, density: Vec2) -> Vec2 {
    (uv * density.as_dvec2()).as_vec2()
}

/// Where a face has no matrix, the pattern lies along the axes and repeats every `size` units:
/// on the ground for ground mapping, and otherwise on the plane that `normal` is nearest to.
pub(super) fn projected(point: Vec3, normal: Option<Vec3>, size: f32) -> DVec2 {
    let on_plane = match normal.map(Vec3::abs) {
        Some(n) if n.x > n.y && n.x > n.z => Vec2::new(point.y, point.z),
        Some(n) if n.y > n.z => Vec2::new(point.x, point.z),
        _ => Vec2::new(point.x, point.y),
    };
    on_plane.as_dvec2() / if size > 0.0 { f64::from(size) } else { 1.0 }
}
