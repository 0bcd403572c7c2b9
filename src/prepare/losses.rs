//! What a scene may use beyond plain polygons, and the warnings when a target lacks it.

use super::paint::{Layers, Paint};
use super::target::{Features, Target};
use crate::Warnings;
use crate::scene::{Alpha, Content, Material, Mesh, Scene, Wrap};
use crate::warning::counted;

/// What is done to the scene on its way to the target.
#[derive(Clone, Copy)]
pub(super) struct Fitting<'a> {
    pub(super) target: &'a Target,
    pub(super) baked: Layers,
    pub(super) is_simplified: bool,
}

/// Warns of everything in the scene that will not reach the target. What is baked is not lost.
pub(super) fn warn_of_losses(
    scene: &Scene,
    fitting: Fitting<'_>,
    paint: &Paint,
    warnings: &mut Warnings,
) {
    let mut losses = Losses { scene, fitting, warnings };
    losses.of_surfaces(paint);
    losses.of_geometry();
    losses.of_the_stage();
    if fitting.is_simplified {
        losses.of_simplifying();
    }
}

struct Losses<'a> {
    scene: &'a Scene,
    fitting: Fitting<'a>,
    warnings: &'a mut Warnings,
}

impl Losses<'_> {
    fn holds(&self, feature: Features) -> bool {
        self.fitting.target.holds.contains(feature)
    }

    fn nodes(&self, is: impl Fn(&Content) -> bool) -> usize {
        self.scene.nodes.iter().filter(|node| is(&node.content)).count()
    }

    fn meshes(&self, is: impl Fn(&Mesh) -> bool) -> usize {
        self.scene.meshes.iter().filter(|mesh| is(mesh)).count()
    }

    fn materials(&self, is: impl Fn(&Material) -> bool) -> usize {
        self.scene.materials.iter().filter(|material| is(material)).count()
    }

    fn hidden_objects(&self) -> usize {
        let placed = self.scene.placed();
        placed
            .iter()
            .filter(|placed| placed.hidden && placed.node.content != Content::Empty)
            .count()
    }

    fn morphs(&self) -> usize {
        self.scene.meshes.iter().map(|mesh| mesh.morphs.len()).sum()
    }

    fn unused_points(&self) -> usize {
        let mut count = 0;
        for mesh in &self.scene.meshes {
            let mut is_unused = vec![true; mesh.positions.len()];
            for &point in mesh.corners() {
                is_unused[point as usize] = false;
            }
            count += is_unused.into_iter().filter(|&is_unused| is_unused).count();
        }
        count
    }

    /// Warns that things meet a `fate` if the target lacks their `feature`.
    fn lack(&mut self, feature: Features, noun: &str, fate: &str, count: impl Fn(&Self) -> usize) {
        if self.holds(feature) {
            return;
        }
        let title = self.fitting.target.title;
        let reason = if self.fitting.target.unwritten.contains(feature) {
            format!("sceneferry writes none to {title}")
        } else {
            format!("{title} has none")
        };
        let count = count(self);
        self.warnings.tally(count, noun, format_args!("{fate}, since {reason}"));
    }

    /// One line for all that ordinary models have and simple formats lack.
    fn of_surfaces(&mut self, paint: &Paint) {
        let baked = self.fitting.baked;
        let has_pictures = self.materials(|material| material.texture.is_some()) > 0;
        let has_holes = |material: &Material| {
            let picture = material.texture.and_then(|index| paint.picture(index));
            material.alpha != Alpha::Ignored
                && material.texture.is_some()
                && picture.is_none_or(|picture| picture.has_alpha())
        };
        let is_wrapped =
            |material: &Material| material.texture.is_some() && material.wrap != [Wrap::Repeat; 2];
        let has_colours = self.holds(Features::COLOURS);
        let mut lost: Vec<(Features, &str)> = Vec::new();
        let mut note = |feature: Features, name: &'static str, is_used: bool| {
            if is_used && !self.holds(feature) {
                lost.push((feature, name));
            }
        };
        note(Features::COLOURS, "colours", !self.scene.materials.is_empty());
        note(Features::TEXTURES, "pictures", has_pictures && !baked.pictures);
        let has_vertex_colours = self.meshes(|mesh| !mesh.colours.is_absent()) > 0;
        note(
            Features::VERTEX_COLOURS,
            "vertex colours",
            has_vertex_colours && !baked.vertex_colours,
        );
        if has_colours {
            note(Features::FINISHES, "shine", self.materials(has_shine) > 0);
            note(
                Features::FINISHES,
                "glow",
                self.materials(|material| material.emissive.max_element() > 0.0) > 0,
            );
            note(
                Features::FINISHES,
                "transparency",
                self.materials(|material| material.opacity < 1.0) > 0,
            );
        }
        note(Features::UVS, "UVs", self.meshes(|mesh| !mesh.uvs.is_absent()) > 0);
        note(Features::NORMALS, "normals", self.meshes(|mesh| !mesh.normals.is_absent()) > 0);
        note(
            Features::HIERARCHY,
            "hierarchy",
            self.scene.nodes.iter().any(|node| node.parent.is_some()),
        );

        let keeps_pictures = has_colours && !baked.pictures;
        let mut details = Vec::new();
        let mut detail = |is_kept: bool, name: &'static str, count: usize| {
            if has_colours && !is_kept && count > 0 {
                details.push(name);
            }
        };
        let keeps = |feature| keeps_pictures && self.holds(feature);
        detail(keeps(Features::PICTURE_ALPHA), "holes in pictures", self.materials(has_holes));
        detail(
            baked.pictures || self.holds(Features::PICTURE_WRAP),
            "clamping or mirroring of pictures",
            self.materials(is_wrapped),
        );
        detail(
            keeps(Features::GLOW_PICTURES),
            "glow pictures",
            self.materials(|material| material.emissive_texture.is_some()),
        );
        detail(
            keeps(Features::BUMP_PICTURES),
            "bump pictures",
            self.materials(|material| material.bump_texture.is_some()),
        );
        detail(
            self.holds(Features::UNLIT),
            "unlit shading",
            self.materials(|material| material.unlit),
        );

        let Target { title, unwritten, .. } = *self.fitting.target;
        let mut lacking = Vec::new();
        let mut not_written = Vec::new();
        for (feature, name) in lost {
            if unwritten.contains(feature) {
                not_written.push(name);
            } else {
                lacking.push(name);
            }
        }
        not_written.extend(details);
        let (lacking, not_written) = (listed(&lacking), listed(&not_written));
        match (lacking, not_written) {
            (None, None) => {}
            (Some(lacking), None) => {
                self.warnings.push(format!("written without {lacking}, which {title} cannot hold"))
            }
            (None, Some(rest)) => self.warnings.push(format!("written to {title} without {rest}")),
            (Some(lacking), Some(rest)) => self.warnings.push(format!(
                "written without {lacking}, which {title} cannot hold, and without {rest}"
            )),
        }
    }

    fn of_geometry(&mut self) {
        self.lack(Features::LINES, "line or dot face", "left out", |losses| {
            losses
                .scene
                .meshes
                .iter()
                .flat_map(Mesh::faces)
                .filter(|face| !face.is_polygon())
                .count()
        });
        self.lack(Features::LOOSE_POINTS, "unused point", "left out", Self::unused_points);
        if !self.fitting.is_simplified {
            self.lack(Features::PATCHES, "patch", "tessellated", |losses| {
                losses.nodes(|content| matches!(content, Content::Patch(_)))
            });
            self.lack(Features::SPHERES, "sphere", "tessellated", |losses| {
                losses.nodes(|content| matches!(content, Content::Sphere(_)))
            });
        }
        let fate = if self.holds(Features::LINES) { "cut into lines" } else { "left out" };
        self.lack(Features::CURVES, "curve", fate, |losses| {
            losses.nodes(|content| matches!(content, Content::Curve(_)))
        });
        self.lack(Features::HIDDEN, "hidden object", "left out", Self::hidden_objects);
        self.lack(Features::SKINS, "skin", "written in the rest pose, without bones", |losses| {
            losses.scene.skins.len()
        });
        self.lack(Features::MORPHS, "morph target", "left out", Self::morphs);
        self.lack(Features::ANIMATIONS, "animation", "left out", |losses| {
            losses.scene.animations.len()
        });
    }

    fn of_the_stage(&mut self) {
        self.lack(Features::LIGHTS, "light", "left out", |losses| {
            losses.nodes(|content| matches!(content, Content::Light(_)))
        });
        self.lack(Features::CAMERAS, "camera", "left out", |losses| {
            losses.nodes(|content| matches!(content, Content::Camera(_)))
        });
        self.lack(Features::BACKGROUND, "background colour", "left out", |losses| {
            usize::from(losses.scene.background.is_some())
        });
        self.lack(Features::FOG, "fog", "left out", |losses| {
            usize::from(losses.scene.fog.is_some())
        });

        // Each of these matters only where the target keeps what it belongs to.
        let mut details = Vec::new();
        let misses = |whole, detail| self.holds(whole) && !self.holds(detail);
        if misses(Features::LIGHTS, Features::SHADOW_FLAGS)
            && self.scene.nodes.iter().any(|node| node.shadowless)
        {
            details.push("shadow settings");
        }
        if misses(Features::CAMERAS, Features::CLIP_PLANES) && self.is_clipped() {
            details.push("the camera's clip planes");
        }
        let is_shaped = self.scene.fog.is_some_and(|fog| fog.start > 0.0 || fog.strength < 1.0);
        if misses(Features::FOG, Features::FOG_START) && is_shaped {
            details.push("the fog's start and strength");
        }
        if let Some(details) = listed(&details) {
            self.warnings
                .push(format!("written to {} without {details}", self.fitting.target.title));
        }
    }

    /// Whether the camera's clip planes cut into the box round the model. Most cameras have
    /// planes that cut nothing.
    fn is_clipped(&self) -> bool {
        let Some((placed, camera)) = self.scene.main_camera() else { return false };
        if camera.near.is_none() && camera.far.is_none() {
            return false;
        }
        let Some(bounds) = self.scene.bounds() else { return false };
        let forward = -placed.world.z_axis.truncate().normalize_or_zero();
        let middle = forward.dot(bounds.centre() - placed.world.w_axis.truncate());
        let reach = forward.abs().dot(bounds.size()) / 2.0;
        // A near plane close to the lens is there for a depth buffer's sake, not to cut.
        let cuts_near = camera.near.is_some_and(|near| near > (middle - reach).max(reach / 10.0));
        cuts_near || camera.far.is_some_and(|far| far < middle + reach)
    }

    /// What the target would have kept, but does not outlast simplifying.
    fn of_simplifying(&mut self) {
        let mut lost = Vec::new();
        for (feature, noun, count) in [
            (Features::SKINS, "skin", self.scene.skins.len()),
            (Features::MORPHS, "morph target", self.morphs()),
            (Features::HIDDEN, "hidden object", self.hidden_objects()),
            (Features::LOOSE_POINTS, "unused point", self.unused_points()),
        ] {
            if self.holds(feature) && count > 0 {
                lost.push(counted(count, noun));
            }
        }
        let lost: Vec<&str> = lost.iter().map(String::as_str).collect();
        if let Some(lost) = listed(&lost) {
            self.warnings.push(format!("simplifying leaves out {lost}"));
        }
    }
}

fn has_shine(material: &Material) -> bool {
    material.specular.max_element() > 0.0 || material.reflection > 0.0
}

/// "a", "a and b" or "a, b and c".
fn listed(names: &[&str]) -> Option<String> {
    match names {
        [] => None,
        [only] => Some((*only).to_owned()),
        [others @ .., last] => Some(format!("{} and {last}", others.join(", "))),
    }
}
