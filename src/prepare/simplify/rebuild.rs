//! A scene from the simplified surface: each node keeps its place and gets a mesh of its own.

use glam::{DMat4, Mat4, Vec2, Vec4};
use rustc_hash::FxHashMap;

use super::appearance::Appearance;
use super::source::{Part, Source};
use super::surface::Surface;
use crate::prepare::paint::{Coat, Coats};
use crate::scene::{Attribute, Content, Face, Mesh, Node, Scene};
use crate::{WarningKind, Warnings};

/// A smooth part stays so across edges that bend by less than this, in radians.
const CREASE: f32 = 0.9;
/// In bytes. Each of thousands of instances would repeat a longer name.
const LONGEST_NAME: usize = 256;

pub(super) fn rebuild(
    source: &Source<'_>,
    simple: &Surface,
    appearances: &[Appearance],
    coats: &Coats,
    warnings: &mut Warnings,
) -> (Scene, Coats) {
    let mut scene = without_meshes(source.scene);
    let mut new_coats = Coats { of_meshes: Vec::new(), of_curved: coats.of_curved.clone() };
    let mut triangles_of_parts = vec![Vec::new(); source.parts.len()];
    for (triangle, appearance) in appearances.iter().enumerate() {
        triangles_of_parts[appearance.part as usize].push(triangle);
    }

    let mut vanished = 0;
    for (part, triangles) in source.parts.iter().zip(triangles_of_parts) {
        // A transform that flattens has no inverse, so that node's mesh goes to a new root node.
        let is_flat = part.to_surface.determinant() == 0.0
            || !part.to_surface.inverse().as_mat4().is_finite();
        let to_node = if is_flat { source.to_scene } else { part.to_surface.inverse() };
        let mut builder = Builder::new(&part.mesh.name, to_node);
        for triangle in triangles {
            builder.add_triangle(simple, triangle, &appearances[triangle]);
        }
        let lines_to_node =
            if is_flat { (source.to_scene * part.to_surface).as_mat4() } else { Mat4::IDENTITY };
        builder.add_lines(part, lines_to_node, &source.scene.nodes[part.node].content, coats);
        if builder.mesh.corners().is_empty() {
            if !part.mesh.corners().is_empty() {
                vanished += 1;
            }
            continue;
        }
        let (mut mesh, coats) = builder.finish();
        if is_smooth(&part.mesh) {
            mesh.compute_normals(CREASE);
        }
        let content = Content::Mesh(scene.meshes.len());
        if is_flat {
            scene.add_node(Node::new(&source.scene.nodes[part.node].name, content));
        } else {
            scene.nodes[part.node].content = content;
        }
        scene.meshes.push(mesh);
        new_coats.of_meshes.push(coats);
    }
    warnings.warn_of(
        WarningKind::Geometry,
        vanished,
        "object",
        "left out as too small to get any of the faces allowed",
    );
    (scene, new_coats)
}

/// Whether its normals are there to round it, unlike those of a flat-shaded glTF mesh.
fn is_smooth(mesh: &Mesh) -> bool {
    if mesh.normals.is_absent() {
        return false;
    }
    for face in mesh.faces().filter(Face::is_polygon) {
        if let Some([a, b, c]) = mesh.normals.at_triangle(&face, [0, 1, 2])
            && !(a.abs_diff_eq(b, 0.01) && a.abs_diff_eq(c, 0.01))
        {
            return true;
        }
    }
    false
}

/// The scene without its surfaces, or the skins that moved their points.
fn without_meshes(scene: &Scene) -> Scene {
    let mut bare = Scene {
        nodes: scene.nodes.clone(),
        meshes: Vec::new(),
        materials: scene.materials.clone(),
        textures: scene.textures.clone(),
        skins: Vec::new(),
        animations: scene.animations.clone(),
        background: scene.background,
        fog: scene.fog,
    };
    for node in &mut bare.nodes {
        node.skin = None;
        if node.content.is_surface() {
            node.content = Content::Empty;
        }
    }
    bare
}

struct Builder {
    mesh: Mesh,
    to_node: DMat4,
    /// From the surface's points to the mesh's.
    numbers: FxHashMap<u32, u32>,
    /// For each corner.
    uvs: Vec<Option<Vec2>>,
    colours: Vec<Option<Vec4>>,
    /// For each face.
    coats: Vec<Option<Coat>>,
}

impl Builder {
    fn new(name: &str, to_node: DMat4) -> Self {
        let mesh = Mesh::new(&name[..name.floor_char_boundary(LONGEST_NAME)], Vec::new());
        Self {
            mesh,
            to_node,
            numbers: FxHashMap::default(),
            uvs: Vec::new(),
            colours: Vec::new(),
            coats: Vec::new(),
        }
    }

    fn add_triangle(&mut self, simple: &Surface, triangle: usize, appearance: &Appearance) {
        let order = if self.to_node.determinant() < 0.0 { [0, 2, 1] } else { [0, 1, 2] };
        let mut points = [0; 3];
        for (number, corner) in points.iter_mut().zip(order) {
            let point = simple.triangles[triangle][corner];
            *number = *self.numbers.entry(point).or_insert(self.mesh.positions.len() as u32);
            if *number as usize == self.mesh.positions.len() {
                let position = simple.points[point as usize].as_dvec3();
                self.mesh.positions.push(self.to_node.transform_point3(position).as_vec3());
            }
            self.uvs.push(appearance.uvs.map(|uvs| uvs[corner]));
            self.colours.push(appearance.colours.map(|colours| colours[corner]));
        }
        self.mesh.push_face(points, appearance.material);
        self.coats.push(appearance.coat);
    }

    /// Lines and dots are no triangles, and stay as they are.
    fn add_lines(&mut self, part: &Part<'_>, to_node: Mat4, content: &Content, coats: &Coats) {
        let mut numbers = FxHashMap::default();
        for (number, face) in part.mesh.faces().enumerate().filter(|(_, face)| !face.is_polygon()) {
            for (corner, point) in face.corners() {
                let next = self.mesh.positions.len() as u32;
                if *numbers.entry(point).or_insert(next) == next {
                    let position = part.mesh.positions[point as usize];
                    self.mesh.positions.push(to_node.transform_point3(position));
                }
                self.uvs.push(None);
                self.colours.push(part.mesh.colours.at(corner, point));
            }
            self.mesh.push_face(face.points.iter().map(|point| numbers[point]), face.material);
            self.coats.push(coats.of_face(content, number, face.material));
        }
    }

    fn finish(mut self) -> (Mesh, Vec<Option<Coat>>) {
        self.mesh.uvs = attribute(&self.uvs, |uv| uv.extend(0.0).extend(0.0));
        self.mesh.colours = attribute(&self.colours, |colour| colour);
        (self.mesh, self.coats)
    }
}

/// Corners with equal values share one.
fn attribute<T: Copy>(of_corners: &[Option<T>], widen: impl Fn(T) -> Vec4) -> Attribute<T> {
    let mut numbers = FxHashMap::default();
    let mut values = Vec::new();
    let mut indexes = Vec::with_capacity(of_corners.len());
    for &value in of_corners {
        let Some(value) = value else {
            indexes.push(u32::MAX);
            continue;
        };
        let bits = widen(value).to_array().map(f32::to_bits);
        let index = *numbers.entry(bits).or_insert(values.len() as u32);
        if index as usize == values.len() {
            values.push(value);
        }
        indexes.push(index);
    }
    if values.is_empty() { Attribute::Absent } else { Attribute::PerCorner { values, indexes } }
}
