//! `Cube`, `Sphere`, `Cone` and `Cylinder`, with the texture coordinates that VRML gives them.

use std::f32::consts::{PI, TAU};

use glam::{Vec2, Vec3};

use super::materials::{Entry, Materials};
use super::state::{Per, Shape};
use crate::formats::vrml::syntax::{Kind, Node, Tree};
use crate::scene::{Attribute, Mesh, Sphere};

/// Steps round a cone or a cylinder. A multiple of four touches the true shape on both axes.
const STEPS: u32 = 24;

pub(super) enum Made {
    Mesh(Box<Mesh>),
    Sphere(Sphere),
}

/// The most corners that a shape of this kind becomes.
pub(super) fn corners(kind: Kind) -> usize {
    match kind {
        Kind::Cube => 24,
        Kind::Sphere => 4 * Sphere::FACES,
        _ => 6 * STEPS as usize,
    }
}

/// The geometry of `shape`, if it is a basic one.
pub(super) fn content(
    tree: &Tree<'_>,
    shape: &Shape,
    materials: &mut Materials<'_>,
) -> Option<Made> {
    let (node, state) = (&tree.nodes[shape.node], &shape.state);
    let is_textured = materials.texture(state).is_some();
    let by_part = state.material_binding.is_some_and(|b| matches!(b.per, Per::Part | Per::Face));
    let is_open = !node.words("parts").is_empty() && !node.words("parts").contains(&"ALL");
    let material =
        |part| materials.get(state, Entry::Number(if by_part { part } else { 0 }), is_open);
    let mut solid = Solid { material, mesh: Mesh::default(), normals: Vec::new(), uvs: Vec::new() };
    let size = |field, default| node.number(field).map_or(default, f32::abs);
    match node.kind {
        Kind::Cube => solid.cube(["width", "height", "depth"].map(|edge| size(edge, 2.0)).into()),
        Kind::Cylinder => solid.drum(node, [size("radius", 1.0); 2], size("height", 2.0)),
        Kind::Cone => solid.drum(node, [size("bottomRadius", 1.0), 0.0], size("height", 2.0)),
        Kind::Sphere => {
            let sphere = Sphere::new(size("radius", 1.0), (solid.material)(0));
            return Some(if is_textured { globe(sphere, shape) } else { Made::Sphere(sphere) });
        }
        _ => return None,
    }
    let Solid { mut mesh, normals, uvs, .. } = solid;
    if node.kind != Kind::Cube {
        mesh.normals = for_each_corner(normals);
    }
    if is_textured {
        map_texture(&mut mesh, uvs, shape);
    }
    Some(Made::Mesh(Box::new(mesh)))
}

fn for_each_corner<T>(values: Vec<T>) -> Attribute<T> {
    Attribute::PerCorner { indexes: (0..values.len() as u32).collect(), values }
}

fn map_texture(mesh: &mut Mesh, uvs: Vec<Vec2>, shape: &Shape) {
    let transform = shape.state.uv_transform().unwrap_or_default();
    mesh.uvs = for_each_corner(uvs.into_iter().map(|uv| transform.transform_point2(uv)).collect());
}

/// A sphere with a picture wrapped round it from the back.
fn globe(sphere: Sphere, shape: &Shape) -> Made {
    let mut mesh = sphere.tessellate();
    let across = |n: Vec3| Vec2::new(-n.z, -n.x);
    let mut uvs = Vec::new();
    for face in mesh.faces() {
        let normals =
            || face.corners().filter_map(|(corner, point)| mesh.normals.at(corner, point));
        // Angles are taken from the face's middle, which keeps it on one side of the seam.
        let middle = across(normals().sum());
        uvs.extend(normals().map(|normal| {
            let turn = if normal.y.abs() < 1.0 { middle.angle_to(across(normal)) } else { 0.0 };
            let longitude = middle.to_angle().rem_euclid(TAU) + turn;
            Vec2::new(longitude / TAU, normal.angle_between(Vec3::NEG_Y) / PI)
        }));
    }
    map_texture(&mut mesh, uvs, shape);
    Made::Mesh(Box::new(mesh))
}

/// A mesh in the making, with a normal and a texture coordinate for each corner.
struct Solid<M> {
    /// The material of the numbered part.
    material: M,
    mesh: Mesh,
    normals: Vec<Vec3>,
    uvs: Vec<Vec2>,
}

impl<M: FnMut(usize) -> Option<usize>> Solid<M> {
    fn face(&mut self, part: usize, corners: impl IntoIterator<Item = (u32, Vec3, Vec2)>) {
        let points = corners.into_iter().map(|(point, normal, uv)| {
            self.normals.push(normal);
            self.uvs.push(uv);
            point
        });
        self.mesh.push_face(points, (self.material)(part));
    }

    /// Front, back, left, right, top and bottom, each from the corner where its picture starts.
    fn cube(&mut self, size: Vec3) {
        const SIDES: [[u32; 4]; 6] =
            [[1, 5, 7, 3], [4, 0, 2, 6], [0, 1, 3, 2], [5, 4, 6, 7], [3, 7, 6, 2], [0, 4, 5, 1]];
        self.mesh.positions = Mesh::cuboid(size, None).positions;
        for (part, side) in SIDES.into_iter().enumerate() {
            let uvs = [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y];
            self.face(part, side.into_iter().zip(uvs).map(|(point, uv)| (point, Vec3::ZERO, uv)));
        }
    }

    /// A cylinder or a cone: the sides, then the top if there is one, then the bottom.
    fn drum(&mut self, node: &Node<'_>, [bottom, top]: [f32; 2], height: f32) {
        let is_cone = node.kind == Kind::Cone;
        let parts = node.words("parts");
        let has = |part| !node.has("parts") || parts.contains(&"ALL") || parts.contains(&part);
        let share = |step: u32| step as f32 / STEPS as f32;
        let outwards = |step: u32| {
            let turn = Vec2::from_angle(TAU * share(step % STEPS));
            Vec3::new(-turn.y, 0.0, -turn.x)
        };
        let ring =
            |radius: f32, y: f32| (0..STEPS).map(move |n| outwards(n) * radius + Vec3::Y * y);
        let upper = ring(top, height / 2.0).take(if is_cone { 1 } else { STEPS as usize });
        self.mesh.positions = ring(bottom, -height / 2.0).chain(upper).collect();

        let side = |step: u32, is_upper: bool| {
            let point = if is_upper && is_cone { 0 } else { step % STEPS };
            let normal = (outwards(step) * height + Vec3::Y * (bottom - top)).normalize_or(Vec3::Y);
            (point + STEPS * u32::from(is_upper), normal, Vec2::new(share(step), is_upper.into()))
        };
        for n in (0..STEPS).filter(|_| has("SIDES")) {
            let quad = [side(n, false), side(n + 1, false), side(n + 1, true), side(n, true)];
            self.face(0, quad.into_iter().take(if is_cone { 3 } else { 4 }));
        }
        let cap = |first: u32, normal: Vec3| {
            let uv = move |at: Vec3| Vec2::new(at.x, -at.z * normal.y) / 2.0 + 0.5;
            (0..STEPS).map(move |step| (first + step, normal, uv(outwards(step))))
        };
        if has("TOP") && !is_cone {
            self.face(1, cap(STEPS, Vec3::Y));
        }
        if has("BOTTOM") {
            self.face(if is_cone { 1 } else { 2 }, cap(0, Vec3::NEG_Y).rev());
        }
    }
}
