//! The material file and the pattern file.

use glam::{Vec3, Vec4};
use rustc_hash::FxHashMap;

use super::writer::Writer;
use crate::files::Output;
use crate::formats::Keywords;
use crate::formats::sdm::keyword::{Keyword, Kind};
use crate::formats::sdm::{codes, paths};
use crate::scene::{Material, Scene, Wrap, picture_files};
use crate::{WarningKind, Warnings};

/// The scene's materials, numbered from 1, and after them one for each colour of a vertex.
pub(super) struct Palette<'a> {
    scene: &'a Scene,
    colours: Vec<Material>,
    numbers: FxHashMap<[usize; 4], usize>,
}

/// A picture, with what it shows beyond its edges. In the scene a material says that.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pattern {
    texture: usize,
    is_clamped: [bool; 2],
}

impl Pattern {
    fn of(material: &Material) -> Option<Self> {
        let is_clamped = material.wrap.map(|wrap| wrap == Wrap::Clamp);
        Some(Self { texture: material.texture?, is_clamped })
    }
}

fn level(share: f32) -> usize {
    (share.clamp(0.0, 1.0) * 255.0).round() as usize
}

impl<'a> Palette<'a> {
    pub(super) fn new(scene: &'a Scene) -> Self {
        Self { scene, colours: Vec::new(), numbers: FxHashMap::default() }
    }

    pub(super) fn len(&self) -> usize {
        self.scene.materials.len() + self.colours.len()
    }

    pub(super) fn material(&self, index: Option<usize>) -> Option<&'a Material> {
        self.scene.materials.get(index?)
    }

    /// The number of the material that gives a vertex this colour and opacity.
    pub(super) fn number_of(&mut self, colour: Vec4) -> usize {
        let next = self.len() + 1;
        let number = *self.numbers.entry(colour.to_array().map(level)).or_insert(next);
        if number == next {
            let plain = Material::new("", colour.truncate());
            self.colours.push(Material { opacity: colour.w, ..plain });
        }
        number
    }

    /// Adds the files to `output` and returns the material file's name, if there are materials.
    pub(super) fn write(
        &self,
        language: Keywords,
        output: &mut Output,
        warnings: &mut Warnings,
    ) -> Option<String> {
        if self.len() == 0 {
            return None;
        }
        let is_optical = |m: &&Material| m.reflection > 0.0 || m.refraction.is_some();
        let optical = self.scene.materials.iter().filter(is_optical).count();
        let fate = "written without reflection or refraction, which SDM lacks";
        warnings.warn_of(WarningKind::Finish, optical, "material", fate);

        let is_mirrored = |m: &&Material| m.texture.is_some() && m.wrap.contains(&Wrap::Mirror);
        let mirrored = self.scene.materials.iter().filter(is_mirrored).count();
        let fate = "written with a picture that repeats, since SDM cannot mirror one";
        warnings.warn_of(WarningKind::Colour, mirrored, "material", fate);

        let (mut patterns, mut numbers) = (Vec::new(), FxHashMap::default());
        for pattern in self.scene.materials.iter().filter_map(Pattern::of) {
            let number = *numbers.entry(pattern).or_insert(patterns.len() + 1);
            if number > patterns.len() {
                patterns.push(pattern);
            }
        }
        let stem = output.stem();
        let mut out = Writer::file(Kind::Materials, &stem, language);
        if !patterns.is_empty() {
            let name = self.write_patterns(&patterns, language, output);
            out.heading(Keyword::PatternFile, &paths::PATTERNS.written_name(name));
        }
        let materials = self.scene.materials.iter().chain(&self.colours);
        out.rows(Keyword::Materials, (1..).zip(materials), |out, material| {
            write_material(out, material);
            if let Some(pattern) = Pattern::of(material) {
                out.field(Keyword::Pattern).integers([numbers[&pattern]]);
            }
        });
        Some(output.add_referenced(&stem, Kind::Materials.extension(), out.finish()))
    }

    fn write_patterns(
        &self,
        patterns: &[Pattern],
        language: Keywords,
        output: &mut Output,
    ) -> String {
        let stem = output.stem();
        let mut out = Writer::file(Kind::Patterns, &stem, language);
        let mut files = FxHashMap::default();
        out.rows(Keyword::Patterns, (1..).zip(patterns), |out, pattern| {
            let texture = &self.scene.textures[pattern.texture];
            let file = files
                .entry(pattern.texture)
                .or_insert_with(|| picture_files::add_to(output, texture));
            out.name(Keyword::Name, &picture_files::stem(texture));
            out.name(Keyword::PictureFile, &paths::PICTURE.written_name(file.clone()));
            for (keyword, is_clamped) in
                [Keyword::WrapU, Keyword::WrapV].into_iter().zip(pattern.is_clamped)
            {
                if is_clamped {
                    out.field(keyword).integers([codes::wrap::CLAMP.into()]);
                }
            }
        });
        output.add_referenced(&stem, Kind::Patterns.extension(), out.finish())
    }
}

fn write_material(out: &mut Writer, material: &Material) {
    out.name(Keyword::Name, &material.name);
    for (keyword, colour, default) in [
        (Keyword::Colour, material.colour, Vec3::ONE),
        (Keyword::Ambient, material.ambient, Vec3::ZERO),
        (Keyword::Emissive, material.emissive, Vec3::ZERO),
        (Keyword::Specular, material.specular, Vec3::ZERO),
    ] {
        let [levels, default] = [colour, default].map(|colour| colour.to_array().map(level));
        if levels != default {
            out.field(keyword).integers(levels);
        }
    }
    if material.shininess != 0.0 {
        out.field(Keyword::Shininess).numbers([material.shininess]);
    }
    if level(material.opacity) < 255 {
        out.field(Keyword::Alpha).integers([255 - level(material.opacity)]);
    }
}
