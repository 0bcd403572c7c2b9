//! Meshes, with their skin weights and morph targets.

use std::collections::BTreeMap;

use glam::Vec3;
use gltf::json::buffer::Target;
use gltf::json::mesh::{MorphTarget, Primitive, Semantic};
use gltf::json::validation::Checked::{self, Valid};
use gltf::json::{self, Accessor, Index};
use rustc_hash::FxHashMap;

use super::document::{Document, index, name};
use super::skin::{Skeleton, skin_of};
use super::tree::Tree;
use super::vertices::{Batch, Batches, Vertex};
use crate::formats::gltf::extras::{self, MeshExtras};
use crate::scene::colour;
use crate::scene::{Content, Mesh, Morph, Scene};

const VERTICES: Option<Target> = Some(Target::ArrayBuffer);
const INDEXES: Option<Target> = Some(Target::ElementArrayBuffer);

type Attributes = BTreeMap<Checked<Semantic>, Index<Accessor>>;

impl Document {
    /// Gives each node of `tree` its mesh and its skin.
    pub(super) fn add_meshes(
        &mut self,
        scene: &Scene,
        tree: &mut Tree,
        skeletons: &[Option<Skeleton>],
        is_textured: &[bool],
    ) {
        // Weights are fitted to a skeleton, so a mesh is shared only by nodes that share that too.
        let mut shared = FxHashMap::default();
        for (node, written) in scene.nodes.iter().zip(&mut tree.nodes) {
            let Some(mesh) = scene.mesh_of(node) else { continue };
            let skin = skin_of(scene, node);
            let skeleton = skin.and_then(|skin| skeletons[skin].as_ref());
            written.mesh = match node.content {
                Content::Mesh(number) => *shared
                    .entry((number, skin))
                    .or_insert_with(|| self.add_mesh(&mesh, skeleton, is_textured)),
                _ => self.add_mesh(&mesh, skeleton, is_textured),
            };
            if written.mesh.is_some()
                && let Some(skeleton) = skeleton
            {
                written.skin = Some(skeleton.index);
            }
        }
    }

    /// `None` for a mesh with no points, which glTF cannot hold.
    fn add_mesh(
        &mut self,
        mesh: &Mesh,
        skeleton: Option<&Skeleton>,
        is_textured: &[bool],
    ) -> Option<Index<json::Mesh>> {
        if mesh.positions.is_empty() {
            return None;
        }
        let mut mesh = mesh.with_sides_at_most(3);
        // glTF keeps no points outside a primitive, so those of a mesh without faces become dots.
        if mesh.corners().is_empty() {
            for dot in 0..mesh.positions.len() as u32 {
                mesh.to_mut().push_face([dot], None);
            }
        }
        let mut written = json::Mesh {
            extensions: None,
            extras: None,
            name: name(&mesh.name),
            primitives: Vec::new(),
            weights: None,
        };
        let Batches { batches, normals } = Batches::of(&mesh);
        for batch in &batches {
            let needs_uvs = batch.material.is_some_and(|material| is_textured[material]);
            let mut attributes = self.add_attributes(&mesh, batch, &normals, needs_uvs);
            if let Some(skeleton) = skeleton {
                attributes.extend(self.add_weights(&mesh, batch, skeleton));
            }
            let targets: Vec<_> = mesh.morphs.iter().map(|m| self.add_target(m, batch)).collect();
            written.primitives.push(Primitive {
                attributes,
                extensions: None,
                extras: None,
                indices: Some(self.add_indexes(batch)),
                material: batch.material.map(index),
                mode: Valid(batch.mode),
                targets: if targets.is_empty() { None } else { Some(targets) },
            });
        }
        if !mesh.morphs.is_empty() {
            let target_names = mesh.morphs.iter().map(|morph| morph.name.clone()).collect();
            written.extras = extras::write(&MeshExtras { target_names });
            written.weights = Some(mesh.morphs.iter().map(|morph| morph.weight).collect());
        }
        Some(self.meshes.push(&written))
    }

    fn add_attributes(
        &mut self,
        mesh: &Mesh,
        batch: &Batch<'_>,
        normals: &[Vec3],
        needs_uvs: bool,
    ) -> Attributes {
        let mut attributes = Attributes::new();
        let positions = batch.vertices().map(|v| mesh.positions[v.point as usize].to_array());
        attributes.insert(Valid(Semantic::Positions), self.add_bounded(VERTICES, positions));

        if batch.vertices().all(|vertex| (vertex.normal as usize) < normals.len()) {
            let normals = batch.vertices().map(|v| normals[v.normal as usize].to_array());
            attributes.insert(Valid(Semantic::Normals), self.add_accessor(VERTICES, normals));
        }
        let uv_count = mesh.uvs.values().len();
        if needs_uvs || uv_count > 0 && batch.vertices().any(|v| (v.uv as usize) < uv_count) {
            let uvs = batch.vertices().map(|vertex| uv_from_top(mesh, vertex));
            attributes.insert(Valid(Semantic::TexCoords(0)), self.add_accessor(VERTICES, uvs));
        }
        let colour_count = mesh.colours.values().len();
        if colour_count > 0 && batch.vertices().any(|v| (v.colour as usize) < colour_count) {
            let colours = batch.vertices().map(|vertex| linear_colour(mesh, vertex));
            attributes.insert(Valid(Semantic::Colors(0)), self.add_accessor(VERTICES, colours));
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

/// glTF counts V from the top of the picture. A vertex without a UV is at the bottom left.
fn uv_from_top(mesh: &Mesh, vertex: Vertex) -> [f32; 2] {
    match mesh.uvs.values().get(vertex.uv as usize) {
        Some(uv) => [uv.x, 1.0 - uv.y],
        None => [0.0, 1.0],
    }
}

/// A vertex without a colour is white, which leaves the material's as it is.
fn linear_colour(mesh: &Mesh, vertex: Vertex) -> [f32; 4] {
    match mesh.colours.values().get(vertex.colour as usize) {
        Some(rgba) => colour::to_linear(rgba.truncate()).extend(rgba.w.clamp(0.0, 1.0)).into(),
        None => [1.0; 4],
    }
}
