//! What a scene may use beyond plain polygons, and the warnings when a target lacks it.

use super::{Features, Target};
use crate::Warnings;
use crate::scene::{Content, Material, Mesh, Placed, Scene};

/// Warns of everything in the scene that `target`, which `holds` only so much, will lose.
pub(crate) fn warn_of_losses(scene: &Scene, target: &Target, warnings: &mut Warnings) {
    let Target { title: target, holds, .. } = *target;
    use Features as F;
    let placed = scene.placed();
    let nodes = |is: fn(&Content) -> bool| scene.nodes.iter().filter(|n| is(&n.content)).count();
    let meshes = |has: fn(&Mesh) -> bool| scene.meshes.iter().filter(|m| has(m)).count();
    let mut lose = |feature: F, count: &dyn Fn() -> usize, noun: &str, fate: &str| {
        if !holds.contains(feature) {
            warnings.tally(count(), noun, format_args!("{fate}, which {target} cannot hold"));
        }
    };
    let finished = || scene.materials.iter().filter(|material| has_finish(material)).count();
    let lines = || scene.meshes.iter().flat_map(Mesh::faces).filter(|f| !f.is_polygon()).count();
    let is_hidden = |placed: &&Placed<'_>| placed.hidden && placed.node.content != Content::Empty;
    let children = || scene.nodes.iter().filter(|node| node.parent.is_some()).count();
    let morphs = || scene.meshes.iter().map(|mesh| mesh.morphs.len()).sum();
    let curves = || nodes(|content| matches!(content, Content::Curve(_)));

    lose(F::COLOURS, &|| scene.materials.len(), "material", "left out with the colours");
    if holds.contains(F::COLOURS) {
        lose(F::FINISHES, &finished, "material", "written without shine, glow or transparency");
    }
    lose(F::TEXTURES, &|| scene.textures.len(), "texture", "left out with the pictures");
    lose(F::UVS, &|| meshes(|m| !m.uvs.is_absent()), "mesh", "written without UVs");
    lose(F::NORMALS, &|| meshes(|m| !m.normals.is_absent()), "mesh", "written without normals");
    let coloured = || meshes(|mesh| !mesh.colours.is_absent());
    lose(F::VERTEX_COLOURS, &coloured, "mesh", "written without vertex colours");
    lose(F::HIERARCHY, &children, "node", "kept in place but without the hierarchy");
    lose(F::SKINS, &|| scene.skins.len(), "skin", "written in the rest pose, without bones");

    let mut lack = |feature: F, count: &dyn Fn() -> usize, noun: &str, fate: &str| {
        if !holds.contains(feature) {
            warnings.tally(count(), noun, format_args!("{fate}, since {target} has none"));
        }
    };
    lack(F::LINES, &lines, "line or dot face", "left out");
    lack(
        F::LOOSE_POINTS,
        &|| scene.meshes.iter().map(loose_points).sum(),
        "unused point",
        "left out",
    );
    lack(F::PATCHES, &|| nodes(|c| matches!(c, Content::Patch(_))), "patch", "tessellated");
    lack(F::SPHERES, &|| nodes(|c| matches!(c, Content::Sphere(_))), "sphere", "tessellated");
    let fate = if holds.contains(F::LINES) { "cut into lines" } else { "left out" };
    lack(F::CURVES, &curves, "curve", fate);
    lack(F::LIGHTS, &|| nodes(|c| matches!(c, Content::Light(_))), "light", "left out");
    lack(F::CAMERAS, &|| nodes(|c| matches!(c, Content::Camera(_))), "camera", "left out");
    lack(F::HIDDEN, &|| placed.iter().filter(is_hidden).count(), "hidden object", "left out");
    lack(F::MORPHS, &morphs, "morph target", "left out");
    lack(F::ANIMATIONS, &|| scene.animations.len(), "animation", "left out");
    lack(F::BACKGROUND, &|| scene.background.iter().len(), "background colour", "left out");
    lack(F::FOG, &|| scene.fog.iter().len(), "fog", "left out");
}

fn loose_points(mesh: &Mesh) -> usize {
    let mut is_loose = vec![true; mesh.positions.len()];
    mesh.corners().iter().for_each(|&point| is_loose[point as usize] = false);
    is_loose.into_iter().filter(|&is_loose| is_loose).count()
}

fn has_finish(material: &Material) -> bool {
    let glow = (material.specular + material.emissive).max_element();
    glow > 0.0 || material.opacity < 1.0 || material.reflection > 0.0
}
