//! All that a scene shows as one surface, and the way back from its triangles to the scene's faces.

use std::borrow::Cow;

use glam::{DMat4, DVec3, Vec2, Vec4};

use super::surface::Surface;
use super::weld::Welder;
use crate::prepare::paint::{Coat, Coats};
use crate::scene::{Bounds, Cutter, Face, Material, Mesh, Scene};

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
struct Original {
    part: u32,
    face: u32,
    /// Counted from the face's first.
    corners: [u32; 3],
}

impl Original {
    fn corners(&self) -> [usize; 3] {
        self.corners.map(|corner| corner as usize)
    }
}

pub(super) struct Source<'a> {
    pub(super) scene: &'a Scene,
    pub(super) parts: Vec<Part<'a>>,
    origins: Vec<Original>,
    /// From the surface's space to the scene's.
    pub(super) to_scene: DMat4,
}

impl<'a> Source<'a> {
    pub(super) fn of(scene: &'a Scene) -> (Self, Surface) {
        let to_scene = scene.bounds().map_or(DMat4::IDENTITY, frame);
        let mut parts = Vec::new();
        for (node, placed) in scene.placed().iter().enumerate() {
            if placed.hidden || !placed.node.content.is_surface() {
                continue;
            }
            if let Some(mesh) = scene.mesh_of(placed.node) {
                parts.push(Part {
                    node,
                    mesh,
                    to_surface: to_scene.inverse() * placed.world.as_dmat4(),
                });
            }
        }

        let mut welder = Welder::default();
        let mut cutter = Cutter::default();
        let (mut triangles, mut origins) = (Vec::new(), Vec::new());
        for (part, Part { mesh, to_surface, .. }) in parts.iter().enumerate() {
            let welded = welder.weld(mesh, *to_surface);
            let is_mirrored = to_surface.determinant() < 0.0;
            for (face, Face { points, .. }) in mesh.faces().enumerate() {
                for &[first, second, third] in cutter.triangles(mesh, points) {
                    let corners =
                        if is_mirrored { [first, third, second] } else { [first, second, third] };
                    let [a, b, c] = corners.map(|corner| welded[points[corner] as usize]);
                    if a != b && b != c && c != a {
                        triangles.push([a, b, c]);
                        let corners = corners.map(|corner| corner as u32);
                        origins.push(Original { part: part as u32, face: face as u32, corners });
                    }
                }
            }
        }
        let own_numbers = (0..triangles.len() as u32).collect();
        let whole = Surface { points: welder.points, triangles, origins: own_numbers };
        (Self { scene, parts, origins, to_scene }, whole)
    }

    /// The mesh and the face that a triangle of the whole surface came from.
    #[inline]
    fn face(&self, triangle: u32) -> (&Mesh, Face<'_>) {
        let Original { part, face, .. } = self.origins[triangle as usize];
        let mesh = &self.parts[part as usize].mesh;
        (mesh, mesh.face(face as usize))
    }

    #[inline]
    pub(super) fn part(&self, triangle: u32) -> u32 {
        self.origins[triangle as usize].part
    }

    #[inline]
    pub(super) fn material(&self, triangle: u32) -> Option<usize> {
        let (_, face) = self.face(triangle);
        face.material
    }

    #[inline]
    pub(super) fn uvs(&self, triangle: u32) -> Option<[Vec2; 3]> {
        let (mesh, face) = self.face(triangle);
        mesh.uvs.at_triangle(&face, self.origins[triangle as usize].corners())
    }

    #[inline]
    pub(super) fn vertex_colours(&self, triangle: u32) -> Option<[Vec4; 3]> {
        let (mesh, face) = self.face(triangle);
        mesh.colours.at_triangle(&face, self.origins[triangle as usize].corners())
    }

    #[inline]
    pub(super) fn coat(&self, triangle: u32, coats: &Coats) -> Option<Coat> {
        let Original { part, face, .. } = self.origins[triangle as usize];
        let content = &self.scene.nodes[self.parts[part as usize].node].content;
        coats.of_face(content, face as usize, self.material(triangle))
    }

    /// The colour of each triangle of the whole surface, unless all have the same.
    pub(super) fn colours(&self, coats: &Coats) -> Option<Vec<Coat>> {
        if self.scene.materials.is_empty() && coats.is_empty() {
            return None;
        }
        let of_materials: Vec<Coat> = self.scene.materials.iter().map(Coat::of).collect();
        let plain = Coat::of(&Material::default());
        let mut colours = Vec::with_capacity(self.origins.len());
        for triangle in 0..self.origins.len() as u32 {
            let own = self.material(triangle).map_or(plain, |index| of_materials[index]);
            colours.push(self.coat(triangle, coats).unwrap_or(own));
        }
        if colours.iter().all(|&colour| colour == colours[0]) { None } else { Some(colours) }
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
