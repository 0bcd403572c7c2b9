//! Changing the size of a project in its own text, so that nothing else about it changes.

use glam::Vec3;

use super::assumptions::SIZE;
use super::document::{Document, Splice};
use super::project::Project;
use super::syntax::{Chunk, Value, ValueKind};
use super::to_scene::{self, Movable};
use super::vocabulary::{holds_shapes, is_element, is_known_shape, is_plug_in_shape};
use crate::formats::Resize;
use crate::scene::Bounds;
use crate::text::number;
use crate::{Error, Remedy, Result, Warning, WarningKind, Warnings};

/// `document`, which holds `project`, with every length changed as `resize` says.
pub(super) fn resized(
    document: &Document<'_>,
    project: &Project,
    resize: Resize,
    warnings: &mut Warnings,
) -> Result<Document<'static>> {
    let size = match resize {
        Resize::Scale(factor) => return scaled(document, number::widen(factor), warnings),
        Resize::Fit(size) => size,
    };
    let Some(bounds) = to_scene::bounds(project)? else { return document.spliced(Vec::new()) };
    let longest = bounds.size().max_element();
    if !longest.is_finite() {
        return Err(Error::invalid("the model is too large to measure in 32 bits"));
    }
    let factor = if longest > 0.0 { f64::from(size) / f64::from(longest) } else { 1.0 };
    if !is_out_of_reach(bounds, factor as f32, size) {
        return scaled(document, factor, warnings);
    }
    match to_scene::movable(project) {
        Some(movable) => scaled(&moved(document, &movable, -bounds.centre())?, factor, warnings),
        None => {
            let problem = "the project was scaled but not centred, since a figure or a shared \
                object cannot be moved on its own";
            warnings.add(Warning::new(WarningKind::Placement, problem).hint(Remedy::TakeOnePart));
            scaled(document, factor, warnings)
        }
    }
}

/// The rule by which [`crate::scene::Scene::fit`] decides to centre a scene.
fn is_out_of_reach(bounds: Bounds, factor: f32, size: f32) -> bool {
    bounds.min.abs().max(bounds.max.abs()).max_element() * factor > size * 1.0001
}

fn scaled(
    document: &Document<'_>,
    factor: f64,
    warnings: &mut Warnings,
) -> Result<Document<'static>> {
    let mut editor = Editor::new(document);
    editor.scale_inside(document.root(), factor)?;
    let fate = "moved but not resized, since the meaning of its numbers is not known";
    warnings.warn_of(WarningKind::Placement, editor.plug_in_shapes, "plug-in shape", fate);
    document.spliced(editor.splices)
}

fn moved(document: &Document<'_>, movable: &Movable, offset: Vec3) -> Result<Document<'static>> {
    let mut editor = Editor::new(document);
    let file = document.root();
    for (object, &moves) in file.children_called("object").zip(&movable.objects) {
        if moves {
            editor.move_components(object, offset)?;
        }
    }
    if let Some(scene) = movable.scene.and_then(|index| file.children_called("scene").nth(index)) {
        editor.move_elements(scene, offset)?;
    }
    document.spliced(editor.splices)
}

/// Which of the numbers in a chunk are lengths.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Lengths {
    None,
    All,
    InParentheses,
    AfterTheFirst,
    /// The radii of an `influence`. Its two centres are fractions of the bone.
    Radii,
}

fn lengths(parent: Chunk<'_>, chunk: Chunk<'_>) -> Lengths {
    match (&*parent.keyword(), &*chunk.keyword()) {
        (_, "points" | "morphoffsets" | "knot" | "origin" | "loc") => Lengths::InParentheses,
        ("track", "pointkey") | ("texgen", "center") => Lengths::InParentheses,
        (_, "length" | "topdiameter" | "fogstart" | "fogend" | "znear" | "zfar") => Lengths::All,
        ("sphere" | "cylinder" | "modifier", "diameter") => Lengths::All,
        ("cube" | "texgen", "scale") | ("textcom" | "image", "size") => Lengths::All,
        ("light", "inradius" | "outradius" | "softsize") => Lengths::All,
        ("environment", "grid") => Lengths::AfterTheFirst,
        ("bone", "influence") => Lengths::Radii,
        _ => Lengths::None,
    }
}

