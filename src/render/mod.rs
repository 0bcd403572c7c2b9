//! A scene as a picture, drawn in software.
//!
//! The `drawing` is the scene's triangles and strokes, and `projected` is where a `lens` sees them.
//! The picture is drawn in bands, side by side: `raster` finds the nearest shape at several
//! samples a pixel, and `pixels` asks `shade` for their colours.

mod drawing;
mod facet;
mod lamps;
mod lens;
mod pixels;
mod projected;
mod raster;
mod settings;
mod shade;

use std::borrow::Cow;
use std::fmt;

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ExtendedColorType, ImageEncoder};
use rayon::prelude::*;
pub use settings::Settings;

use self::drawing::Drawing;
use self::lens::Lens;
use self::pixels::Painter;
use self::projected::Projected;
use self::raster::Band;
use self::shade::Shader;
pub use crate::scene::framing::View;
use crate::scene::{Bounds, Scene, Vec3};
use crate::{Error, Result, WarningKind, Warnings, limits};

const LONGEST_SIDE: u32 = 8192;
/// The rows of pixels that one thread draws at a time. Their samples fit the processor's cache.
const BAND_ROWS: usize = 4;

/// Draws `scene`, shaded and anti-aliased, as a PNG file.
pub fn png(scene: &Scene, settings: &Settings, warnings: &mut Warnings) -> Result<Vec<u8>> {
    let Settings { width, height, .. } = *settings;
    let mut pixels = blank(settings)?;
    let scene = ready_to_draw(scene, warnings)?;
    let drawing = Drawing::new(&scene, settings, warnings)?;
    if drawing.is_empty() {
        warnings.warn(WarningKind::Geometry, "the scene has nothing visible to draw");
    }

    let mut is_drawn = false;
    if settings.view == View::Camera
        && let Some(lens) = Lens::of_camera(&scene, settings)
    {
        is_drawn = draw(&drawing, &lens, &mut pixels)? || drawing.is_empty();
        if !is_drawn {
            warnings.warn(
                WarningKind::Camera,
                "the scene's camera sees nothing, so the model was framed instead",
            );
        }
    }
    if !is_drawn {
        draw(&drawing, &Lens::framing(drawing.points(), settings), &mut pixels)?;
    }

    let mut file = Vec::new();
    // Trying every filter on every row would take longer than the drawing.
    PngEncoder::new_with_quality(&mut file, CompressionType::Fast, FilterType::Sub)
        .write_image(&pixels, width, height, ExtendedColorType::Rgb8)
        .map_err(|cause| Error::invalid(format!("the picture cannot be encoded: {cause}")))?;
    Ok(file)
}

/// A model that is kept ready to be drawn from any side, always at the same size and in the same
/// light. The scene's own cameras, lights, fog and background are not used.
pub struct Turntable {
    drawing: Drawing<'static>,
    centre: Vec3,
    radius: f32,
}

impl Turntable {
    /// Does all the work that no view changes, such as decoding the pictures.
    pub fn new(scene: &Scene, warnings: &mut Warnings) -> Result<Self> {
        let scene = ready_to_draw(scene, warnings)?;
        let drawing = Drawing::new(&scene, &Settings::default(), warnings)?.detached();
        let centre = Bounds::of(drawing.points()).map_or(Vec3::ZERO, Bounds::centre);
        let radius = drawing.points().map(|point| point.distance(centre)).fold(0.0, f32::max);
        Ok(Self { drawing, centre, radius: if radius > 0.0 { radius } else { 1.0 } })
    }

    /// Red, green and blue for each pixel, in rows from the top. It is never a wireframe.
    pub fn pixels(&self, settings: &Settings) -> Result<Vec<u8>> {
        let mut pixels = blank(settings)?;
        draw(&self.drawing, &Lens::orbiting(self.centre, self.radius, settings), &mut pixels)?;
        Ok(pixels)
    }
}

impl fmt::Debug for Turntable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Turntable").finish_non_exhaustive()
    }
}

fn blank(&Settings { width, height, .. }: &Settings) -> Result<Vec<u8>> {
    if ![width, height].iter().all(|side| (1..=LONGEST_SIDE).contains(side)) {
        return Err(Error::refused(format!(
            "a picture's sides must be from 1 to the limit of {LONGEST_SIDE} pixels"
        )));
    }
    Ok(vec![0; 3 * width as usize * height as usize])
}

fn ready_to_draw<'a>(scene: &'a Scene, warnings: &mut Warnings) -> Result<Cow<'a, Scene>> {
    scene.check()?;
    scene.warn_if_unposed(warnings);
    let mut scene = Cow::Borrowed(scene);
    if scene.has_morphs() {
        scene.to_mut().apply_morphs();
    }
    if let Some(centre) = scene.distant_centre() {
        scene.to_mut().translate(-centre);
    }
    Ok(scene)
}

/// Fills `pixels` with red, green and blue, and returns whether any shape is in them.
fn draw(drawing: &Drawing<'_>, lens: &Lens, pixels: &mut [u8]) -> Result<bool> {
    let projected = Projected::new(drawing, lens);
    limits::DRAWN_SAMPLES
        .check(projected.work() as u64)
        .map_err(|error| error.better_hint("draw a smaller picture, or one part of the scene"))?;
    let bins = projected.bins(BAND_ROWS * lens.samples);
    let shader = Shader::new(&drawing.scene, lens);

    crate::parallel::start();
    // Each thread takes every nth band, so that all have a fair part of the model.
    let threads = rayon::current_num_threads();
    let mut shares: Vec<Vec<_>> = (0..threads).map(|_| Vec::new()).collect();
    for (number, rows) in pixels.chunks_mut(3 * lens.width * BAND_ROWS).enumerate() {
        shares[number % threads].push((number, rows));
    }
    let draw_share = |share: Vec<(usize, &mut [u8])>| {
        let mut band = Band::new(&projected, BAND_ROWS);
        let mut painter = Painter::new(&projected, &shader);
        let mut is_covered = false;
        for (number, rows) in share {
            band.draw(number * BAND_ROWS, &bins[number]);
            for (row, pixels) in rows.chunks_mut(3 * lens.width).enumerate() {
                let (pixels, _) = pixels.as_chunks_mut();
                is_covered |= painter.paint_row(&band, number * BAND_ROWS + row, pixels);
            }
        }
        is_covered
    };
    Ok(shares.into_par_iter().map(draw_share).reduce(|| false, |a, b| a || b))
}
