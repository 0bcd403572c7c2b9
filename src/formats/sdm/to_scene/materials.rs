//! The scene's materials: one for each way in which faces use one of SDM's.

use std::collections::BTreeSet;

use glam::{Vec2, Vec3, Vec4};
use rustc_hash::{FxHashMap, FxHashSet};

use super::files::{Files, Item};
use crate::files::Identity;
use crate::formats::sdm::model::{
    Attributes, Element, Material, MaterialChoice, Object, Pattern, Unused,
};
use crate::formats::sdm::paths;
use crate::scene::{self, Scene, picture, picture_files};
use crate::{Result, WarningKind, Warnings, limits};

/// A material by its number in an object or in a whole material file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum MaterialId {
    Defined(Item, i32),
    /// Its faces still keep together, under a stand-in.
    Missing(i32),
}

/// A material with what a face's own attributes change in it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct Variant {
    id: Option<MaterialId>,
    transparency: u8,
    is_two_sided: bool,
    /// Whether vertex colours or a pattern take the place of its own colour.
    is_white: bool,
    is_unlit: bool,
    /// The scene has no groups of faces. Each gets a material of its own, so that it can be picked.
    group: Option<i32>,
    pattern: Option<PatternId>,
}

/// What a face gets from its material.
#[derive(Clone, Copy, Debug)]
pub(super) struct Look {
    pub(super) material: Option<usize>,
    pub(super) density: Vec2,
    /// The size of its pattern, if it has one.
    pub(super) pattern_size: Option<f32>,
}

pub(super) struct Materials<'a> {
    files: &'a Files,
    variants: Vec<Variant>,
    known: FxHashMap<Variant, usize>,
    missing_materials: BTreeSet<i32>,
    missing_patterns: BTreeSet<i32>,
    /// The materials that faces and vertices name.
    used: FxHashSet<MaterialId>,
}

impl<'a> Materials<'a> {
    pub(super) fn new(files: &'a Files) -> Self {
        Self {
            files,
            variants: Vec::new(),
            known: FxHashMap::default(),
            missing_materials: BTreeSet::new(),
            missing_patterns: BTreeSet::new(),
            used: FxHashSet::default(),
        }
    }

    fn material(&self, id: MaterialId) -> Option<&'a Material> {
        let MaterialId::Defined(item, number) = id else { return None };
        let of_file = &self.files.list[item.file].model.materials;
        self.files.object(item).map_or(of_file, |object| &object.materials).get(&number)
    }

    fn pattern(&self, id: PatternId) -> Option<&'a Pattern> {
        self.files.list[id.file].model.patterns.get(&id.number)
    }

    /// The material of the kind that the object prefers, or failing that of the other.
    fn resolve(
        &mut self,
        item: Item,
        object: &Object,
        choice: MaterialChoice,
    ) -> Option<MaterialId> {
        let file = self.files.list[item.file].materials.map(Item::whole);
        let mut candidates = [(file, choice.external), (Some(item), choice.internal)];
        if object.prefers_internal {
            candidates.reverse();
        }
        for (owner, number) in candidates {
            let (Some(owner), Some(number)) = (owner, number) else { continue };
            let id = MaterialId::Defined(owner, number);
            if self.material(id).is_some() {
                self.used.insert(id);
                return Some(id);
            }
        }
        let number = candidates.into_iter().find_map(|(_, number)| number)?;
        self.missing_materials.insert(number);
        Some(MaterialId::Missing(number))
    }

    /// The pattern of a material. An object's own materials use its material file's patterns.
    fn pattern_of(&mut self, id: MaterialId) -> Option<PatternId> {
        let MaterialId::Defined(item, _) = id else { return None };
        let number = self.material(id)?.pattern?;
        let material_file = self.files.list[item.file].materials.unwrap_or(item.file);
        if let Some(file) = self.files.list[material_file].patterns
            && self.pattern(PatternId { file, number }).is_some()
        {
            return Some(PatternId { file, number });
        }
        self.missing_patterns.insert(number);
        None
    }

    fn index_of(&mut self, variant: Variant) -> usize {
        let index = *self.known.entry(variant).or_insert(self.variants.len());
        if index == self.variants.len() {
            self.variants.push(variant);
        }
        index
    }

    pub(super) fn look(&mut self, item: Item, object: &Object, face: &Attributes) -> Look {
        let id = self.resolve(item, object, face.material);
        let is_textured = face.aspect.has_texture() && !object.is_untextured;
        let pattern = match id {
            Some(id) if is_textured => self.pattern_of(id),
            _ => None,
        };
        let variant = Variant {
            id,
            transparency: face.transparency,
            is_two_sided: face.element == Element::TwoSidedPolygon,
            is_white: face.aspect.has_vertex_colours()
                || pattern.is_some() && !face.aspect.has_material_colour(),
            is_unlit: face.is_light || !face.is_shaded || object.is_unshaded,
            group: face.group,
            pattern,
        };
        Look {
            material: if variant == Variant::default() {
                None
            } else {
                Some(self.index_of(variant))
            },
            density: id.and_then(|o| self.material(o)).map_or(Vec2::ONE, |m| m.density),
            pattern_size: pattern.and_then(|pattern| self.pattern(pattern)).map(|p| p.size),
        }
    }

    /// The colour and opacity of a choice, if it names a material that exists.
    pub(super) fn colour(
        &mut self,
        item: Item,
        object: &Object,
        choice: MaterialChoice,
    ) -> Option<Vec4> {
        let id = self.resolve(item, object, choice)?;
        self.material(id).map(|material| material.surface.colour.extend(material.surface.opacity))
    }

    /// Takes every material of a material file.
    pub(super) fn use_all(&mut self, file: usize) {
        for &number in self.files.list[file].model.materials.keys() {
            let id = MaterialId::Defined(Item::whole(file), number);
            self.used.insert(id);
            let pattern = self.pattern_of(id);
            self.index_of(Variant { id: Some(id), pattern, ..Variant::default() });
        }
    }

    /// Adds the materials that were used to `scene`, with their pictures, and what they lose to
    /// `unused`.
    pub(super) fn finish(self, scene: &mut Scene, unused: &mut Unused, warnings: &mut Warnings) {
        let mut textures = Textures::new(self.files);
        // A pattern file that is opened on its own gives all its pictures.
        for &number in self.files.list[0].model.patterns.keys() {
            textures.load(PatternId { file: 0, number }, scene, unused, warnings);
        }
        for variant in &self.variants {
            let mut material = self.surface(variant);
            if let Some(id) = variant.pattern
                && let Some(pattern) = self.pattern(id)
                && let Some(texture) = textures.load(id, scene, unused, warnings)
            {
                material.texture = Some(texture);
                material.wrap = pattern.wrap;
            }
            scene.add_material(material);
        }
        for material in self.used.iter().filter_map(|&id| self.material(id)) {
            unused.add(&material.unused);
        }
        tell_missing(&self.missing_materials, "material", "shown grey", warnings);
        tell_missing(&self.missing_patterns, "pattern", "left out", warnings);
    }

    fn surface(&self, variant: &Variant) -> scene::Material {
        let defined = variant.id.and_then(|id| self.material(id));
        let mut surface = defined.map(|material| material.surface.clone()).unwrap_or_default();
        if surface.name.is_empty()
            && let Some(MaterialId::Defined(_, number) | MaterialId::Missing(number)) = variant.id
        {
            surface.name = format!("material_{number}");
        }
        if let Some(group) = variant.group {
            let joint = if surface.name.is_empty() { "" } else { "_" };
            surface.name += &format!("{joint}group_{group}");
        }
        surface.unlit = variant.is_unlit;
        surface.opacity *= f32::from(255 - variant.transparency) / 255.0;
        surface.double_sided = variant.is_two_sided;
        if variant.is_white {
            surface.colour = Vec3::ONE;
        }
        surface
    }
}

