//! What a scene may use beyond plain polygons, and the warnings when a target lacks it.

use std::borrow::Borrow;

use super::paint::Paint;
use super::plan::Plan;
use super::target::{Features, Target};
use crate::scene::{Alpha, Content, Material, Mesh, Scene, Texels, Wrap};
use crate::warning::counted;
use crate::{Warning, WarningKind, Warnings};

/// What the loss of `feature` is a warning about.
fn kind_of(feature: Features) -> WarningKind {
    match feature {
        Features::LINES | Features::CURVES => WarningKind::Lines,
        Features::LIGHTS | Features::BACKGROUND | Features::FOG => WarningKind::Lighting,
        Features::CAMERAS => WarningKind::Camera,
        Features::SKINS | Features::MORPHS | Features::ANIMATIONS => WarningKind::Animation,
        // Patches and spheres keep their shape, and the rest are not seen.
        _ => WarningKind::Structure,
    }
}

/// Warns of everything in the scene that will not reach the target. What is baked is not lost.
pub(super) fn warn_of_losses(scene: &Scene, plan: Plan<'_>, warnings: &mut Warnings) {
    let mut losses = Losses { scene, plan, warnings };
    losses.of_surfaces();
    losses.of_geometry();
    losses.of_surroundings();
    if plan.most_triangles.is_some() {
        losses.of_simplifying();
    }
}

/// Whether simplifying would keep all that the target can hold of the scene.
pub(super) fn simplifying_is_harmless(scene: &Scene, plan: Plan<'_>) -> bool {
    let mut warnings = Warnings::default();
    Losses { scene, plan, warnings: &mut warnings }.of_simplifying();
    warnings.is_empty()
}

/// For a scene whose faces have not been cut along their pictures.
pub(super) fn warn_of_filled_holes(
    scene: &Scene,
    plan: Plan<'_>,
    paint: &Paint,
    warnings: &mut Warnings,
) {
    let has_holes = |material: &Material| {
        let picture = material.texture.and_then(|index| paint.picture(index));
        material.alpha != Alpha::Ignored && picture.is_some_and(Texels::has_alpha)
    };
    if plan.keeps(Features::COLOURS)
        && !plan.keeps(Features::PICTURE_ALPHA)
        && scene.materials.iter().any(has_holes)
    {
        warnings.warn(WarningKind::Colour, "the holes in its pictures are filled in");
    }
}

struct Losses<'a> {
    scene: &'a Scene,
    plan: Plan<'a>,
    warnings: &'a mut Warnings,
}

