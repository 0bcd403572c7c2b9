//! Texture files: finding them, naming them, and re-encoding those that a target cannot take.

use std::borrow::Cow;
use std::path::Path;

use image::ImageFormat;
use rustc_hash::FxHashMap;

use crate::files::{FileName, Identity, Output, Source, lies_outside};
use crate::scene::picture::{Kind, decode, format_of, to_png};
use crate::scene::{Scene, Texture};
use crate::{Error, Remedy, Result, Warnings, limits};

/// Loads the pictures that a file refers to into its scene, each once.
#[derive(Debug, Default)]
pub(crate) struct Pictures {
    by_name: FxHashMap<String, Option<usize>>,
    by_file: FxHashMap<Identity, Result<usize>>,
    bytes: usize,
    /// Whether the format has no room for long names.
    has_cut_names: bool,
}

impl Pictures {
    pub(crate) fn with_cut_names() -> Self {
        Self { has_cut_names: true, ..Self::default() }
    }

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
                warnings.warn_of_picture(name, &why);
                None
            }
        };
        self.by_name.insert(name.to_owned(), index);
        index
    }

    fn add(&mut self, source: &Source, name: &str, scene: &mut Scene) -> Result<usize> {
        limits::DECODED_BYTES.check(self.bytes)?;
        let file = find_maybe_cut(source, name, self.has_cut_names)?;
        let identity = file.identity();
        if let Some(known) = self.by_file.get(&identity) {
            return known.clone();
        }
        let index = texture_or_placeholder(name, &file).map(|texture| {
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
    find_maybe_cut(source, name, false)
}

fn find_maybe_cut(source: &Source, name: &str, may_be_cut: bool) -> Result<Source> {
    let mut file = source.picture(name)?;
    // A name in capitals has been through DOS, whatever format it is in now.
    if file.is_none() && (may_be_cut || !FileName::leaf_of(name).contains(char::is_lowercase)) {
        file = source.picture_by_cut_name(name)?;
    }
    file.ok_or_else(|| Error::invalid("it was not found beside the file").hint(Remedy::PutBeside))
}

/// The picture in `file`, which must be one that the scene may have.
pub(crate) fn texture(name: &str, file: &Source) -> Result<Texture> {
    let texture = texture_or_placeholder(name, file)?;
    match &texture.outside {
        Some(folder) => Err(lies_outside(name, &[folder])),
        None => Ok(texture),
    }
}

/// The picture in `file`, wherever that lies.
pub(crate) fn any_texture(name: &str, file: &Source) -> Result<Texture> {
    let texture = Texture::new(name, file.bytes());
    if Kind::of(&texture).is_none() {
        return Err(Error::unsupported("it is no kind of picture that is known"));
    }
    // A text can start as some pictures do.
    if !texture.bytes.contains(&0) {
        decode(&texture)?;
    }
    Ok(texture)
}

/// Only pictures are taken, so that a scene cannot carry off any other file that it names. One
/// that lies outside gives a placeholder, since it is not yet known whether anything needs it.
pub(crate) fn texture_or_placeholder(name: &str, file: &Source) -> Result<Texture> {
    let texture = any_texture(name, file)?;
    if file.is_own_picture() {
        return Ok(texture);
    }
    Ok(Texture { outside: Some(file.identity().folder().to_owned()), ..Texture::new(name, []) })
}

/// Adds the texture's file to `output`, and returns the name to refer to it by.
pub(crate) fn add_to(output: &mut Output, texture: &Texture) -> String {
    let extension = Kind::of(texture).map_or("bin", |kind| kind.extensions()[0]);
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
        _ => Ok((Cow::Owned(to_png(texture)?), "image/png")),
    }
}
