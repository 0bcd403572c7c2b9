//! STL as text.

use glam::Vec3;

use super::solid::{Solid, for_each_facet};
use crate::scene::{Mesh, Scene};
use crate::text::{self, number};
use crate::{Error, Result, limits};

/// Whether the text starts with `solid`, and is not the header of a binary file that does so too.
pub(super) fn starts_as_solid(opening: &str) -> bool {
    let body = opening.trim_end_matches(['\0', '\x1a']);
    let mut words = Words { text: body, rest: body };
    words.next().get(..5).is_some_and(|word| is(word, "solid")) && !body.contains('\0')
}

/// Whether a facet or the end follows the first line: other languages have a `solid` too.
pub(super) fn has_facets(opening: &str) -> bool {
    let is_keyword = |word: &str| is(word, "facet") || is(word, "endsolid");
    opening.split_ascii_whitespace().take(64).any(is_keyword)
}

fn is(word: &str, keyword: &str) -> bool {
    word.eq_ignore_ascii_case(keyword)
}

#[derive(Clone, Copy)]
struct Words<'a> {
    text: &'a str,
    rest: &'a str,
}

impl<'a> Words<'a> {
    /// Empty at the end of the text.
    #[inline]
    fn next(&mut self) -> &'a str {
        let rest = self.rest.trim_ascii_start();
        let word;
        (word, self.rest) =
            rest.split_at(rest.bytes().take_while(|b| !b.is_ascii_whitespace()).count());
        word
    }

    /// The rest of the line, or of a file that is all on one line, the part before the next keyword.
    fn name(&mut self) -> &'a str {
        let start = self.rest;
        loop {
            let mut ahead = *self;
            let gap = &self.rest[..self.rest.len() - self.rest.trim_ascii_start().len()];
            let word = ahead.next();
            let opens_facet = is(word, "facet") && is({ ahead }.next(), "normal");
            if word.is_empty() || gap.contains(['\r', '\n']) || opens_facet {
                return start[..start.len() - self.rest.len()].trim();
            }
            *self = ahead;
        }
    }

    #[inline]
    fn number(&mut self) -> Result<f32> {
        let word = self.next();
        number::parse(word)
            .map_err(|error| error.at(text::place_of(self.text, word)).field("vertex"))
    }

    #[cold]
    fn unexpected(&self, word: &str, wanted: &str) -> Error {
        let error = match word {
            "" => Error::invalid(format!("expected {wanted}, but the file is cut short")),
            _ => Error::invalid(format!("expected {wanted}, found {}", text::excerpt(word))),
        };
        error.at(text::place_of(self.text, word))
    }

    /// The points of the facet whose keyword was just read.
    fn facet(&mut self, solid: &mut Solid, points: &mut Vec<u32>) -> Result<()> {
        points.clear();
        loop {
            match self.next() {
                word if is(word, "vertex") => {
                    points.push(solid.point(Vec3::new(
                        self.number()?,
                        self.number()?,
                        self.number()?,
                    )));
                }
                // Normals are often zero, NaN or wrong; the order of the points says the same.
                word if is(word, "normal") => (0..3).for_each(|_| self.pass_unless("outer")),
                word if is(word, "outer") || is(word, "loop") || is(word, "endloop") => {}
                word if is(word, "endfacet") && points.len() >= 3 => return Ok(()),
                word if points.len() >= 3 => return Err(self.unexpected(word, "\"endfacet\"")),
                word => return Err(self.unexpected(word, "\"vertex\"")),
            }
        }
    }

    fn pass_unless(&mut self, keyword: &str) {
        let mut ahead = *self;
        if !is(ahead.next(), keyword) {
            *self = ahead;
        }
    }
}

/// The scene, and whether the last solid was closed. A nameless solid is called `file_name`.
pub(super) fn read(text: &str, file_name: &str) -> Result<(Scene, bool)> {
    let mut scene = Scene::default();
    let mut words = Words { text, rest: text };
    let mut open: Option<Solid> = None;
    let mut points = Vec::new();
    loop {
        let word = words.next();
        if is(word, "facet") {
            let solid = open.get_or_insert_with(|| Solid::new(file_name, 0));
            words.facet(solid, &mut points)?;
            solid.mesh.push_face(points.iter().copied(), None);
            continue;
        }
        let was_open = open.is_some();
        if let Some(solid) = open.take().filter(|solid| !solid.mesh.positions.is_empty()) {
            limits::NODES.check(scene.add_object(solid.mesh))?;
        }
        let starts_with = |keyword: &str| word.get(..keyword.len()).is_some_and(|w| is(w, keyword));
        if word.is_empty() {
            return Ok((scene, !was_open));
        } else if starts_with("solid") {
            let name = Some(words.name()).filter(|name| !name.is_empty());
            open = Some(Solid::new(name.unwrap_or(file_name), 0));
        } else if starts_with("endsolid") || is(word, "end") {
            words.name();
        } else {
            return Err(words.unexpected(word, "\"facet\" or \"endsolid\""));
        }
    }
}

/// A solid for each object.
pub(super) fn write(scene: &Scene) -> String {
    let mut text = String::new();
    let has_polygons = |mesh: &Mesh| mesh.faces().any(|face| face.is_polygon());
    for (node, mesh) in scene.visible_meshes().filter(|(_, mesh)| has_polygons(mesh)) {
        let name = one_word(&node.name);
        let name = if name.is_empty() { "object" } else { &name };
        text.extend(["solid ", name, "\n"]);
        for_each_facet(&mesh, |normal, points| {
            push_line(&mut text, "  facet normal ", normal);
            text.push_str("    outer loop\n");
            points.into_iter().for_each(|point| push_line(&mut text, "      vertex ", point));
            text.push_str("    endloop\n  endfacet\n");
        });
        text.extend(["endsolid ", name, "\n"]);
    }
    if text.is_empty() { "solid empty\nendsolid empty\n".to_owned() } else { text }
}

/// Readers take a name as one word of ASCII.
pub(super) fn one_word(name: &str) -> String {
    name.replace(|c: char| !c.is_ascii_graphic(), "_")
}

fn push_line(text: &mut String, start: &str, vector: Vec3) {
    text.push_str(start);
    number::push_all(text, &vector.to_array(), " ");
    text.push('\n');
}