/// The chunks whose default is a length, each with how many numbers it has.
fn default_lengths(shape: Chunk<'_>) -> &'static [(&'static str, usize)] {
    match &*shape.keyword() {
        "sphere" => &[("diameter", 1)],
        "cylinder" | "modifier" => &[("length", 1), ("diameter", 1)],
        "cube" => &[("scale", 3)],
        _ => &[],
    }
}

struct Editor<'a> {
    document: &'a Document<'a>,
    splices: Vec<Splice>,
    plug_in_shapes: usize,
}

impl<'a> Editor<'a> {
    fn new(document: &'a Document<'a>) -> Self {
        Self { document, splices: Vec::new(), plug_in_shapes: 0 }
    }

    fn scale_inside(&mut self, parent: Chunk<'_>, factor: f64) -> Result<()> {
        let is_sun = parent.is("light") && !parent.has("local") && !parent.has("spotlight");
        for chunk in parent.children() {
            // A light at infinity gives its size in degrees.
            let is_angle = is_sun && chunk.is("softsize");
            let is_other_controller =
                chunk.is("controller") && chunk.title().as_deref() != Some("position");
            // An `image` in the environment is the size of the film, in pixels.
            let is_film = parent.is("environment") && chunk.is("image");
            if is_angle || is_other_controller || is_film || chunk.is("method") {
                continue;
            }
            if holds_shapes(parent) && is_plug_in_shape(chunk) {
                self.plug_in_shapes += 1;
                for child in chunk.children() {
                    if child.is("base") || child.is("pivot") {
                        self.scale_inside(child, factor)?;
                    }
                }
                continue;
            }
            self.scale_values(chunk, lengths(parent, chunk), factor)?;
            for &(name, count) in default_lengths(chunk) {
                if !chunk.has(name) {
                    let sizes = vec![spell(f64::from(SIZE) * factor)?; count].join(" ");
                    self.append(chunk, format!("{name} {{ {sizes} }}"));
                }
            }
            self.scale_inside(chunk, factor)?;
        }
        Ok(())
    }

    fn scale_values(&mut self, chunk: Chunk<'_>, lengths: Lengths, factor: f64) -> Result<()> {
        if lengths == Lengths::None {
            return Ok(());
        }
        let mut is_enclosed = false;
        for (index, value) in chunk.values().enumerate() {
            match value.kind() {
                ValueKind::Open => is_enclosed = true,
                ValueKind::Close => is_enclosed = false,
                _ => {}
            }
            let is_length = match lengths {
                Lengths::InParentheses => is_enclosed,
                Lengths::AfterTheFirst => index > 0,
                Lengths::Radii => index % 3 != 0,
                Lengths::All => true,
                Lengths::None => false,
            };
            if is_length && let Some(old) = value.number() {
                self.replace(value, old * factor)?;
            }
        }
        Ok(())
    }

    fn move_components(&mut self, owner: Chunk<'_>, offset: Vec3) -> Result<()> {
        for component in owner.children() {
            if !is_known_shape(component) && !is_plug_in_shape(component) {
                continue;
            }
            match component.child("base") {
                Some(base) => self.move_place(base, "origin", offset)?,
                None => self.append(component, format!("base {{ {} }}", place("origin", offset))),
            }
            // What a modifier is bound to is placed in the object, not in the modifier.
            if component.is("modifier") {
                self.move_components(component, offset)?;
            }
        }
        Ok(())
    }

    fn move_elements(&mut self, scene: Chunk<'_>, offset: Vec3) -> Result<()> {
        for element in scene.children().filter(|&chunk| is_element(chunk)) {
            self.move_place(element, "loc", offset)?;
            for controller in element.children_called("controller") {
                if controller.title().as_deref() == Some("position")
                    && let Some(track) = controller.child("track")
                {
                    for key in track.children_called("pointkey") {
                        self.move_point(key, offset)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Moves the child `name` of `owner`. One that is left out is the origin.
    fn move_place(&mut self, owner: Chunk<'_>, name: &str, offset: Vec3) -> Result<()> {
        match owner.child(name) {
            Some(chunk) => self.move_point(chunk, offset)?,
            None => self.append(owner, place(name, offset)),
        }
        Ok(())
    }

    /// Moves the first point in `chunk`.
    fn move_point(&mut self, chunk: Chunk<'_>, offset: Vec3) -> Result<()> {
        let coordinates =
            chunk.values().skip_while(|value| value.kind() != ValueKind::Open).skip(1);
        for (value, step) in coordinates.zip(offset.as_dvec3().to_array()) {
            if let Some(old) = value.number() {
                self.replace(value, old + step)?;
            }
        }
        Ok(())
    }

    /// A number that does not change keeps its spelling.
    fn replace(&mut self, value: Value<'_>, new: f64) -> Result<()> {
        if value.number() != Some(new) {
            self.splices.push(Splice { range: self.document.range_of(value), text: spell(new)? });
        }
        Ok(())
    }

    /// Puts `text` before the closing brace of `chunk`.
    fn append(&mut self, chunk: Chunk<'_>, text: String) {
        let end = chunk.node().body().end;
        self.splices.push(Splice { range: end..end, text: format!(" {text} ") });
    }
}

fn spell(length: f64) -> Result<String> {
    let length = length as f32;
    if !length.is_finite() {
        let error = Error::invalid("a length would be too large for 32 bits");
        return Err(error.hint(Remedy::Shrink));
    }
    let mut text = String::new();
    number::push(&mut text, length);
    Ok(text)
}

/// A chunk called `name` that holds `point`.
fn place(name: &str, point: Vec3) -> String {
    let mut numbers = String::new();
    number::push_all(&mut numbers, &point.to_array(), " ");
    format!("{name} {{ ({numbers}) }}")
}
