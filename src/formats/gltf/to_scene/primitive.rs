//! One primitive: where its vertices are, and which of them each face joins.

use glam::{Affine2, Vec2};
use gltf::json::mesh::{Mode, Primitive, Semantic};
use gltf::json::validation::Checked::Valid;
use gltf::json::{self, Index};

use super::material::Mapping;
use crate::formats::gltf::accessor::Accessor;
use crate::formats::gltf::file::{File, valid};
use crate::scene::Mesh;
use crate::{Error, Result};

type List = Index<json::Accessor>;

pub(super) const MOST_JOINT_SETS: usize = 4;

/// Four joints for each vertex, and their weights.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct JointSet {
    pub(super) joints: List,
    pub(super) weights: List,
}

/// The accessors that make up some vertices. Primitives with equal ones share their points.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Vertices {
    pub(super) positions: List,
    pub(super) normals: Option<List>,
    pub(super) uvs: Option<List>,
    pub(super) colours: Option<List>,
    pub(super) influences: Vec<JointSet>,
    pub(super) targets: Vec<Option<List>>,
    /// The bits of the material's texture transform.
    uv_transform: [u32; 6],
}

impl Vertices {
    /// `None` for a primitive with no positions, which is not drawn.
    pub(super) fn of(file: &File<'_>, primitive: &Primitive) -> Result<Option<Self>> {
        let find = |semantic| primitive.attributes.get(&Valid(semantic)).copied();
        let Some(positions) = find(Semantic::Positions) else { return Ok(None) };
        let mapping = match primitive.material {
            Some(index) => Mapping::of_material(file.get(index, "material")?),
            None => Mapping::default(),
        };
        let mut influences = Vec::new();
        for set in 0..MOST_JOINT_SETS as u32 {
            match (find(Semantic::Joints(set)), find(Semantic::Weights(set))) {
                (Some(joints), Some(weights)) => influences.push(JointSet { joints, weights }),
                _ => break,
            }
        }
        Ok(Some(Self {
            positions,
            normals: find(Semantic::Normals),
            uvs: find(Semantic::TexCoords(mapping.uv_set)),
            colours: find(Semantic::Colors(0)),
            influences,
            targets: primitive.targets.iter().flatten().map(|target| target.positions).collect(),
            uv_transform: mapping.transform.to_cols_array().map(f32::to_bits),
        }))
    }

    /// A stored UV as the scene has it: transformed, and counted from the bottom.
    pub(super) fn uv(&self, stored: [f32; 2]) -> Vec2 {
        let transform = Affine2::from_cols_array(&self.uv_transform.map(f32::from_bits));
        let uv = transform.transform_point2(stored.into());
        Vec2::new(uv.x, 1.0 - uv.y)
    }
}

/// The indexes of a primitive, and how they make faces.
pub(super) struct Faces {
    mode: Mode,
    material: Option<usize>,
    pub(super) indexes: Vec<u32>,
}

impl Faces {
    pub(super) fn of(file: &File<'_>, primitive: &Primitive, vertices: &Vertices) -> Result<Self> {
        let count =
            Accessor::open(file, vertices.positions, &[3]).map_err(|e| e.field("POSITION"))?.count;
        let indexes = match primitive.indices {
            Some(list) => Accessor::open(file, list, &[1]).and_then(|list| list.indexes()),
            None => Ok((0..=u32::MAX).take(count).collect()),
        };
        let indexes = indexes.map_err(|error| error.under(".indices"))?;
        if let Some(index) = indexes.iter().max()
            && *index as usize >= count
        {
            let message = format!("index {index} is out of range: there are {count} vertices");
            return Err(Error::invalid(message).under(".indices"));
        }
        let material = primitive.material.map(|index| index.value());
        Ok(Self { mode: valid(&primitive.mode, "mode")?, material, indexes })
    }

    /// Drops the indexes at the end that make no whole face, and returns how many there were.
    pub(super) fn drop_remainder(&mut self) -> usize {
        let count = self.indexes.len();
        let spare = match self.mode {
            Mode::Lines => count % 2,
            Mode::Triangles => count % 3,
            Mode::LineLoop | Mode::LineStrip if count < 2 => count,
            Mode::TriangleStrip | Mode::TriangleFan if count < 3 => count,
            _ => 0,
        };
        self.indexes.truncate(count - spare);
        spare
    }

    pub(super) fn add_to(&self, mesh: &mut Mesh) {
        let (indexes, material) = (&self.indexes[..], self.material);
        match self.mode {
            Mode::Points => {
                for &dot in indexes {
                    mesh.push_face([dot], material);
                }
            }
            Mode::Lines => {
                for &line in indexes.as_chunks::<2>().0 {
                    mesh.push_face(line, material);
                }
            }
            Mode::LineLoop | Mode::LineStrip => {
                for line in indexes.windows(2) {
                    mesh.push_face([line[0], line[1]], material);
                }
                if let (Mode::LineLoop, &[first, _, .., last]) = (self.mode, indexes) {
                    mesh.push_face([last, first], material);
                }
            }
            Mode::Triangles => {
                mesh.reserve(indexes.len() / 3, indexes.len());
                for &triangle in indexes.as_chunks::<3>().0 {
                    mesh.push_face(triangle, material);
                }
            }
            Mode::TriangleStrip => {
                // Every other triangle of a strip runs the other way round.
                for (n, three) in indexes.windows(3).enumerate() {
                    mesh.push_face([three[0], three[1 + n % 2], three[2 - n % 2]], material);
                }
            }
            Mode::TriangleFan => {
                for edge in indexes.windows(2).skip(1) {
                    mesh.push_face([indexes[0], edge[0], edge[1]], material);
                }
            }
        }
    }
}
