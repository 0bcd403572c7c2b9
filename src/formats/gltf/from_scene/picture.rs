//! Textures: the scene's pictures in the forms that glTF takes, with their samplers.

use std::borrow::Cow;

use glam::Vec3;
use gltf::json::image::MimeType;
use gltf::json::texture::{Sampler, WrappingMode};
use gltf::json::validation::Checked::Valid;
use gltf::json::{self, Index};
use image::{GrayImage, Rgba, RgbaImage, imageops};
use rustc_hash::FxHashMap;

use super::document::{Document, name};
use crate::scene::picture;
use crate::scene::picture_files;
use crate::scene::{Texture, Wrap};
use crate::{Result, Warnings};

/// Assumed: white stands this far above black in a bump map, as a share of the picture's side.
const BUMP_HEIGHT: f32 = 0.02;

/// What is made of a picture.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Form {
    Unchanged,
    /// Without transparency, which a blended material would not be able to ignore.
    Opaque,
    /// The normals of the surface whose heights it shows.
    Normals,
}

/// Writes each image, sampler and texture once, when a material first needs it.
pub(super) struct Textures<'a> {
    pictures: &'a [Texture],
    /// `None` for a picture that could not be written.
    images: FxHashMap<(usize, Form), Option<Index<json::Image>>>,
    samplers: FxHashMap<[Wrap; 2], Index<Sampler>>,
    textures: FxHashMap<(Index<json::Image>, [Wrap; 2]), Index<json::Texture>>,
}

impl<'a> Textures<'a> {
    pub(super) fn new(pictures: &'a [Texture]) -> Self {
        Self {
            pictures,
            images: FxHashMap::default(),
            samplers: FxHashMap::default(),
            textures: FxHashMap::default(),
        }
    }

    /// The texture that shows the scene's picture `number`. A damaged one is a warning.
    pub(super) fn get(
        &mut self,
        document: &mut Document,
        number: usize,
        form: Form,
        wrap: [Wrap; 2],
        warnings: &mut Warnings,
    ) -> Option<Index<json::Texture>> {
        let source = self.image(document, number, form, warnings)?;
        if let Some(&known) = self.textures.get(&(source, wrap)) {
            return Some(known);
        }
        let sampler = self.sampler(document, wrap);
        let texture = json::Texture { name: None, sampler, source, extensions: None, extras: None };
        let index = document.root.push(texture);
        self.textures.insert((source, wrap), index);
        Some(index)
    }

    fn image(
        &mut self,
        document: &mut Document,
        number: usize,
        form: Form,
        warnings: &mut Warnings,
    ) -> Option<Index<json::Image>> {
        if let Some(&known) = self.images.get(&(number, form)) {
            return known;
        }
        let texture = &self.pictures[number];
        let image = match encode(texture, form) {
            Ok(Some(file)) => Some(add_image(document, texture, &file)),
            Ok(None) => self.image(document, number, Form::Unchanged, warnings),
            Err(why) => {
                warnings.warn_of_picture(&texture.name, &why);
                None
            }
        };
        self.images.insert((number, form), image);
        image
    }

    /// A texture without a sampler repeats.
    fn sampler(&mut self, document: &mut Document, wrap: [Wrap; 2]) -> Option<Index<Sampler>> {
        if wrap == [Wrap::Repeat; 2] {
            return None;
        }
        let [wrap_s, wrap_t] = wrap.map(|wrap| match wrap {
            Wrap::Repeat => Valid(WrappingMode::Repeat),
            Wrap::Clamp => Valid(WrappingMode::ClampToEdge),
            Wrap::Mirror => Valid(WrappingMode::MirroredRepeat),
        });
        let sampler = Sampler { wrap_s, wrap_t, ..Sampler::default() };
        Some(*self.samplers.entry(wrap).or_insert_with(|| document.root.push(sampler)))
    }
}

struct ImageFile<'a> {
    bytes: Cow<'a, [u8]>,
    media_type: &'static str,
}

/// `None` if the unchanged picture already has that form.
fn encode(texture: &Texture, form: Form) -> Result<Option<ImageFile<'_>>> {
    let pixels = match form {
        Form::Unchanged => {
            let (bytes, media_type) = picture_files::as_png_or_jpeg(texture)?;
            return Ok(Some(ImageFile { bytes, media_type }));
        }
        Form::Opaque => {
            let mut pixels = picture::decode(texture)?;
            if pixels.pixels().all(|pixel| pixel[3] == u8::MAX) {
                return Ok(None);
            }
            for pixel in pixels.pixels_mut() {
                pixel[3] = u8::MAX;
            }
            pixels
        }
        Form::Normals => normal_map(&imageops::grayscale(&picture::decode(texture)?)),
    };
    Ok(Some(ImageFile { bytes: picture::encode_png(&pixels)?.into(), media_type: "image/png" }))
}

/// In glTF's normal maps, red points to the right of the picture and green to its top.
fn normal_map(heights: &GrayImage) -> RgbaImage {
    let (width, rows) = heights.dimensions();
    let height = |x: u32, y: u32| f32::from(heights.get_pixel(x % width, y % rows)[0]) / 255.0;
    RgbaImage::from_fn(width, rows, |x, y| {
        // Each slope is taken across two texels, and is per side of the picture.
        let rightwards = (height(x + 1, y) - height(x + width - 1, y)) * width as f32 / 2.0;
        let upwards = (height(x, y + rows - 1) - height(x, y + 1)) * rows as f32 / 2.0;
        let normal = Vec3::new(-rightwards * BUMP_HEIGHT, -upwards * BUMP_HEIGHT, 1.0).normalize();
        let bytes = ((normal + 1.0) * 127.5).round();
        Rgba([bytes.x as u8, bytes.y as u8, bytes.z as u8, u8::MAX])
    })
}

fn add_image(document: &mut Document, from: &Texture, file: &ImageFile<'_>) -> Index<json::Image> {
    let view = document.add_view(None, |buffer| buffer.extend_from_slice(&file.bytes));
    document.root.push(json::Image {
        buffer_view: Some(view),
        mime_type: Some(MimeType(file.media_type.to_owned())),
        name: name(&picture_files::stem(from)),
        uri: None,
        extensions: None,
        extras: None,
    })
}
