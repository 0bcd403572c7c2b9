//! The colour of one sample.

use std::ops::{Add, Mul};

use glam::{DVec3, Mat4, Vec2, Vec3, Vec4};
use image::RgbaImage;

use super::raster::{Hit, Layers};
use super::stage::{Figure, Projected, Stage, weights};
use super::view::Lens;
use crate::Warnings;
use crate::formats::picture;
use crate::scene::{Attribute, Content, Face, Light, LightKind, Material, Scene};

const MOST_LIGHTS: usize = 16;
/// With these, no side of a model is lost in the dark, whatever its lights and colours.
const AMBIENT: f32 = 0.2;
const HEADLIGHT: f32 = 0.25;
const DARKEST: f32 = 0.1;
const SKY: [Vec3; 2] = [Vec3::new(0.2, 0.23, 0.29), Vec3::new(0.09, 0.1, 0.13)];

/// A light in the scene's space.
struct Lamp {
    light: Light,
    position: Vec3,
    /// Against the way it shines.
    back: Vec3,
}

pub(super) struct Shader<'a> {
    scene: &'a Scene,
    stage: &'a Stage<'a>,
    lens: &'a Lens,
    lamps: Vec<Lamp>,
    pictures: Vec<Option<RgbaImage>>,
    plain: Material,
}

fn lamps(scene: &Scene, lens: &Lens) -> Vec<Lamp> {
    let lamp = |light, world: Mat4| Lamp {
        light,
        position: world.w_axis.truncate(),
        back: world.z_axis.truncate().normalize_or_zero(),
    };
    let own = scene.placed().into_iter().filter_map(|placed| match placed.node.content {
        Content::Light(light) if !placed.hidden && light.intensity > 0.0 => {
            Some(lamp(light, placed.world))
        }
        _ => None,
    });
    let mut lamps: Vec<_> = own.take(MOST_LIGHTS).collect();
    if lamps.is_empty() {
        let back = lens.world.as_mat4().transform_vector3(Vec3::new(-0.45, 0.65, 0.6)).normalize();
        lamps.push(Lamp { light: Light::new(LightKind::Directional), position: Vec3::ZERO, back });
    }
    // Formats disagree on units, so the lights share what the ambient light and headlight leave.
    let total: f32 = lamps.iter().map(|lamp| lamp.light.intensity).sum();
    let share = 0.7 * (lamps.len() as f32).sqrt() / total;
    lamps.iter_mut().for_each(|lamp| lamp.light.intensity *= share);
    lamps
}

impl Lamp {
    /// The way to the lamp from `point`, and the light that arrives.
    fn towards(&self, point: Vec3) -> (Vec3, Vec3) {
        let full = self.light.colour * self.light.intensity;
        let (way, distance) = (self.position - point).normalize_and_length();
        let fade = self
            .light
            .range
            .filter(|&range| range > 0.0)
            .map_or(1.0, |range| 1.0 - (distance / range).min(1.0).powi(4));
        match self.light.kind {
            LightKind::Directional => (self.back, full),
            LightKind::Point => (way, full * fade),
            LightKind::Spot { inner, outer } => {
                let edge = (outer - way.angle_between(self.back)) / (outer - inner).max(0.01);
                (way, full * fade * edge.clamp(0.0, 1.0))
            }
        }
    }
}

/// The attribute between a triangle's corners, if all three have it.
fn blend<T: Copy + Add<Output = T> + Mul<f32, Output = T>>(
    attribute: &Attribute<T>,
    face: &Face<'_>,
    shares: [f32; 3],
) -> Option<T> {
    let part = |n: usize| Some(attribute.at(face.first_corner + n, face.points[n])? * shares[n]);
    Some(part(0)? + part(1)? + part(2)?)
}

/// `base` to the power `exponent`, near enough, and the same on every host.
fn falloff(base: f32, exponent: f32) -> f32 {
    (base / (exponent.mul_add(1.0 - base, base))).powi(2)
}

impl<'a> Shader<'a> {
    pub(super) fn new(
        scene: &'a Scene,
        stage: &'a Stage<'a>,
        lens: &'a Lens,
        warnings: &mut Warnings,
    ) -> Self {
        let mut decoded = 0;
        let pictures = scene.textures.iter().map(|texture| {
            let picture = picture::decode(texture, decoded);
            let picture = picture
                .map_err(|why| {
                    warnings.push(format!("texture '{}' is not drawn: {why}", texture.name))
                })
                .ok()?;
            decoded += picture.len() as u64;
            Some(picture).filter(|picture| !picture.is_empty())
        });
        Self {
            scene,
            stage,
            lens,
            lamps: lamps(scene, lens),
            pictures: pictures.collect(),
            plain: Material::default(),
        }
    }

