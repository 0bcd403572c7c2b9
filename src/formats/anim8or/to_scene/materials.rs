//! Materials: finding the one that a face names, and what it becomes in the scene.

use glam::Vec3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::losses::Losses;
use super::selection::{Id, id};
use super::textures::{Blend, Layer, Mask, Painting, Textures};
use crate::formats::anim8or::project::{
    self, DEFAULT_MATERIAL, Project, Shade, Surface, TextureUse,
};
use crate::scene::{Alpha, Material};
use crate::{WarningKind, Warnings};

pub(super) fn colour(rgb: [u8; 3]) -> Vec3 {
    Vec3::from(rgb.map(f32::from)) / 255.0
}

type ByName<'a> = FxHashMap<&'a str, &'a project::Material>;

/// Which sides of a face are drawn.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Sides {
    Front,
    Both,
}

/// A material as faces use it. In Anim8or a face says whether its back shows, but in the scene
/// its material does.
struct Variant<'a> {
    /// `None` is Anim8or's default.
    stored: Option<&'a project::Material>,
    sides: Sides,
}

/// Numbers the materials that faces use.
pub(super) struct Materials<'a> {
    project: &'a Project,
    global: ByName<'a>,
    /// Those of each object and figure.
    local: FxHashMap<Id, ByName<'a>>,
    used: Vec<Variant<'a>>,
    numbers: FxHashMap<(Option<Id>, Sides), usize>,
}

/// Of two with one name, the first is meant.
fn by_name(materials: &[project::Material]) -> ByName<'_> {
    materials.iter().rev().map(|material| (&*material.name, material)).collect()
}

impl<'a> Materials<'a> {
    pub(super) fn new(project: &'a Project) -> Self {
        let mut local = FxHashMap::default();
        for object in &project.objects {
            local.insert(id(object), by_name(&object.materials));
        }
        for figure in &project.figures {
            local.insert(id(figure), by_name(&figure.materials));
        }
        let global = by_name(&project.materials);
        Self { project, global, local, used: Vec::new(), numbers: FxHashMap::default() }
    }

    /// The scene's number for what the object or figure `scope` calls `name`.
    pub(super) fn number(
        &mut self,
        scope: Id,
        name: Option<&String>,
        mut sides: Sides,
        losses: &mut Losses,
    ) -> Option<usize> {
        let name = name.map_or(DEFAULT_MATERIAL, String::as_str);
        let local = self.local.get(&scope).and_then(|local| local.get(name));
        let stored = local.or_else(|| self.global.get(name)).copied();
        if stored.is_none() && name != DEFAULT_MATERIAL {
            let fate = format!("given the default material, since '{name}' is not defined");
            losses.note(WarningKind::Blemish, "mesh", fate);
        }
        if stored.is_some_and(|stored| stored.back_surface.is_some()) {
            sides = Sides::Both;
        }
        if stored.is_none() && sides == Sides::Front {
            return None;
        }
        let number = *self.numbers.entry((stored.map(id), sides)).or_insert(self.used.len());
        if number == self.used.len() {
            self.used.push(Variant { stored, sides });
        }
        Some(number)
    }

    pub(super) fn unused(&self) -> usize {
        let used: FxHashSet<_> = self.used.iter().filter_map(|one| one.stored.map(id)).collect();
        let local: usize = self.local.values().map(FxHashMap::len).sum();
        self.global.len() + local - used.len()
    }

    /// How many textures no used material names.
    pub(super) fn unused_textures(&self) -> usize {
        let mut named = FxHashSet::default();
        for material in self.used.iter().filter_map(|one| one.stored) {
            for surface in [&material.surface].into_iter().chain(&material.back_surface) {
                let shades =
                    [&surface.ambient, &surface.diffuse, &surface.specular, &surface.emissive];
                named.extend(shades.into_iter().filter_map(texture_name));
                for used in surface.maps.iter().filter_map(|map| map.texture.as_ref()) {
                    named.insert(&*used.name);
                }
            }
        }
        self.project.textures.iter().filter(|texture| !named.contains(&*texture.name)).count()
    }

    /// The materials that were numbered, in their order.
    pub(super) fn convert(
        &self,
        textures: &mut Textures<'a>,
        losses: &mut Losses,
        warnings: &mut Warnings,
    ) -> Vec<Material> {
        let mut materials = Vec::new();
        // A material that is used on one side and on two still loses its settings only once.
        let mut noted = FxHashSet::default();
        for variant in &self.used {
            let mut material = Material::new("default", Material::default().colour);
            if let Some(stored) = variant.stored {
                material = plain(&stored.name, &stored.surface);
                add_pictures(&mut material, &stored.surface, textures, warnings);
                if noted.insert(id(stored)) {
                    note_losses(stored, losses);
                }
            }
            materials.push(Material { double_sided: variant.sides == Sides::Both, ..material });
        }
        materials
    }
}

