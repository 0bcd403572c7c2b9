//! Copies the pictures of image maps, bump maps and height fields to the output, each once.

use rustc_hash::FxHashMap;

use crate::files::{Output, Source};
use crate::formats::eb_model::pictures::{Pictures, as_heights, is_interlaced_gif};
use crate::formats::pov_text::add_picture;
use crate::scene::Texture;
use crate::scene::picture;
use crate::{Result, Warnings};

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
