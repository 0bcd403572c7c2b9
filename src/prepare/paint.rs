//! The mean colour of what covers each face: its picture, its vertex colours and its material.

use std::sync::OnceLock;

use glam::{Vec2, Vec3, Vec4};
use rayon::prelude::*;

use super::scatter::{self, between};
use crate::scene::{Alpha, Content, Cutter, Face, Material, Mesh, Scene, Texels, decode_pictures};
use crate::{Result, Warnings, parallel};

/// About how many texels are looked up for a whole scene.
const LOOKUPS: usize = 2_000_000;

/// Which of the things that vary a material's colour are taken into account.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Layers {
    pub(super) pictures: bool,
    pub(super) vertex_colours: bool,
}

impl Layers {
    pub(super) const ALL: Self = Self { pictures: true, vertex_colours: true };
}

/// The red, green, blue and opacity that a face takes instead of its material's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Coat([u8; 4]);

impl Coat {
    pub(super) fn new(colour: Vec4) -> Self {
        // The cast saturates, which clamps the value.
        Self((colour * 255.0 + 0.5).to_array().map(|part| part as u8))
    }

    pub(super) fn of(material: &Material) -> Self {
        Self::new(material.colour.extend(material.opacity))
    }

    pub(super) fn value(self) -> Vec4 {
        Vec4::from(self.0.map(f32::from)) / 255.0
    }
}

/// The coats of a scene. What has none shows its material as it is.
#[derive(Default)]
pub(super) struct Coats {
    /// For each mesh, one for each face, or none at all.
    pub(super) of_meshes: Vec<Vec<Option<Coat>>>,
    /// For each material, the coat of a patch, a sphere or a curve that is made of it.
    pub(super) of_curved: Vec<Option<Coat>>,
}

impl Coats {
    #[inline]
    pub(super) fn of_face(
        &self,
        content: &Content,
        face: usize,
        material: Option<usize>,
    ) -> Option<Coat> {
        match content {
            Content::Mesh(mesh) => *self.of_meshes.get(*mesh)?.get(face)?,
            _ => *self.of_curved.get(material?)?,
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        let has_none = |coats: &Vec<Option<Coat>>| coats.iter().all(Option::is_none);
        self.of_meshes.iter().all(has_none) && has_none(&self.of_curved)
    }
}

/// A scene's decoded pictures.
pub(super) struct Paint {
    pictures: Vec<Option<Texels>>,
    means: Vec<OnceLock<Vec4>>,
}

impl Paint {
    /// Decodes the pictures whose indexes are `wanted`. The others count as white.
    pub(super) fn new(scene: &Scene, wanted: Vec<usize>, warnings: &mut Warnings) -> Result<Self> {
        let pictures = decode_pictures(scene, wanted, "left out of the faces' colours", warnings)?;
        Ok(Self { means: vec![OnceLock::new(); pictures.len()], pictures })
    }

    pub(super) fn picture(&self, index: usize) -> Option<&Texels> {
        self.pictures[index].as_ref()
    }

    pub(super) fn mean_of(&self, index: usize) -> Option<Vec4> {
        let picture = self.picture(index)?;
        Some(*self.means[index].get_or_init(|| picture.mean()))
    }

    /// The coat of a line or a dot, which only its vertex colours and its picture's mean can change.
    pub(super) fn coat_of_line(
        &self,
        scene: &Scene,
        mesh: &Mesh,
        line: &Face<'_>,
        layers: Layers,
    ) -> Option<Coat> {
        let white = Material::new("", Vec3::ONE);
        let material = line.material.map_or(&white, |index| &scene.materials[index]);
        let mut painter =
            Painter { paint: self, layers, most_lookups: 0, cutter: Cutter::default() };
        Some(tinted(material, painter.tint(mesh, line, material)?))
    }

    /// The coat of every face whose colour `layers` change.
    pub(super) fn coats(&self, scene: &Scene, layers: Layers) -> Coats {
        let has_pictures = layers.pictures && self.pictures.iter().any(Option::is_some);
        let triangles: usize = scene.meshes.iter().map(|mesh| mesh.corners().len() / 3).sum();
        let most_lookups = (LOOKUPS / triangles.max(1)).clamp(4, 4096);
        let new_painter =
            || Painter { paint: self, layers, most_lookups, cutter: Cutter::default() };
        // Vertex colours without a material show as they are, not dimmed by the usual grey.
        let white = Material::new("", Vec3::ONE);
        let mut coats = Coats::default();
        for mesh in &scene.meshes {
            let mut of_faces = Vec::new();
            if has_pictures || (layers.vertex_colours && !mesh.colours.is_absent()) {
                let coat = |painter: &mut Painter<'_>, number: usize| {
                    let face = mesh.face(number);
                    let material = face.material.map_or(&white, |index| &scene.materials[index]);
                    Some(tinted(material, painter.tint(mesh, &face, material)?))
                };
                parallel::start();
                let numbers = (0..mesh.faces().len()).into_par_iter().with_min_len(256);
                of_faces = numbers.map_init(new_painter, coat).collect();
            }
            coats.of_meshes.push(of_faces);
        }
        if has_pictures {
            for material in &scene.materials {
                let mean = material.texture.and_then(|picture| self.mean_of(picture));
                coats.of_curved.push(mean.map(|mean| tinted(material, mean)));
            }
        }
        coats
    }
}

