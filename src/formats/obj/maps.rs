//! The pictures of materials, where they are not used just as they are.

use image::imageops::{self, FilterType};
use image::{Pixel, Rgba, RgbaImage};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Result;
use crate::limits::DECODED_BYTES;
use crate::scene::picture;
use crate::scene::picture::decode_within;
use crate::scene::picture_files;
use crate::scene::{Scene, Texture};

/// Looks into each picture, or pair of pictures, only once.
#[derive(Default)]
pub(super) struct Maps {
    shows_normals: FxHashMap<usize, bool>,
    merged: FxHashMap<(Option<usize>, usize), usize>,
    decoded: FxHashSet<usize>,
    /// What was decoded more than once, which the size of the files does not justify.
    repeated_bytes: u64,
}

impl Maps {
    /// Whether a bump map shows normals instead of heights, as those that Blender writes do.
    /// Normals mostly point out of the surface, which makes the picture a pale blue.
    pub(super) fn is_normal_map(&mut self, texture: usize, scene: &Scene) -> bool {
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
    pub(super) fn with_opacity(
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