impl Losses<'_> {
    fn holds(&self, feature: Features) -> bool {
        self.plan.target.holds.contains(feature)
    }

    fn nodes(&self, is: impl Fn(&Content) -> bool) -> usize {
        self.scene.nodes.iter().filter(|node| is(&node.content)).count()
    }

    fn hidden_nodes(&self, is: impl Fn(&Content) -> bool) -> usize {
        let placed = self.scene.placed();
        placed.iter().filter(|placed| placed.hidden && is(&placed.node.content)).count()
    }

    fn morphs(&self) -> usize {
        self.scene.meshes.iter().map(|mesh| mesh.morphs.len()).sum()
    }

    fn lines_and_dots(&self) -> usize {
        let faces = self.scene.meshes.iter().flat_map(Mesh::faces);
        faces.filter(|face| !face.is_polygon()).count()
    }

    fn unused_points(&self) -> usize {
        self.scene.meshes.iter().map(Mesh::unused_points).sum()
    }

    /// If the target lacks `feature`, warns "3 `noun`s: `fate`" and says why. Counting can take a
    /// pass over the whole scene, so `count` is called only then.
    fn warn_if_lacking(
        &mut self,
        feature: Features,
        noun: &str,
        fate: &str,
        count: impl Fn(&Self) -> usize,
    ) {
        if self.holds(feature) {
            return;
        }
        let title = self.plan.target.title;
        let reason = if self.plan.target.unwritten.contains(feature) {
            format!("sceneferry writes none to {title}")
        } else {
            format!("{title} has none")
        };
        let count = count(self);
        let fate = format_args!("{fate}, since {reason}");
        let advice =
            if feature == Features::ANIMATIONS { self.scene.advice_to_pose() } else { None };
        self.warnings.add(Warning::of(kind_of(feature), count, noun, fate).hints(advice));
    }

    /// One line for all that ordinary models have and simple formats lack.
    fn of_surfaces(&mut self) {
        let Target { title, unwritten, .. } = *self.plan.target;
        let (mut lacking, mut not_written) = (Vec::new(), Vec::new());
        for (feature, name) in self.ordinary_features() {
            if self.holds(feature) {
                continue;
            }
            if unwritten.contains(feature) {
                not_written.push(name);
            } else {
                lacking.push(name);
            }
        }
        if self.holds(Features::COLOURS) {
            not_written.extend(self.lost_effects());
        }
        let message = match (listed(&lacking), listed(&not_written)) {
            (None, None) => return,
            (Some(lacking), None) => {
                format!("written without {lacking}, which {title} cannot hold")
            }
            (None, Some(rest)) => format!("written without {rest}"),
            (Some(lacking), Some(rest)) => {
                format!("written without {lacking}, which {title} cannot hold; also without {rest}")
            }
        };
        let kind =
            if self.holds(Features::COLOURS) { WarningKind::Finish } else { WarningKind::Colour };
        self.warnings.warn(kind, message);
    }

    /// Those that the scene uses and that are not baked, each with its name.
    fn ordinary_features(&self) -> Vec<(Features, &'static str)> {
        let Scene { nodes, meshes, materials, .. } = self.scene;
        let mut used = Vec::new();
        if !materials.is_empty() {
            used.push((Features::COLOURS, "colours"));
        }
        if !self.plan.baked.pictures && materials.iter().any(|material| material.texture.is_some())
        {
            used.push((Features::TEXTURES, "pictures"));
        }
        if !self.plan.baked.vertex_colours && meshes.iter().any(|mesh| !mesh.colours.is_absent()) {
            used.push((Features::VERTEX_COLOURS, "vertex colours"));
        }
        // Without colours, it goes without saying that these are lost too.
        if self.holds(Features::COLOURS) {
            if materials.iter().any(has_shine) {
                used.push((Features::FINISHES, "shine"));
            }
            if materials.iter().any(|material| material.emissive.max_element() > 0.0) {
                used.push((Features::FINISHES, "glow"));
            }
            if materials.iter().any(|material| material.opacity < 1.0) {
                used.push((Features::FINISHES, "transparency"));
            }
        }
        if meshes.iter().any(|mesh| !mesh.uvs.is_absent()) {
            used.push((Features::UVS, "UVs"));
        }
        if meshes.iter().any(|mesh| !mesh.normals.is_absent()) {
            used.push((Features::NORMALS, "normals"));
        }
        if nodes.iter().any(|node| node.parent.is_some()) {
            used.push((Features::HIERARCHY, "hierarchy"));
        }
        used
    }

    /// The rarer things that materials do and the target does not get. Nothing is said of why.
    fn lost_effects(&self) -> Vec<&'static str> {
        let materials = &self.scene.materials;
        let loses = |feature| !self.plan.keeps(feature);
        let mut lost = Vec::new();
        if self.plan.keeps(Features::TEXTURES)
            && !self.holds(Features::PICTURE_WRAP)
            && self.wrap_shows()
        {
            lost.push("clamping or mirroring of pictures");
        }
        if loses(Features::GLOW_PICTURES)
            && materials.iter().any(|material| material.emissive_texture.is_some())
        {
            lost.push("glow pictures");
        }
        if loses(Features::BUMP_PICTURES)
            && materials.iter().any(|material| material.bump_texture.is_some())
        {
            lost.push("bump pictures");
        }
        if loses(Features::UNLIT) && materials.iter().any(|material| material.unlit) {
            lost.push("unlit shading");
        }
        lost
    }

    /// Whether a picture does not repeat, and any UV lies beyond its edge, where that shows.
    fn wrap_shows(&self) -> bool {
        let is_unusual =
            |material: &Material| material.texture.is_some() && material.wrap != [Wrap::Repeat; 2];
        let mut uvs = self.scene.meshes.iter().flat_map(|mesh| mesh.uvs.values());
        self.scene.materials.iter().any(is_unusual)
            && uvs.any(|uv| uv.min_element() < -0.001 || uv.max_element() > 1.001)
    }

    fn of_geometry(&mut self) {
        self.warn_if_lacking(Features::LINES, "line or dot face", "left out", Self::lines_and_dots);
        self.warn_if_lacking(
            Features::LOOSE_POINTS,
            "unused point",
            "left out",
            Self::unused_points,
        );
        // Simplifying is asked for triangles, so tessellation is then no surprise.
        if self.plan.most_triangles.is_none() {
            self.warn_if_lacking(Features::PATCHES, "patch", "tessellated", |losses| {
                losses.nodes(|content| matches!(content, Content::Patch(_)))
            });
            self.warn_if_lacking(Features::SPHERES, "sphere", "tessellated", |losses| {
                losses.nodes(|content| matches!(content, Content::Sphere(_)))
            });
        }
        let fate = if self.holds(Features::LINES) { "cut into lines" } else { "left out" };
        self.warn_if_lacking(Features::CURVES, "curve", fate, |losses| {
            losses.nodes(|content| matches!(content, Content::Curve(_)))
        });
        self.warn_if_lacking(Features::HIDDEN, "hidden object", "left out", |losses| {
            losses.hidden_nodes(|content| *content != Content::Empty)
        });
        self.warn_if_lacking(
            Features::SKINS,
            "skin",
            "written in the rest pose, without bones",
            |losses| losses.scene.skins.len(),
        );
        self.warn_if_lacking(Features::MORPHS, "morph target", "left out", Self::morphs);
        self.warn_if_lacking(Features::ANIMATIONS, "animation", "left out", |losses| {
            losses.scene.animations.len()
        });
    }

    /// Lights, cameras, the background and fog.
    fn of_surroundings(&mut self) {
        self.warn_if_lacking(Features::LIGHTS, "light", "left out", |losses| {
            losses.nodes(|content| matches!(content, Content::Light(_)))
        });
        self.warn_if_lacking(Features::CAMERAS, "camera", "left out", |losses| {
            losses.nodes(|content| matches!(content, Content::Camera(_)))
        });
        self.warn_if_lacking(Features::BACKGROUND, "background colour", "left out", |losses| {
            usize::from(losses.scene.background.is_some())
        });
        self.warn_if_lacking(Features::FOG, "fog", "left out", |losses| {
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
            let title = self.plan.target.title;
            self.warnings
                .warn(WarningKind::Lighting, format!("written to {title} without {details}"));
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

    /// What simplifying drops, though the target could hold it.
    fn of_simplifying(&mut self) {
        let mut lost = Vec::new();
        for (feature, noun, count) in [
            (Features::SKINS, "skin", self.scene.skins.len()),
            (Features::MORPHS, "morph target", self.morphs()),
            (Features::HIDDEN, "hidden object", self.hidden_nodes(Content::is_surface)),
            (Features::LOOSE_POINTS, "unused point", self.unused_points()),
        ] {
            if self.holds(feature) && count > 0 {
                lost.push(counted(count, noun));
            }
        }
        if let Some(lost) = listed(&lost) {
            // The animations stay, but have nothing left to bend.
            let stiffens = !self.scene.skins.is_empty() || self.scene.has_morphs();
            let keeps_clips = self.holds(Features::ANIMATIONS);
            let advice = if stiffens && keeps_clips { self.scene.advice_to_pose() } else { None };
            let problem = format!("simplifying leaves out {lost}");
            self.warnings.add(Warning::new(WarningKind::Structure, problem).hints(advice));
        }
    }
}

fn has_shine(material: &Material) -> bool {
    material.specular.max_element() > 0.0 || material.reflection > 0.0
}

/// "a", "a and b" or "a, b and c".
fn listed<S: Borrow<str>>(names: &[S]) -> Option<String> {
    match names {
        [] => None,
        [only] => Some(only.borrow().to_owned()),
        [others @ .., last] => Some(format!("{} and {}", others.join(", "), last.borrow())),
    }
}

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
    warnings.warn_of(
        WarningKind::Name,
        changed,
        "name",
        "respelled without the characters that the format forbids",
    );
}
