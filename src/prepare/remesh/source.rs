//! All that a scene shows as one surface, and the way back from its triangles to the scene's faces
//! and colours.

use std::borrow::Cow;

use glam::{DMat4, DVec3, Vec2, Vec3, Vec4};

use super::surface::{Surface, Tag, shares_inside};
use super::weld::Welder;
use crate::prepare::paint::{Layers, Paint, is_seen};
use crate::prepare::plan::Plan;
use crate::prepare::scatter::{between, shares};
use crate::prepare::target::Features;
use crate::scene::{Alpha, Bounds, Cutter, Face, Material, Mesh, Scene};

/// What lies outside the bulk of a model is a stray if it makes the whole so many times larger.
const STRAY: f32 = 30.0;
/// A triangle of which less is solid is a hole. What is too fine to cut out is better filled than lost.
pub(super) const LEAST_SOLID: f32 = 0.3;

/// One showing of a mesh, a patch or a sphere.
pub(super) struct Part<'a> {
    pub(super) node: usize,
    /// In the node's space.
    pub(super) mesh: Cow<'a, Mesh>,
    /// From the node's space to the surface's.
    pub(super) to_surface: DMat4,
}

/// Where a triangle of the whole surface came from.
#[derive(Clone, Copy)]
pub(super) struct Original {
    pub(super) part: u32,
    pub(super) face: u32,
    /// Counted from the face's first.
    corners: [u32; 3],
}

impl Original {
    pub(super) fn corners(&self) -> [usize; 3] {
        self.corners.map(|corner| corner as usize)
    }
}

pub(super) struct Source<'a> {
    pub(super) scene: &'a Scene,
    pub(super) plan: Plan<'a>,
    pub(super) paint: &'a Paint,
    pub(super) parts: Vec<Part<'a>>,
    pub(super) whole: Surface,
    /// One for each triangle of the whole surface.
    pub(super) originals: Vec<Original>,
    /// The box round all but any strays, in the surface's space.
    pub(super) bulk: Bounds,
    /// From the surface's space to the scene's.
    pub(super) to_scene: DMat4,
    /// For a face without a material.
    plain: Material,
}

impl<'a> Source<'a> {
    pub(super) fn of(scene: &'a Scene, plan: Plan<'a>, paint: &'a Paint) -> Self {
        let mut parts = Vec::new();
        for (node, placed) in scene.placed().iter().enumerate() {
            if !placed.hidden
                && placed.node.content.is_surface()
                && let Some(mesh) = scene.mesh_of(placed.node)
            {
                parts.push(Part { node, mesh, to_surface: placed.world.as_dmat4() });
            }
        }
        let nowhere = Bounds { min: Vec3::ZERO, max: Vec3::ZERO };
        let bulk = bulk(&parts, scene.bounds().unwrap_or(nowhere));
        let to_scene = frame(bulk);
        let from_scene = to_scene.inverse();
        let [min, max] =
            [bulk.min, bulk.max].map(|end| from_scene.transform_point3(end.into()).as_vec3());

        let mut welder = Welder::default();
        let mut cutter = Cutter::default();
        let (mut triangles, mut tags, mut originals) = (Vec::new(), Vec::new(), Vec::new());
        for (part, Part { mesh, to_surface, .. }) in parts.iter_mut().enumerate() {
            *to_surface = from_scene * *to_surface;
            let welded = welder.weld(mesh, *to_surface);
            let is_mirrored = to_surface.determinant() < 0.0;
            for (face, Face { points, material, .. }) in mesh.faces().enumerate() {
                let is_one_sided = plan.keeps(Features::SIDES)
                    && material.is_some_and(|index| scene.materials[index].is_one_sided());
                for &[first, second, third] in cutter.triangles(mesh, points) {
                    let corners =
                        if is_mirrored { [first, third, second] } else { [first, second, third] };
                    let [a, b, c] = corners.map(|corner| welded[points[corner] as usize]);
                    if a != b && b != c && c != a {
                        triangles.push([a, b, c]);
                        tags.push(Tag { original: tags.len() as u32, seen: 1.0, is_one_sided });
                        let corners = corners.map(|corner| corner as u32);
                        originals.push(Original { part: part as u32, face: face as u32, corners });
                    }
                }
            }
        }
        let whole = Surface { points: welder.points, triangles, tags };
        let plain = Material::default();
        Self {
            scene,
            plan,
            paint,
            parts,
            whole,
            originals,
            bulk: Bounds { min, max },
            to_scene,
            plain,
        }
    }

