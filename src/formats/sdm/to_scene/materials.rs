//! The scene's materials: one for each way in which faces use one of SDM's.

use std::collections::BTreeSet;

use glam::{Vec2, Vec3, Vec4};
use rustc_hash::FxHashMap;

use super::files::Files;
use super::tree::Place;
use crate::formats::picture;
use crate::formats::sdm::model::{Attributes, Element, Material, MaterialChoice, Object, Pattern};
use crate::formats::sdm::paths;
use crate::scene::{self, Scene};
use crate::{Result, Warnings};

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
    is_white: bool,
    /// The pattern file, and the number in it.
    pattern: Option<(usize, i32)>,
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
    /// Faces whose projection is known only by its name.
    pub(super) approximated: usize,
    /// Faces of no vertices.
    pub(super) empty_faces: usize,
}

impl<'a> Materials<'a> {
    pub(super) fn new(files: &'a Files) -> Self {
        Self {
            files,
            variants: Vec::new(),
            known: FxHashMap::default(),
            missing_materials: BTreeSet::new(),
            missing_patterns: BTreeSet::new(),
            approximated: 0,
            empty_faces: 0,
        }
    }

    fn material(&self, origin: Origin) -> Option<&'a Material> {
        let Origin::Defined(place, number) = origin else { return None };
        let of_file = &self.files.list[place.file].model.materials;
        self.files.object(place).map_or(of_file, |object| &object.materials).get(&number)
    }

    fn pattern(&self, (file, number): (usize, i32)) -> Option<&'a Pattern> {
        self.files.list[file].model.patterns.get(&number)
    }

    /// The material of the kind that the object prefers, or failing that of the other.
    fn resolve(&mut self, place: Place, object: &Object, choice: MaterialChoice) -> Option<Origin> {
        let file = self.files.list[place.file].materials.map(Place::whole);
        let mut candidates = [(file, choice.external), (Some(place), choice.internal)];
        if object.prefers_internal {
            candidates.reverse();
        }
        let mut named =
            candidates.iter().filter_map(|&(at, number)| Some(Origin::Defined(at?, number?)));
        named.find(|&origin| self.material(origin).is_some()).or_else(|| {
            let number = candidates.iter().find_map(|candidate| candidate.1)?;
            self.missing_materials.insert(number);
            Some(Origin::Missing(number))
        })
    }

    /// The pattern of a material. An object's own materials use its material file's patterns.
    fn pattern_of(&mut self, origin: Origin) -> Option<(usize, i32)> {
        let Origin::Defined(place, _) = origin else { return None };
        let number = self.material(origin)?.pattern?;
        let material_file = self.files.list[place.file].materials.unwrap_or(place.file);
        let pattern = self.files.list[material_file].patterns.map(|file| (file, number));
        pattern.filter(|&pattern| self.pattern(pattern).is_some()).or_else(|| {
            self.missing_patterns.insert(number);
            None
        })
    }

    fn index_of(&mut self, variant: Variant) -> usize {
        *self.known.entry(variant).or_insert_with(|| {
            self.variants.push(variant);
            self.variants.len() - 1
        })
    }

    pub(super) fn look(&mut self, place: Place, object: &Object, face: &Attributes) -> Look {
        let origin = self.resolve(place, object, face.material);
        let is_textured = face.aspect.has_texture() && !object.is_untextured;
        let pattern = origin.filter(|_| is_textured).and_then(|origin| self.pattern_of(origin));
        let variant = Variant {
            origin,
            transparency: face.transparency,
            is_two_sided: face.element == Element::TwoSidedPolygon,
            is_white: face.aspect.has_vertex_colours()
                || pattern.is_some() && !face.aspect.has_material_colour(),
            pattern,
        };
        Look {
            material: (variant != Variant::default()).then(|| self.index_of(variant)),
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
            let pattern = self.pattern_of(origin);
            self.index_of(Variant { origin: Some(origin), pattern, ..Variant::default() });
        }
    }

    /// Adds the materials that were used to `scene`, with their pictures.
    pub(super) fn finish(
        self,
        scene: &mut Scene,
        warnings: &mut Warnings,
        losses: &mut Warnings,
    ) -> Result<()> {
        let mut textures = Textures { files: self.files, known: FxHashMap::default() };
        for pattern in self.files.list[0].model.patterns.values() {
            textures.load(0, pattern, scene, warnings)?;
        }
        for variant in &self.variants {
            let mut material = self.surface(variant);
            if let Some((key, pattern)) =
                variant.pattern.and_then(|key| Some((key, self.pattern(key)?)))
            {
                material.texture = textures.load(key.0, pattern, scene, warnings)?;
            }
            scene.add_material(material);
        }
        tell_missing(&self.missing_materials, "material", "shown grey", warnings);
        tell_missing(&self.missing_patterns, "pattern", "left out", warnings);
        warnings.tally(self.empty_faces, "face", "left out, for having no vertices");
        let fate = "textured along the nearest axes, since the projection is not defined";
        losses.tally(self.approximated, "face", fate);
        Ok(())
    }

    fn surface(&self, variant: &Variant) -> scene::Material {
        let defined = variant.origin.and_then(|origin| self.material(origin));
        let mut surface = defined.map(|material| material.surface.clone()).unwrap_or_default();
        if let (Some(Origin::Defined(_, number) | Origin::Missing(number)), "") =
            (variant.origin, &*surface.name)
        {
            surface.name = format!("material_{number}");
        }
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
    listed.extend((numbers.len() > MOST_LISTED).then(|| "...".to_owned()));
    let listed = listed.join(", ");
    warnings.tally(
        numbers.len(),
        noun,
        format_args!("used but defined nowhere, and {fate} ({listed})"),
    );
}

/// Loads each picture once.
struct Textures<'a> {
    files: &'a Files,
    known: FxHashMap<std::path::PathBuf, Option<usize>>,
}

impl Textures<'_> {
    fn load(
        &mut self,
        file: usize,
        pattern: &Pattern,
        scene: &mut Scene,
        warnings: &mut Warnings,
    ) -> Result<Option<usize>> {
        let Some(name) = &pattern.picture else { return Ok(None) };
        let [from, main] = [file, 0].map(|index| &self.files.list[index].source);
        let Some(found) = paths::PICTURE.find(name, from, main, warnings)? else { return Ok(None) };
        Ok(*self.known.entry(paths::identity(&found)).or_insert_with(|| {
            let warn = |why| warnings.push(format!("texture '{name}' left out: {why}"));
            scene.textures.push(picture::texture(name, Some(&found)).map_err(warn).ok()?);
            Some(scene.textures.len() - 1)
        }))
    }
}
