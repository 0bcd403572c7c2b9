//! The pictures of a project: loading each once, and giving the scene those that it uses.
//!
//! In the scene a picture can only multiply a colour. Anim8or's other ways of joining a texture,
//! its base colour and a transparency map are therefore worked out here, pixel by pixel.

use glam::{FloatExt, Vec3, Vec4};
use image::{Rgba, RgbaImage};
use rustc_hash::FxHashMap;

use crate::files::Source;
use crate::formats::anim8or::assumptions;
use crate::formats::anim8or::project::{self, Project};
use crate::limits::Limit;
use crate::scene::picture_files::Pictures;
use crate::scene::{Scene, Texture, picture, picture_files};
use crate::{Result, Warning, WarningKind, Warnings};

/// Each material may blend one large picture with a colour of its own.
const REPAINTED_PIXELS: Limit = Limit::new(64 << 20, "pixels of blended or inverted pictures");

/// A picture of the scene, and how a material is to use it.
#[derive(Clone, Copy)]
pub(super) struct Painted {
    /// An index into the scene's textures.
    pub(super) texture: usize,
    /// Whether it replaces the base colour. If not, it multiplies it.
    pub(super) includes_colour: bool,
    /// Whether its alpha channel holds a transparency map.
    pub(super) is_masked: bool,
}

pub(super) struct Textures<'a> {
    source: &'a Source,
    defined: FxHashMap<&'a str, &'a project::Texture>,
    files: Pictures,
    /// Holds the pictures as they were loaded, some of which serve only to make others.
    loaded: Scene,
    /// The loaded picture of each texture's name.
    by_name: FxHashMap<String, Option<usize>>,
    /// The upside-down copy of a loaded picture.
    inverted: FxHashMap<usize, usize>,
    /// The scene's textures, and the numbers among them of loaded pictures and of paintings.
    used: Vec<Texture>,
    used_as_they_are: FxHashMap<usize, usize>,
    paintings: FxHashMap<Painting, Option<Painted>>,
    pixels: u64,
}

impl<'a> Textures<'a> {
    pub(super) fn new(project: &'a Project, source: &'a Source) -> Self {
        Self {
            source,
            defined: project.textures.iter().rev().map(|one| (&*one.name, one)).collect(),
            files: Pictures::default(),
            loaded: Scene::default(),
            by_name: FxHashMap::default(),
            inverted: FxHashMap::default(),
            used: Vec::new(),
            used_as_they_are: FxHashMap::default(),
            paintings: FxHashMap::default(),
            pixels: 0,
        }
    }

    pub(super) fn into_used(self) -> Vec<Texture> {
        self.used
    }

    /// The number of the picture of the texture called `name`. A missing one is a warning.
    pub(super) fn load(&mut self, name: &str, warnings: &mut Warnings) -> Option<usize> {
        if let Some(&known) = self.by_name.get(name) {
            return known;
        }
        let picture = self.load_anew(name, warnings);
        self.by_name.insert(name.to_owned(), picture);
        picture
    }

    fn load_anew(&mut self, name: &str, warnings: &mut Warnings) -> Option<usize> {
        let Some(&stored) = self.defined.get(name).filter(|stored| !stored.files.is_empty()) else {
            let problem = format!("texture '{name}' left out: no file is given for it");
            warnings.warn(WarningKind::MissingPicture, problem);
            return None;
        };
        if stored.cube_map {
            let problem = format!("texture '{name}' is a cube map: only its first side is used");
            warnings.warn(WarningKind::Colour, problem);
        }
        let picture = self.files.load(self.source, &stored.files[0], &mut self.loaded, warnings)?;
        if stored.invert && self.loaded.textures[picture].outside.is_none() {
            match self.invert(picture) {
                Ok(inverted) => return Some(inverted),
                Err(why) => {
                    let what = format!("texture '{name}' is not inverted");
                    warnings.add(Warning::because(WarningKind::Colour, what, &why));
                }
            }
        }
        Some(picture)
    }

    fn invert(&mut self, picture: usize) -> Result<usize> {
        if let Some(&known) = self.inverted.get(&picture) {
            return Ok(known);
        }
        let mut pixels = self.decode(picture)?;
        image::imageops::flip_vertical_in_place(&mut pixels);
        let number = self.loaded.textures.len();
        self.loaded.textures.push(self.encode(&pixels, picture)?);
        self.inverted.insert(picture, number);
        Ok(number)
    }