    /// The mesh and the face that a triangle of the whole surface came from.
    #[inline]
    pub(super) fn face(&self, triangle: u32) -> (&Mesh, Face<'_>) {
        let Original { part, face, .. } = self.originals[triangle as usize];
        let mesh = &self.parts[part as usize].mesh;
        (mesh, mesh.face(face as usize))
    }

    #[inline]
    pub(super) fn material_number(&self, triangle: u32) -> Option<usize> {
        self.face(triangle).1.material
    }

    #[inline]
    pub(super) fn material(&self, triangle: u32) -> &Material {
        self.material_number(triangle).map_or(&self.plain, |index| &self.scene.materials[index])
    }

    #[inline]
    pub(super) fn uvs(&self, triangle: u32) -> Option<[Vec2; 3]> {
        let (mesh, face) = self.face(triangle);
        mesh.uvs.at_triangle(&face, self.originals[triangle as usize].corners())
    }

    #[inline]
    pub(super) fn vertex_colours(&self, triangle: u32) -> Option<[Vec4; 3]> {
        let (mesh, face) = self.face(triangle);
        mesh.colours.at_triangle(&face, self.originals[triangle as usize].corners())
    }

    #[inline]
    pub(super) fn normals(&self, triangle: u32) -> Option<[Vec3; 3]> {
        let (mesh, face) = self.face(triangle);
        mesh.normals.at_triangle(&face, self.originals[triangle as usize].corners())
    }

    pub(super) fn shows_colours(&self) -> bool {
        self.plan.keeps(Features::COLOURS)
    }

    pub(super) fn bakes_pictures(&self) -> bool {
        self.plan.baked.pictures
            && self.scene.materials.iter().any(|material| material.texture.is_some())
    }

    /// Whether its colour comes from a picture.
    pub(super) fn has_picture(&self, triangle: u32) -> bool {
        let picture = self.material(triangle).texture.and_then(|index| self.paint.picture(index));
        picture.is_some() && self.uvs(triangle).is_some()
    }

    /// Whether all or part of it may be a hole.
    pub(super) fn may_have_holes(&self, triangle: u32) -> bool {
        let material = self.material(triangle);
        let picture = material.texture.and_then(|index| self.paint.picture(index));
        material.opacity == 0.0
            || material.alpha != Alpha::Ignored && picture.is_some_and(|one| one.has_alpha())
    }

    /// Whether most of a piece of `triangle`, which has these `corners`, is a hole in its picture.
    pub(super) fn is_hole(&self, triangle: u32, corners: [Vec3; 3]) -> bool {
        const SAMPLES: u32 = 12;
        if self.material(triangle).opacity == 0.0 || !self.may_have_holes(triangle) {
            return false;
        }
        let is_solid =
            |&number: &u32| self.colour(triangle, between(corners, shares(number))).w > 0.0;
        ((0..SAMPLES).filter(is_solid).count() as f32) < LEAST_SOLID * SAMPLES as f32
    }

    /// The colour and opacity of `triangle` near `place`. A hole is all zeros.
    #[inline]
    pub(super) fn colour(&self, triangle: u32, place: Vec3) -> Vec4 {
        if self.shows_colours() {
            self.colour_of(Layers::ALL, triangle, place)
        } else {
            self.plain.colour.extend(1.0)
        }
    }

    /// The part of that which a flat face must stand for. What the target keeps goes with the face.
    #[inline]
    pub(super) fn flat_colour(&self, triangle: u32, place: Vec3) -> Vec4 {
        if self.shows_colours() {
            self.colour_of(self.plan.baked, triangle, place)
        } else {
            self.colour(triangle, place)
        }
    }

