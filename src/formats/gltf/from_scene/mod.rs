//! From a scene to a glTF document.
//!
//! glTF forbids much that a scene allows, so each part is brought within its rules here.
//!
//! | In the scene | In the file |
//! |---|---|
//! | A sheared node | Two nodes that together give the same transform. If its rotation or scale is animated, the shear is dropped with a warning. |
//! | A missing or zero normal, in a mesh that has normals | Its face's normal. |
//! | A texture on faces without UVs | UVs of 0. |
//! | A see-through material that ignores its picture's alpha | A copy of the picture without alpha. |
//! | The active camera | It comes first in `cameras`. |
//! | Joints without a common root | They go under an added root. |
//! | Weights that repeat a joint or do not sum to 1 | They are merged and normalised. A point with no weights follows an added joint, `unweighted`, which moves with the mesh. |
//! | Colours, angles and ranges outside glTF's bounds | The nearest values that it allows. |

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
