//! The built-in shapes as meshes. Each fills a cube of side 1 about the origin.

use std::f32::consts::TAU;
use std::ops::Range;

use crate::formats::Shape;
use crate::formats::eb_model::assumptions::TORUS_TUBE;
use crate::formats::eb_model::model::Ends;
use crate::scene::{Mesh, Sphere, Vec2, Vec3};

const MERIDIANS: u32 = 24;
const TUBE_STEPS: u32 = 12;
/// In radians: more than a step round the torus's tube, and less than the rim of a flat end.
const CREASE: f32 = 0.7;

pub(super) fn mesh(shape: Shape, ends: Ends) -> Mesh {
    match (shape, ends) {
        (Shape::Box, _) => Mesh::cuboid(Vec3::ONE, None),
        (Shape::Sphere, _) => Sphere::new(0.5, None).tessellate(),
        (Shape::Cylinder, Ends::Open) => lathe(&[[0.5, -0.5], [0.5, 0.5]]),
        (Shape::Cylinder, Ends::Closed) => {
            lathe(&[[0.0, -0.5], [0.5, -0.5], [0.5, 0.5], [0.0, 0.5]])
        }
        (Shape::Cone, Ends::Open) => lathe(&[[0.5, -0.5], [0.0, 0.5]]),
        (Shape::Cone, Ends::Closed) => lathe(&[[0.0, -0.5], [0.5, -0.5], [0.0, 0.5]]),
        (Shape::Disc, _) => lathe(&[[0.5, 0.0], [0.0, 0.0]]),
        (Shape::Torus, _) => {
            let mut profile = Vec::new();
            for step in 0..=TUBE_STEPS {
                let at = Vec2::from_angle(TAU * (step % TUBE_STEPS) as f32 / TUBE_STEPS as f32);
                profile.push([0.5 + (at.x - 1.0) * TORUS_TUBE / 2.0, at.y / 2.0]);
            }
            lathe(&profile)
        }
        (Shape::Plane, _) => {
            let corners = [[-0.5, -0.5], [-0.5, 0.5], [0.5, 0.5], [0.5, -0.5]];
            let mut mesh = Mesh::new("", corners.map(|[x, z]| Vec3::new(x, 0.0, z)).into());
            mesh.push_face(0..4, None);
            mesh
        }
    }
}

/// Turns a profile of radii and heights about Y. Its outside is on the right as it rises.
fn lathe(profile: &[[f32; 2]]) -> Mesh {
    let mut mesh = Mesh::default();
    // The points of each ring. One on the axis has a single point.
    let mut rings: Vec<Range<u32>> = Vec::new();
    for (index, &[radius, height]) in profile.iter().enumerate() {
        // A closed profile ends on its first ring.
        if index > 0 && profile[index] == profile[0] {
            rings.push(rings[0].clone());
            continue;
        }
        let count = if radius == 0.0 { 1 } else { MERIDIANS };
        let first = mesh.positions.len() as u32;
        rings.push(first..first + count);
        for n in 0..count {
            let at = Vec2::from_angle(TAU * n as f32 / count as f32) * radius;
            mesh.positions.push(Vec3::new(at.x, height, -at.y));
        }
    }
    for pair in rings.windows(2) {
        let point =
            |ring: usize, meridian: u32| pair[ring].start + meridian % pair[ring].len() as u32;
        for n in 0..MERIDIANS {
            let mut face = vec![point(0, n), point(0, n + 1), point(1, n + 1), point(1, n)];
            face.dedup();
            mesh.push_face(face, None);
        }
    }
    mesh.compute_normals(CREASE);
    mesh
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;

    #[test]
    fn solids_face_outwards_and_have_nearly_their_true_volume() {
        let torus = 2.0 * PI * 0.375 * (PI * 0.125 * 0.5);
        for (shape, volume) in
            [(Shape::Cylinder, PI / 4.0), (Shape::Cone, PI / 12.0), (Shape::Torus, torus)]
        {
            let share = mesh(shape, Ends::Closed).signed_volume() / volume;
            assert!((0.93..1.0).contains(&share), "{shape:?}: {share}");
        }
    }

    #[test]
    fn flat_shapes_face_up() {
        for flat in [Shape::Plane, Shape::Disc].map(|shape| mesh(shape, Ends::Closed)) {
            assert_eq!(flat.face_normal(flat.face(0).points), Vec3::Y);
        }
    }
}
