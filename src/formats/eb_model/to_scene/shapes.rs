//! The built-in shapes as meshes. Each fills a cube of side 1 about the origin.

use std::f32::consts::TAU;

use crate::formats::eb_model::assumptions::TORUS_TUBE;
use crate::formats::eb_model::layout::Object;
use crate::formats::{Options, Shape};
use crate::scene::{Mesh, Sphere, Vec2, Vec3};

const MERIDIANS: u32 = 24;
const TUBE_STEPS: u32 = 12;

/// The shape that the user has given for the object's number, if it is a built-in one.
pub(crate) fn chosen_shape(object: &Object, options: &Options) -> Option<Shape> {
    let given = options.shapes.iter().rfind(|(number, _)| object.number == *number);
    given.map(|&(_, shape)| shape).filter(|_| object.record().is_none())
}

pub(super) fn most_faces(shape: Shape) -> usize {
    match shape {
        Shape::Box | Shape::Plane => 6,
        Shape::Cylinder | Shape::Cone | Shape::Disc => 3 * MERIDIANS as usize,
        Shape::Sphere | Shape::Torus => (MERIDIANS * TUBE_STEPS) as usize,
    }
}

/// An open cylinder or cone has no flat ends.
pub(super) fn mesh(shape: Shape, is_open: bool, material: Option<usize>) -> Mesh {
    let turned = |profile: &[[f32; 2]]| lathe(profile, material);
    match (shape, is_open) {
        (Shape::Box, _) => Mesh::cuboid(Vec3::ONE, material),
        (Shape::Sphere, _) => Sphere::new(0.5, material).tessellate(),
        (Shape::Cylinder, true) => turned(&[[0.5, -0.5], [0.5, 0.5]]),
        (Shape::Cylinder, false) => turned(&[[0.0, -0.5], [0.5, -0.5], [0.5, 0.5], [0.0, 0.5]]),
        (Shape::Cone, true) => turned(&[[0.5, -0.5], [0.0, 0.5]]),
        (Shape::Cone, false) => turned(&[[0.0, -0.5], [0.5, -0.5], [0.0, 0.5]]),
        (Shape::Disc, _) => turned(&[[0.5, 0.0], [0.0, 0.0]]),
        (Shape::Torus, _) => {
            let at = |step| Vec2::from_angle(TAU * (step % TUBE_STEPS) as f32 / TUBE_STEPS as f32);
            let tube = |at: Vec2| [0.5 + (at.x - 1.0) * TORUS_TUBE / 2.0, at.y / 2.0];
            turned(&(0..=TUBE_STEPS).map(at).map(tube).collect::<Vec<_>>())
        }
        (Shape::Plane, _) => {
            let corners = [[-0.5, -0.5], [-0.5, 0.5], [0.5, 0.5], [0.5, -0.5]];
            let mut mesh = Mesh::new("", corners.map(|[x, z]| Vec3::new(x, 0.0, z)).into());
            mesh.push_face(0..4, material);
            mesh
        }
    }
}

/// Turns a profile of radii and heights about Y. Its outside is on the right as it rises.
fn lathe(profile: &[[f32; 2]], material: Option<usize>) -> Mesh {
    let mut mesh = Mesh::default();
    // Each ring's first point and its number of points. A closed profile ends on its first ring.
    let mut rings: Vec<(u32, u32)> = Vec::new();
    for (index, &[radius, height]) in profile.iter().enumerate() {
        if index > 0 && profile[index] == profile[0] {
            rings.push(rings[0]);
            continue;
        }
        let count = if radius == 0.0 { 1 } else { MERIDIANS };
        rings.push((mesh.positions.len() as u32, count));
        let ring = (0..count).map(|n| Vec2::from_angle(TAU * n as f32 / count as f32) * radius);
        mesh.positions.extend(ring.map(|at| Vec3::new(at.x, height, -at.y)));
    }
    for pair in rings.windows(2) {
        let point = |ring: usize, meridian: u32| pair[ring].0 + meridian % pair[ring].1;
        for n in 0..MERIDIANS {
            let mut face = vec![point(0, n), point(0, n + 1), point(1, n + 1), point(1, n)];
            face.dedup();
            mesh.push_face(face, material);
        }
    }
    mesh.compute_normals(0.7);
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
            let share = mesh(shape, false, None).signed_volume() / volume;
            assert!((0.93..1.0).contains(&share), "{shape:?}: {share}");
        }
    }

    #[test]
    fn flat_shapes_face_up() {
        for flat in [Shape::Plane, Shape::Disc].map(|shape| mesh(shape, false, None)) {
            assert_eq!(flat.face_normal(flat.face(0).points), Vec3::Y);
        }
    }
}
