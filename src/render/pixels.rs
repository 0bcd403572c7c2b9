//! From a band's samples to pixels, shading as few as will give the same picture.

use std::ops::Range;

use glam::Vec3;

use super::facet::Facet;
use super::projected::{Figure, Projected};
use super::raster::{Band, NOTHING};
use super::shade::Shader;

/// The most pixels between whose ends colours are interpolated.
const LONGEST_RUN: usize = 32;
/// A run is interpolated only if that gives its middle pixel to within this.
const TOLERANCE: f32 = 1.0 / 255.0;
/// How many facets are remembered. Neighbouring pixels mostly see the same few.
const REMEMBERED: usize = 512;
/// The most samples in a pixel.
const MOST_SAMPLES: usize = 9;

/// The shapes that a sample sees. Either may be [`NOTHING`].
#[derive(Clone, Copy, PartialEq, Eq)]
struct Seen {
    /// The nearest solid one.
    solid: u32,
    /// The nearest clear one, if that is in front.
    clear: u32,
}

impl Seen {
    const SKY: Self = Self { solid: NOTHING, clear: NOTHING };

    #[inline]
    fn back_to_front(self) -> [u32; 2] {
        [self.solid, self.clear]
    }
}

pub(super) struct Painter<'a> {
    projected: &'a Projected<'a>,
    shader: &'a Shader<'a>,
    /// A cache, indexed by the low bits of a shape's number.
    facets: Vec<Option<(u32, Facet<'a>)>>,
}

impl<'a> Painter<'a> {
    pub(super) fn new(projected: &'a Projected<'a>, shader: &'a Shader<'a>) -> Self {
        let places = REMEMBERED.min(projected.drawing.shapes.len()).next_power_of_two();
        let mut facets = Vec::new();
        facets.resize_with(places, || None);
        Self { projected, shader, facets }
    }

    /// Fills the picture's `row`, and returns whether any shape is in it.
    pub(super) fn paint_row(
        &mut self,
        band: &Band<'_>,
        row: usize,
        pixels: &mut [[u8; 3]],
    ) -> bool {
        let samples = self.projected.lens.samples;
        let top = row * samples;
        let sky = self.shader.sky(top + samples / 2);
        fill(pixels, bytes(sky));
        let mut is_covered = false;
        let mut column = band.touched.start / samples;
        let end = band.touched.end.div_ceil(samples);
        while column < end {
            let left = column * samples;
            let most = (end - column).min(LONGEST_RUN) * samples;
            let length = run_length(band, left..left + most, top..top + samples) / samples;
            if length == 0 {
                pixels[column] = bytes(self.edge_pixel(band, left, top, sky));
                is_covered = true;
                column += 1;
                continue;
            }
            let seen = seen_at(band, band.index(left, top));
            if seen != Seen::SKY {
                let (x, y) = (left + samples / 2, top + samples / 2);
                self.paint_run(seen, x, y, sky, &mut pixels[column..column + length]);
                is_covered = true;
            }
            column += length;
        }
        is_covered
    }

    /// Pixels that all see the same shapes. The middle sample of the first is at `x` and `y`.
    fn paint_run(&mut self, seen: Seen, x: usize, y: usize, sky: Vec3, pixels: &mut [[u8; 3]]) {
        let samples = self.projected.lens.samples;
        let has_pictures = seen
            .back_to_front()
            .into_iter()
            .any(|shape| shape != NOTHING && self.facet(shape).is_some_and(Facet::has_pictures));
        let mut colour_of = |pixel: usize| self.colour(seen, x + pixel * samples, y, sky);
        // Interpolating shades three pixels, so it saves nothing in a run of no more.
        if pixels.len() > 3 && !has_pictures {
            let last = pixels.len() - 1;
            let first = colour_of(0);
            let step = (colour_of(last) - first) / last as f32;
            if colour_of(last / 2).abs_diff_eq(first + step * (last / 2) as f32, TOLERANCE) {
                let mut colour = first;
                for pixel in pixels {
                    *pixel = bytes(colour);
                    colour += step;
                }
                return;
            }
        }
        for (number, pixel) in pixels.iter_mut().enumerate() {
            *pixel = bytes(colour_of(number));
        }
    }

