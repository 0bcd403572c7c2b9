//! What a scene may use beyond plain polygons, and the warnings when a target lacks it.

use super::{Content, Material, Mesh, Placed, Scene};
use crate::Warnings;

bitflags::bitflags! {
    /// What a format can hold.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(crate) struct Features: u32 {
        const COLOURS = 1;
        /// Highlights, reflection, glow and transparency.
        const FINISHES = 1 << 1;
        const TEXTURES = 1 << 2;
        const UVS = 1 << 3;
        const NORMALS = 1 << 4;
        const VERTEX_COLOURS = 1 << 5;
        /// Faces of two points or one, and so curves cut into lines.
        const LINES = 1 << 6;
        const PATCHES = 1 << 7;
        const SPHERES = 1 << 8;
        const CURVES = 1 << 9;
        const LIGHTS = 1 << 10;
        const CAMERAS = 1 << 11;
        const HIDDEN = 1 << 12;
        const HIERARCHY = 1 << 13;
        const SKINS = 1 << 14;
        const MORPHS = 1 << 15;
        const ANIMATIONS = 1 << 16;
        const BACKGROUND = 1 << 17;
        const FOG = 1 << 18;
        /// Points that no face uses.
        const LOOSE_POINTS = 1 << 19;
    }
}

impl Scene {
    /// Warns of everything in the scene that `target`, which `holds` only so much, will lose.
    pub(crate) fn warn_of_losses(&self, target: &str, holds: Features, warnings: &mut Warnings) {
        use Features as F;
        let placed = self.placed();
        let nodes = |is: fn(&Content) -> bool| self.nodes.iter().filter(|n| is(&n.content)).count();
        let meshes = |has: fn(&Mesh) -> bool| self.meshes.iter().filter(|m| has(m)).count();
        let mut lose = |feature: F, count: &dyn Fn() -> usize, noun: &str, fate: &str| {
            if !holds.contains(feature) {
                warnings.tally(count(), noun, format_args!("{fate}, which {target} cannot hold"));
            }
        };
        let finished = || self.materials.iter().filter(|material| has_finish(material)).count();
        let lines = || self.meshes.iter().flat_map(Mesh::faces).filter(|f| !f.is_polygon()).count();
        let is_hidden =
            |placed: &&Placed<'_>| placed.hidden && placed.node.content != Content::Empty;
        let children = || self.nodes.iter().filter(|node| node.parent.is_some()).count();
        let morphs = || self.meshes.iter().map(|mesh| mesh.morphs.len()).sum();
        let curves = || nodes(|content| matches!(content, Content::Curve(_)));

        lose(F::COLOURS, &|| self.materials.len(), "material", "left out with the colours");
        if holds.contains(F::COLOURS) {
            lose(F::FINISHES, &finished, "material", "written without shine, glow or transparency");
        }
        lose(F::TEXTURES, &|| self.textures.len(), "texture", "left out with the pictures");
        lose(F::UVS, &|| meshes(|m| !m.uvs.is_absent()), "mesh", "written without UVs");
        lose(F::NORMALS, &|| meshes(|m| !m.normals.is_absent()), "mesh", "written without normals");
        let coloured = || meshes(|mesh| !mesh.colours.is_absent());
        lose(F::VERTEX_COLOURS, &coloured, "mesh", "written without vertex colours");
        lose(F::HIERARCHY, &children, "node", "kept in place but without the hierarchy");
        lose(F::SKINS, &|| self.skins.len(), "skin", "written in the rest pose, without bones");

        let mut lack = |feature: F, count: &dyn Fn() -> usize, noun: &str, fate: &str| {
            if !holds.contains(feature) {
                warnings.tally(count(), noun, format_args!("{fate}, since {target} has none"));
            }
        };
        lack(F::LINES, &lines, "line or dot face", "left out");
        lack(
            F::LOOSE_POINTS,
            &|| self.meshes.iter().map(loose_points).sum(),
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
        lack(F::ANIMATIONS, &|| self.animations.len(), "animation", "left out");
        lack(F::BACKGROUND, &|| self.background.iter().len(), "background colour", "left out");
        lack(F::FOG, &|| self.fog.iter().len(), "fog", "left out");
    }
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
