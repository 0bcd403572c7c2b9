//! Loose triangles into a mesh with shared points, and a scene into loose triangles.

use glam::Vec3;
use rustc_hash::FxHashMap;

use crate::prepare::Up;
use crate::scene::{Face, Mesh};

/// Builds a mesh in which corners at the very same place share a point.
pub(super) struct Solid {
    pub(super) mesh: Mesh,
    numbers: FxHashMap<[u32; 3], u32>,
}

impl Solid {
    pub(super) fn new(name: &str, facets: usize) -> Self {
        let mut solid = Self { mesh: Mesh::new(name, Vec::new()), numbers: FxHashMap::default() };
        solid.mesh.reserve(facets, facets * 3);
        // A closed surface has about half as many points as triangles.
        solid.numbers.reserve(facets / 2);
        solid
    }

    #[inline]
    pub(super) fn point(&mut self, position: Vec3) -> u32 {
        // Adding zero turns a negative zero into a plain one.
        let position = position + 0.0;
        *self.numbers.entry(position.to_array().map(f32::to_bits)).or_insert_with(|| {
            self.mesh.positions.push(position);
            self.mesh.positions.len() as u32 - 1
        })
    }
}

/// A mesh of lines or dots alone has no facets.
pub(super) fn has_polygons(mesh: &Mesh) -> bool {
    mesh.faces().any(|face| face.is_polygon())
}

/// Calls `emit` with the normal and the points of each triangle that the polygons are cut into.
/// They have Z up, unless `up` says that Y is.
pub(super) fn for_each_facet(mesh: &Mesh, up: Up, mut emit: impl FnMut(Vec3, [Vec3; 3])) {
    // Subtracting from zero makes no negative zero.
    let turned = |v: Vec3| if up == Up::Y { v } else { Vec3::new(v.x, 0.0 - v.z, v.y) };
    let mesh = mesh.with_sides_at_most(3);
    for face in mesh.faces().filter(Face::is_polygon) {
        let points = [0, 1, 2].map(|corner| mesh.positions[face.points[corner] as usize]);
        emit(turned(mesh.face_normal(face.points)), points.map(turned));
    }
}
