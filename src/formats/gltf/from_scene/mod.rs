//! From a scene to a glTF document.
//!
//! glTF forbids much that a scene allows, so each part is brought within its rules here.

mod animation;
mod buffer;
mod document;
mod material;
mod mesh;
mod optics;
mod picture;
mod skin;
mod tree;
mod vertices;

use self::document::Document;
use self::tree::Tree;
use super::extras::GENERATOR;
use crate::Warnings;
use crate::scene::Scene;

/// Nodes and materials keep their numbers.
pub(super) fn convert(scene: &Scene, warnings: &mut Warnings) -> Document {
    let mut document = Document::default();
    document.root.asset.generator = Some(GENERATOR.to_owned());
    let mut tree = Tree::new(scene, warnings);
    let is_textured = document.add_materials(scene, warnings);
    let skeletons = document.add_skins(scene, &mut tree);
    document.add_meshes(scene, &mut tree, &skeletons, &is_textured);
    document.add_lights(scene, &mut tree);
    document.add_cameras(scene, &mut tree);
    document.add_animations(scene, &tree, warnings);
    tree.add_to(&mut document, optics::surroundings(scene, warnings), warnings);
    document
}