    /// Gives the scene a loaded picture, and returns its number there.
    pub(super) fn use_as_it_is(&mut self, picture: usize) -> usize {
        let number = *self.used_as_they_are.entry(picture).or_insert(self.used.len());
        if number == self.used.len() {
            self.used.push(self.loaded.textures[picture].clone());
        }
        number
    }

    /// Gives the scene a picture that looks like `painting`, if that has any.
    pub(super) fn paint(&mut self, painting: Painting, warnings: &mut Warnings) -> Option<Painted> {
        if let Some(&known) = self.paintings.get(&painting) {
            return known;
        }
        let painted = match self.compose(painting) {
            Ok(Some(composed)) => Some(composed),
            Ok(None) => self.uncomposed(painting),
            Err(why) => {
                let what = "a texture's blending or transparency map was not applied";
                warnings.add(Warning::because(WarningKind::Colour, what, &why));
                self.uncomposed(painting)
            }
        };
        self.paintings.insert(painting, painted);
        painted
    }

    fn uncomposed(&mut self, painting: Painting) -> Option<Painted> {
        let layer = painting.layer?;
        let texture = self.use_as_it_is(layer.picture);
        Some(Painted { texture, includes_colour: layer.blend != Blend::Darken, is_masked: false })
    }

    /// A new picture, unless the file's own will do.
    fn compose(&mut self, Painting { layer, mask }: Painting) -> Result<Option<Painted>> {
        for picture in [layer.map(|layer| layer.picture), mask.map(|mask| mask.picture)] {
            // A placeholder stands for all that would be made from it.
            if let Some(picture) = picture
                && self.loaded.textures[picture].outside.is_some()
            {
                let texture = self.use_as_it_is(picture);
                return Ok(Some(Painted { texture, includes_colour: false, is_masked: false }));
            }
        }
        let (mut pixels, original) = match (layer, mask) {
            (None, None) => return Ok(None),
            (Some(layer), None) if layer.is_plain() => return Ok(None),
            (Some(layer), _) => (self.decode(layer.picture)?, layer.picture),
            (None, Some(mask)) => (RgbaImage::from_pixel(1, 1, Rgba([u8::MAX; 4])), mask.picture),
        };
        if let Some(mut layer) = layer {
            layer.uses_alpha &= has_clear_pixels(&pixels);
            if layer.is_plain() && mask.is_none() {
                return Ok(None);
            }
            layer.apply(&mut pixels);
        }
        if let Some(mask) = mask {
            let map = self.decode(mask.picture)?;
            self.spend(larger_size(&pixels, &map))?;
            pixels = mask.apply(&pixels, &map);
        }
        self.used.push(self.encode(&pixels, original)?);
        let texture = self.used.len() - 1;
        Ok(Some(Painted { texture, includes_colour: layer.is_some(), is_masked: mask.is_some() }))
    }

    fn decode(&mut self, picture: usize) -> Result<RgbaImage> {
        REPAINTED_PIXELS.check(self.pixels)?;
        let pixels = picture::decode(&self.loaded.textures[picture])?;
        self.spend(pixels.dimensions())?;
        Ok(pixels)
    }

    fn spend(&mut self, (width, height): (u32, u32)) -> Result<()> {
        self.pixels = self.pixels.saturating_add(u64::from(width) * u64::from(height));
        REPAINTED_PIXELS.check(self.pixels)
    }

    /// `pixels` as a PNG file that is named after the loaded picture `original`.
    fn encode(&self, pixels: &RgbaImage, original: usize) -> Result<Texture> {
        let name = picture_files::stem(&self.loaded.textures[original]) + ".png";
        Ok(Texture::new(name, picture::encode_png(pixels)?))
    }
}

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

fn has_clear_pixels(picture: &RgbaImage) -> bool {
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
    fn is_plain(self) -> bool {
        self.blend != Blend::Lighten && self.percent == 100 && !self.uses_alpha
    }

    /// Turns the texture into the colours that the surface shows.
    fn apply(self, picture: &mut RgbaImage) {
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
    fn apply(self, colours: &RgbaImage, map: &RgbaImage) -> RgbaImage {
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

fn larger_size(a: &RgbaImage, b: &RgbaImage) -> (u32, u32) {
    (a.width().max(b.width()), a.height().max(b.height()))
}
