//! Faces into primitives: glTF has one index for a point, its normal, its UV and its colour.

use std::borrow::Cow;

use glam::Vec3;
use gltf::json::mesh::Mode;
use rustc_hash::FxHashMap;

use crate::scene::{Attribute, Face, Mesh};

/// The index of a value that a corner lacks. Nothing is found there.
const NONE: u32 = u32::MAX;

/// Indexes into a mesh's lists.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Vertex {
    pub(super) point: u32,
    pub(super) normal: u32,
    pub(super) uv: u32,
    pub(super) colour: u32,
}

/// Faces of one material and one number of sides.
pub(super) struct Batch<'a> {
    pub(super) material: Option<usize>,
    pub(super) mode: Mode,
    /// `None` where the vertices are just the mesh's points.
    vertices: Option<Vec<Vertex>>,
    points: usize,
    pub(super) indexes: Cow<'a, [u32]>,
}

impl Batch<'_> {
    pub(super) fn vertices(&self) -> impl ExactSizeIterator<Item = Vertex> + Clone {
        let count = self.vertices.as_ref().map_or(self.points, Vec::len);
        (0..count as u32).map(|n| match &self.vertices {
            Some(vertices) => vertices[n as usize],
            None => Vertex { point: n, normal: n, uv: n, colour: n },
        })
    }
}

/// A mesh cut into batches, each with only the vertices that it uses.
pub(super) struct Batches<'a> {
    pub(super) batches: Vec<Batch<'a>>,
    /// The mesh's normals at unit length, then those of faces that stand in for missing ones.
    pub(super) normals: Vec<Vec3>,
}

impl<'a> Batches<'a> {
    /// `mesh` has no face of more than three sides.
    pub(super) fn of(mesh: &'a Mesh) -> Self {
        let normals: Vec<Vec3> = mesh.normals.values().iter().map(|&n| unit(n)).collect();
        let points = mesh.positions.len();
        if let Some((material, sides)) = sole_kind(mesh)
            && !normals.contains(&Vec3::ZERO)
        {
            let indexes = Cow::Borrowed(mesh.corners());
            let whole = Batch { material, mode: mode(sides), vertices: None, points, indexes };
            return Self { batches: vec![whole], normals };
        }
        let mut welder =
            Welder { mesh, normals, latest: vec![NONE; points], displaced: FxHashMap::default() };
        let mut batches = Vec::new();
        for sides in [3, 2, 1] {
            for (material, faces) in mesh.faces_by_material(|face| face.points.len() == sides) {
                let (vertices, indexes) = welder.weld(&faces);
                let (vertices, indexes) = (Some(vertices), Cow::Owned(indexes));
                batches.push(Batch { material, mode: mode(sides), vertices, points, indexes });
            }
        }
        Self { batches, normals: welder.normals }
    }
}

fn unit(normal: Vec3) -> Vec3 {
    let is_unit = (normal.length_squared() - 1.0).abs() < 1e-5;
    if is_unit { normal } else { normal.as_dvec3().normalize_or_zero().as_vec3() }
}

fn mode(sides: usize) -> Mode {
    match sides {
        1 => Mode::Points,
        2 => Mode::Lines,
        _ => Mode::Triangles,
    }
}

/// The material and sides of every face, if the mesh is already one primitive.
fn sole_kind(mesh: &Mesh) -> Option<(Option<usize>, usize)> {
    fn is_per_corner<T>(attribute: &Attribute<T>) -> bool {
        matches!(attribute, Attribute::PerCorner { .. })
    }
    if is_per_corner(&mesh.normals) || is_per_corner(&mesh.uvs) || is_per_corner(&mesh.colours) {
        return None;
    }
    let run = mesh.runs().next()?;
    if run.faces.len() == mesh.faces().len() { Some((run.material, run.sides)) } else { None }
}

/// Finds the corners that can share a vertex.
struct Welder<'a> {
    mesh: &'a Mesh,
    normals: Vec<Vec3>,
    /// For each point, the vertex that it last had. That spares most corners a look in the map.
    latest: Vec<u32>,
    /// The vertices that another of the same point has replaced in `latest`.
    displaced: FxHashMap<Vertex, u32>,
}

impl Welder<'_> {
    /// The vertices that the numbered faces need, and the one that each of their corners uses.
    fn weld(&mut self, faces: &[usize]) -> (Vec<Vertex>, Vec<u32>) {
        let mesh = self.mesh;
        let faces = || faces.iter().map(|&number| mesh.face(number));
        let has_normals = !self.normals.is_empty()
            && faces().any(|face| face.corners().any(|(c, point)| self.normal(c, point).is_some()));
        let mut vertices: Vec<Vertex> = Vec::new();
        let mut indexes = Vec::with_capacity(3 * faces().len());
        for face in faces() {
            for (corner, point) in face.corners() {
                let normal = match self.normal(corner, point) {
                    Some(normal) => normal,
                    // Either all vertices of a primitive have a normal or none has.
                    None if has_normals => self.flat(face),
                    None => NONE,
                };
                let vertex = Vertex {
                    point,
                    normal,
                    uv: mesh.uvs.index(corner, point).unwrap_or(NONE),
                    colour: mesh.colours.index(corner, point).unwrap_or(NONE),
                };
                indexes.push(self.number(vertex, &mut vertices));
            }
        }
        for vertex in &vertices {
            self.latest[vertex.point as usize] = NONE;
        }
        self.displaced = FxHashMap::default();
        (vertices, indexes)
    }

    /// The place of `vertex` in `vertices`, to which it is added if it is new.
    #[inline]
    fn number(&mut self, vertex: Vertex, vertices: &mut Vec<Vertex>) -> u32 {
        let latest = &mut self.latest[vertex.point as usize];
        let known = match vertices.get(*latest as usize) {
            Some(&other) if other == vertex => return *latest,
            Some(&other) => {
                self.displaced.insert(other, *latest);
                self.displaced.get(&vertex).copied()
            }
            None => None,
        };
        *latest = match known {
            Some(number) => number,
            None => {
                vertices.push(vertex);
                vertices.len() as u32 - 1
            }
        };
        *latest
    }

    #[inline]
    fn normal(&self, corner: usize, point: u32) -> Option<u32> {
        let index = self.mesh.normals.index(corner, point)?;
        if self.normals[index as usize] == Vec3::ZERO { None } else { Some(index) }
    }

    /// The index of the face's own normal. A face with no area may point any way.
    fn flat(&mut self, face: Face<'_>) -> u32 {
        let normal = self.mesh.face_normal(face.points).normalize_or(Vec3::Y);
        if self.normals.last() != Some(&normal) {
            self.normals.push(normal);
        }
        self.normals.len() as u32 - 1
    }
}
