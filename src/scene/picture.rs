//! A texture's pixels.

use std::fmt::Display;
use std::io::Cursor;

use image::{
    ColorType, DynamicImage, GrayAlphaImage, GrayImage, ImageDecoder, ImageFormat, ImageReader,
    ImageResult, RgbImage, RgbaImage,
};
use image_extras::dds::DdsDecoder;
use image_extras::sgi::SgiDecoder;

use super::Texture;
use crate::files::lies_outside;
use crate::limits::{DECODED_BYTES, DECODED_PIXELS};
use crate::{Error, Result};

const SGI_MAGIC: &[u8] = b"\x01\xda";
const DDS_MAGIC: &[u8] = b"DDS ";
/// A picture of more pixels is made smaller as it is decoded.
pub(super) const MOST_PIXELS_HELD: u64 = 32 << 20;

/// A kind of picture file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Common(ImageFormat),
    /// The `.rgb` files of Silicon Graphics machines.
    Sgi,
    /// DirectX's textures.
    Dds,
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
        if texture.bytes.starts_with(DDS_MAGIC) {
            return Some(Self::Dds);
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

    /// The usual one comes first.
    pub(crate) fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Common(format) => format.extensions_str(),
            Self::Sgi => &["rgb", "rgba", "sgi", "bw"],
            Self::Dds => &["dds"],
        }
    }

    fn decoder(self, bytes: &[u8]) -> ImageResult<Box<dyn ImageDecoder + '_>> {
        let bytes = Cursor::new(bytes);
        Ok(match self {
            Self::Common(format) => {
                Box::new(ImageReader::with_format(bytes, format).into_decoder()?)
            }
            Self::Sgi => Box::new(SgiDecoder::new(bytes)?),
            Self::Dds => Box::new(DdsDecoder::new(bytes)?),
        })
    }
}

fn decoder_of(texture: &Texture) -> Result<Box<dyn ImageDecoder + '_>> {
    if let Some(folder) = &texture.outside {
        return Err(lies_outside(&texture.name, &[folder]));
    }
    let kind =
        Kind::claimed_by(texture).ok_or_else(|| Error::unsupported("it is not a picture"))?;
    kind.decoder(&texture.bytes).map_err(damaged)
}

fn damaged(cause: impl Display) -> Error {
    Error::invalid(format!("its picture cannot be decoded: {cause}"))
}

/// The channels that the picture's header states.
pub(crate) fn channels(texture: &Texture) -> Option<ColorType> {
    Some(decoder_of(texture).ok()?.color_type())
}

/// The width and height that the picture's header states.
pub(crate) fn dimensions(texture: &Texture) -> Option<(u32, u32)> {
    Some(decoder_of(texture).ok()?.dimensions())
}

pub(super) fn pixel_count(texture: &Texture) -> u64 {
    let (width, height) = dimensions(texture).unwrap_or_default();
    u64::from(width) * u64::from(height)
}

pub(crate) fn has_clear_pixels(texture: &Texture) -> bool {
    channels(texture).is_some_and(ColorType::has_alpha)
        && decode(texture).is_ok_and(|picture| picture.pixels().any(|pixel| pixel[3] < u8::MAX))
}

/// The picture's pixels, or fewer if it is very large.
pub(crate) fn decode(texture: &Texture) -> Result<RgbaImage> {
    decode_within(texture, MOST_PIXELS_HELD)
}

/// The picture, with its sides halved until it has no more than `most_pixels`.
pub(crate) fn decode_within(texture: &Texture, most_pixels: u64) -> Result<RgbaImage> {
    let decoder = decoder_of(texture)?;
    let (width, height) = decoder.dimensions();
    let pixels = u64::from(width) * u64::from(height);
    DECODED_PIXELS.check(pixels).map_err(too_large)?;
    let mut divisor = 1;
    while pixels / u64::from(divisor * divisor) > most_pixels.max(1) {
        divisor *= 2;
    }
    let mut smaller = None;
    if pixels > MOST_PIXELS_HELD {
        smaller = match format_of(texture) {
            Some(ImageFormat::Png) => shrink_png(&texture.bytes, divisor)?,
            Some(ImageFormat::Jpeg) => shrink_jpeg(&texture.bytes, divisor)?,
            _ => None,
        };
    }
    let picture = match smaller {
        Some(picture) => picture,
        None => decode_whole(decoder)?,
    };
    let (width, height) = (width.div_ceil(divisor), height.div_ceil(divisor));
    if picture.width() > width || picture.height() > height {
        return Ok(picture.thumbnail_exact(width, height).into_rgba8());
    }
    Ok(picture.into_rgba8())
}