fn texture_name(shade: &Shade) -> Option<&str> {
    shade.texture.as_ref().map(|used| &*used.name)
}

fn weighted(colour: Vec3, shade: &Shade) -> Vec3 {
    (colour * shade.factor).clamp(Vec3::ZERO, Vec3::ONE)
}

/// The material as it is without pictures.
fn plain(name: &str, surface: &Surface) -> Material {
    let Surface { ambient, diffuse, specular, emissive, .. } = surface;
    let ambient_rgb = if surface.lock_ambient_diffuse { diffuse.rgb } else { ambient.rgb };
    Material {
        ambient: weighted(colour(ambient_rgb), ambient),
        specular: weighted(colour(specular.rgb), specular),
        emissive: weighted(colour(emissive.rgb), emissive),
        opacity: f32::from(surface.alpha) / 255.0,
        shininess: surface.phong_size.max(0.0),
        ..Material::new(name, weighted(colour(diffuse.rgb), diffuse))
    }
}

/// The last `map` of `kind`.
fn map<'a>(surface: &'a Surface, kind: &str) -> Option<&'a TextureUse> {
    surface.maps.iter().rfind(|map| map.kind == kind)?.texture.as_ref()
}

fn add_pictures(
    material: &mut Material,
    surface: &Surface,
    textures: &mut Textures<'_>,
    warnings: &mut Warnings,
) {
    let mut mask = None;
    if let Some(used) = map(surface, "transparency")
        && let Some(picture) = textures.load(&used.name, warnings)
    {
        mask = Some(Mask { picture, percent: percent(used) });
    }
    // A transparency map overrides the alpha mode.
    let alpha_mode = match &surface.diffuse.texture {
        Some(used) if mask.is_none() => &*used.alpha_mode,
        _ => "none",
    };
    let mut layer = layer_of(&surface.diffuse, textures, warnings);
    if let Some(layer) = &mut layer {
        layer.uses_alpha = alpha_mode == "layer";
    }
    if let Some(painted) = textures.paint(Painting { layer, mask }, warnings) {
        material.texture = Some(painted.texture);
        if painted.includes_colour {
            material.colour = weighted(Vec3::ONE, &surface.diffuse);
        }
        if painted.is_masked || alpha_mode == "final" {
            material.alpha = Alpha::Blend;
        }
    }

    let layer = layer_of(&surface.emissive, textures, warnings);
    if let Some(painted) = textures.paint(Painting { layer, mask: None }, warnings) {
        material.emissive_texture = Some(painted.texture);
        if painted.includes_colour {
            material.emissive = weighted(Vec3::ONE, &surface.emissive);
        }
    }

    if let Some(used) = map(surface, "bumpmap")
        && let Some(picture) = textures.load(&used.name, warnings)
    {
        material.bump_texture = Some(textures.use_as_it_is(picture));
        material.bump_strength = used.percent.clamp(-100.0, 100.0) / 100.0;
    }
}

fn percent(used: &TextureUse) -> u8 {
    used.percent.clamp(0.0, 100.0).round() as u8
}

fn layer_of(shade: &Shade, textures: &mut Textures<'_>, warnings: &mut Warnings) -> Option<Layer> {
    let used = shade.texture.as_ref()?;
    let picture = textures.load(&used.name, warnings)?;
    let blend = match &*used.blend_mode {
        "darken" => Blend::Darken,
        "lighten" => Blend::Lighten,
        _ => Blend::Decal,
    };
    Some(Layer { picture, base: shade.rgb, blend, uses_alpha: false, percent: percent(used) })
}

fn note_losses(material: &project::Material, losses: &mut Losses) {
    let surface = &material.surface;
    if material.back_surface.as_ref().is_some_and(|back| back != surface) {
        losses.note(WarningKind::Colour, "material", "given the front surface on both sides");
    }
    let ambient = texture_name(&surface.ambient);
    let has_own_ambient = !surface.lock_ambient_diffuse
        && ambient.is_some()
        && ambient != texture_name(&surface.diffuse);
    losses.setting("ambient map", has_own_ambient);
    losses.setting("specular map", surface.specular.texture.is_some());
    losses.setting("environment map", map(surface, "environment").is_some());
    let is_known = |kind: &str| matches!(kind, "transparency" | "bumpmap" | "environment");
    losses.setting("unknown map", surface.maps.iter().any(|map| !is_known(&map.kind)));
    losses.setting("brilliance setting", surface.brilliance.is_some_and(|value| value != 1.0));
}
