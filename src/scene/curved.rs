//! Patches, spheres and curves, and their tessellation.

use std::f32::consts::{PI, TAU};

use glam::{Vec2, Vec3};

use super::{Attribute, Mesh};

/// A bicubic Bezier patch.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Patch {
    /// Four rows of four. U runs along a row and V across rows; the front is U x V.
    pub controls: [Vec3; 16],
    /// An index into [`Scene::materials`](super::Scene::materials).
    pub material: Option<usize>,
}

/// A sphere about the origin.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sphere {
    /// Its radius.
    pub radius: f32,
    /// An index into [`Scene::materials`](super::Scene::materials).
    pub material: Option<usize>,
}

/// Cubic Bezier segments, each starting where the last one ends.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Curve {
    /// The first point, then three for each segment.
    pub controls: Vec<Vec3>,
    /// An index into [`Scene::materials`](super::Scene::materials).
    pub material: Option<usize>,
}

/// Steps along a Bezier segment or a patch's side. EB_MODEL stores patches at this fineness.
const STEPS: u32 = 8;

fn bezier([a, b, c, d]: [Vec3; 4], t: f32) -> Vec3 {
    let s = 1.0 - t;
    a * (s * s * s) + b * (3.0 * s * s * t) + c * (3.0 * s * t * t) + d * (t * t * t)
}

impl Patch {
    pub(crate) const FACES: usize = (STEPS * STEPS) as usize;
    pub(crate) const TRIANGLES: usize = 2 * Self::FACES;

    /// A patch over `controls`.
    pub fn new(controls: [Vec3; 16], material: Option<usize>) -> Self {
        Self { controls, material }
    }

    /// A grid of 9 x 9 points, row by row, and its 64 quads.
    pub fn tessellate(&self) -> Mesh {
        let side = STEPS + 1;
        let rows = self.controls.as_chunks().0;
        let mut mesh = Mesh::default();
        let mut uvs = Vec::new();
        for row in 0..side {
            for column in 0..side {
                let uv = Vec2::new(column as f32, row as f32) / STEPS as f32;
                let across_rows = [0, 1, 2, 3].map(|n| bezier(rows[n], uv.x));
                mesh.positions.push(bezier(across_rows, uv.y));
                uvs.push(uv);
            }
        }
        for row in 0..STEPS {
            for column in 0..STEPS {
                let first = row * side + column;
                mesh.push_face([first, first + 1, first + side + 1, first + side], self.material);
            }
        }
        mesh.normals = Attribute::PerPoint(mesh.point_normals());
        mesh.uvs = Attribute::PerPoint(uvs);
        mesh
    }
}

impl Sphere {
    const MERIDIANS: u32 = 24;
    const BANDS: u32 = 12;
    pub(crate) const FACES: usize = (Self::MERIDIANS * Self::BANDS) as usize;
    /// The faces round the two poles are triangles, and the others quads.
    pub(crate) const TRIANGLES: usize = 2 * (Self::FACES - Self::MERIDIANS as usize);

    /// A sphere of `radius`.
    pub fn new(radius: f32, material: Option<usize>) -> Self {
        Self { radius, material }
    }

    /// A closed globe with its poles on Y, which touches the sphere on all three axes.
    pub fn tessellate(&self) -> Mesh {
        let (meridians, bands) = (Self::MERIDIANS, Self::BANDS);
        let mut normals = vec![Vec3::NEG_Y, Vec3::Y];
        for band in 1..bands {
            let polar = Vec2::from_angle(PI * band as f32 / bands as f32);
            for meridian in 0..meridians {
                let round = Vec2::from_angle(TAU * meridian as f32 / meridians as f32);
                normals.push(Vec3::new(polar.y * round.x, -polar.x, -polar.y * round.y));
            }
        }
        let mut mesh = Mesh::new("", normals.iter().map(|&n| n * self.radius.abs()).collect());
        let point = |band: u32, meridian: u32| match band {
            0 => 0,
            _ if band == bands => 1,
            _ => 2 + (band - 1) * meridians + meridian % meridians,
        };
        for band in 0..bands {
            for n in 0..meridians {
                let mut face = vec![
                    point(band, n),
                    point(band, n + 1),
                    point(band + 1, n + 1),
                    point(band + 1, n),
                ];
                // At a pole two corners are one point, which leaves a triangle.
                face.dedup();
                mesh.push_face(face, self.material);
            }
        }
        mesh.normals = Attribute::PerPoint(normals);
        mesh
    }
}

impl Curve {
    /// A curve through `controls`.
    pub fn new(controls: Vec<Vec3>, material: Option<usize>) -> Self {
        Self { controls, material }
    }

    /// The four control points of each segment.
    pub fn segments(&self) -> impl Iterator<Item = [Vec3; 4]> {
        self.controls.windows(4).step_by(3).map(|run| [run[0], run[1], run[2], run[3]])
    }

    /// Eight lines for each segment.
    pub fn tessellate(&self) -> Mesh {
        let mut mesh = Mesh::default();
        let Some(&start) = self.controls.first() else { return mesh };
        mesh.positions.push(start);
        for segment in self.segments() {
            for step in 1..=STEPS {
                mesh.positions.push(bezier(segment, step as f32 / STEPS as f32));
            }
        }
        for end in 1..mesh.positions.len() as u32 {
            mesh.push_face([end - 1, end], self.material);
        }
        mesh
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_flat_patch_covers_its_square_and_faces_u_cross_v() {
        let controls = std::array::from_fn(|n| Vec3::new((n % 4) as f32, (n / 4) as f32, 0.0));
        let mesh = Patch::new(controls, None).tessellate();
        assert_eq!((mesh.positions.len(), mesh.faces().len()), (81, 64));
        assert!((mesh.area() - 9.0).abs() < 1e-5);
        assert_eq!(mesh.face_normal(mesh.face(0).points), Vec3::Z);
    }

    #[test]
    fn a_sphere_is_closed_and_nearly_its_true_volume() {
        let share = Sphere::new(2.0, None).tessellate().signed_volume() / 33.510;
        assert!((0.96..1.0).contains(&share), "{share}");
    }

    #[test]
    fn a_curve_passes_through_its_ends_and_its_middle() {
        let mesh = Curve::new(vec![Vec3::ZERO, Vec3::Y, Vec3::ONE, Vec3::X], None).tessellate();
        assert_eq!(mesh.positions[4], Vec3::new(0.5, 0.75, 0.375));
        assert_eq!(mesh.positions[8], Vec3::X);
    }
}
