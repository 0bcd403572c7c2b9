//! A texture's pixels.

use std::io::Cursor;

use image::{ImageFormat, ImageReader, RgbaImage};

use super::Texture;
use crate::{Error, Result, limits};

pub(crate) fn format_of(texture: &Texture) -> Option<ImageFormat> {
    // TGA has no magic number.
    let reads_as_tga = || {
        ImageReader::with_format(Cursor::new(&texture.bytes), ImageFormat::Tga)
            .into_dimensions()
            .is_ok()
    };
    let is_tga = || texture.name.to_lowercase().ends_with(".tga") && reads_as_tga();
    image::guess_format(&texture.bytes).ok().or_else(|| is_tga().then_some(ImageFormat::Tga))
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
