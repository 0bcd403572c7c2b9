//! The lights that a picture is lit by.

use glam::Vec3;

use super::lens::Lens;
use crate::scene::{Content, Light, LightKind, Scene};

const MOST_LIGHTS: usize = 16;
/// The way to the lamp of a scene without lights, in the camera's space.
const OVER_LEFT_SHOULDER: Vec3 = Vec3::new(-0.45, 0.65, 0.6);
/// The strength of a lone lamp: about what the ambient light and the headlight leave.
const FULL_STRENGTH: f32 = 0.7;

/// A light in the scene's space.
pub(super) struct Lamp {
    light: Light,
    position: Vec3,
    /// Against the way it shines.
    back: Vec3,
}

/// What a lamp sends to one point.
pub(super) struct Ray {
    /// A unit vector.
    pub(super) to_lamp: Vec3,
    pub(super) light: Vec3,
}

/// The scene's own lights, or else one over the camera's left shoulder.
pub(super) fn lamps(scene: &Scene, lens: &Lens) -> Vec<Lamp> {
    let mut lamps = Vec::new();
    for placed in scene.placed() {
        let Content::Light(light) = placed.node.content else { continue };
        if !placed.hidden && light.intensity > 0.0 && lamps.len() < MOST_LIGHTS {
            let position = placed.world.w_axis.truncate();
            lamps.push(Lamp {
                light,
                position,
                back: placed.world.z_axis.truncate().normalize_or_zero(),
            });
        }
    }
    if lamps.is_empty() {
        let back = lens.world.as_mat4().transform_vector3(OVER_LEFT_SHOULDER).normalize();
        lamps.push(Lamp { light: Light::new(LightKind::Directional), position: Vec3::ZERO, back });
    }
    // Formats disagree on units, so only the ratios of the intensities count. Several lamps
    // seldom all face one surface, so together they may be stronger than one.
    let total: f32 = lamps.iter().map(|lamp| lamp.light.intensity).sum();
    let share = FULL_STRENGTH * (lamps.len() as f32).sqrt() / total;
    for lamp in &mut lamps {
        lamp.light.intensity *= share;
    }
    lamps
}

impl Lamp {
    #[inline]
    pub(super) fn ray_to(&self, point: Vec3) -> Ray {
        let mut light = self.light.colour * self.light.intensity;
        if self.light.kind == LightKind::Directional {
            return Ray { to_lamp: self.back, light };
        }
        let (to_lamp, distance) = (self.position - point).normalize_and_length();
        if let Some(range) = self.light.range
            && range > 0.0
        {
            let along = (distance / range).min(1.0);
            light *= 1.0 - along * along * along * along;
        }
        if let LightKind::Spot { inner, outer } = self.light.kind {
            let edge = (outer - to_lamp.angle_between(self.back)) / (outer - inner).max(0.01);
            light *= edge.clamp(0.0, 1.0);
        }
        Ray { to_lamp, light }
    }
}
