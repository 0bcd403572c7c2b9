//! Normals from the smooth angle.
//!
//! Round each point, faces that share a smooth edge join one group, and a group's normal is the
//! plain mean of its faces'. Unlike [`Mesh::compute_normals`], smoothness carries on from face to face.

use glam::{Vec2, Vec3};

use crate::formats::anim8or::topology::{Creases, sides};
use crate::scene::{Attribute, Mesh};

/// Disjoint sets of corners, each named by its lowest.
struct Groups(Vec<u32>);

impl Groups {
    fn find(&mut self, mut corner: u32) -> u32 {
        while self.0[corner as usize] != corner {
            let above = self.0[self.0[corner as usize] as usize];
            // Pointing past the parent halves the path for the next search.
            self.0[corner as usize] = above;
            corner = above;
        }
        corner
    }

    fn join(&mut self, a: u32, b: u32) {
        let (a, b) = (self.find(a), self.find(b));
        self.0[a.max(b) as usize] = a.min(b);
    }
}

pub(super) fn smooth(mesh: &Mesh, degrees: f32, creases: &Creases) -> Attribute<Vec3> {
    if degrees <= 0.0 || mesh.corners().is_empty() {
        return Attribute::Absent;
    }
    let flat: Vec<Vec3> = mesh.faces().map(|face| mesh.face_normal(face.points)).collect();
    let mut groups = group(mesh, &flat, degrees, creases);
    let mut values = Vec::new();
    let mut indexes = vec![u32::MAX; mesh.corners().len()];
    for (face, &normal) in mesh.faces().zip(&flat).filter(|(face, _)| face.is_polygon()) {
        for (corner, _) in face.corners() {
            let first = groups.find(corner as u32) as usize;
            if first == corner {
                indexes[corner] = values.len() as u32;
                values.push(normal);
            } else {
                indexes[corner] = indexes[first];
                values[indexes[first] as usize] += normal;
            }
        }
    }
    for sum in &mut values {
        *sum = sum.normalize_or(Vec3::Y);
    }
    Attribute::PerCorner { values, indexes }
}

fn group(mesh: &Mesh, flat: &[Vec3], degrees: f32, creases: &Creases) -> Groups {
    // An angle of exactly `degrees` is smooth, whatever rounding does to it.
    let least_cosine = Vec2::from_angle(degrees.min(180.0).to_radians()).x - 1e-6;
    let mut groups = Groups((0..mesh.corners().len() as u32).collect());
    for [a, b] in sides(mesh).array_windows().filter(|[a, b]| a.edge == b.edge) {
        let is_crease = creases.get(&a.edge).is_some_and(|&sharpness| sharpness < 0);
        if !is_crease && flat[a.face as usize].dot(flat[b.face as usize]) >= least_cosine {
            let (of_a, of_b) = (a.corners_by_point(mesh), b.corners_by_point(mesh));
            groups.join(of_a[0], of_b[0]);
            groups.join(of_a[1], of_b[1]);
        }
    }
    groups
}
