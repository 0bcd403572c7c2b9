//! From the screens that the viewer has recorded to an animated GIF.

use gif::{Encoder, EncodingError, Frame, Repeat};

const WIDTH: usize = 320;
const HEIGHT: usize = 200;
const PENS: usize = 16;
/// A picture is a word for each pen, then the screen's memory.
const PALETTE_SIZE: usize = 2 * PENS;
const PICTURE_SIZE: usize = PALETTE_SIZE + WIDTH * HEIGHT / 2;
/// In hundredths of a second.
const DELAY: u16 = 5;

/// The pictures of `recording` as a GIF file that loops, unless there are none.
pub(super) fn gif(recording: &[u8]) -> Result<Option<Vec<u8>>, EncodingError> {
    let (pictures, _) = recording.as_chunks::<PICTURE_SIZE>();
    let Some(first) = pictures.first() else { return Ok(None) };
    let mut palette = Vec::new();
    for &[red, green_and_blue] in first[..PALETTE_SIZE].as_chunks().0 {
        palette.extend([red, green_and_blue >> 4, green_and_blue].map(|part| (part & 15) * 17));
    }
    let (width, height) = (2 * WIDTH as u16, 2 * HEIGHT as u16);
    let mut encoder = Encoder::new(Vec::new(), width, height, &palette)?;
    encoder.set_repeat(Repeat::Infinite)?;
    for picture in pictures {
        let buffer = doubled(&pixels_of(&picture[PALETTE_SIZE..])).into();
        encoder.write_frame(&Frame { width, height, delay: DELAY, buffer, ..Frame::default() })?;
    }
    encoder.into_inner().map(Some)
}

/// Each 16 pixels are four words, one for each bit of their pens' numbers.
fn pixels_of(screen: &[u8]) -> Vec<u8> {
    let mut pixels = vec![0; WIDTH * HEIGHT];
    for (group, bytes) in pixels.chunks_mut(16).zip(screen.chunks(8)) {
        for (plane, &word) in bytes.as_chunks().0.iter().enumerate() {
            let word = u16::from_be_bytes(word);
            for (column, pixel) in group.iter_mut().enumerate() {
                *pixel |= ((word >> (15 - column) & 1) << plane) as u8;
            }
        }
    }
    pixels
}

/// As large as Hatari's window and its screenshots.
fn doubled(pixels: &[u8]) -> Vec<u8> {
    let mut doubled = Vec::with_capacity(4 * pixels.len());
    for row in pixels.chunks(WIDTH) {
        doubled.extend(row.iter().flat_map(|&pixel| [pixel; 2]));
        doubled.extend_from_within(doubled.len() - 2 * WIDTH..);
    }
    doubled
}
