//! What neither the specification nor real files settle. `docs/formats/anim8or.md` lists it.

use glam::{Quat, Vec3};

use super::project::{Capsule, CapsuleEnd};

/// The edge of a cube, and the diameter and length of anything else, that gives none.
pub(super) const SIZE: f32 = 10.0;
/// Steps round and along a sphere or cylinder that gives none.
pub(super) const LONG_LAT: [u32; 2] = [12, 8];
/// Frames a second, unless playback is limited to another rate.
pub(super) const FRAME_RATE: u32 = 24;
/// Degrees from the left of a camera's picture to the right, if it gives none.
pub(super) const FIELD_OF_VIEW: f32 = 60.0;
/// Width over height of the picture, in a file with no `film`.
pub(super) const ASPECT: f32 = 4.0 / 3.0;
/// Degrees from its axis at which a spotlight that gives none is dark.
pub(super) const SPOT_ANGLE: f32 = 45.0;

/// The colour and weight of each part of a surface that leaves it out.
pub(super) const AMBIENT: ([u8; 3], f32) = ([224; 3], 0.3);
pub(super) const DIFFUSE: ([u8; 3], f32) = ([224; 3], 0.7);
pub(super) const SPECULAR: ([u8; 3], f32) = ([255; 3], 0.2);
pub(super) const PHONG_SIZE: f32 = 32.0;

/// Turns our cameras and lights, which face -Z, to face +Z as Anim8or's default camera does.
pub(super) const ABOUT_FACE: Quat = Quat::from_xyzw(0.0, 1.0, 0.0, 0.0);

/// A joint's turn inside its rest orientation, from degrees about X, Y and Z.
pub(super) fn joint_rotation(degrees: [f32; 3]) -> Quat {
    let [x, y, z] = degrees.map(f32::to_radians);
    Quat::from_rotation_x(x) * Quat::from_rotation_z(z) * Quat::from_rotation_y(y)
}

/// The reach of a bone that weights an object but has no `influence`.
pub(super) fn capsule(bone_length: f32) -> Capsule {
    let (inner_radius, outer_radius) = (0.15 * bone_length, 0.4 * bone_length);
    let end = |centre| CapsuleEnd { centre, inner_radius, outer_radius };
    Capsule { start: end(0.25), end: end(0.75) }
}

/// Where a taper puts a point of its own space: widths grow by `strength` from y = 0 to `length`.
pub(super) fn taper(point: Vec3, length: f32, strength: f32) -> Vec3 {
    let along = if length > 0.0 { (point.y / length).clamp(0.0, 1.0) } else { 0.0 };
    let width = 1.0 + strength * along;
    point * Vec3::new(width, 1.0, width)
}

/// The morph target that a controller drives: its name, after any prefix that ends in a dot.
pub(super) fn morph_names(controller: &str) -> [&str; 2] {
    [controller, controller.split_once('.').map_or(controller, |(_, name)| name)]
}

/// Whether a key with this modifier holds its value until the next, as boolean keys do.
pub(super) fn is_step(modifier: &str) -> bool {
    modifier == "T"
}
