//! The built-in shapes and height fields as meshes. Each fills a cube of side 1 about the origin.

use std::f32::consts::TAU;
use std::ops::Range;

use crate::formats::Shape;
use crate::formats::eb_model::assumptions::TORUS_TUBE;
use crate::formats::eb_model::model::Ends;
use crate::formats::eb_model::pictures::as_heights;
use crate::scene::{Mesh, Sphere, Texture, Vec2, Vec3};
use crate::{Result, WarningKind, Warnings};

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

/// Points along each side. A larger picture is sampled.
const MOST_POINTS: u32 = 512;

/// A grid of quads.
pub(super) fn height_field(picture: &Texture, warnings: &mut Warnings) -> Result<Mesh> {
    let named = |error: crate::Error| error.field(format_args!("picture '{}'", picture.name));
    let heights = as_heights(picture).map_err(named)?;
    let (width, depth) = heights.dimensions();
    let (columns, rows) = (width.clamp(2, MOST_POINTS), depth.clamp(2, MOST_POINTS));
    if width.max(depth) > MOST_POINTS {
        let problem = format!(
            "height field '{}' is read as {columns} by {rows} points, not {width} by {depth}; \
             conversion to POV-Ray keeps them all",
            picture.name
        );
        warnings.warn(WarningKind::Simplified, problem);
    }

    // The top row of the picture is the far side of the field.
    let mut mesh = Mesh::default();
    for row in 0..rows {
        for column in 0..columns {
            let across = column as f32 / (columns - 1) as f32;
            let down = row as f32 / (rows - 1) as f32;
            let nearest = |share: f32, size: u32| (share * (size as f32 - 1.0)).round() as u32;
            let pixel = heights.get_pixel_checked(nearest(across, width), nearest(down, depth));
            let height = pixel.map_or(0, |pixel| u16::from_be_bytes([pixel[0], pixel[1]]));
            mesh.positions.push(Vec3::new(across, f32::from(height) / 65_535.0, down) - 0.5);
        }
    }
    for row in 0..rows - 1 {
        for column in 0..columns - 1 {
            // Starting at this corner cuts the quad along the same diagonal as POV-Ray does.
            let far = row * columns + column;
            let near = far + columns;
            mesh.push_face([far, near, near + 1, far + 1], None);
        }
    }
    Ok(mesh)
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