    pub(super) fn colour(
        &self,
        projected: &Projected<'_>,
        [solid, clear]: Layers,
        x: usize,
        y: usize,
    ) -> Vec3 {
        let sky = self
            .scene
            .background
            .unwrap_or(SKY[0].lerp(SKY[1], y as f32 / self.lens.size.y as f32));
        let sample = DVec3::new(x as f64 + 0.5, y as f64 + 0.5, 1.0);
        let clear = clear.filter(|clear| solid.is_none_or(|solid| clear.depth < solid.depth));
        let over = |behind: Vec3, hit: Hit| {
            let (colour, opacity) = self.surface(projected, hit, sample, sky);
            behind.lerp(colour.min(Vec3::ONE), opacity)
        };
        solid.into_iter().chain(clear).fold(sky, over)
    }

    fn surface(
        &self,
        projected: &Projected<'_>,
        hit: Hit,
        sample: DVec3,
        sky: Vec3,
    ) -> (Vec3, f32) {
        let (mesh, face) = self.stage.face(hit.shape);
        let material = face.material.map_or(&self.plain, |index| &self.scene.materials[index]);
        let Figure::Triangle(corners) = projected.figure(hit.shape) else {
            let ink = if sky.element_sum() > 1.5 { Vec3::ZERO } else { Vec3::ONE };
            return (material.colour.lerp(ink, 0.5), 1.0);
        };
        let weights = DVec3::from(weights(&corners).map(|weight| weight.dot(sample)));
        let shares = (weights / weights.element_sum()).as_vec3().to_array();
        let point: Vec3 = (0..3).map(|n| mesh.positions[face.points[n] as usize] * shares[n]).sum();
        let texel = material
            .texture
            .zip(blend(&mesh.uvs, &face, shares))
            .and_then(|(index, uv)| self.texel(index, uv));
        let tint = blend(&mesh.colours, &face, shares).unwrap_or(Vec4::ONE).truncate();
        let albedo = (material.colour * tint * texel.unwrap_or(Vec3::ONE)).lerp(Vec3::ONE, DARKEST);

        let world = self.lens.world.as_mat4();
        let eye = if self.lens.has_perspective {
            (world.w_axis.truncate() - point).normalize_or_zero()
        } else {
            world.z_axis.truncate()
        };
        // Old models are often wound both ways, so every face is lit on the side that is seen.
        let flat = mesh.face_normal(face.points);
        let flat = flat * flat.dot(eye).signum();
        let normal = blend(&mesh.normals, &face, shares)
            .and_then(Vec3::try_normalize)
            .map_or(flat, |n| n * n.dot(flat).signum());

        let mut colour =
            material.emissive + albedo * (AMBIENT + HEADLIGHT * normal.dot(eye).max(0.0));
        for (way, light) in self.lamps.iter().map(|lamp| lamp.towards(point)) {
            let facing = normal.dot(way).max(0.0);
            let glint = falloff(
                normal.dot((way + eye).normalize_or_zero()).max(0.0),
                material.shininess.max(4.0) * 2.0,
            );
            colour += light * facing * (albedo + material.specular * glint);
        }
        if let Some(fog) = self.scene.fog.filter(|fog| fog.distance > 0.0) {
            colour = fog.colour.lerp(colour, (1.0 + hit.depth / fog.distance / 8.0).powi(-8));
        }
        // Even clear glass is hinted at, so that no part of a model is missing.
        (colour, material.opacity.clamp(0.25, 1.0))
    }

    fn texel(&self, index: usize, uv: Vec2) -> Option<Vec3> {
        let picture = self.pictures[index].as_ref()?;
        let (width, height) = picture.dimensions();
        let [x, y] = [(uv.x, width), (-uv.y, height)]
            .map(|(at, size)| ((at.rem_euclid(1.0) * size as f32) as u32).min(size - 1));
        let [red, green, blue, _] = picture.get_pixel(x, y).0.map(f32::from);
        Some(Vec3::new(red, green, blue) / 255.0)
    }
}
