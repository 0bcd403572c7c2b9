//! What both versions need for materials: pictures that are written out in the text, what the
//! channels of any picture mean, and telling equal materials.

use glam::Vec3;
use image::{ImageFormat, RgbaImage};

use crate::scene::picture::{self, channels, format_of};
use crate::scene::{Alpha, Material, Scene, Texture, Wrap};
use crate::{Error, Result};

/// One of the scene's textures.
#[derive(Clone, Copy)]
pub(super) struct Picture {
    pub(super) texture: usize,
    /// In VRML97 a grey picture shades the material's colour, and any other takes its place.
    pub(super) is_grey: bool,
    pub(super) alpha: Alpha,
}

impl Picture {
    /// Reads from the file's header which channels it has.
    pub(super) fn of_file(texture: usize, scene: &Scene) -> Self {
        let mut picture = Self { texture, is_grey: false, alpha: Alpha::Ignored };
        let file = &scene.textures[texture];
        let Some(channels) = channels(file) else { return picture };
        picture.is_grey = !channels.has_color();
        if format_of(file) == Some(ImageFormat::Gif) {
            // Any GIF decodes with alpha, and its pixels are either there or not.
            if picture::has_clear_pixels(file) {
                picture.alpha = Alpha::Cut(0.5);
            }
        } else if channels.has_alpha() {
            picture.alpha = Alpha::Blend;
        }
        picture
    }
}

/// Adds an `image` field to the scene as a PNG file, unless it is empty. The field holds the width,
/// the height, the number of channels, and an integer for each pixel, from the bottom row up.
pub(super) fn add_inline(name: &str, image: &[i32], scene: &mut Scene) -> Result<Option<Picture>> {
    let &[width, height, channels, ref pixels @ ..] = image else { return Ok(None) };
    if width <= 0 || height <= 0 {
        return Ok(None);
    }
    let (width, height) = (width.unsigned_abs(), height.unsigned_abs());
    if u64::from(width) * u64::from(height) != pixels.len() as u64 || !(1..=4).contains(&channels) {
        return Err(Error::invalid(format!(
            "expected {width} x {height} pixels of 1 to 4 channels"
        )));
    }
    let picture = RgbaImage::from_fn(width, height, |x, y| {
        let at = (height - 1 - y) as usize * width as usize + x as usize;
        image::Rgba(match (channels, pixels[at].to_be_bytes()) {
            (1, [.., grey]) => [grey, grey, grey, 255],
            (2, [.., grey, alpha]) => [grey, grey, grey, alpha],
            (3, [_, red, green, blue]) => [red, green, blue, 255],
            (_, all) => all,
        })
    });
    let name = if name.is_empty() { "texture" } else { name };
    scene.textures.push(Texture::new(format!("{name}.png"), picture::encode_png(&picture)?));
    Ok(Some(Picture {
        texture: scene.textures.len() - 1,
        is_grey: channels <= 2,
        alpha: if matches!(channels, 2 | 4) { Alpha::Blend } else { Alpha::Ignored },
    }))
}

/// All that VRML can set in a material, in a form that can be hashed. Exporters repeat a material
/// for every shape.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Likeness {
    name: String,
    numbers: [[u32; 3]; 5],
    texture: Option<usize>,
    wrap: [Wrap; 2],
    double_sided: bool,
    unlit: bool,
}

impl Likeness {
    pub(super) fn of(material: &Material) -> Self {
        let Material { colour, ambient, specular, emissive, opacity, shininess, .. } = *material;
        let numbers = [colour, ambient, specular, emissive, Vec3::new(opacity, shininess, 0.0)];
        Self {
            name: material.name.clone(),
            numbers: numbers.map(|vector| vector.to_array().map(f32::to_bits)),
            texture: material.texture,
            wrap: material.wrap,
            double_sided: material.double_sided,
            unlit: material.unlit,
        }
    }
}
