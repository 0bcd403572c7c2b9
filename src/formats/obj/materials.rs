//! From the definitions in libraries to the scene's materials.

use glam::Vec3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::library::{self, Reference};
use super::maps::Maps;
use super::mtl::{self, Definition, Map, Statements};
use crate::files::{Identity, Source};
use crate::formats::picture::Pictures;
use crate::scene::{Alpha, Material, Scene, Wrap};
use crate::text::{self, excerpt};
use crate::{Result, Warnings};

/// The materials of all libraries that a model names.
pub(super) struct Materials<'a> {
    model: &'a Source,
    by_name: FxHashMap<String, usize>,
    by_folded_name: FxHashMap<String, usize>,
    statements_seen: FxHashSet<&'a str>,
    files_read: FxHashSet<Identity>,
    pictures: Pictures,
    maps: Maps,
    missing: Vec<String>,
    other_maps: usize,
    moved_maps: usize,
    made_opaque: usize,
}

impl<'a> Materials<'a> {
    pub(super) fn new(model: &'a Source) -> Self {
        Self {
            model,
            by_name: FxHashMap::default(),
            by_folded_name: FxHashMap::default(),
            statements_seen: FxHashSet::default(),
            files_read: FxHashSet::default(),
            pictures: Pictures::default(),
            maps: Maps::default(),
            missing: Vec::new(),
            other_maps: 0,
            moved_maps: 0,
            made_opaque: 0,
        }
    }

    /// Adds to `scene` the materials of the libraries that one `mtllib` statement names.
    pub(super) fn load(&mut self, names: &'a str, scene: &mut Scene, warnings: &mut Warnings) {
        if !self.statements_seen.insert(names) {
            return;
        }
        for Reference { name, file } in library::find(names, self.model, warnings) {
            if self.files_read.insert(file.identity())
                && let Err(why) = self.read_library(&file, scene, warnings)
            {
                library::warn_unusable(name, &why, warnings);
            }
        }
    }

    /// Adds the materials that the model's own `text` defines.
    pub(super) fn load_inline(&mut self, text: &str, scene: &mut Scene, warnings: &mut Warnings) {
        warnings.push("materials are defined in the OBJ itself, where most programs do not look");
        self.add_all(mtl::parse(text), self.model, scene, warnings);
    }

    fn read_library(
        &mut self,
        file: &Source,
        scene: &mut Scene,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let (text, _) = text::decode(file.bytes())?;
        let statements = mtl::parse(&text);
        if statements.definitions.is_empty() && statements.has_preamble {
            return Err(library::not_a_library());
        }
        self.add_all(statements, file, scene, warnings);
        Ok(())
    }

    fn add_all(
        &mut self,
        statements: Statements<'_>,
        file: &Source,
        scene: &mut Scene,
        warnings: &mut Warnings,
    ) {
        let name = file.path().file_name().unwrap_or_default().display();
        let how = format_args!("read with a decimal comma in {name}");
        warnings.tally(statements.decimal_commas, "number", how);
        if let Some(fault) = &statements.first_fault {
            let why = format_args!("left out of {name}, the first at {fault}");
            warnings.tally(statements.faults, "statement", why);
        }
        for definition in statements.definitions {
            let mut material = self.plain_material(&definition);
            self.add_maps(&definition, &mut material, file, scene, warnings);
            self.add(material, scene);
        }
    }

    /// The material as it is without its maps.
    fn plain_material(&mut self, definition: &Definition<'_>) -> Material {
        let mut material = definition.material.clone();
        if let Some(colour) = definition.colour {
            material.colour = colour;
        }
        match (definition.dissolve, definition.transparency) {
            (Some(opacity), _) => material.opacity = opacity,
            // MeshLab and several scanning programs wrote `Tr 1` for a solid surface.
            (None, Some(1.0)) => self.made_opaque += 1,
            (None, Some(transparency)) => material.opacity = 1.0 - transparency,
            (None, None) => {}
        }
        if let Some(model) = definition.illumination {
            // Model 0 has no shading, and 1 no highlights. A material that states a highlight was
            // not meant to go without shading, though.
            material.unlit = model == 0.0 && material.specular == Vec3::ZERO;
            if model < 2.0 {
                material.specular = Vec3::ZERO;
            }
        }
        material
    }

