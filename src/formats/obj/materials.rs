//! From the definitions in libraries to the scene's materials.

use glam::{Affine2, Vec3};
use image::imageops::{self, FilterType};
use image::{Pixel, Rgba, RgbaImage};
use rustc_hash::{FxHashMap, FxHashSet};

use super::library::{self, Reference};
use super::mtl::{self, Definition, Map, Statements};
use super::piece::NONE;
use crate::files::{Identity, Source};
use crate::limits::DECODED_BYTES;
use crate::scene::picture::decode_within;
use crate::scene::picture_files::Pictures;
use crate::scene::{
    Alpha, Attribute, Material, Mesh, Scene, Texture, Wrap, colour, picture, picture_files,
};
use crate::text::{self, excerpt};
use crate::{Result, WarningKind, Warnings};

/// The materials of all libraries that a model names.
pub(super) struct Materials<'a> {
    model: &'a Source,
    by_name: FxHashMap<String, usize>,
    by_folded_name: FxHashMap<String, usize>,
    statements_seen: FxHashSet<&'a str>,
    files_read: FxHashSet<Identity>,
    pictures: Pictures,
    maps: Maps,
    /// What is done to texture coordinates, for each material that moves its pictures.
    placements: FxHashMap<usize, Affine2>,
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
            placements: FxHashMap::default(),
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
        let problem = "materials are defined in the OBJ itself, where most programs do not look";
        warnings.warn(WarningKind::Blemish, problem);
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
        warnings.warn_of(WarningKind::Blemish, statements.decimal_commas, "number", how);
        if let Some(fault) = &statements.first_fault {
            let why = format_args!("left out of {name}, the first at {}", fault.problem());
            warnings.warn_of(WarningKind::Blemish, statements.faults, "statement", why);
        }
        // Some exporters take `d` for transparency, and nobody saves an invisible model.
        let is_d_reversed = statements.definitions.iter().all(|one| one.dissolve == Some(0.0));
        for mut definition in statements.definitions {
            if is_d_reversed {
                definition.dissolve = Some(1.0);
                self.made_opaque += 1;
            }
            if statements.is_from_blender {
                read_as_blender_means_it(&mut definition);
            }
            let mut material = self.plain_material(&definition);
            self.add_maps(&definition, &mut material, file, scene, warnings);
            if statements.is_from_blender
                && definition.colour_map.is_some()
                && material.texture.is_some()
            {
                // There a picture takes the place of the colour.
                material.colour = Vec3::ONE;
            }
            let index = self.add(material, scene);
            if let Some(map) = definition.leading_map()
                && map.placement != Affine2::IDENTITY
            {
                self.placements.insert(index, map.placement);
            }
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
        self.other_maps += definition.other_maps;
        let Some(leading_map) = definition.leading_map() else {
            return;
        };
        let mut load = |map: Option<Map<'_>>| {
            let map = map?;
            self.moved_maps += usize::from(map.placement != leading_map.placement);
            let base = library::picture_base(map.file, library, self.model);
            self.pictures.load(base, map.file, scene, warnings)
        };
        material.texture = load(colour_map);
        material.emissive_texture = load(glow_map);
        let (bump, opacity) = (load(bump_map), load(opacity_map));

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
                Err(why) => warnings.warn_of_picture(map.file, &why),
            }
        }
        if leading_map.is_clamped {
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

    /// Moves the texture coordinates of each face as its material's `-s` and `-o` say.
    pub(super) fn place_pictures(&self, mesh: &mut Mesh) {
        if self.placements.is_empty() || mesh.uvs.is_absent() {
            return;
        }
        let mut values = Vec::new();
        let mut numbers = FxHashMap::default();
        let mut indexes = vec![NONE; mesh.corners().len()];
        for face in mesh.faces() {
            let placement = face.material.and_then(|index| self.placements.get(&index));
            let moved_by = if placement.is_some() { face.material } else { None };
            for (corner, point) in face.corners() {
                let Some(old) = mesh.uvs.index(corner, point) else { continue };
                indexes[corner] = *numbers.entry((old, moved_by)).or_insert_with(|| {
                    let uv = mesh.uvs.values()[old as usize];
                    values.push(placement.map_or(uv, |placement| placement.transform_point2(uv)));
                    values.len() as u32 - 1
                });
            }
        }
        mesh.uvs = Attribute::PerCorner { values, indexes };
    }

    /// Drops the pictures that were only looked into, and says what was lost or guessed.
    pub(super) fn finish(self, scene: &mut Scene, warnings: &mut Warnings) {
        scene.drop_unused_textures();
        let why = "left out, since only those of colour, opacity, glow and height are read";
        warnings.warn_of(WarningKind::Finish, self.other_maps, "texture map", why);
        let how = "given the -s and -o of the material's main picture in place of its own";
        warnings.warn_of(WarningKind::Colour, self.moved_maps, "texture map", how);
        let how =
            "read as opaque, which is what exporters usually mean by `Tr 1`, or `d 0` throughout";
        warnings.warn_of(WarningKind::Guess, self.made_opaque, "material", how);
        if let Some(first) = self.missing.first() {
            let why = format_args!("in no library and so grey, the first being {}", excerpt(first));
            warnings.warn_of(WarningKind::Blemish, self.missing.len(), "material", why);
        }
    }
}

