//! One picture made from a texture, its base colour and a transparency map.
//!
//! In the scene a picture can only multiply a colour. Anim8or's other ways of joining the two are
//! therefore worked out here, pixel by pixel.

use glam::{FloatExt, Vec3, Vec4};
use image::{Rgba, RgbaImage};

use crate::formats::anim8or::assumptions;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Blend {
    /// The texture replaces the base colour.
    Decal,
    /// It multiplies it.
    Darken,
    /// It is added to it.
    Lighten,
}

/// A texture over a base colour.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Layer {
    pub(super) picture: usize,
    pub(super) base: [u8; 3],
    pub(super) blend: Blend,
    /// Whether the base colour shows where the texture is clear.
    pub(super) uses_alpha: bool,
    pub(super) percent: u8,
}

/// A transparency map.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Mask {
    pub(super) picture: usize,
    pub(super) percent: u8,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Painting {
    pub(super) layer: Option<Layer>,
    pub(super) mask: Option<Mask>,
}

pub(super) fn has_clear_pixels(picture: &RgbaImage) -> bool {
    picture.pixels().any(|pixel| pixel[3] < u8::MAX)
}

fn shares(pixel: Rgba<u8>) -> Vec4 {
    Vec4::from(pixel.0.map(f32::from)) / 255.0
}

fn level(share: f32) -> u8 {
    (share * 255.0).round() as u8
}

impl Layer {
    /// Whether the scene can show it without a new picture.
    pub(super) fn is_plain(self) -> bool {
        self.blend != Blend::Lighten && self.percent == 100 && !self.uses_alpha
    }

    /// Turns the texture into the colours that the surface shows.
    pub(super) fn apply(self, picture: &mut RgbaImage) {
        let base = Vec3::from(self.base.map(f32::from)) / 255.0;
        for pixel in picture.pixels_mut() {
            let texel = shares(*pixel);
            let blended = match self.blend {
                Blend::Decal => texel.truncate(),
                Blend::Darken => texel.truncate() * base,
                Blend::Lighten => (texel.truncate() + base).min(Vec3::ONE),
            };
            let cover = if self.uses_alpha { texel.w } else { 1.0 };
            let shown = base.lerp(blended, cover * f32::from(self.percent) / 100.0);
            let alpha = if self.uses_alpha { u8::MAX } else { pixel[3] };
            *pixel = Rgba([level(shown.x), level(shown.y), level(shown.z), alpha]);
        }
    }
}

impl Mask {
    /// `colours` with the opacity that `map` gives, at the larger size of the two.
    pub(super) fn apply(self, colours: &RgbaImage, map: &RgbaImage) -> RgbaImage {
        let uses_alpha = has_clear_pixels(map);
        let (width, height) = larger_size(colours, map);
        let nearest = |picture: &RgbaImage, x: u32, y: u32| {
            let x = u64::from(x) * u64::from(picture.width()) / u64::from(width);
            let y = u64::from(y) * u64::from(picture.height()) / u64::from(height);
            picture.get_pixel_checked(x as u32, y as u32).copied().unwrap_or(Rgba([u8::MAX; 4]))
        };
        RgbaImage::from_fn(width, height, |x, y| {
            let opacity = assumptions::opacity(shares(nearest(map, x, y)), uses_alpha);
            let mut pixel = nearest(colours, x, y);
            pixel[3] = level(FloatExt::lerp(1.0, opacity, f32::from(self.percent) / 100.0));
            pixel
        })
    }
}

pub(super) fn larger_size(a: &RgbaImage, b: &RgbaImage) -> (u32, u32) {
    (a.width().max(b.width()), a.height().max(b.height()))
}
