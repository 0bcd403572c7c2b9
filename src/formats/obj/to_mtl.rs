//! Writing a scene's materials as a library, and their pictures beside it.

use rustc_hash::FxHashMap;

use crate::files::Output;
use crate::scene::{Alpha, Material, Texture, Vec3, Wrap, picture, picture_files};
use crate::text::number;
use crate::{WarningKind, Warnings};

pub(super) const HEADING: &str = "# Written by sceneferry\n";

pub(super) fn push_statement(text: &mut String, keyword: &str, numbers: &[f32]) {
    text.push_str(keyword);
    text.push(' ');
    number::push_all(text, numbers, " ");
    text.push('\n');
}

/// A library that is being written.
pub(super) struct Library<'a> {
    text: String,
    textures: &'a [Texture],
    output: &'a mut Output,
    /// The name that each picture has been given.
    files: FxHashMap<usize, String>,
    is_black: FxHashMap<usize, bool>,
    blended_cuts: usize,
    repeated_wraps: usize,
}

impl<'a> Library<'a> {
    pub(super) fn new(textures: &'a [Texture], output: &'a mut Output) -> Self {
        Self {
            text: HEADING.to_owned(),
            textures,
            output,
            files: FxHashMap::default(),
            is_black: FxHashMap::default(),
            blended_cuts: 0,
            repeated_wraps: 0,
        }
    }

    pub(super) fn define(&mut self, name: &str, material: &Material) {
        // Many programs read `Ke` but not its map, and would light up a surface that is dark.
        let is_dark = material.emissive == Vec3::ZERO
            || material.emissive_texture.is_some_and(|texture| self.is_black(texture));
        let text = &mut self.text;
        text.extend(["\nnewmtl ", name, "\n"]);
        push_statement(text, "Ka", &material.ambient.to_array());
        push_statement(text, "Kd", &material.colour.to_array());
        let specular = if material.unlit { Vec3::ZERO } else { material.specular };
        push_statement(text, "Ks", &specular.to_array());
        if !is_dark {
            push_statement(text, "Ke", &material.emissive.to_array());
        } else if material.emissive_texture.is_some() {
            push_statement(text, "Ke", &[0.0; 3]);
        }
        push_statement(text, "Ns", &[material.shininess]);
        push_statement(text, "d", &[material.opacity]);
        if let Some(index) = material.refraction {
            push_statement(text, "Ni", &[index]);
        }
        if material.reflection > 0.0 {
            push_statement(text, "Pm", &[material.reflection]);
        }
        if material.unlit {
            text.push_str("illum 0\n");
        } else if material.reflection > 0.0 {
            text.push_str("illum 3\n");
        } else {
            text.push_str("illum 2\n");
        }
        self.add_maps(material, if is_dark { None } else { material.emissive_texture });
    }

    fn add_maps(&mut self, material: &Material, glow: Option<usize>) {
        let clamp = if material.wrap == [Wrap::Clamp; 2] { "-clamp on " } else { "" };
        if let Some(texture) = material.texture {
            self.map("map_Kd", clamp, texture);
            if material.alpha != Alpha::Ignored {
                self.map("map_d", clamp, texture);
            }
            self.blended_cuts += usize::from(matches!(material.alpha, Alpha::Cut(_)));
        }
        if let Some(texture) = glow {
            self.map("map_Ke", clamp, texture);
        }
        if let Some(texture) = material.bump_texture {
            let mut options = format!("{clamp}-bm ");
            number::push(&mut options, material.bump_strength);
            self.map("bump", &(options + " "), texture);
        }
        let has_map = material.texture.or(glow).or(material.bump_texture).is_some();
        if has_map && clamp.is_empty() && material.wrap != [Wrap::Repeat; 2] {
            self.repeated_wraps += 1;
        }
    }

    fn map(&mut self, keyword: &str, options: &str, texture: usize) {
        let file = self.files.entry(texture);
        let file =
            file.or_insert_with(|| picture_files::add_to(self.output, &self.textures[texture]));
        // A name that starts like an option needs a folder in front to be taken as a name.
        let folder = if file.starts_with('-') { "./" } else { "" };
        self.text.extend([keyword, " ", options, folder, file, "\n"]);
    }

    fn is_black(&mut self, texture: usize) -> bool {
        *self.is_black.entry(texture).or_insert_with(|| {
            let Ok(pixels) = picture::decode(&self.textures[texture]) else { return false };
            pixels.pixels().all(|pixel| pixel.0[..3] == [0; 3])
        })
    }

    /// Adds the library to the output, and returns its name.
    pub(super) fn finish(self, warnings: &mut Warnings) -> String {
        let how = "written with a blended picture, since MTL has no cutoff for alpha";
        warnings.warn_of(WarningKind::Colour, self.blended_cuts, "material", how);
        let how = "written with a repeating picture, since MTL cannot mirror it or clamp one way";
        warnings.warn_of(WarningKind::Colour, self.repeated_wraps, "material", how);
        self.output.add_referenced(&self.output.stem(), "mtl", self.text)
    }
}