/// Blender writes `Kd` and `Ke` in linear light. Its `Ka` and `Ks` are shares, not colours.
fn read_as_blender_means_it(definition: &mut Definition<'_>) {
    definition.colour = definition.colour.map(colour::to_display);
    definition.material.emissive = colour::to_display(definition.material.emissive);
}

/// The pictures that are not used just as they are. Each, or each pair, is looked into only once.
#[derive(Default)]
struct Maps {
    shows_normals: FxHashMap<usize, bool>,
    merged: FxHashMap<(Option<usize>, usize), usize>,
    decoded: FxHashSet<usize>,
    /// What was decoded more than once, which the size of the files does not justify.
    repeated_bytes: u64,
}

impl Maps {
    /// Whether a bump map shows normals instead of heights, as those that Blender writes do.
    /// Normals mostly point out of the surface, which makes the picture a pale blue.
    fn is_normal_map(&mut self, texture: usize, scene: &Scene) -> bool {
        /// How far blue must stand above red and green for a pixel to count as blue.
        const BLUE_LEAD: u8 = 32;
        *self.shows_normals.entry(texture).or_insert_with(|| {
            let Ok(pixels) = decode_within(&scene.textures[texture], 1 << 20) else { return false };
            let mut blue_pixels = 0;
            for &Rgba([red, green, blue, _]) in pixels.pixels() {
                if blue.saturating_sub(red.max(green)) > BLUE_LEAD {
                    blue_pixels += 1;
                }
            }
            2 * blue_pixels > pixels.pixels().len()
        })
    }

    /// A picture with the colours of `colour`, or else white, whose alpha is the map `opacity`.
    fn with_opacity(
        &mut self,
        colour: Option<usize>,
        opacity: usize,
        scene: &mut Scene,
    ) -> Result<usize> {
        if colour == Some(opacity) {
            return Ok(opacity);
        }
        // A placeholder stands for all that would be made from it.
        let mut both = colour.into_iter().chain([opacity]);
        if let Some(outside) = both.find(|&index| scene.textures[index].outside.is_some()) {
            return Ok(outside);
        }
        if let Some(&known) = self.merged.get(&(colour, opacity)) {
            return Ok(known);
        }
        let mask = self.decode(opacity, scene)?;
        let pixels = match colour {
            Some(colour) => self.decode(colour, scene)?,
            None => RgbaImage::from_pixel(mask.width(), mask.height(), [u8::MAX; 4].into()),
        };
        let name = picture_files::stem(&scene.textures[colour.unwrap_or(opacity)]) + ".png";
        let png = picture::encode_png(&masked(pixels, mask))?;
        scene.textures.push(Texture::new(name, png));
        self.merged.insert((colour, opacity), scene.textures.len() - 1);
        Ok(scene.textures.len() - 1)
    }

    fn decode(&mut self, texture: usize, scene: &Scene) -> Result<RgbaImage> {
        DECODED_BYTES.check(self.repeated_bytes)?;
        let pixels = picture::decode(&scene.textures[texture])?;
        if !self.decoded.insert(texture) {
            self.repeated_bytes += pixels.len() as u64;
        }
        Ok(pixels)
    }
}

/// A mask gives its alpha channel if that says anything, and otherwise its brightness.
fn masked(mut pixels: RgbaImage, mut mask: RgbaImage) -> RgbaImage {
    let has_alpha = mask.pixels().any(|pixel| pixel[3] < u8::MAX);
    if mask.len() > pixels.len() {
        pixels = imageops::resize(&pixels, mask.width(), mask.height(), FilterType::Nearest);
    } else if mask.dimensions() != pixels.dimensions() {
        mask = imageops::resize(&mask, pixels.width(), pixels.height(), FilterType::Nearest);
    }
    for (pixel, share) in pixels.pixels_mut().zip(mask.pixels()) {
        pixel[3] = if has_alpha { share[3] } else { share.to_luma()[0] };
    }
    pixels
}
