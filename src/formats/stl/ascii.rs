//! STL as text.

use glam::Vec3;

use super::solid::{Solid, for_each_facet, has_polygons};
use crate::prepare::Up;
use crate::scene::Scene;
use crate::text::{self, number};
use crate::{Error, Result, WarningKind, Warnings, limits};

/// Whether the text starts with `solid`, and is not the header of a binary file that does so too.
pub(super) fn starts_as_solid(opening: &str) -> bool {
    let body = opening.trim_end_matches(['\0', '\x1a']);
    let mut words = Words::new(body);
    starts_with(words.next(), "solid") && !body.contains('\0')
}

/// Whether a facet or the end follows the first line: other languages have a `solid` too.
pub(super) fn has_facets(opening: &str) -> bool {
    const MOST_WORDS_SEARCHED: usize = 64;
    let mut words = Words::new(opening);
    for _ in 0..MOST_WORDS_SEARCHED {
        let word = words.next();
        if is(word, "facet") || is(word, "endsolid") {
            return true;
        }
    }
    false
}

fn starts_with(word: &str, keyword: &str) -> bool {
    word.get(..keyword.len()).is_some_and(|start| is(start, keyword))
}

fn is(word: &str, keyword: &str) -> bool {
    word.eq_ignore_ascii_case(keyword)
}

/// A place in the text, and the blemishes that have been passed on the way there.
#[derive(Clone, Copy)]
struct Words<'a> {
    text: &'a str,
    rest: &'a str,
    comments: usize,
    split_keywords: usize,
    decimal_commas: usize,
}

impl<'a> Words<'a> {
    fn new(text: &'a str) -> Self {
        Self { text, rest: text, comments: 0, split_keywords: 0, decimal_commas: 0 }
    }

    /// The next word outside a comment. It is empty at the end of the text.
    #[inline]
    fn next(&mut self) -> &'a str {
        loop {
            let word = self.next_of_any_kind();
            if !matches!(word.as_bytes(), [b'#' | b';', ..] | [b'/', b'/', ..]) {
                return word;
            }
            self.comments += 1;
            self.rest = &self.rest[self.rest.find(['\r', '\n']).unwrap_or(self.rest.len())..];
        }
    }

    #[inline]
    fn next_of_any_kind(&mut self) -> &'a str {
        let rest = self.rest.trim_ascii_start();
        let length = rest.bytes().take_while(|byte| !byte.is_ascii_whitespace()).count();
        self.rest = &rest[length..];
        &rest[..length]
    }

    /// Passes `keyword` if it comes next.
    fn eat(&mut self, keyword: &str) -> bool {
        let mut ahead = *self;
        let is_next = is(ahead.next(), keyword);
        if is_next {
            *self = ahead;
        }
        is_next
    }

    /// The rest of the line, or of a file that is all on one line, the part before the next keyword.
    fn name(&mut self) -> &'a str {
        let start = self.rest;
        loop {
            let mut ahead = *self;
            let gap = &self.rest[..self.rest.len() - self.rest.trim_ascii_start().len()];
            let word = ahead.next_of_any_kind();
            let opens_facet = is(word, "facet") && is(ahead.next_of_any_kind(), "normal");
            if word.is_empty() || gap.contains(['\r', '\n']) || opens_facet {
                return start[..start.len() - self.rest.len()].trim();
            }
            self.next_of_any_kind();
        }
    }

    #[inline]
    fn coordinate(&mut self, origin: Option<Vec3>, axis: usize) -> Result<f32> {
        let word = self.next();
        let number = number::parse(word).or_else(|error| self.number_with_comma(word, error))?;
        origin.map_or(Ok(number), |origin| number::parse_from(word, origin[axis]))
    }

    #[cold]
    fn number_with_comma(&mut self, word: &str, error: Error) -> Result<f32> {
        let Ok(value) = number::parse(&word.replacen(',', ".", 1)) else {
            return Err(error.at(text::place_of(self.text, word)).field("vertex"));
        };
        self.decimal_commas += 1;
        Ok(value)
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
    fn facet(
        &mut self,
        origin: Option<Vec3>,
        solid: &mut Solid,
        points: &mut Vec<u32>,
    ) -> Result<()> {
        points.clear();
        loop {
            let word = self.next();
            if is(word, "vertex") {
                let mut position = Vec3::ZERO;
                for axis in 0..3 {
                    position[axis] = self.coordinate(origin, axis)?;
                }
                points.push(solid.point(position));
            } else if is(word, "normal") {
                self.pass_normal();
            } else if ["outer", "loop", "endloop", "outerloop"].iter().any(|known| is(word, known))
            {
                // These say nothing that the vertices do not.
            } else if is(word, "end") && self.eat("loop") {
                self.split_keywords += 1;
            } else if points.len() < 3 {
                return Err(self.unexpected(word, "\"vertex\""));
            } else if is(word, "endfacet") {
                return Ok(());
            } else if is(word, "end") && self.eat("facet") {
                self.split_keywords += 1;
                return Ok(());
            } else {
                return Err(self.unexpected(word, "\"endfacet\""));
            }
        }
    }

    /// Normals are often zero, NaN, wrong or missing; the order of the points says the same.
    fn pass_normal(&mut self) {
        for _ in 0..3 {
            if is(self.next(), "outer") {
                return;
            }
        }
    }
}

