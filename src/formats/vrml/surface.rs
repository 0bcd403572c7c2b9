//! The normals and texture coordinates that a face set has when the file gives none.

use glam::{Vec2, Vec3};

use crate::scene::{Attribute, Bounds, Face, Mesh};

/// Lays a picture flat on a shape: it spans the longest side of the shape's box, and runs up the
/// next longest.
pub(super) struct Projection {
    origin: Vec3,
    across: usize,
    up: usize,
    span: f32,
}

impl Projection {
    pub(super) fn onto(bounds: Bounds) -> Self {
        let size = bounds.size();
        let mut axes = [0, 1, 2];
        axes.sort_by(|&a, &b| size[b].total_cmp(&size[a]));
        let span = size.max_element().max(f32::MIN_POSITIVE);
        Self { origin: bounds.min, across: axes[0], up: axes[1], span }
    }

    pub(super) fn uv(&self, point: Vec3) -> Vec2 {
        let offset = point - self.origin;
        Vec2::new(offset[self.across], offset[self.up]) / self.span
    }
}

/// Gives a mesh without normals those of its crease angle, unless they would all be flat.
pub(super) fn smooth(mesh: &mut Mesh, crease_angle: f32) {
    if crease_angle <= 0.0 || !mesh.normals.is_absent() {
        return;
    }
    mesh.compute_normals(crease_angle);
    if mesh.faces().all(|face| is_flat(mesh, &face)) {
        mesh.normals = Attribute::Absent;
    }
}

fn is_flat(mesh: &Mesh, face: &Face<'_>) -> bool {
    let flat = mesh.face_normal(face.points);
    let mut normals = face.corners().filter_map(|(corner, point)| mesh.normals.at(corner, point));
    normals.all(|normal| normal.abs_diff_eq(flat, 1e-4))
}
