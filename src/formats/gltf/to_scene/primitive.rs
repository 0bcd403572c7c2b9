//! One primitive: where its vertices are, and which of them each face joins.

use glam::{Affine2, Vec2};
use gltf::json::mesh::{Mode, Primitive, Semantic};
use gltf::json::validation::Checked::Valid;
use gltf::json::{self, Index};

use super::material;
use crate::formats::gltf::accessor::Accessor;
use crate::formats::gltf::file::{File, valid};
use crate::scene::Mesh;
use crate::{Error, Result};

type List = Index<json::Accessor>;

/// The accessors that make up some vertices. Primitives with equal ones share their points.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Vertices {
    pub(super) positions: List,
    pub(super) normals: Option<List>,
    pub(super) uvs: Option<List>,
    pub(super) colours: Option<List>,
    /// Joints and weights, four at a time.
    pub(super) influences: Vec<(List, List)>,
    pub(super) targets: Vec<Option<List>>,
    /// The bits of the material's texture transform.
    uv_transform: [u32; 6],
}

impl Vertices {
    /// `None` for a primitive with no positions, which is not drawn.
    pub(super) fn of(file: &File<'_>, primitive: &Primitive) -> Result<Option<Self>> {
        let find = |semantic| primitive.attributes.get(&Valid(semantic)).copied();
        let Some(positions) = find(Semantic::Positions) else { return Ok(None) };
        let material = primitive.material.map(|index| file.get(index, "material")).transpose()?;
        let (uv_set, uv_transform) = material::mapping(material);
        let pair = |set| find(Semantic::Joints(set)).zip(find(Semantic::Weights(set)));
        Ok(Some(Self {
            positions,
            normals: find(Semantic::Normals),
            uvs: find(Semantic::TexCoords(uv_set)),
            colours: find(Semantic::Colors(0)),
            influences: (0..4).map_while(pair).collect(),
            targets: primitive.targets.iter().flatten().map(|target| target.positions).collect(),
            uv_transform: uv_transform.to_cols_array().map(f32::to_bits),
        }))
    }

    /// A stored UV as the scene has it: transformed, and counted from the bottom.
    pub(super) fn uv(&self, stored: [f32; 2]) -> Vec2 {
        let transform = Affine2::from_cols_array(&self.uv_transform.map(f32::from_bits));
        let uv = transform.transform_point2(stored.into());
        Vec2::new(uv.x, 1.0 - uv.y)
    }
}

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
        if let Some(index) = indexes.iter().max().filter(|&&index| index as usize >= count) {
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
        let indexes = &self.indexes[..];
        if self.mode == Mode::Triangles {
            mesh.reserve(indexes.len() / 3, indexes.len());
        }
        let mut push = |points: &[u32]| mesh.push_face(points.iter().copied(), self.material);
        match (self.mode, indexes) {
            (Mode::Points, _) => indexes.chunks(1).for_each(push),
            (Mode::Lines, _) => indexes.chunks(2).for_each(push),
            (Mode::Triangles, _) => indexes.chunks(3).for_each(push),
            (Mode::LineLoop, &[first, _, .., last]) => {
                indexes.windows(2).for_each(&mut push);
                push(&[last, first]);
            }
            (Mode::LineLoop | Mode::LineStrip, _) => indexes.windows(2).for_each(push),
            (Mode::TriangleStrip, _) => {
                for (n, three) in indexes.windows(3).enumerate() {
                    push(&[three[0], three[1 + n % 2], three[2 - n % 2]]);
                }
            }
            (Mode::TriangleFan, _) => {
                indexes.windows(2).skip(1).for_each(|two| push(&[indexes[0], two[0], two[1]]));
            }
        }
    }
}
