//! A texture's pixels.

use std::io::Cursor;

use image::{
    ColorType, DynamicImage, ImageDecoder, ImageFormat, ImageReader, ImageResult, RgbaImage,
};
use image_extras::sgi::SgiDecoder;

use super::Texture;
use crate::{Error, Result, limits};

const SGI_MAGIC: &[u8] = b"\x01\xda";

/// A kind of picture file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Common(ImageFormat),
    /// The `.rgb` files of Silicon Graphics machines.
    Sgi,
}

impl Kind {
    /// The kind of picture that the texture's header shows it to be. The first letters alone are
    /// not enough, since a text may start with "BM" too.
    pub(crate) fn of(texture: &Texture) -> Option<Self> {
        let claimed = Self::claimed_by(texture)?;
        claimed.decoder(&texture.bytes).ok()?;
        Some(claimed)
    }

    fn claimed_by(texture: &Texture) -> Option<Self> {
        if texture.bytes.starts_with(SGI_MAGIC) {
            return Some(Self::Sgi);
        }
        if let Ok(format) = image::guess_format(&texture.bytes)
            && format.reading_enabled()
        {
            return Some(Self::Common(format));
        }
        // TGA has no magic number.
        let is_called_tga = texture.name.to_lowercase().ends_with(".tga");
        if is_called_tga { Some(Self::Common(ImageFormat::Tga)) } else { None }
    }

    pub(crate) fn extension(self) -> &'static str {
        match self {
            Self::Common(format) => format.extensions_str().first().unwrap_or(&"bin"),
            Self::Sgi => "rgb",
        }
    }

    /// The channels that the header of a file of this kind states.
    pub(crate) fn channels(self, bytes: &[u8]) -> Option<ColorType> {
        Some(self.decoder(bytes).ok()?.color_type())
    }

    fn decoder(self, bytes: &[u8]) -> ImageResult<Box<dyn ImageDecoder + '_>> {
        let bytes = Cursor::new(bytes);
        Ok(match self {
            Self::Common(format) => {
                Box::new(ImageReader::with_format(bytes, format).into_decoder()?)
            }
            Self::Sgi => Box::new(SgiDecoder::new(bytes)?),
        })
    }
}

/// `held` bytes of other pictures count towards the limit too.
pub(crate) fn decode(texture: &Texture, held: u64) -> Result<RgbaImage> {
    let kind =
        Kind::claimed_by(texture).ok_or_else(|| Error::unsupported("it is not a picture"))?;
    let failed = |cause| Error::invalid(format!("its picture cannot be decoded: {cause}"));
    let decoder = kind.decoder(&texture.bytes).map_err(failed)?;
    let (width, height) = decoder.dimensions();
    let pixels = u64::from(width) * u64::from(height);
    // Four bytes a pixel for the result, and up to eight for the decoder's own copy.
    limits::DECODED_BYTES.check(pixels.saturating_mul(12).saturating_add(held))?;
    Ok(DynamicImage::from_decoder(decoder).map_err(failed)?.into_rgba8())
}

pub(crate) fn encode_png(picture: &RgbaImage) -> Result<Vec<u8>> {
    let mut png = Cursor::new(Vec::new());
    let written = picture.write_to(&mut png, ImageFormat::Png);
    written.map_err(|cause| Error::invalid(format!("the picture cannot be encoded: {cause}")))?;
    Ok(png.into_inner())
}

/// The texture's format, if it is a picture of a common kind.
pub(crate) fn format_of(texture: &Texture) -> Option<ImageFormat> {
    match Kind::of(texture)? {
        Kind::Common(format) => Some(format),
        Kind::Sgi => None,
    }
}
