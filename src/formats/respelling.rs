//! The warning for names that a format cannot spell.

use crate::Warnings;
use crate::scene::Scene;

/// Warns of the nodes and materials whose names `spell` changes in more than outer white space.
pub(crate) fn warn_of_respelling(
    scene: &Scene,
    spell: impl Fn(&str) -> String,
    warnings: &mut Warnings,
) {
    let node_names = scene.nodes.iter().map(|node| node.name.trim());
    let material_names = scene.materials.iter().map(|material| material.name.trim());
    let mut changed = 0;
    for name in node_names.chain(material_names) {
        if !name.is_empty() && spell(name) != name {
            changed += 1;
        }
    }
    warnings.tally(changed, "name", "respelled without the characters that the format forbids");
}
