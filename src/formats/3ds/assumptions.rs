//! What no published description of 3DS settles, and what we take it to mean.
//!
//! Besides those below: a texture replaces the diffuse colour in proportion to its strength, and a
//! mesh whose matrix mirrors it is flipped along its own X axis, unless the keyframer mirrors it too.

use glam::{Affine2, Vec2};

/// The Phong exponent that a shininess of 100% stands for.
pub(super) const FULL_EXPONENT: f32 = 128.0;

/// How bright the light is that a material's ambient colour reflects. Exporters copy the diffuse
/// colour or white into that colour, so taken whole it would make a model glow.
pub(super) const AMBIENT_LIGHT: f32 = 0.1;

/// A picture's strength up to this is taken as full: exporters write 0 or 1 and mean all of it.
pub(super) const UNSET_STRENGTH: f32 = 0.01;

/// The shape of the picture that a camera's angle is meant for.
const ASPECT: f32 = 4.0 / 3.0;

/// The degrees across the picture that a lens of so many millimetres takes in.
pub(super) fn degrees_across(lens: f32) -> f32 {
    if lens > 0.0 { 2400.0 / lens } else { 45.0 }
}

/// The radians from the bottom of the picture to the top, given the degrees across it.
pub(super) fn field_of_view(degrees_across: f32) -> f32 {
    let half = Vec2::from_angle(degrees_across.clamp(0.1, 175.0).to_radians() / 2.0);
    2.0 * Vec2::new(half.x, half.y / ASPECT).to_angle()
}

/// A picture is moved by its offset, then turned and tiled about its middle.
pub(super) fn picture_placement(tiles: Vec2, offset: Vec2, degrees: f32) -> Affine2 {
    let middle = Vec2::splat(0.5);
    Affine2::from_translation(middle)
        * Affine2::from_scale(tiles)
        * Affine2::from_angle(degrees.to_radians())
        * Affine2::from_translation(-middle - offset)
}