fn tinted(material: &Material, tint: Vec4) -> Coat {
    let opacity = match material.alpha {
        Alpha::Blend => tint.w,
        Alpha::Cut(_) if tint.w == 0.0 => 0.0,
        Alpha::Cut(_) | Alpha::Ignored => 1.0,
    };
    Coat::new((material.colour * tint.truncate()).extend(material.opacity * opacity))
}

struct Painter<'a> {
    paint: &'a Paint,
    layers: Layers,
    /// For one triangle.
    most_lookups: usize,
    cutter: Cutter,
}

impl Painter<'_> {
    /// The mean of what multiplies the face's material, if anything does.
    fn tint(&mut self, mesh: &Mesh, face: &Face<'_>, material: &Material) -> Option<Vec4> {
        let of_corners =
            if self.layers.vertex_colours { mean_of_corners(mesh, face) } else { None };
        if !self.layers.pictures {
            return of_corners;
        }
        let Some(index) = material.texture else { return of_corners };
        let Some(picture) = self.paint.picture(index) else { return of_corners };

        // The colour under a hole should not count, so those texels are summed apart.
        let mut seen = Mean::default();
        let mut unseen = Mean::default();
        for &corners in self.cutter.triangles(mesh, face.points) {
            let Some(uvs) = mesh.uvs.at_triangle(face, corners) else { continue };
            let colours = match mesh.colours.at_triangle(face, corners) {
                Some(colours) if self.layers.vertex_colours => colours,
                _ => [Vec4::ONE; 3],
            };
            let area = mesh.area_vector(&corners.map(|n| face.points[n])).length();
            let count = lookups(uvs.map(|uv| uv * picture.size()), self.most_lookups);
            // Even a face without area has a colour.
            let weight = area.max(1e-100) / f64::from(count);
            for number in 0..count {
                let shares = scatter::shares(number);
                let texel = picture.at(between(uvs, shares), material.wrap);
                let mean = if is_seen(texel.w, material.alpha) { &mut seen } else { &mut unseen };
                mean.add(texel * between(colours, shares), weight);
            }
        }
        if let Some(mean) = seen.value() {
            return Some(mean);
        }
        let whole = self.paint.mean_of(index)? * of_corners.unwrap_or(Vec4::ONE);
        match unseen.value() {
            // The face has no UVs.
            None => Some(whole),
            Some(mean) if material.alpha == Alpha::Ignored => Some(mean),
            // It is all hole. A target without transparency shows it like the rest of the picture.
            Some(_) => Some(whole.with_w(0.0)),
        }
    }
}

pub(super) fn is_seen(alpha: f32, mode: Alpha) -> bool {
    match mode {
        Alpha::Cut(threshold) => alpha > 0.0 && alpha >= threshold,
        Alpha::Ignored | Alpha::Blend => alpha > 0.0,
    }
}

/// How many lookups a triangle needs whose `corners` are given in texels.
fn lookups([a, b, c]: [Vec2; 3], most: usize) -> u32 {
    let spanned = a.max(b).max(c).floor() - a.min(b).min(c).floor() + 1.0;
    if spanned == Vec2::ONE {
        // Only vertex colours can vary within one texel.
        return most.min(16) as u32;
    }
    // Even across a few texels, it takes many to tell how much of the triangle each covers.
    let fewest = (most / 4).max(64);
    (spanned.element_product() as usize).max(fewest).min(most) as u32
}

fn mean_of_corners(mesh: &Mesh, face: &Face<'_>) -> Option<Vec4> {
    let mut mean = Mean::default();
    for (corner, point) in face.corners() {
        if let Some(colour) = mesh.colours.at(corner, point) {
            mean.add(colour, 1.0);
        }
    }
    mean.value()
}

/// A weighted mean of colours.
#[derive(Clone, Copy, Default)]
pub(super) struct Mean {
    sum: glam::DVec4,
    weight: f64,
}

impl Mean {
    #[inline]
    pub(super) fn add(&mut self, colour: Vec4, weight: f64) {
        self.sum += colour.as_dvec4() * weight;
        self.weight += weight;
    }

    pub(super) fn value(&self) -> Option<Vec4> {
        if self.weight > 0.0 { Some((self.sum / self.weight).as_vec4()) } else { None }
    }
}
