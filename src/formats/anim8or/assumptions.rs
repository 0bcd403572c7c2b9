//! What neither the specification nor real files settle.
//!
//! These guesses have no value or formula here:
//! - An axis with no keys takes its default angle in an animation, and 0 in the rest pose.
//! - An element's scale and visibility do not apply to its children.
//! - A shape bound to a modifier is positioned relative to the object, not to the modifier.
//! - A knot's two vectors are offsets to its Bezier control points.
//! - Subdivision is Catmull-Clark, with open edges as creases.
//! - Divisions are taken as written, though Anim8or is said to limit them.

use glam::{EulerRot, Quat, Vec3, Vec4};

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

/// Degrees about X, Y and Z that [`joint_rotation`] turns into `rotation`. Two sets of angles
/// give every rotation, and both are returned.
pub(super) fn joint_angles(rotation: Quat) -> [Vec3; 2] {
    let (x, z, y) = rotation.as_dquat().normalize().to_euler(EulerRot::XZY);
    let [x, y, z] = [x, y, z].map(|angle| angle.to_degrees() as f32);
    [Vec3::new(x, y, z), Vec3::new(x + 180.0, y + 180.0, 180.0 - z)]
}

/// The `influence` of a bone that weights an object but has none: the centre, the inner radius
/// and the outer radius of each end.
pub(super) fn capsule(bone_length: f32) -> [[f32; 3]; 2] {
    [0.25, 0.75].map(|centre| [centre, 0.15 * bone_length, 0.4 * bone_length])
}

/// How solid a pixel of a transparency map makes its surface. A picture that uses its alpha
/// channel gives that. In any other, black is clear and white is solid.
pub(super) fn opacity(pixel: Vec4, picture_uses_alpha: bool) -> f32 {
    if picture_uses_alpha { pixel.w } else { pixel.truncate().element_sum() / 3.0 }
}

/// The names of the controller that shows and hides an element.
pub(super) const VISIBILITY: [&str; 2] = ["visibility", "visible"];
/// The controller of a camera's field of view.
pub(super) const FIELD_OF_VIEW_CONTROLLER: &str = "fov";
/// The controller of a light's colour.
pub(super) const COLOUR_CONTROLLER: &str = "color";
/// What stands before a morph target's name in the controller that we write for it.
pub(super) const MORPH_PREFIX: &str = "morph.";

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
