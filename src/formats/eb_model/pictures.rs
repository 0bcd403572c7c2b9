//! The picture files that a scene names, and what POV-Ray makes of them.

use image::{Rgba, RgbaImage};
use rustc_hash::FxHashMap;

use super::Document;
use super::csg::Slot;
use super::layout::ObjectFlags;
use super::picture_map::PictureMap;
use crate::files::Source;
use crate::scene::{Scene, Texture, picture, picture_files};
use crate::{Result, Warnings};

/// A height field does not say which kind its picture is, so these are tried in turn.
pub(super) const HEIGHT_FIELD_KINDS: [&str; 2] = ["GIF", "TGA"];

/// The name of every picture that `ebs`, the scene in `source`, refers to.
pub(super) fn names(ebs: &Document, source: &Source) -> Vec<String> {
    let mut names = Vec::new();
    let mut textures = Vec::new();
    for Slot { object, .. } in Slot::used(&ebs.objects) {
        textures.push(&object.texture);
        if object.is(ObjectFlags::HEIGHT_FIELD) {
            names.push(height_field_name(&object.height_field.text(), source));
        }
    }
    if let Some(stage) = ebs.trailer.stage() {
        textures.push(&stage.default_texture);
    }
    for texture in textures {
        let maps =
            [PictureMap::of_pigment(&texture.pigment), PictureMap::of_normal(&texture.normal)];
        for map in maps.into_iter().flatten() {
            names.push(map.file_name());
        }
    }
    names
}

/// With the first extension that a file beside `source` has, or else with the usual one.
fn height_field_name(stem: &str, source: &Source) -> String {
    let names = HEIGHT_FIELD_KINDS.map(|kind| format!("{stem}.{kind}"));
    let found = names.iter().find(|name| picture_files::find(source, name).is_ok());
    found.unwrap_or(&names[0]).clone()
}

/// Finds the pictures beside a scene, and reads each once.
pub(super) struct Pictures<'a> {
    source: &'a Source,
    loader: picture_files::Pictures,
    /// Holds the textures that were found. Not all of them belong in the scene that is read.
    found: Scene,
}

impl<'a> Pictures<'a> {
    pub(super) fn new(source: &'a Source) -> Self {
        Self { source, loader: picture_files::Pictures::default(), found: Scene::default() }
    }

    /// The number of the picture called `name`. If there is none, a warning says why.
    pub(super) fn find(&mut self, name: &str, warnings: &mut Warnings) -> Option<usize> {
        self.loader.load(self.source, name, &mut self.found, warnings)
    }

    pub(super) fn find_height_field(&mut self, stem: &str) -> Option<usize> {
        let mut names = HEIGHT_FIELD_KINDS.iter().map(|kind| format!("{stem}.{kind}"));
        names.find_map(|name| self.find(&name, &mut Warnings::new()))
    }

    pub(super) fn get(&self, number: usize) -> &Texture {
        &self.found.textures[number]
    }
}

/// The picture as POV-Ray reads it for heights: red is the high byte of each, and green the low.
///
/// For a picture with a palette POV-Ray takes the number of each colour, so those become greys.
pub(super) fn as_heights(texture: &Texture) -> Result<RgbaImage> {
    let mut pixels = picture::decode(texture)?;
    let Some(palette) = palette(&texture.bytes) else { return Ok(pixels) };
    let mut numbers = FxHashMap::default();
    for (number, colour) in (0..=u8::MAX).zip(palette) {
        numbers.entry(colour).or_insert(number);
    }
    for Rgba(pixel) in pixels.pixels_mut() {
        let number = numbers.get(&pixel[..3]).copied().unwrap_or(0);
        *pixel = [number, number, number, u8::MAX];
    }
    Ok(pixels)
}

pub(super) fn is_interlaced_gif(texture: &Texture) -> bool {
    GifImage::first_of(&texture.bytes).is_some_and(|image| image.is_interlaced)
}

/// Red, green and blue of each colour, for a GIF or a TGA that has a palette.
fn palette(file: &[u8]) -> Option<Vec<[u8; 3]>> {
    if let Some(image) = GifImage::first_of(file) {
        return Some(image.palette.to_vec());
    }
    // A TGA's header: the length of its text, "has a palette", its kind, and the palette's shape.
    let &[text, 1, 1 | 9, 0, 0, low, high, bits @ (24 | 32), ..] = file else { return None };
    let entries = file.get(18 + usize::from(text)..)?.chunks_exact(usize::from(bits / 8));
    let count = u16::from_le_bytes([low, high]).into();
    Some(entries.take(count).map(|bgr| [bgr[2], bgr[1], bgr[0]]).collect())
}

/// What the `image` crate does not tell of a GIF.
struct GifImage<'a> {
    palette: &'a [[u8; 3]],
    is_interlaced: bool,
}

impl<'a> GifImage<'a> {
    fn first_of(file: &'a [u8]) -> Option<Self> {
        const EXTENSION: u8 = 0x21;
        const IMAGE: u8 = 0x2c;
        const INTERLACED: u8 = 0x40;
        if !file.starts_with(b"GIF8") {
            return None;
        }
        // The file's header has 13 bytes, with its flags at offset 10.
        let (shared_palette, mut rest) = Self::split_palette(*file.get(10)?, file.get(13..)?)?;
        while let [EXTENSION, _label, blocks @ ..] = rest {
            rest = blocks;
            // Each block starts with its length, and an empty one ends the extension.
            loop {
                let (&length, after) = rest.split_first()?;
                rest = after.get(length.into()..)?;
                if length == 0 {
                    break;
                }
            }
        }
        let ([IMAGE, .., flags], rest) = rest.split_first_chunk::<10>()? else { return None };
        let (own_palette, _) = Self::split_palette(*flags, rest)?;
        let palette = if own_palette.is_empty() { shared_palette } else { own_palette };
        Some(Self { palette, is_interlaced: flags & INTERLACED != 0 })
    }

    /// The palette that `flags` announce at the start of `bytes`, and what follows it.
    fn split_palette(flags: u8, bytes: &'a [u8]) -> Option<(&'a [[u8; 3]], &'a [u8])> {
        const HAS_PALETTE: u8 = 0x80;
        const PALETTE_SIZE: u8 = 0x07;
        let colours = if flags & HAS_PALETTE == 0 { 0 } else { 2 << (flags & PALETTE_SIZE) };
        let (palette, rest) = bytes.split_at_checked(3 * colours)?;
        Some((palette.as_chunks().0, rest))
    }
}