fn tell_missing(numbers: &BTreeSet<i32>, noun: &str, fate: &str, warnings: &mut Warnings) {
    const MOST_LISTED: usize = 12;
    let mut listed: Vec<_> = numbers.iter().take(MOST_LISTED).map(i32::to_string).collect();
    if numbers.len() > MOST_LISTED {
        listed.push("...".to_owned());
    }
    let listed = listed.join(", ");
    let fate = format_args!("used but defined nowhere, and {fate} ({listed})");
    warnings.warn_of(WarningKind::Blemish, numbers.len(), noun, fate);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct PatternId {
    /// An index into [`Files::list`].
    file: usize,
    number: i32,
}

/// The pictures of the patterns that are used, each loaded once.
struct Textures<'a> {
    files: &'a Files,
    by_pattern: FxHashMap<PatternId, Option<usize>>,
    by_file: FxHashMap<Identity, Option<usize>>,
    bytes: usize,
}

impl<'a> Textures<'a> {
    fn new(files: &'a Files) -> Self {
        Self { files, by_pattern: FxHashMap::default(), by_file: FxHashMap::default(), bytes: 0 }
    }

    /// The scene's texture for a pattern. A picture that cannot be used is a warning.
    fn load(
        &mut self,
        id: PatternId,
        scene: &mut Scene,
        unused: &mut Unused,
        warnings: &mut Warnings,
    ) -> Option<usize> {
        if let Some(&known) = self.by_pattern.get(&id) {
            return known;
        }
        let pattern = self.files.list[id.file].model.patterns.get(&id.number)?;
        unused.add(&pattern.unused);
        let mut texture = None;
        if let Some(name) = &pattern.picture {
            match self.load_picture(name, id.file, scene, warnings) {
                Ok(loaded) => texture = loaded,
                Err(why) => warnings.warn_of_picture(name, &why),
            }
        }
        self.by_pattern.insert(id, texture);
        texture
    }

    fn load_picture(
        &mut self,
        name: &str,
        from: usize,
        scene: &mut Scene,
        warnings: &mut Warnings,
    ) -> Result<Option<usize>> {
        limits::DECODED_BYTES.check(self.bytes)?;
        let (from, main) = (&self.files.list[from].source, &self.files.list[0].source);
        let Some(file) = paths::PICTURE.find(name, from, main, warnings)? else { return Ok(None) };
        let identity = file.identity();
        if let Some(&known) = self.by_file.get(&identity) {
            return Ok(known);
        }
        // If it is no picture, it is not tried again under another name.
        self.by_file.insert(identity.clone(), None);
        let texture = picture_files::texture_or_placeholder(name, &file)?;
        self.bytes += texture.bytes.len();
        let index = scene.textures.len();
        scene.textures.push(texture);
        self.by_file.insert(identity, Some(index));
        Ok(Some(index))
    }
}

/// Warns of pictures on faces whose alpha channel another program might show as holes.
pub(super) fn warn_of_alpha(scene: &Scene, warnings: &mut Warnings) {
    let used: FxHashSet<usize> = scene.materials.iter().filter_map(|one| one.texture).collect();
    let with_alpha =
        used.into_iter().filter(|&index| picture::has_clear_pixels(&scene.textures[index]));
    let fate = "read as opaque, since SDM gives an alpha channel no meaning";
    warnings.warn_of(WarningKind::Colour, with_alpha.count(), "picture", fate);
}