/// A nameless solid is called `file_name`. With an `origin`, each stands there and counts from it.
pub(super) fn read(
    text: &str,
    file_name: &str,
    origin: Option<Vec3>,
    warnings: &mut Warnings,
) -> Result<Scene> {
    let mut scene = Scene::default();
    let mut words = Words::new(text);
    let mut open: Option<Solid> = None;
    let mut points = Vec::new();
    loop {
        let word = words.next();
        if is(word, "facet") {
            let solid = open.get_or_insert_with(|| Solid::new(file_name, 0));
            words.facet(origin, solid, &mut points)?;
            solid.mesh.push_face(points.iter().copied(), None);
            continue;
        }
        if word.is_empty() && open.is_some() {
            let problem = "the last solid has no \"endsolid\", so the file may be cut short";
            warnings.warn(WarningKind::Blemish, problem);
        }
        if let Some(solid) = open.take()
            && !solid.mesh.positions.is_empty()
        {
            limits::NODES.check(scene.add_object(solid.mesh))?;
        }
        if word.is_empty() {
            break;
        } else if starts_with(word, "solid") {
            let name = words.name();
            open = Some(Solid::new(if name.is_empty() { file_name } else { name }, 0));
        } else if starts_with(word, "endsolid") || is(word, "end") {
            words.name();
        } else {
            return Err(words.unexpected(word, "\"facet\" or \"endsolid\""));
        }
    }
    let fate = "read with a decimal comma";
    warnings.warn_of(WarningKind::Blemish, words.decimal_commas, "number", fate);
    let fate = "read with a space after \"end\"";
    warnings.warn_of(WarningKind::Blemish, words.split_keywords, "keyword", fate);
    let fate = "passed over, though STL has none";
    warnings.warn_of(WarningKind::Blemish, words.comments, "comment", fate);
    scene.translate(origin.unwrap_or_default());
    Ok(scene)
}

/// A solid for each object.
pub(super) fn write(scene: &Scene, up: Up) -> String {
    let mut text = String::new();
    for (node, mesh) in scene.visible_meshes().filter(|(_, mesh)| has_polygons(mesh)) {
        let name = one_word(&node.name);
        let name = if name.is_empty() { "object" } else { &name };
        text.extend(["solid ", name, "\n"]);
        for_each_facet(&mesh, up, |normal, points| {
            push_line(&mut text, "  facet normal ", normal);
            text.push_str("    outer loop\n");
            for point in points {
                push_line(&mut text, "      vertex ", point);
            }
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
