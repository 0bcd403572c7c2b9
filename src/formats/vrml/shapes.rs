//! The box, the sphere, the cone and the cylinder, and the normals and texture coordinates that
//! VRML gives to a shape whose file has none.

use std::f32::consts::{PI, TAU};

use glam::{Affine2, Vec2, Vec3};

use crate::scene::{Attribute, Bounds, Face, Mesh, Sphere};

/// Steps round a cone or a cylinder. A multiple of four touches the true shape on both axes.
const STEPS: u32 = 24;

/// The most corners that each solid has.
pub(super) const CUBOID_CORNERS: usize = 24;
pub(super) const DRUM_CORNERS: usize = 6 * STEPS as usize;
pub(super) const GLOBE_CORNERS: usize = 4 * Sphere::FACES;

/// A mesh in the making, with a texture coordinate for each corner, and perhaps a normal.
#[derive(Default)]
pub(super) struct Solid {
    mesh: Mesh,
    normals: Vec<Vec3>,
    uvs: Vec<Vec2>,
}

/// A cylinder or a cone about the Y axis.
pub(super) struct Drum {
    pub(super) is_cone: bool,
    pub(super) radius: f32,
    pub(super) height: f32,
    pub(super) has_sides: bool,
    pub(super) has_top: bool,
    pub(super) has_bottom: bool,
}

impl Solid {
    /// `material` is asked for that of each side in turn: front, back, left, right, top, bottom.
    pub(super) fn cuboid(size: Vec3, mut material: impl FnMut(usize) -> Option<usize>) -> Self {
        // Each starts at the corner where its picture does.
        const SIDES: [[u32; 4]; 6] =
            [[1, 5, 7, 3], [4, 0, 2, 6], [0, 1, 3, 2], [5, 4, 6, 7], [3, 7, 6, 2], [0, 4, 5, 1]];
        let mut solid = Self::default();
        solid.mesh.positions = Mesh::cuboid(size, None).positions;
        for (part, side) in SIDES.into_iter().enumerate() {
            solid.mesh.push_face(side, material(part));
            solid.uvs.extend([Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y]);
        }
        solid
    }

    /// `material` is asked by part: the sides, then the top of a cylinder, then the bottom.
    pub(super) fn drum(drum: &Drum, mut material: impl FnMut(usize) -> Option<usize>) -> Self {
        let mut solid = Self::default();
        let half = Vec3::Y * drum.height / 2.0;
        let ring = |middle: Vec3| (0..STEPS).map(move |step| outwards(step) * drum.radius + middle);
        solid.mesh.positions.extend(ring(-half));
        if drum.is_cone {
            solid.mesh.positions.push(half);
        } else {
            solid.mesh.positions.extend(ring(half));
        }
        if drum.has_sides {
            solid.add_sides(drum, material(0));
        }
        if drum.has_top && !drum.is_cone {
            solid.add_cap((0..STEPS).collect(), STEPS, Vec3::Y, material(1));
        }
        if drum.has_bottom {
            let part = if drum.is_cone { 1 } else { 2 };
            solid.add_cap((0..STEPS).rev().collect(), 0, Vec3::NEG_Y, material(part));
        }
        solid
    }

    fn add_sides(&mut self, drum: &Drum, material: Option<usize>) {
        // The normals of a cone's side lean upwards.
        let lean = if drum.is_cone { Vec3::Y * drum.radius } else { Vec3::ZERO };
        for step in 0..STEPS {
            let next = (step + 1) % STEPS;
            if drum.is_cone {
                self.mesh.push_face([step, next, STEPS], material);
            } else {
                self.mesh.push_face([step, next, STEPS + next, STEPS + step], material);
            }
            let quad = [(step, 0.0), (step + 1, 0.0), (step + 1, 1.0), (step, 1.0)];
            let corners = if drum.is_cone { &quad[..3] } else { &quad[..] };
            for &(step, up) in corners {
                self.normals.push((outwards(step) * drum.height + lean).normalize_or(Vec3::Y));
                self.uvs.push(Vec2::new(step as f32 / STEPS as f32, up));
            }
        }
    }

    /// A disc through the `steps` of the ring whose first point is `ring`.
    fn add_cap(&mut self, steps: Vec<u32>, ring: u32, normal: Vec3, material: Option<usize>) {
        self.mesh.push_face(steps.iter().map(|step| ring + step), material);
        for rim in steps.into_iter().map(outwards) {
            self.normals.push(normal);
            self.uvs.push(Vec2::new(rim.x, -rim.z * normal.y) / 2.0 + 0.5);
        }
    }

    /// A sphere with a picture wrapped round it from the back.
    pub(super) fn globe(sphere: Sphere) -> Self {
        let mesh = sphere.tessellate();
        let from_above = |normal: Vec3| Vec2::new(-normal.z, -normal.x);
        let mut uvs = Vec::new();
        for face in mesh.faces() {
            let normals: Vec<Vec3> =
                face.corners().filter_map(|(n, point)| mesh.normals.at(n, point)).collect();
            // Angles are taken from the face's middle, which keeps it on one side of the seam.
            let middle = from_above(normals.iter().sum());
            for normal in normals {
                let is_pole = normal.y.abs() >= 1.0;
                let turn = if is_pole { 0.0 } else { middle.angle_to(from_above(normal)) };
                let longitude = middle.to_angle().rem_euclid(TAU) + turn;
                uvs.push(Vec2::new(longitude / TAU, normal.angle_between(Vec3::NEG_Y) / PI));
            }
        }
        Self { mesh, normals: Vec::new(), uvs }
    }

    /// The mesh. It has texture coordinates only if there is a `picture` placed on it.
    pub(super) fn finish(self, picture: Option<Affine2>) -> Mesh {
        let Self { mut mesh, normals, uvs } = self;
        if !normals.is_empty() {
            mesh.normals = one_for_each_corner(normals);
        }
        if let Some(placement) = picture {
            let placed = uvs.into_iter().map(|uv| placement.transform_point2(uv));
            mesh.uvs = one_for_each_corner(placed.collect());
        }
        mesh
    }
}

/// The direction of a step round the Y axis, counter-clockwise from the back.
fn outwards(step: u32) -> Vec3 {
    let turn = Vec2::from_angle(TAU * ((step % STEPS) as f32 / STEPS as f32));
    Vec3::new(-turn.y, 0.0, -turn.x)
}

fn one_for_each_corner<T>(values: Vec<T>) -> Attribute<T> {
    Attribute::PerCorner { indexes: (0..values.len() as u32).collect(), values }
}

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