    /// The same, from the material and only these `layers`.
    #[inline]
    pub(super) fn colour_of(&self, layers: Layers, triangle: u32, place: Vec3) -> Vec4 {
        let material = self.material(triangle);
        let mut colour = material.colour.extend(material.opacity);
        let shares = || shares_inside(self.whole.corners(triangle as usize), place);
        let mut tint = Vec4::ONE;
        if layers.vertex_colours
            && let Some(corners) = self.vertex_colours(triangle)
        {
            tint = between(corners, shares());
            // Vertex colours without a material show as they are, not dimmed by the usual grey.
            if self.material_number(triangle).is_none() {
                colour = Vec4::ONE;
            }
        }
        if layers.pictures
            && let Some(index) = material.texture
            && let Some(picture) = self.paint.picture(index)
        {
            match self.uvs(triangle) {
                Some(uvs) => tint *= picture.at(between(uvs, shares()), material.wrap),
                None => tint *= self.paint.mean_of(index).unwrap_or(Vec4::ONE),
            }
        }
        if material.opacity == 0.0
            || material.alpha != Alpha::Ignored && !is_seen(tint.w, material.alpha)
        {
            return Vec4::ZERO;
        }
        colour * if material.alpha == Alpha::Blend { tint } else { tint.with_w(1.0) }
    }

    /// The colour at the middle of each of the triangles of `surface`, unless all have the same.
    pub(super) fn colours(&self, surface: &Surface) -> Option<Vec<Vec4>> {
        let has_vertex_colours = self.parts.iter().any(|part| !part.mesh.colours.is_absent());
        if !self.shows_colours() || self.scene.materials.is_empty() && !has_vertex_colours {
            return None;
        }
        let mut colours = Vec::with_capacity(surface.tags.len());
        for (number, tag) in surface.tags.iter().enumerate() {
            colours.push(self.colour(tag.original, surface.centre(number)));
        }
        if colours.iter().all(|&colour| colour == colours[0]) { None } else { Some(colours) }
    }
}

/// `whole`, unless a few far corners make it much larger than the rest. `parts` are in the scene's
/// space as yet.
fn bulk(parts: &[Part<'_>], whole: Bounds) -> Bounds {
    const ENOUGH: usize = 4000;
    let corners: usize = parts.iter().map(|part| part.mesh.corners().len()).sum();
    let mut axes: [Vec<f32>; 3] = Default::default();
    let all =
        parts.iter().flat_map(|part| part.mesh.corners().iter().map(move |&point| (part, point)));
    // An odd step does not fall in with the corners of faces.
    for (part, point) in all.step_by(if corners > 7 * ENOUGH { (corners / ENOUGH) | 1 } else { 1 })
    {
        let place = part.to_surface.transform_point3(part.mesh.positions[point as usize].into());
        for (axis, value) in axes.iter_mut().zip(place.as_vec3().to_array()) {
            axis.push(value);
        }
    }
    if axes[0].is_empty() {
        return whole;
    }
    for axis in &mut axes {
        axis.sort_unstable_by(f32::total_cmp);
    }
    let (spared, last) = (axes[0].len() / 50, axes[0].len() - 1);
    let at = |rank: usize| Vec3::from(axes.each_ref().map(|axis| axis[rank]));
    let core = Bounds { min: at(spared), max: at(last - spared) };
    let size = core.size().max_element();
    if size == 0.0 || whole.size().max_element() < STRAY * size {
        return whole;
    }
    // The corners that were spared may be the model's own tips.
    Bounds {
        min: (core.min - size / 2.0).max(whole.min),
        max: (core.max + size / 2.0).min(whole.max),
    }
}

/// From a space in which `bounds` are at most 1 across and near the origin. Its scale is a power
/// of two, so that a point that stays where it is comes back with the same coordinates.
fn frame(bounds: Bounds) -> DMat4 {
    const EXPONENT: u64 = 0x7ff << 52;
    let size = f64::from(bounds.size().max_element()).max(1e-30);
    // Clearing the fraction's bits rounds down to a power of two.
    let scale = f64::from_bits(size.to_bits() & EXPONENT) * 2.0;
    let shift = (bounds.centre().as_dvec3() / scale).trunc() * scale;
    DMat4::from_translation(shift) * DMat4::from_scale(DVec3::splat(scale))
}
