//! POV-Ray 3.7's syntax, for the formats that write it. Everything here is on POV-Ray's axes.

mod framing;

use std::fmt::{Display, Write};

pub(crate) use self::framing::{Framing, mirror};
use crate::files::Output;
use crate::scene::picture_files;
use crate::scene::{Bounds, Texture, Vec3};
use crate::text::number;
use crate::{Error, Result};

/// How bright ambient light is. A material's ambient colour is what it gives back of this dim
/// light, so that the `Ka 1 1 1` which many exporters write does not glow.
pub(crate) const AMBIENT_LIGHT: f32 = 0.2;

/// Where a camera stands, and how it is turned.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Viewpoint {
    pub(crate) eye: Vec3,
    pub(crate) target: Vec3,
    /// The direction that is up in its picture.
    pub(crate) sky: Vec3,
}

/// A POV-Ray scene being written, one indented item to a line.
#[derive(Debug)]
pub(crate) struct PovText {
    text: String,
    depth: usize,
    is_finite: bool,
}

impl PovText {
    /// A scene whose colours show as they are written, and whose plain objects are light grey.
    pub(crate) fn new() -> Self {
        let mut pov = Self { text: String::new(), depth: 0, is_finite: true };
        pov.comment("Written by sceneferry");
        pov.line("#version 3.7;");
        pov.line("global_settings { assumed_gamma srgb }");
        pov.line("#default { pigment { color rgb 0.8 } }");
        pov
    }

    /// Fails if a number written so far is one that POV-Ray cannot read.
    pub(crate) fn check_finite(&self) -> Result<()> {
        if self.is_finite {
            return Ok(());
        }
        Err(Error::invalid("a number is NaN or infinite, which POV-Ray cannot read"))
    }

    pub(crate) fn finish(self) -> Result<String> {
        self.check_finite()?;
        Ok(self.text)
    }

    fn indent(&mut self) {
        for _ in 0..self.depth {
            self.text.push_str("  ");
        }
    }

    /// A line of syntax. A user's text goes through [`Self::comment`] or [`quoted`].
    pub(crate) fn line(&mut self, syntax: impl Display) {
        self.indent();
        // Writing to a string cannot fail.
        let _ = writeln!(self.text, "{syntax}");
    }

    pub(crate) fn gap(&mut self) {
        self.text.push('\n');
    }

    /// Any text, as one line of plain ASCII that POV-Ray skips.
    pub(crate) fn comment(&mut self, text: impl Display) {
        self.indent();
        self.text.push_str("// ");
        for character in text.to_string().chars() {
            match character {
                ' '..='~' => self.text.push(character),
                _ => self.text.extend(character.escape_default()),
            }
        }
        self.text.push('\n');
    }

    /// A name, as a comment. A long one is cut, since it may be written for every instance.
    pub(crate) fn name(&mut self, name: &str) {
        const LONGEST: usize = 80;
        match name.char_indices().nth(LONGEST) {
            Some((end, _)) => self.comment(format_args!("'{}...'", &name[..end])),
            None => self.comment(format_args!("'{name}'")),
        }
    }

    /// `head { ... }`
    pub(crate) fn block<T>(&mut self, head: impl Display, fill: impl FnOnce(&mut Self) -> T) -> T {
        self.line(format_args!("{head} {{"));
        self.depth += 1;
        let result = fill(self);
        self.depth -= 1;
        self.line("}");
        result
    }

    /// A line of `form`, with each `%` replaced by the next of `values`: a number if it has one
    /// part, or else a vector.
    pub(crate) fn item(&mut self, form: &str, values: &[&[f32]]) {
        self.indent();
        let mut values = values.iter();
        for piece in form.split('%') {
            self.text.push_str(piece);
            if let Some(value) = values.next() {
                self.push_value(value);
            }
        }
        self.text.push('\n');
    }

    fn push_value(&mut self, numbers: &[f32]) {
        self.is_finite &= numbers.iter().all(|number| number.is_finite());
        let (open, close) = if numbers.len() == 1 { ("", "") } else { ("<", ">") };
        self.text.push_str(open);
        number::push_all(&mut self.text, numbers, ", ");
        self.text.push_str(close);
    }

    /// `keyword 0.5`
    pub(crate) fn number(&mut self, keyword: &str, number: f32) {
        self.item(&format!("{keyword} %"), &[&[number]]);
    }

    /// `keyword <1, 2, 3>`
    pub(crate) fn vector(&mut self, keyword: &str, vector: Vec3) {
        self.item(&format!("{keyword} %"), &[&vector.to_array()]);
    }

