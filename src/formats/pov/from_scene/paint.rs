//! A colour, its picture and its transparency as a POV-Ray pigment.
//!
//! An `image_map` cannot be tinted, clamped or cut out. Where one of those is needed, the picture
//! becomes a function, and the pigment is put together from its four channels. That leaves the
//! picture's file as it is, however many materials use it.

use std::cell::Cell;

use crate::Result;
use crate::files::Output;
use crate::formats::pov_text::{PovText, add_picture};
use crate::scene::picture;
use crate::scene::picture_files;
use crate::scene::{Alpha, Texture, Vec2, Vec3, Wrap};

/// A picture that has been added to the output.
pub(super) struct Picture {
    /// The words that load it.
    pub(super) words: String,
    /// The name of its function.
    function: String,
    /// Whether that function has been declared.
    is_declared: Cell<bool>,
    half_pixel: Vec2,
    has_clear_pixels: bool,
}

impl Picture {
    /// Fails if POV-Ray could not read it, which would stop the whole render.
    pub(super) fn add(texture: &Texture, number: usize, output: &mut Output) -> Result<Self> {
        let (bytes, _) = picture_files::as_png_or_jpeg(texture)?;
        // One that is too large to decode here is taken to be solid.
        let pixels = picture::decode(texture).unwrap_or_default();
        let size = Vec2::new(pixels.width() as f32, pixels.height() as f32);
        Ok(Self {
            words: add_picture(output, &Texture::new(&texture.name, bytes)),
            function: format!("Picture_{number}"),
            is_declared: false.into(),
            half_pixel: if pixels.is_empty() { Vec2::splat(1e-4) } else { 0.5 / size },
            has_clear_pixels: pixels.pixels().any(|pixel| pixel[3] < u8::MAX),
        })
    }

    fn declare_function(&self, pov: &mut PovText) {
        if !self.is_declared.replace(true) {
            let Self { function, words, .. } = self;
            let pigment = format!("pigment {{ image_map {{ {words} interpolate 2 }} }}");
            pov.line(format_args!("#declare {function} = function {{ {pigment} }}"));
        }
    }

    /// An expression for one channel at the place `x`, `y`, which are U and V.
    fn channel(&self, wrap: [Wrap; 2], channel: &str) -> String {
        let u = wrapped("x", wrap[0], self.half_pixel.x);
        let v = wrapped("y", wrap[1], self.half_pixel.y);
        format!("{}({u}, {v}, 0).{channel}", self.function)
    }
}

/// It stops half a pixel from the edge, where POV-Ray starts to blend in the opposite one.
fn wrapped(axis: &str, wrap: Wrap, half_pixel: f32) -> String {
    let unclamped = match wrap {
        Wrap::Repeat => return axis.to_owned(),
        Wrap::Clamp => axis.to_owned(),
        Wrap::Mirror => format!("1 - abs(mod(abs({axis}), 2) - 1)"),
    };
    format!("max({half_pixel}, min({}, {unclamped}))", 1.0 - half_pixel)
}

/// What one pigment shows.
#[derive(Clone, Copy)]
pub(super) struct Paint<'a> {
    /// It multiplies the picture.
    pub(super) colour: Vec3,
    pub(super) picture: Option<&'a Picture>,
    pub(super) opacity: f32,
    /// The picture whose alpha channel `alpha` speaks of.
    pub(super) mask: Option<&'a Picture>,
    pub(super) alpha: Alpha,
    pub(super) wrap: [Wrap; 2],
}

impl Paint<'_> {
    /// The mask, if it hides anything.
    fn active_mask(&self) -> Option<&Picture> {
        self.mask.filter(|mask| mask.has_clear_pixels && self.alpha != Alpha::Ignored)
    }

    /// Whether a plain colour or a plain `image_map` would show something else.
    fn needs_functions(&self) -> bool {
        let Some(picture) = self.picture else { return self.active_mask().is_some() };
        let is_own_mask = self.mask.is_some_and(|mask| std::ptr::eq(mask, picture));
        // An image map always blends by its own alpha, and adds `transmit all` to that.
        let has_its_alpha = match self.active_mask() {
            Some(_) => is_own_mask && self.alpha == Alpha::Blend && self.opacity >= 1.0,
            None => !picture.has_clear_pixels,
        };
        !has_its_alpha || self.colour != Vec3::ONE || self.wrap != [Wrap::Repeat; 2]
    }

    /// Declares the functions that [`Paint::write`] will use.
    pub(super) fn declare(&self, pov: &mut PovText) {
        if self.needs_functions() {
            for picture in [self.picture, self.active_mask()].into_iter().flatten() {
                picture.declare_function(pov);
            }
        }
    }

    pub(super) fn write(&self, pov: &mut PovText) {
        let clear = 1.0 - self.opacity;
        if self.needs_functions() {
            self.write_channels(pov);
        } else if let Some(picture) = self.picture {
            pov.block("pigment", |pov| {
                pov.line("uv_mapping");
                pov.block("image_map", |pov| {
                    pov.line(&picture.words);
                    pov.line("interpolate 2");
                    if clear > 0.0 {
                        pov.number("transmit all", clear);
                    }
                });
            });
        } else {
            pov.item("pigment { color rgbt % }", &[&self.colour.extend(clear).to_array()]);
        }
    }

    /// The average of four pigments, each of which has one channel at four times its strength.
    fn write_channels(&self, pov: &mut PovText) {
        // A function's value wraps round past 1, and blending pixels can just overshoot that.
        let entry = |pov: &mut PovText, value: &str, at_0: [f32; 4], at_1: [f32; 4]| {
            let map = "color_map { [0 rgbt %] [1 rgbt %] }";
            pov.item(&format!("[function {{ min(1, {value}) }} {map}]"), &[&at_0, &at_1]);
        };
        pov.block("pigment", |pov| {
            pov.line("uv_mapping average");
            pov.block("pigment_map", |pov| {
                for (axis, name) in Vec3::AXES.into_iter().zip(["red", "green", "blue"]) {
                    let value = self.picture.map_or("1".to_owned(), |p| p.channel(self.wrap, name));
                    entry(pov, &value, [0.0; 4], (4.0 * axis * self.colour).extend(0.0).to_array());
                }
                let least_clear = [0.0, 0.0, 0.0, 4.0 * (1.0 - self.opacity)];
                entry(pov, &self.clearness(), least_clear, [0.0, 0.0, 0.0, 4.0]);
            });
        });
    }

    /// An expression that is 0 where the mask leaves the surface, and 1 where it removes it.
    fn clearness(&self) -> String {
        let Some(mask) = self.active_mask() else { return "0".to_owned() };
        let clear = mask.channel(self.wrap, "transmit");
        match self.alpha {
            Alpha::Cut(least) if least.is_finite() => {
                format!("select(1 - {clear} - {least}, 1, 0)")
            }
            _ => clear,
        }
    }
}
