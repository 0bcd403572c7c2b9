//! Texture files: finding them, naming them, and re-encoding those that a target cannot take.

use std::borrow::Cow;
use std::path::Path;

use image::ImageFormat;
use rustc_hash::FxHashMap;

use crate::files::{FileName, Identity, Output, Source};
use crate::scene::picture::{Kind, format_of};
pub(crate) use crate::scene::picture::{decode, encode_png};
use crate::scene::{Scene, Texture};
use crate::{Error, Result, Warnings, limits};

/// Loads the pictures that a file refers to into its scene, each once.
#[derive(Debug, Default)]
pub(crate) struct Pictures {
    by_name: FxHashMap<String, Option<usize>>,
    by_file: FxHashMap<Identity, Result<usize>>,
    bytes: usize,
}

impl Pictures {
    /// The index of the texture that `source` calls `name`. A missing one is a warning.
    pub(crate) fn load(
        &mut self,
        source: &Source,
        name: &str,
        scene: &mut Scene,
        warnings: &mut Warnings,
    ) -> Option<usize> {
        if let Some(&known) = self.by_name.get(name) {
            return known;
        }
        let index = match self.add(source, name, scene) {
            Ok(index) => Some(index),
            Err(why) => {
                warnings.push_missing_picture(name, &why);
                None
            }
        };
        self.by_name.insert(name.to_owned(), index);
        index
    }

    fn add(&mut self, source: &Source, name: &str, scene: &mut Scene) -> Result<usize> {
        limits::DECODED_BYTES.check(self.bytes)?;
        let file = find(source, name)?;
        let identity = file.identity();
        if let Some(known) = self.by_file.get(&identity) {
            return known.clone();
        }
        let index = texture(name, Some(&file)).map(|texture| {
            self.bytes += texture.bytes.len();
            scene.textures.push(texture);
            scene.textures.len() - 1
        });
        self.by_file.insert(identity, index.clone());
        index
    }
}

/// The file that `source` calls `name`, which may or may not be a picture.
pub(crate) fn find(source: &Source, name: &str) -> Result<Source> {
    source.picture(name)?.ok_or_else(not_found)
}

fn not_found() -> Error {
    Error::invalid("it was not found beside the file").hint("if you have it, put it there")
}

/// Only pictures are taken, so that a scene cannot carry off any other file that it names. One
/// from outside the scene's folder must decode to its last pixel, and so must one that may be text.
pub(crate) fn texture(name: &str, file: Option<&Source>) -> Result<Texture> {
    let file = file.ok_or_else(not_found)?;
    let texture = Texture::new(name, file.bytes());
    if Kind::of(&texture).is_none() {
        return Err(Error::unsupported("it is no kind of picture that is known"));
    }
    let may_be_text = !texture.bytes.contains(&0);
    if may_be_text || !file.is_own() {
        decode(&texture, 0)?;
    }
    Ok(texture)
}

/// Adds the texture's file to `output`, and returns the name to refer to it by.
pub(crate) fn add_to(output: &mut Output, texture: &Texture) -> String {
    let extension = Kind::of(texture).map_or("bin", Kind::extension);
    output.add_referenced(&stem(texture), extension, &*texture.bytes)
}

/// The texture's name without folders or extension.
pub(crate) fn stem(texture: &Texture) -> String {
    let leaf = FileName::leaf_of(&texture.name);
    FileName::text(&FileName::of(Path::new(leaf)).stem)
}

/// The picture as PNG or JPEG, with its media type.
pub(crate) fn as_png_or_jpeg(texture: &Texture) -> Result<(Cow<'_, [u8]>, &'static str)> {
    match format_of(texture) {
        Some(format @ (ImageFormat::Png | ImageFormat::Jpeg)) => {
            Ok((Cow::Borrowed(&texture.bytes), format.to_mime_type()))
        }
        _ => Ok((Cow::Owned(encode_png(&decode(texture, 0)?)?), "image/png")),
    }
}
