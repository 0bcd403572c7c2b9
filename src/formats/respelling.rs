//! The warning for names that a format cannot spell.

use crate::Warnings;
use crate::scene::Scene;

/// Warns of the nodes and materials whose names `spell` changes in more than outer white space.
pub(crate) fn warn_of_respelling(
    scene: &Scene,
    spell: impl Fn(&str) -> String,
    warnings: &mut Warnings,
) {
    let names = scene
        .nodes
        .iter()
        .map(|node| &node.name)
        .chain(scene.materials.iter().map(|material| &material.name));
    let changed =
        names.map(|name| name.trim()).filter(|name| !name.is_empty() && spell(name) != *name);
    warnings.tally(
        changed.count(),
        "name",
        "respelled without the characters that the format forbids",
    );
}