fn too_large(error: Error) -> Error {
    error.better_hint("save the picture at no more than 8,192 pixels a side")
}

fn decode_whole(decoder: impl ImageDecoder) -> Result<DynamicImage> {
    DECODED_BYTES.check(decoder.total_bytes()).map_err(too_large)?;
    DynamicImage::from_decoder(decoder).map_err(damaged)
}

/// Shrinks a few rows at a time. `None` if the file is interlaced, and so does not give whole rows.
fn shrink_png(file: &[u8], divisor: u32) -> Result<Option<DynamicImage>> {
    use png::Transformations;

    let mut decoder = png::Decoder::new(Cursor::new(file));
    decoder.set_transformations(Transformations::ALPHA | Transformations::STRIP_16);
    let mut reader = decoder.read_info().map_err(damaged)?;
    if reader.info().interlaced {
        return Ok(None);
    }
    let (width, height) = reader.info().size();
    let is_grey = reader.output_color_type().0 == png::ColorType::GrayscaleAlpha;
    let new_width = width.div_ceil(divisor);
    let mut pixels = Vec::with_capacity(4 * new_width as usize * height.div_ceil(divisor) as usize);
    for top in (0..height).step_by(divisor as usize) {
        let rows = divisor.min(height - top);
        let mut bytes = Vec::new();
        for _ in 0..rows {
            if let Some(row) = reader.next_row().map_err(damaged)? {
                bytes.extend_from_slice(row.data());
            }
        }
        let strip = if is_grey {
            GrayAlphaImage::from_raw(width, rows, bytes).map(DynamicImage::from)
        } else {
            RgbaImage::from_raw(width, rows, bytes).map(DynamicImage::from)
        };
        let strip = strip.ok_or_else(|| damaged("rows are missing"))?;
        pixels.extend_from_slice(&strip.thumbnail_exact(new_width, 1).into_rgba8());
    }
    Ok(RgbaImage::from_raw(new_width, height.div_ceil(divisor), pixels).map(DynamicImage::from))
}

/// Leaves out the finest waves of each block. `None` for CMYK and other rare kinds.
fn shrink_jpeg(file: &[u8], divisor: u32) -> Result<Option<DynamicImage>> {
    use jpeg_decoder::{CodingProcess, Decoder, PixelFormat};

    crate::parallel::start();
    let mut decoder = Decoder::new(file);
    decoder.read_info().map_err(damaged)?;
    let Some(info) = decoder.info() else { return Ok(None) };
    let mut divisor = divisor.min(8) as u16;
    if info.coding_process != CodingProcess::DctSequential {
        // All of such a file's waves are held at once, which leaves less room for its pixels.
        DECODED_BYTES
            .check(6 * u64::from(info.width) * u64::from(info.height))
            .map_err(too_large)?;
        divisor = divisor.max(4);
    }
    let size = decoder.scale(info.width.div_ceil(divisor), info.height.div_ceil(divisor));
    let (width, height) = size.map_err(damaged)?;
    let (width, height) = (width.into(), height.into());
    let bytes = decoder.decode().map_err(damaged)?;
    Ok(match info.pixel_format {
        PixelFormat::RGB24 => RgbImage::from_raw(width, height, bytes).map(DynamicImage::from),
        PixelFormat::L8 => GrayImage::from_raw(width, height, bytes).map(DynamicImage::from),
        PixelFormat::L16 | PixelFormat::CMYK32 => None,
    })
}

pub(crate) fn encode_png(picture: &RgbaImage) -> Result<Vec<u8>> {
    let mut png = Cursor::new(Vec::new());
    picture.write_to(&mut png, ImageFormat::Png).map_err(cannot_encode)?;
    Ok(png.into_inner())
}

/// The picture as a PNG file, at its full size.
pub(crate) fn to_png(texture: &Texture) -> Result<Vec<u8>> {
    let picture = decode_whole(decoder_of(texture)?)?;
    // A large one has no room for a second copy with four channels.
    if pixel_count(texture) <= MOST_PIXELS_HELD {
        return encode_png(&picture.into_rgba8());
    }
    let mut png = Cursor::new(Vec::new());
    picture.write_to(&mut png, ImageFormat::Png).map_err(cannot_encode)?;
    Ok(png.into_inner())
}

fn cannot_encode(cause: impl Display) -> Error {
    Error::invalid(format!("the picture cannot be encoded: {cause}"))
}

/// The texture's format, if it is a picture of a common kind.
pub(crate) fn format_of(texture: &Texture) -> Option<ImageFormat> {
    match Kind::of(texture)? {
        Kind::Common(format) => Some(format),
        Kind::Sgi | Kind::Dds => None,
    }
}
