//! What a triangle's surface is like at any sample, before light falls on it.

use std::ops::{Add, Mul};

use glam::{DVec3, Vec2, Vec3, Vec4};

use super::drawing::Drawing;
use super::lens::Projection;
use super::projected::{sample_middle, weights};
use crate::scene::{Alpha, Material, Texels};

/// From black to white, a bump of the usual strength is this share of its picture's width high.
const BUMP_HEIGHT: f32 = 0.01;

/// A triangle, with all that is the same at each of its samples.
pub(super) struct Facet<'a> {
    pub(super) material: &'a Material,
    weights: [DVec3; 3],
    positions: [Vec3; 3],
    pub(super) flat_normal: Vec3,
    normals: Option<[Vec3; 3]>,
    colours: Option<[Vec4; 3]>,
    uvs: [Vec2; 3],
    picture: Option<&'a Texels>,
    glow_picture: Option<&'a Texels>,
    bump_picture: Option<&'a Texels>,
}

fn blend<T: Add<Output = T> + Mul<f32, Output = T>>([a, b, c]: [T; 3], shares: Vec3) -> T {
    a * shares.x + b * shares.y + c * shares.z
}

impl<'a> Facet<'a> {
    pub(super) fn new(drawing: &'a Drawing<'a>, shape: u32, corners: &[Projection; 3]) -> Self {
        let (mesh, face) = drawing.face(shape);
        let material = drawing.material(shape);
        let uvs = mesh.uvs.at_triangle(&face, [0, 1, 2]);
        let picture = |index| if uvs.is_some() { drawing.picture(index) } else { None };
        Self {
            material,
            weights: weights(corners),
            positions: [0, 1, 2].map(|corner| mesh.positions[face.points[corner] as usize]),
            flat_normal: mesh.face_normal(face.points),
            normals: mesh.normals.at_triangle(&face, [0, 1, 2]),
            colours: mesh.colours.at_triangle(&face, [0, 1, 2]),
            uvs: uvs.unwrap_or_default(),
            picture: picture(material.texture),
            // Without UVs one texel stands for all, which looks truer than a glow everywhere.
            glow_picture: drawing.picture(material.emissive_texture),
            bump_picture: picture(material.bump_texture),
        }
    }

    /// Whether its colour can change suddenly from one sample to the next.
    pub(super) fn has_pictures(&self) -> bool {
        self.picture.is_some() || self.glow_picture.is_some() || self.bump_picture.is_some()
    }

    /// Each corner's share in the place that the sample at column `x` and row `y` sees.
    #[inline]
    pub(super) fn shares(&self, x: usize, y: usize) -> Vec3 {
        let sample = sample_middle(x, y);
        let [a, b, c] = self.weights;
        let weights = DVec3::new(a.dot(sample), b.dot(sample), c.dot(sample));
        (weights * weights.element_sum().recip()).as_vec3()
    }

    pub(super) fn position(&self, shares: Vec3) -> Vec3 {
        blend(self.positions, shares)
    }

    fn texel(&self, picture: Option<&Texels>, shares: Vec3) -> Vec4 {
        picture.map_or(Vec4::ONE, |picture| picture.at(blend(self.uvs, shares), self.material.wrap))
    }

    /// Red, green and blue, and the share of the material's opacity that is left here.
    #[inline]
    pub(super) fn colour(&self, shares: Vec3) -> Vec4 {
        let mut tint = self.texel(self.picture, shares);
        if let Some(colours) = self.colours {
            tint *= blend(colours, shares);
        }
        let cover = match self.material.alpha {
            Alpha::Blend => tint.w,
            Alpha::Cut(threshold) if tint.w < threshold => 0.0,
            Alpha::Cut(_) | Alpha::Ignored => 1.0,
        };
        (self.material.colour * tint.truncate()).extend(cover)
    }

    pub(super) fn glow(&self, shares: Vec3) -> Vec3 {
        self.material.emissive * self.texel(self.glow_picture, shares).truncate()
    }

    /// The shading normal on the side that the unit vector `front` points to.
    #[inline]
    pub(super) fn normal(&self, shares: Vec3, front: Vec3) -> Vec3 {
        let mut normal = front;
        if let Some(normals) = self.normals
            && let Some(smooth) = blend(normals, shares).try_normalize()
        {
            normal = smooth * smooth.dot(front).signum();
        }
        match self.bump_picture {
            Some(picture) => {
                (normal - self.slope(picture, shares)).try_normalize().unwrap_or(normal)
            }
            None => normal,
        }
    }

    /// The direction along the triangle in which the bumps rise. Its length is their steepness.
    fn slope(&self, picture: &Texels, shares: Vec3) -> Vec3 {
        let uv = blend(self.uvs, shares);
        let height = |offset: Vec2| {
            let texel = picture.at(uv + offset / picture.size(), self.material.wrap);
            texel.truncate().element_sum() / 3.0
        };
        let rise =
            Vec2::new(height(Vec2::X) - height(-Vec2::X), height(Vec2::Y) - height(-Vec2::Y)) / 2.0;
        let [a, b, c] = self.positions;
        let [to_b, to_c] = [self.uvs[1] - self.uvs[0], self.uvs[2] - self.uvs[0]];
        let handedness = to_b.perp_dot(to_c).signum();
        let along_u = ((b - a) * to_c.y - (c - a) * to_b.y).normalize_or_zero() * handedness;
        let along_v = ((c - a) * to_b.x - (b - a) * to_c.x).normalize_or_zero() * handedness;
        (along_u * rise.x + along_v * rise.y)
            * picture.size().x
            * BUMP_HEIGHT
            * self.material.bump_strength
    }
}
