//! A scene as a picture, drawn in software.

mod raster;
mod shade;
mod stage;
mod view;

use glam::Vec3;
use rayon::prelude::*;

use self::raster::Band;
use self::shade::Shader;
use self::stage::Stage;
use self::view::Lens;
use crate::formats::picture::encode_png;
use crate::scene::Scene;
use crate::{Error, Result, Warnings, limits};

const LONGEST_SIDE: u32 = 8192;
/// The rows of pixels that one thread draws at a time.
const BAND_ROWS: usize = 16;

/// How to draw.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// In pixels.
    pub width: u32,
    /// In pixels.
    pub height: u32,
    /// Where to look from.
    pub view: View,
    /// Whether to draw every edge instead of the surfaces.
    pub wireframe: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self { width: 800, height: 600, view: View::Camera, wireframe: false }
    }
}

/// Where to look from.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum View {
    /// The scene's first camera, or [`View::CORNER`] if it has none that sees anything.
    Camera,
    /// From a direction, at the distance that takes in the whole model.
    Orbit {
        /// Degrees round from the front (+Z) towards the right (+X).
        azimuth: f32,
        /// Degrees above the horizon.
        elevation: f32,
    },
}

impl View {
    /// From the front, a little to the right and above.
    pub const CORNER: Self = Self::Orbit { azimuth: 35.0, elevation: 25.0 };
}

/// Draws `scene`, shaded and anti-aliased, as a PNG file.
pub fn png(scene: &Scene, settings: &Settings, warnings: &mut Warnings) -> Result<Vec<u8>> {
    let Settings { width, height, .. } = *settings;
    if ![width, height].iter().all(|side| (1..=LONGEST_SIDE).contains(side)) {
        return Err(Error::refused(format!(
            "a picture's sides must be from 1 to the limit of {LONGEST_SIDE} pixels"
        )));
    }
    scene.check()?;
    let stage = Stage::new(scene, settings.wireframe);
    if stage.is_empty() {
        warnings.push("the scene has nothing visible to draw");
    }
    let own = (settings.view == View::Camera).then(|| Lens::of_camera(scene, settings)).flatten();
    let seen = own.map(|lens| draw(scene, &stage, &lens, settings, warnings)).transpose()?;
    let pixels = match seen {
        Some((pixels, true)) => pixels,
        _ => {
            if seen.is_some() && !stage.is_empty() {
                warnings.push("the scene's camera sees nothing, so the model was framed instead");
            }
            draw(scene, &stage, &Lens::framing(&stage, settings), settings, warnings)?.0
        }
    };
    let picture = image::RgbaImage::from_raw(width, height, pixels);
    encode_png(&picture.ok_or_else(|| Error::invalid("the picture is too large for this host"))?)
}

/// The pixels, and whether anything is in them.
fn draw(
    scene: &Scene,
    stage: &Stage<'_>,
    lens: &Lens,
    settings: &Settings,
    warnings: &mut Warnings,
) -> Result<(Vec<u8>, bool)> {
    let shader = Shader::new(scene, stage, lens, warnings);
    let (width, samples) = (settings.width as usize, lens.samples);
    let projected = stage.project(lens);
    let drawn = limits::DRAWN_SAMPLES.check(projected.coverage(lens.size.element_product()) as u64);
    drawn.map_err(|error| error.better_hint("try a smaller --size, or --object"))?;
    let bins = projected.bin(BAND_ROWS * samples, (settings.height as usize).div_ceil(BAND_ROWS));
    let mut pixels = vec![0; 4 * width * settings.height as usize];
    let bands = pixels.par_chunks_mut(4 * width * BAND_ROWS).zip(&bins).enumerate();
    let covered = bands.map(|(number, (pixels, bin))| {
        let mut band =
            Band::new(width * samples, number * BAND_ROWS * samples, BAND_ROWS * samples);
        bin.iter().for_each(|&shape| band.draw(&projected, shape, samples));
        for (index, pixel) in pixels.as_chunks_mut().0.iter_mut().enumerate() {
            let (x, y) = (index % width * samples, (number * BAND_ROWS + index / width) * samples);
            let colour = |(x, y)| shader.colour(&projected, band.at(x, y), x, y);
            let shapes = |(x, y)| band.at(x, y).map(|layer| layer.map(|hit| hit.shape));
            let points = (y..y + samples).flat_map(|y| (x..x + samples).map(move |x| (x, y)));
            let middle = (x + samples / 2, y + samples / 2);
            // Only a pixel on an edge needs more than one sample shaded.
            let mean = match points.clone().all(|point| shapes(point) == shapes(middle)) {
                true => colour(middle),
                false => points.map(colour).sum::<Vec3>() / (samples * samples) as f32,
            };
            let [red, green, blue] = (mean * 255.0 + 0.5).to_array();
            *pixel = [red as u8, green as u8, blue as u8, 255];
        }
        band.is_covered()
    });
    let is_covered = covered.reduce(|| false, |a, b| a || b);
    Ok((pixels, is_covered))
}
