//! Texture files: finding them, naming them, and re-encoding those that a target cannot take.

use std::borrow::Cow;
use std::io::Cursor;
use std::path::{Path, PathBuf};

use raster::{ImageFormat, ImageReader, RgbaImage};
use rustc_hash::FxHashMap;

use super::{FileName, Output, Source};
use crate::scene::{Scene, Texture};
use crate::{Error, Result, Warnings, limits};

/// Loads the pictures that a file refers to into its scene, each once.
#[derive(Debug, Default)]
pub(crate) struct Pictures {
    by_name: FxHashMap<String, Option<usize>>,
    by_file: FxHashMap<PathBuf, usize>,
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
        let loaded = self
            .add(source, name, scene)
            .map_err(|why| warnings.push(format!("texture '{name}' left out: {why}")));
        self.by_name.insert(name.to_owned(), loaded.ok());
        loaded.ok()
    }

    fn add(&mut self, source: &Source, name: &str, scene: &mut Scene) -> Result<usize> {
        limits::DECODED_BYTES.check(self.bytes)?;
        let file = source.referenced(name)?;
        let path =
            file.as_ref().map(|file| file.path().canonicalize().unwrap_or(file.path().to_owned()));
        if let Some(&known) = path.as_ref().and_then(|path| self.by_file.get(path)) {
            return Ok(known);
        }
        let texture = texture(name, file.as_ref())?;
        self.bytes += texture.bytes.len();
        self.by_file.extend(path.map(|path| (path, scene.textures.len())));
        scene.textures.push(texture);
        Ok(scene.textures.len() - 1)
    }
}

/// Only pictures are taken, so that a scene cannot carry off any other file that it names.
pub(crate) fn texture(name: &str, file: Option<&Source>) -> Result<Texture> {
    let file = file.ok_or_else(|| Error::invalid("it was not found beside the file"))?;
    let texture = Texture::new(name, file.bytes());
    format_of(&texture)
        .ok_or_else(|| Error::unsupported("it is no kind of picture that is known"))?;
    Ok(texture)
}

fn format_of(texture: &Texture) -> Option<ImageFormat> {
    // TGA has no magic number.
    let reads_as_tga = || {
        ImageReader::with_format(Cursor::new(&texture.bytes), ImageFormat::Tga)
            .into_dimensions()
            .is_ok()
    };
    let is_tga = || texture.name.to_lowercase().ends_with(".tga") && reads_as_tga();
    raster::guess_format(&texture.bytes).ok().or_else(|| is_tga().then_some(ImageFormat::Tga))
}

/// Adds the texture's file to `output`, and returns the name to refer to it by.
pub(crate) fn add_to(output: &mut Output, texture: &Texture) -> String {
    let extension = format_of(texture).and_then(|format| format.extensions_str().first());
    output.add_referenced(&stem(texture), extension.unwrap_or(&"bin"), &*texture.bytes)
}

/// The texture's name without folders or extension.
pub(crate) fn stem(texture: &Texture) -> String {
    let leaf = texture.name.rsplit(['/', '\\', ':']).next().unwrap_or_default();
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

/// `held` bytes of other pictures count towards the limit too.
pub(crate) fn decode(texture: &Texture, held: u64) -> Result<RgbaImage> {
    let format = format_of(texture).ok_or_else(|| Error::unsupported("it is not a picture"))?;
    let reader = || ImageReader::with_format(Cursor::new(&texture.bytes), format);
    let failed = |cause| Error::invalid(format!("its picture cannot be decoded: {cause}"));
    let (width, height) = reader().into_dimensions().map_err(failed)?;
    // The decoder's own copy may be twice the size of the result.
    limits::DECODED_BYTES
        .check((u64::from(width) * u64::from(height)).saturating_mul(12).saturating_add(held))?;
    Ok(reader().decode().map_err(failed)?.into_rgba8())
}

pub(crate) fn encode_png(picture: &RgbaImage) -> Result<Vec<u8>> {
    let mut png = Cursor::new(Vec::new());
    let written = picture.write_to(&mut png, ImageFormat::Png);
    written.map_err(|cause| Error::invalid(format!("the picture cannot be encoded: {cause}")))?;
    Ok(png.into_inner())
}
