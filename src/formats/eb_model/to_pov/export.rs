//! What every part of the export needs: the model, remarks, and copies of its pictures.

use rustc_hash::FxHashMap;

use crate::files::{Output, Source};
use crate::formats::Options;
use crate::formats::eb_model::assumptions::Placement;
use crate::formats::eb_model::model::Model;
use crate::formats::eb_model::pictures::{Pictures, as_heights, is_interlaced_gif};
use crate::formats::eb_model::resize::Resizing;
use crate::formats::pov_text::{PovText, add_picture, quoted};
use crate::scene::{Texture, Vec3, picture};
use crate::warning::Tally;
use crate::{Result, WarningKind, Warnings};

pub(super) struct Export<'a> {
    pub(super) model: &'a Model,
    pub(super) options: &'a Options,
    pub(super) resizing: Resizing,
    pub(super) pictures: Copies<'a>,
    remarks: Tally,
}

/// A picture that the POV-Ray file is to load.
pub(super) struct Wanted<'a> {
    pub(super) stem: &'a str,
    pub(super) extension: &'a str,
    /// The words that load its copy, if it was found.
    pub(super) copy: Option<String>,
    /// What is written in its place if POV-Ray does not find it either.
    pub(super) otherwise: &'a str,
}

impl<'a> Export<'a> {
    pub(super) fn new(
        model: &'a Model,
        options: &'a Options,
        resizing: Resizing,
        source: &'a Source,
        output: &'a mut Output,
    ) -> Self {
        let pictures = Copies::new(source, output);
        Self { model, options, resizing, pictures, remarks: Tally::default() }
    }

    /// Tells the file, and later the user, of something that could not be written as it is.
    pub(super) fn remark(&mut self, pov: &mut PovText, kind: WarningKind, remark: &str) {
        pov.comment(remark);
        self.remarks.add(kind, 1, "place", format!("{remark}; the file has a comment there"));
    }

    pub(super) fn warn(self, warnings: &mut Warnings) {
        self.remarks.report(warnings);
    }

    /// Calls `write` with the words that load the picture.
    ///
    /// A missing picture would stop the render, so then POV-Ray is made to look for it first.
    pub(super) fn with_picture(
        &mut self,
        pov: &mut PovText,
        wanted: Wanted<'_>,
        write: impl FnOnce(&mut PovText, &str),
    ) {
        let Wanted { stem, extension, copy, otherwise } = wanted;
        let name = quoted(&format!("{stem}.{extension}"));
        if let Some(words) = copy {
            write(pov, &words);
        } else if extension == "DIS" {
            let remark = format!("picture {name} is left out, since POV-Ray 3.7 reads no DIS");
            self.remark(pov, WarningKind::MissingPicture, &remark);
            pov.line(otherwise);
        } else {
            let remark = format!("picture {name} is not copied: put it beside the POV-Ray file");
            self.remark(pov, WarningKind::MissingPicture, &remark);
            pov.line(format_args!("#if (file_exists({name}))"));
            write(pov, &format!("{} {name}", extension.to_lowercase()));
            pov.line(format_args!("#else {otherwise} #end"));
        }
    }
}

/// Writes those steps of `placement` that change anything.
pub(super) fn transform(pov: &mut PovText, placement: Placement) {
    let Placement { size, degrees, position } = placement;
    if size != Vec3::ONE {
        // POV-Ray would take a zero for 1, and so make a flat object thick.
        let thin = size.abs().max_element() * 1e-5;
        pov.vector("scale", size.map(|factor| if factor == 0.0 { thin } else { factor }));
    }
    if degrees != Vec3::ZERO {
        pov.vector("rotate", degrees);
    }
    if position != Vec3::ZERO {
        pov.vector("translate", position);
    }
}

/// Copies the pictures of image maps, bump maps and height fields to the output, each once.
pub(super) struct Copies<'a> {
    pictures: Pictures<'a>,
    output: &'a mut Output,
    /// By picture and by what is read from it, the words that load the copy.
    copied: FxHashMap<(usize, Reading), Option<String>>,
}

/// What POV-Ray takes from a picture.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Reading {
    Colours,
    PaletteNumbers,
}

impl<'a> Copies<'a> {
    pub(super) fn new(source: &'a Source, output: &'a mut Output) -> Self {
        Self { pictures: Pictures::new(source), output, copied: FxHashMap::default() }
    }

    /// The words that load the picture called `name`, if it is there. The caller warns if not.
    pub(super) fn of_map(&mut self, name: &str, reading: Reading) -> Option<String> {
        let number = self.pictures.find(name, &mut Warnings::new())?;
        self.copy(number, reading)
    }

    pub(super) fn of_height_field(&mut self, stem: &str) -> Option<String> {
        let number = self.pictures.find_height_field(stem)?;
        self.copy(number, Reading::PaletteNumbers)
    }

    fn copy(&mut self, number: usize, reading: Reading) -> Option<String> {
        let texture = self.pictures.get(number);
        if texture.outside.is_some() {
            return None;
        }
        // POV-Ray 3.7 draws an interlaced GIF in stripes. Any other file serves both readings.
        let is_redone = is_interlaced_gif(texture);
        let key = (number, if is_redone { reading } else { Reading::Colours });
        let words = self.copied.entry(key).or_insert_with(|| {
            let texture = if is_redone { as_png(texture, reading).ok()? } else { texture.clone() };
            Some(add_picture(self.output, &texture))
        });
        words.clone()
    }
}

fn as_png(texture: &Texture, reading: Reading) -> Result<Texture> {
    let pixels = match reading {
        Reading::Colours => picture::decode(texture)?,
        Reading::PaletteNumbers => as_heights(texture)?,
    };
    Ok(Texture::new(&texture.name, picture::encode_png(&pixels)?))
}