    fn add_maps(
        &mut self,
        definition: &Definition<'_>,
        material: &mut Material,
        library: &Source,
        scene: &mut Scene,
        warnings: &mut Warnings,
    ) {
        let Definition { colour_map, glow_map, bump_map, opacity_map, .. } = *definition;
        let mut load = |map: Option<Map<'_>>| {
            let map = map?;
            self.moved_maps += usize::from(map.is_moved);
            let origin = library::picture_origin(map.file, library, self.model);
            self.pictures.load(origin, map.file, scene, warnings)
        };
        material.texture = load(colour_map);
        material.emissive_texture = load(glow_map);
        let (bump, opacity) = (load(bump_map), load(opacity_map));
        self.other_maps += definition.other_maps;

        // Maya and others write black for a colour that a picture replaces.
        let is_unset = definition.colour.is_none_or(|colour| colour == Vec3::ZERO);
        if material.texture.is_some() && is_unset {
            material.colour = Vec3::ONE;
        } else if colour_map.is_some() && is_unset {
            material.colour = Material::default().colour;
        }
        if material.emissive_texture.is_some() && material.emissive == Vec3::ZERO {
            material.emissive = Vec3::ONE;
        } else if material.emissive_texture.is_none() && glow_map.is_some() {
            // Without the picture that confines it, the glow would cover the whole surface.
            material.emissive = Vec3::ZERO;
        }
        if let (Some(texture), Some(map)) = (bump, bump_map) {
            if self.maps.is_normal_map(texture, scene) {
                self.other_maps += 1;
            } else {
                material.bump_texture = Some(texture);
                material.bump_strength = map.bump_strength;
            }
        }
        if let (Some(mask), Some(map)) = (opacity, opacity_map) {
            match self.maps.with_opacity(material.texture, mask, scene) {
                Ok(texture) => {
                    material.texture = Some(texture);
                    material.alpha = Alpha::Blend;
                }
                Err(why) => warnings.push_missing_picture(map.file, &why),
            }
        }
        // A material wraps all its pictures alike, so the one that shows most decides.
        let leading_map = colour_map.or(opacity_map).or(glow_map).or(bump_map);
        if leading_map.is_some_and(|map| map.is_clamped) {
            material.wrap = [Wrap::Clamp; 2];
        }
    }

    fn add(&mut self, material: Material, scene: &mut Scene) -> usize {
        self.by_name.entry(material.name.clone()).or_insert(scene.materials.len());
        self.by_folded_name.entry(material.name.to_lowercase()).or_insert(scene.materials.len());
        scene.add_material(material)
    }

    /// The material that `usemtl` means. One that no library defines keeps its name, in grey.
    pub(super) fn find(&mut self, name: &str, scene: &mut Scene) -> Option<usize> {
        if let Some(&index) = self.by_name.get(name) {
            return Some(index);
        }
        if ["", "(null)"].contains(&name) {
            return None;
        }
        if let Some(&index) = self.by_folded_name.get(&name.to_lowercase()) {
            return Some(index);
        }
        self.missing.push(name.to_owned());
        Some(self.add(Material { name: name.to_owned(), ..Material::default() }, scene))
    }

    /// Drops the pictures that were only looked into, and says what was lost or guessed.
    pub(super) fn finish(self, scene: &mut Scene, warnings: &mut Warnings) {
        scene.drop_unused_textures();
        let why = "left out, since only those of colour, opacity, glow and height are read";
        warnings.tally(self.other_maps, "texture map", why);
        let how = "read without the scale and offset of -s and -o";
        warnings.tally(self.moved_maps, "texture map", how);
        let how = "read as opaque, which is what exporters usually mean by `Tr 1`";
        warnings.tally(self.made_opaque, "material", how);
        if let Some(first) = self.missing.first() {
            let why = format_args!("in no library and so grey, the first being {}", excerpt(first));
            warnings.tally(self.missing.len(), "material", why);
        }
    }
}
