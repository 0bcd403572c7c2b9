//! The colour of one sample.

use glam::{Vec3, Vec4};

use super::facet::Facet;
use super::lamps::{Lamp, Ray, lamps};
use super::lens::Lens;
use crate::scene::{Fog, Material, Scene};

/// With these, no side of a model is lost in the dark, whatever its lights and colours.
const AMBIENT: f32 = 0.2;
const HEADLIGHT: f32 = 0.25;
const DARKEST: f32 = 0.1;
/// Even clear glass is hinted at, so that no part of a model is missing.
const LEAST_OPACITY: f32 = 0.25;
/// At the top and at the bottom, for a scene without a background.
const SKY: [Vec3; 2] = [Vec3::new(0.2, 0.23, 0.29), Vec3::new(0.09, 0.1, 0.13)];

pub(super) struct Shader<'a> {
    scene: &'a Scene,
    lens: &'a Lens,
    eye: Vec3,
    /// Against the way that the camera looks.
    back: Vec3,
    lamps: Vec<Lamp>,
}

impl<'a> Shader<'a> {
    pub(super) fn new(scene: &'a Scene, lens: &'a Lens) -> Self {
        let world = lens.world.as_mat4();
        Self {
            scene,
            lens,
            eye: world.w_axis.truncate(),
            back: world.z_axis.truncate(),
            lamps: lamps(scene, lens),
        }
    }

    /// What is behind everything in the row of samples `y`.
    pub(super) fn sky(&self, y: usize) -> Vec3 {
        self.scene.background.unwrap_or(SKY[0].lerp(SKY[1], y as f32 / self.lens.size.y as f32))
    }

    /// A line is not lit, but is made to stand out from the sky.
    pub(super) fn stroke(&self, material: &Material, sky: Vec3) -> Vec4 {
        let is_sky_light = sky.element_sum() > 1.5;
        let ink = if is_sky_light { Vec3::ZERO } else { Vec3::ONE };
        material.colour.lerp(ink, 0.5).extend(1.0)
    }

    /// Red, green, blue and opacity of the facet at a sample.
    #[inline]
    pub(super) fn surface(&self, facet: &Facet<'_>, x: usize, y: usize) -> Vec4 {
        let shares = facet.shares(x, y);
        let point = facet.position(shares);
        let own = facet.colour(shares);
        let mut colour = own.truncate();
        if !facet.material.unlit {
            colour = self.lit(facet, shares, point, colour.lerp(Vec3::ONE, DARKEST));
        }
        colour = (colour + facet.glow(shares)).min(Vec3::ONE);
        if let Some(fog) = self.scene.fog {
            colour = colour.lerp(fog.colour, hidden_by(fog, self.back.dot(self.eye - point)));
        }
        colour.extend(facet.material.opacity.clamp(LEAST_OPACITY, 1.0) * own.w.clamp(0.0, 1.0))
    }

    #[inline]
    fn lit(&self, facet: &Facet<'_>, shares: Vec3, point: Vec3, albedo: Vec3) -> Vec3 {
        let Material { specular, shininess, .. } = *facet.material;
        let to_eye = if self.lens.has_perspective {
            (self.eye - point).normalize_or_zero()
        } else {
            self.back
        };
        // Old models are often wound both ways, so every face is lit on the side that is seen.
        let front = facet.flat_normal * facet.flat_normal.dot(to_eye).signum();
        let normal = facet.normal(shares, front);
        let mut colour = albedo * (AMBIENT + HEADLIGHT * normal.dot(to_eye).max(0.0));
        for lamp in &self.lamps {
            let Ray { to_lamp, light } = lamp.ray_to(point);
            let facing = normal.dot(to_lamp).max(0.0);
            colour += light * facing * albedo;
            if specular != Vec3::ZERO {
                let mirroring = normal.dot((to_lamp + to_eye).normalize_or_zero()).max(0.0);
                colour += light * facing * specular * falloff(mirroring, shininess.max(4.0) * 2.0);
            }
        }
        colour
    }
}

/// `base` to the power `exponent`, near enough, and the same on every host.
fn falloff(base: f32, exponent: f32) -> f32 {
    let root = base / (exponent * (1.0 - base) + base);
    root * root
}

/// The share of a surface at `depth` that the fog hides.
fn hidden_by(fog: Fog, depth: f32) -> f32 {
    if fog.distance <= 0.0 || depth <= fog.start {
        return 0.0;
    }
    let thickness = (depth - fog.start) / (fog.distance - fog.start).max(f32::MIN_POSITIVE);
    fog.strength.clamp(0.0, 1.0) * (1.0 - libm::expf(-thickness))
}
