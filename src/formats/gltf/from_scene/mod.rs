//! From a scene to a glTF document.
//!
//! glTF forbids much that a scene allows, so each part is brought within its rules here.

mod animation;
mod buffer;
mod material;
mod mesh;
mod optics;
mod skin;
mod transform;
mod tree;
mod vertices;

use gltf::json::{self, Index, Root};
use rustc_hash::FxHashMap;

use self::skin::Skeleton;
use self::tree::Tree;
use crate::Warnings;
use crate::scene::{Content, Node, Scene};

/// The document, and the bytes of its one buffer. Nodes and materials keep their numbers.
pub(super) fn convert(scene: &Scene, warnings: &mut Warnings) -> (Root, Vec<u8>) {
    let mut document = Document::default();
    document.root.asset.generator = Some("sceneferry".to_owned());
    let mut tree = Tree::new(scene, warnings);
    let is_textured = document.add_materials(scene, warnings);
    let skeletons = document.add_skins(scene, &mut tree);
    document.add_geometry(scene, &mut tree, &skeletons, &is_textured);
    document.add_optics(scene, &mut tree);
    document.add_animations(scene, &tree, warnings);
    tree.add_to(&mut document, warnings);
    document.finish()
}

/// A document that is being written.
#[derive(Default)]
struct Document {
    root: Root,
    buffer: Vec<u8>,
}

impl Document {
    fn add_geometry(
        &mut self,
        scene: &Scene,
        tree: &mut Tree,
        skeletons: &[Option<Skeleton>],
        is_textured: &[bool],
    ) {
        // Weights are fitted to a skeleton, so a mesh is shared only by nodes that share that too.
        let mut shared = FxHashMap::default();
        for (node, written) in scene.nodes.iter().zip(&mut tree.nodes) {
            let skin = skin_of(scene, node);
            let skeleton = skin.and_then(|skin| skeletons[skin].as_ref());
            let mut add = || self.add_mesh(&*scene.mesh_of(node)?, skeleton, is_textured);
            written.mesh = match node.content {
                Content::Mesh(mesh) => *shared.entry((mesh, skin)).or_insert_with(add),
                _ => add(),
            };
            written.skin = written.mesh.and(skeleton).map(|skeleton| skeleton.index);
        }
    }

    fn use_extension(&mut self, name: &str) {
        if !self.root.extensions_used.iter().any(|used| used == name) {
            self.root.extensions_used.push(name.to_owned());
        }
    }

    fn finish(mut self) -> (Root, Vec<u8>) {
        if !self.buffer.is_empty() {
            self.root.push(json::Buffer {
                byte_length: self.buffer.len().into(),
                name: None,
                uri: None,
                extensions: None,
                extras: None,
            });
        }
        (self.root, self.buffer)
    }
}

/// The node's skin, if it has joints and the node has weights for them to move.
fn skin_of(scene: &Scene, node: &Node) -> Option<usize> {
    let Content::Mesh(mesh) = node.content else { return None };
    let has_weights = !scene.meshes[mesh].influences.is_empty();
    node.skin.filter(|&skin| has_weights && !scene.skins[skin].joints.is_empty())
}

fn index<T>(number: usize) -> Index<T> {
    Index::new(number as u32)
}

fn name(name: &str) -> Option<String> {
    (!name.is_empty()).then(|| name.to_owned())
}
