//! Decoded pictures, and their colour at a texture coordinate.

use glam::{DVec4, Vec2, Vec4};
use image::RgbaImage;

use super::picture::{self, MOST_PIXELS_HELD};
use super::{Scene, Wrap};
use crate::limits::DECODED_PIXELS;
use crate::{ErrorKind, Result, Warning, WarningKind, Warnings};

/// A picture with at least one texel.
pub(crate) struct Texels {
    image: RgbaImage,
    has_alpha: bool,
}

/// The scene's pictures whose indexes are `wanted`, with `None` for the others. A damaged one is
/// `None` too, and a warning says that it is `left_out`.
pub(crate) fn decode_pictures(
    scene: &Scene,
    mut wanted: Vec<usize>,
    left_out: &str,
    warnings: &mut Warnings,
) -> Result<Vec<Option<Texels>>> {
    wanted.sort_unstable();
    wanted.dedup();
    let pixels = wanted.iter().map(|&index| picture::pixel_count(&scene.textures[index]));
    DECODED_PIXELS
        .check(pixels.fold(0, u64::saturating_add))
        .map_err(|error| error.better_hint("save its pictures at a smaller size"))?;
    let mut pictures = Vec::new();
    pictures.resize_with(scene.textures.len(), || None);
    for &index in &wanted {
        let (texture, name) = (&scene.textures[index], &scene.textures[index].name);
        match picture::decode_within(texture, MOST_PIXELS_HELD / wanted.len() as u64) {
            Ok(image) if image.is_empty() => {}
            Ok(image) => pictures[index] = Some(Texels::new(image)),
            Err(why) if why.kind() == ErrorKind::Refused => {
                return Err(why.field(format_args!("texture '{name}'")));
            }
            Err(why) => {
                let what = format_args!("texture '{name}' is {left_out}");
                warnings.add(Warning::because(WarningKind::MissingPicture, what, &why));
            }
        }
    }
    Ok(pictures)
}

impl Texels {
    fn new(image: RgbaImage) -> Self {
        Self { has_alpha: image.pixels().any(|texel| texel[3] < u8::MAX), image }
    }

    /// Its width and height.
    pub(crate) fn size(&self) -> Vec2 {
        Vec2::new(self.image.width() as f32, self.image.height() as f32)
    }

    /// Red, green, blue and alpha of the texel at `uv`. Texels are not blended, so that the
    /// colours of a palette stay exact.
    #[inline]
    pub(crate) fn at(&self, uv: Vec2, wrap: [Wrap; 2]) -> Vec4 {
        let (width, height) = self.image.dimensions();
        let column = texel_number(uv.x, width, wrap[0]);
        // Rows run down from the top, and V runs up.
        let row = texel_number(1.0 - uv.y, height, wrap[1]);
        Vec4::from(self.image.get_pixel(column, row).0.map(f32::from)) / 255.0
    }

    /// The mean of all texels that are not wholly transparent, or of all if there are no others.
    pub(crate) fn mean(&self) -> Vec4 {
        let is_blank = self.image.pixels().all(|texel| texel[3] == 0);
        let mut sum = DVec4::ZERO;
        let mut count = 0.0;
        for texel in self.image.pixels() {
            if is_blank || texel[3] > 0 {
                sum += DVec4::from(texel.0.map(f64::from));
                count += 1.0;
            }
        }
        (sum / count / 255.0).as_vec4()
    }

    /// Whether any texel can be seen through.
    pub(crate) fn has_alpha(&self) -> bool {
        self.has_alpha
    }
}

/// Which of `count` texels lies at `place`, where the picture runs from 0 to 1.
#[inline]
fn texel_number(place: f32, count: u32, wrap: Wrap) -> u32 {
    let inside = match wrap {
        _ if (0.0..1.0).contains(&place) => place,
        Wrap::Repeat => place - place.floor(),
        Wrap::Clamp => place.clamp(0.0, 1.0),
        Wrap::Mirror => 1.0 - (place.rem_euclid(2.0) - 1.0).abs(),
    };
    ((inside * count as f32) as u32).min(count - 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_wrap_finds_its_own_texel_beyond_the_edges() {
        let texels = |wrap| [-0.1, 0.3, 1.1, 2.3].map(|place| texel_number(place, 4, wrap));
        assert_eq!(texels(Wrap::Repeat), [3, 1, 0, 1]);
        assert_eq!(texels(Wrap::Clamp), [0, 1, 3, 3]);
        assert_eq!(texels(Wrap::Mirror), [0, 1, 3, 1]);
    }
}