    /// One of a `mesh2`'s lists of vectors.
    pub(crate) fn vectors<const N: usize>(
        &mut self,
        head: &str,
        vectors: impl ExactSizeIterator<Item = [f32; N]>,
    ) {
        self.list(head, vectors, |pov, vector| pov.push_value(&vector));
    }

    /// One of a `mesh2`'s lists of triangles.
    pub(crate) fn triangles(&mut self, head: &str, triangles: &[[u32; 3]]) {
        self.list(head, triangles.iter(), |pov, triangle| {
            for (before, &index) in ["<", ", ", ", "].into_iter().zip(triangle) {
                pov.text.extend([before, itoa::Buffer::new().format(index)]);
            }
            pov.text.push('>');
        });
    }

    fn list<T>(
        &mut self,
        head: &str,
        items: impl ExactSizeIterator<Item = T>,
        push: impl Fn(&mut Self, T),
    ) {
        self.block(head, |pov| {
            pov.indent();
            pov.text.push_str(itoa::Buffer::new().format(items.len()));
            for item in items {
                pov.text.push_str(",\n");
                pov.indent();
                push(pov, item);
            }
            pov.text.push('\n');
        });
    }

    /// The inside of a `bicubic_patch`.
    pub(crate) fn patch(&mut self, kind: i16, flatness: f32, steps: i16, controls: [Vec3; 16]) {
        self.line(format_args!("type {kind}"));
        self.number("flatness", flatness);
        self.line(format_args!("u_steps {steps} v_steps {steps}"));
        let controls = controls.map(|control| control.to_array());
        for (row, [a, b, c, d]) in controls.as_chunks().0.iter().enumerate() {
            self.item(if row < 3 { "%, %, %, %," } else { "%, %, %, %" }, &[a, b, c, d]);
        }
    }

    /// The inside of a `camera` whose picture is `height` high at `distance`, at any aspect.
    pub(crate) fn view(&mut self, viewpoint: Viewpoint, height: f32, distance: f32) {
        let Viewpoint { eye, target, sky } = viewpoint;
        self.vector("location", eye);
        self.vector("direction", Vec3::Z * distance);
        self.vector("up", Vec3::Y * height);
        self.item("right % * image_width / image_height", &[&[height, 0.0, 0.0]]);
        self.vector("sky", sky);
        self.vector("look_at", target);
    }

    /// A camera for a scene that has none.
    pub(crate) fn framing_camera(&mut self, framing: Framing) {
        self.comment("The scene has no camera: this one shows the model");
        let viewpoint = Viewpoint { eye: framing.eye, target: framing.target, sky: Vec3::Y };
        self.block("camera", |pov| pov.view(viewpoint, 1.0, 1.0));
    }

    /// A light that shines on `bounds` from the side of `eye`, for a scene that has none.
    pub(crate) fn framing_light(&mut self, bounds: Bounds, eye: Option<Vec3>) {
        let side = match eye.and_then(|eye| (eye - bounds.centre()).try_normalize()) {
            Some(towards_eye) => towards_eye + Vec3::Y * 0.6,
            None => Vec3::new(0.3, 1.0, -0.8),
        };
        let position = bounds.centre() + side * 5.0 * bounds.size().length().max(1e-3);
        self.comment("The scene has no light: this one shows the model");
        self.item("light_source { % color rgb 1 }", &[&position.to_array()]);
    }
}

/// `text` as a string, with `_` for whatever POV-Ray would not take literally.
pub(crate) fn quoted(text: &str) -> String {
    let plain = |c: char| if matches!(c, ' '..='~') && !"\"\\/".contains(c) { c } else { '_' };
    format!("\"{}\"", text.chars().map(plain).collect::<String>())
}

/// Adds the picture to `output`, and returns the words that load it: `gif "WOOD.gif"`.
pub(crate) fn add_picture(output: &mut Output, texture: &Texture) -> String {
    let name = picture_files::add_to(output, texture);
    let extension = name.rsplit('.').next().unwrap_or_default().to_lowercase();
    format!("{} {}", if extension == "jpg" { "jpeg" } else { &extension }, quoted(&name))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_stays_text() {
        let mut pov = PovText::new();
        pov.comment("a\n#include \"é\"");
        assert!(pov.finish().unwrap().ends_with("// a\\n#include \"\\u{e9}\"\n"));
        assert_eq!(quoted("../a\"}\\\n"), "\".._a_}__\"");
    }

    #[test]
    fn nan_never_reaches_the_file() {
        let mut pov = PovText::new();
        pov.vector("scale", Vec3::new(1.0, f32::NAN, 1.0));
        assert!(pov.finish().is_err());
    }
}
