//! The scene's materials: one for each way in which faces use one of SDM's.

use std::collections::BTreeSet;

use glam::{Vec2, Vec3, Vec4};
use rustc_hash::{FxHashMap, FxHashSet};

use super::files::Files;
use super::place::Place;
use super::textures::{PatternId, Textures};
use crate::Warnings;
use crate::formats::sdm::model::{
    Attributes, Element, Material, MaterialChoice, Object, Pattern, Unused,
};
use crate::scene::{self, Scene};

/// A material by its number in an object or in a whole material file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Origin {
    Defined(Place, i32),
    /// Its faces still keep together, under a stand-in.
    Missing(i32),
}

/// A material with what a face's own attributes change in it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct Variant {
    origin: Option<Origin>,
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
    used: FxHashSet<Origin>,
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

    fn material(&self, origin: Origin) -> Option<&'a Material> {
        let Origin::Defined(place, number) = origin else { return None };
        let of_file = &self.files.list[place.file].model.materials;
        self.files.object(place).map_or(of_file, |object| &object.materials).get(&number)
    }

    fn pattern(&self, id: PatternId) -> Option<&'a Pattern> {
        self.files.list[id.file].model.patterns.get(&id.number)
    }

    /// The material of the kind that the object prefers, or failing that of the other.
    fn resolve(&mut self, place: Place, object: &Object, choice: MaterialChoice) -> Option<Origin> {
        let file = self.files.list[place.file].materials.map(Place::whole);
        let mut candidates = [(file, choice.external), (Some(place), choice.internal)];
        if object.prefers_internal {
            candidates.reverse();
        }
        for (owner, number) in candidates {
            let (Some(owner), Some(number)) = (owner, number) else { continue };
            let origin = Origin::Defined(owner, number);
            if self.material(origin).is_some() {
                self.used.insert(origin);
                return Some(origin);
            }
        }
        let number = candidates.into_iter().find_map(|(_, number)| number)?;
        self.missing_materials.insert(number);
        Some(Origin::Missing(number))
    }

    /// The pattern of a material. An object's own materials use its material file's patterns.
    fn pattern_of(&mut self, origin: Origin) -> Option<PatternId> {
        let Origin::Defined(place, _) = origin else { return None };
        let number = self.material(origin)?.pattern?;
        let material_file = self.files.list[place.file].materials.unwrap_or(place.file);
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

    pub(super) fn look(&mut self, place: Place, object: &Object, face: &Attributes) -> Look {
        let origin = self.resolve(place, object, face.material);
        let is_textured = face.aspect.has_texture() && !object.is_untextured;
        let pattern = match origin {
            Some(origin) if is_textured => self.pattern_of(origin),
            _ => None,
        };
        let variant = Variant {
            origin,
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
            density: origin.and_then(|o| self.material(o)).map_or(Vec2::ONE, |m| m.density),
            pattern_size: pattern.and_then(|pattern| self.pattern(pattern)).map(|p| p.size),
        }
    }

    /// The colour and opacity of a choice, if it names a material that exists.
    pub(super) fn colour(
        &mut self,
        place: Place,
        object: &Object,
        choice: MaterialChoice,
    ) -> Option<Vec4> {
        let origin = self.resolve(place, object, choice)?;
        self.material(origin)
            .map(|material| material.surface.colour.extend(material.surface.opacity))
    }

    /// Takes every material of a material file.
    pub(super) fn use_all(&mut self, file: usize) {
        for &number in self.files.list[file].model.materials.keys() {
            let origin = Origin::Defined(Place::whole(file), number);
            self.used.insert(origin);
            let pattern = self.pattern_of(origin);
            self.index_of(Variant { origin: Some(origin), pattern, ..Variant::default() });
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
        for material in self.used.iter().filter_map(|&origin| self.material(origin)) {
            unused.add(&material.unused);
        }
        tell_missing(&self.missing_materials, "material", "shown grey", warnings);
        tell_missing(&self.missing_patterns, "pattern", "left out", warnings);
    }

    fn surface(&self, variant: &Variant) -> scene::Material {
        let defined = variant.origin.and_then(|origin| self.material(origin));
        let mut surface = defined.map(|material| material.surface.clone()).unwrap_or_default();
        if surface.name.is_empty()
            && let Some(Origin::Defined(_, number) | Origin::Missing(number)) = variant.origin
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
    warnings.tally(
        numbers.len(),
        noun,
        format_args!("used but defined nowhere, and {fate} ({listed})"),
    );
}
