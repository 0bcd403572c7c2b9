//! How CAD-3D's space and colours are taken to map to the scene's.

use glam::Vec3;

use super::layout::{FULL, Palette};

/// CAD-3D has Z up and Y away. This is a turn and no mirror, so faces keep their winding.
pub(super) fn to_scene(at: Vec3) -> Vec3 {
    // Subtracting from zero gives no negative zero.
    Vec3::new(at.x, at.z, 0.0 - at.y)
}

pub(super) fn from_scene(at: Vec3) -> Vec3 {
    Vec3::new(at.x, -at.z, at.y)
}

/// A face's own entry is taken to be its colour in full light, with the darker shades of its
/// group before it. A palette that is all black is taken to be unset.
pub(super) fn colours(palette: &Palette) -> Option<[Vec3; 16]> {
    let levels = palette.colours.map(|colour| colour.get().levels());
    let shares = levels.map(|levels| Vec3::from(levels.map(f32::from)) / f32::from(FULL));
    if shares == [Vec3::ZERO; 16] { None } else { Some(shares) }
}

/// Where the light of a scene that has none is put: above, in front and to the left.
pub(super) const STAND_IN_LIGHT: Vec3 = Vec3::new(-30.0, 40.0, 50.0);
