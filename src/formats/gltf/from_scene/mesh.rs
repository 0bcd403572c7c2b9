//! Meshes, with their skin weights and morph targets.

use std::borrow::Cow;
use std::collections::BTreeMap;

use glam::{Vec2, Vec3, Vec4};
use gltf::json::buffer::Target;
use gltf::json::mesh::{MorphTarget, Primitive, Semantic};
use gltf::json::validation::Checked::{self, Valid};
use gltf::json::{self, Accessor, Index};

use super::skin::Skeleton;
use super::vertices::{Batch, Batches};
use super::{Document, index, name};
use crate::formats::gltf::extras::{self, MeshExtras};
use crate::scene::{Mesh, Morph};

const VERTICES: Option<Target> = Some(Target::ArrayBuffer);
const INDEXES: Option<Target> = Some(Target::ElementArrayBuffer);

type Attributes = BTreeMap<Checked<Semantic>, Index<Accessor>>;

impl Document {
    /// `None` for a mesh with no points, which glTF cannot hold.
    pub(super) fn add_mesh(
        &mut self,
        mesh: &Mesh,
        skeleton: Option<&Skeleton>,
        is_textured: &[bool],
    ) -> Option<Index<json::Mesh>> {
        if mesh.positions.is_empty() {
            return None;
        }
        let is_cut = mesh.faces().all(|face| face.points.len() <= 3);
        let mut mesh = if is_cut { Cow::Borrowed(mesh) } else { mesh.with_sides_at_most(3) };
        if mesh.corners().is_empty() {
            (0..mesh.positions.len() as u32).for_each(|dot| mesh.to_mut().push_face([dot], None));
        }
        let Batches { batches, normals } = Batches::of(&mesh);
        let primitive = |batch: &Batch<'_>| {
            let needs_uvs = batch.material.is_some_and(|material| is_textured[material]);
            let mut attributes = self.add_attributes(&mesh, batch, &normals, needs_uvs);
            if let Some(skeleton) = skeleton {
                attributes.extend(self.add_weights(&mesh, batch, skeleton));
            }
            let targets: Vec<_> = mesh.morphs.iter().map(|m| self.add_target(m, batch)).collect();
            Primitive {
                attributes,
                extensions: None,
                extras: None,
                indices: Some(self.add_indexes(batch)),
                material: batch.material.map(index),
                mode: Valid(batch.mode),
                targets: (!targets.is_empty()).then_some(targets),
            }
        };
        let primitives = batches.iter().map(primitive).collect();
        let target_names: Vec<_> = mesh.morphs.iter().map(|morph| morph.name.clone()).collect();
        let has_morphs = !target_names.is_empty();
        Some(self.root.push(json::Mesh {
            extensions: None,
            extras: has_morphs.then(|| extras::write(&MeshExtras { target_names })).flatten(),
            name: name(&mesh.name),
            primitives,
            weights: has_morphs.then(|| vec![0.0; mesh.morphs.len()]),
        }))
    }

    fn add_attributes(
        &mut self,
        mesh: &Mesh,
        batch: &Batch<'_>,
        normals: &[Vec3],
        needs_uvs: bool,
    ) -> Attributes {
        let mut attributes = Attributes::new();
        let mut add = |semantic, accessor| attributes.insert(Valid(semantic), accessor);
        let positions = batch.vertices().map(|v| mesh.positions[v.point as usize].to_array());
        add(Semantic::Positions, self.add_bounded(VERTICES, positions));

        if batch.vertices().all(|vertex| (vertex.normal as usize) < normals.len()) {
            let normals = batch.vertices().map(|v| normals[v.normal as usize].to_array());
            add(Semantic::Normals, self.add_accessor(VERTICES, normals));
        }
        let uvs = batch.vertices().map(|vertex| mesh.uvs.values().get(vertex.uv as usize));
        if needs_uvs || !mesh.uvs.is_absent() && uvs.clone().any(|uv| uv.is_some()) {
            let from_top = |uv: Option<&Vec2>| uv.map_or([0.0, 1.0], |uv| [uv.x, 1.0 - uv.y]);
            add(Semantic::TexCoords(0), self.add_accessor(VERTICES, uvs.map(from_top)));
        }
        let colours = batch.vertices().map(|v| mesh.colours.values().get(v.colour as usize));
        if !mesh.colours.is_absent() && colours.clone().any(|colour| colour.is_some()) {
            let share = |c: Option<&Vec4>| c.map_or(Vec4::ONE, |c| c.clamp(Vec4::ZERO, Vec4::ONE));
            let colours = colours.map(|colour| share(colour).to_array());
            add(Semantic::Colors(0), self.add_accessor(VERTICES, colours));
        }
        attributes
    }

    fn add_weights(&mut self, mesh: &Mesh, batch: &Batch<'_>, skeleton: &Skeleton) -> Attributes {
        let fitted = batch.vertices().map(|v| skeleton.fit(&mesh.influences[v.point as usize]));
        let fitted: Vec<_> = fitted.collect();
        let joints = self.add_accessor(VERTICES, fitted.iter().map(|each| each.joints));
        let weights = self.add_accessor(VERTICES, fitted.iter().map(|each| each.weights));
        [(Valid(Semantic::Joints(0)), joints), (Valid(Semantic::Weights(0)), weights)].into()
    }

    fn add_target(&mut self, morph: &Morph, batch: &Batch<'_>) -> MorphTarget {
        let offsets = batch.vertices().map(|v| morph.offsets[v.point as usize].to_array());
        let positions = Some(self.add_bounded(VERTICES, offsets));
        MorphTarget { positions, normals: None, tangents: None }
    }

    fn add_indexes(&mut self, batch: &Batch<'_>) -> Index<Accessor> {
        // The highest value of each size is reserved.
        if batch.vertices().len() <= usize::from(u16::MAX) {
            self.add_accessor(INDEXES, batch.indexes.iter().map(|&index| [index as u16]))
        } else {
            self.add_accessor(INDEXES, batch.indexes.iter().map(|&index| [index]))
        }
    }
}