    /// The mean of a pixel's samples. Those that see the same shapes are shaded once.
    fn edge_pixel(&mut self, band: &Band<'_>, left: usize, top: usize, sky: Vec3) -> Vec3 {
        let samples = self.projected.lens.samples;
        // The sky is known from the start, and each sample may add one more.
        let mut shaded = [(Seen::SKY, sky); 1 + MOST_SAMPLES];
        let mut count = 1;
        let mut sum = Vec3::ZERO;
        for y in top..top + samples {
            for x in left..left + samples {
                let seen = seen_at(band, band.index(x, y));
                let place =
                    shaded[..count].iter().position(|(known, _)| *known == seen).unwrap_or(count);
                if place == count {
                    shaded[place] = (seen, self.colour(seen, x, y, sky));
                    count += 1;
                }
                sum += shaded[place].1;
            }
        }
        sum / (samples * samples) as f32
    }

    fn colour(&mut self, seen: Seen, x: usize, y: usize, sky: Vec3) -> Vec3 {
        let (shader, drawing) = (self.shader, self.projected.drawing);
        let mut colour = sky;
        for shape in seen.back_to_front() {
            if shape == NOTHING {
                continue;
            }
            let own = match self.facet(shape) {
                Some(facet) => shader.surface(facet, x, y),
                None => shader.stroke(drawing.material(shape), sky),
            };
            colour = colour.lerp(own.truncate(), own.w);
        }
        colour
    }

    /// `None` for a stroke.
    #[inline]
    fn facet(&mut self, shape: u32) -> Option<&Facet<'a>> {
        let place = shape as usize & (self.facets.len() - 1);
        let slot = &mut self.facets[place];
        if slot.as_ref().is_none_or(|(known, _)| *known != shape) {
            let Figure::Triangle(corners) = self.projected.figure(shape) else { return None };
            *slot = Some((shape, Facet::new(self.projected.drawing, shape, &corners)));
        }
        slot.as_ref().map(|(_, facet)| facet)
    }
}

#[inline]
fn seen_at(band: &Band<'_>, index: usize) -> Seen {
    let solid = band.solid.shapes[index];
    match &band.clear {
        Some(clear) if clear.nearness[index] > band.solid.nearness[index] => {
            Seen { solid, clear: clear.shapes[index] }
        }
        _ => Seen { solid, clear: NOTHING },
    }
}

/// In how many of `columns`, from the first, all samples of `rows` see the same.
fn run_length(band: &Band<'_>, columns: Range<usize>, rows: Range<usize>) -> usize {
    let first = seen_at(band, band.index(columns.start, rows.start));
    let mut length = columns.len();
    for y in rows {
        let start = band.index(columns.start, y);
        length = count_leading(&band.solid.shapes[start..start + length], first.solid);
        // The slow way is needed only where something clear has been drawn.
        if let Some(clear) = &band.clear
            && (first.clear != NOTHING
                || count_leading(&clear.shapes[start..start + length], NOTHING) < length)
        {
            length =
                (0..length).take_while(|offset| seen_at(band, start + offset) == first).count();
        }
    }
    length
}

#[inline]
fn count_leading(shapes: &[u32], shape: u32) -> usize {
    // Whole chunks are compared several samples at a time.
    let chunks = shapes.as_chunks::<8>().0.iter().take_while(|&&chunk| chunk == [shape; 8]).count();
    chunks * 8 + shapes[chunks * 8..].iter().take_while(|&&other| other == shape).count()
}

/// Like `slice::fill`, which for items of three bytes writes them one by one.
fn fill(pixels: &mut [[u8; 3]], colour: [u8; 3]) {
    let (chunks, rest) = pixels.as_chunks_mut::<16>();
    chunks.fill([colour; 16]);
    rest.fill(colour);
}

#[inline]
fn bytes(colour: Vec3) -> [u8; 3] {
    let scaled = colour * 255.0 + 0.5;
    [scaled.x as u8, scaled.y as u8, scaled.z as u8]
}
