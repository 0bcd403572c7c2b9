//! What the files mean: their numbers, checked, with defaults filled in and in their own axes.

mod attributes;
mod catalogue;
mod geometry;
mod object;
mod reader;
mod values;

use std::collections::BTreeMap;

pub(super) use attributes::{Attributes, Element, MaterialChoice};
pub(super) use catalogue::{LibraryObject, Material, Pattern};
pub(super) use geometry::Face;
pub(super) use object::{Level, Object};
use reader::Reader;
pub(super) use reader::Unused;

use super::document::{Document, Section};
use super::keyword::{Keyword, Kind};
use super::paths;
use crate::{Result, Warnings};

/// The contents of any of the four files. What its kind has no place for is empty.
#[derive(Debug, Default)]
pub(super) struct Model {
    pub(super) material_file: Option<String>,
    pub(super) library_file: Option<String>,
    pub(super) pattern_file: Option<String>,
    pub(super) objects: Vec<Object>,
    pub(super) materials: BTreeMap<i32, Material>,
    pub(super) patterns: BTreeMap<i32, Pattern>,
    pub(super) library: BTreeMap<i32, LibraryObject>,
}

impl Model {
    /// Reads `document`, which was parsed from `text`. Flaws that were passed over go to
    /// `warnings` after `prefix`, and what a scene has no place for is counted in `unused`.
    pub(super) fn read(
        document: &Document<'_>,
        text: &str,
        prefix: &str,
        unused: &mut Unused,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let mut reader = Reader::new(document, text, unused);
        let mut model = Self::default();
        let starts_object =
            |next: &Section<'_>| next.head.keyword.is_some_and(Keyword::starts_object);
        for run in document.sections.chunk_by(|_, next| !starts_object(next)) {
            let mut of_object = Vec::new();
            for section in run {
                if !model.take(section, document.kind(), &mut reader)? {
                    of_object.push(section);
                }
            }
            if !of_object.is_empty() {
                model.objects.push(Object::read(&of_object, &mut reader)?);
            }
        }
        reader.report(prefix, warnings);
        Ok(model)
    }

    /// Reads `section`, unless it belongs to an object.
    fn take(&mut self, section: &Section<'_>, kind: Kind, reader: &mut Reader<'_>) -> Result<bool> {
        let name = || paths::reference(&section.head).map(|(_, name)| name.to_owned());
        match section.head.keyword {
            Some(Keyword::MaterialFile) => self.material_file = name(),
            Some(Keyword::LibraryFile) => self.library_file = name(),
            Some(Keyword::PatternFile) => self.pattern_file = name(),
            Some(Keyword::Materials) if kind == Kind::Materials => {
                return catalogue::read(section, &mut self.materials, reader).map(|()| true);
            }
            Some(Keyword::Patterns) => {
                return catalogue::read(section, &mut self.patterns, reader).map(|()| true);
            }
            Some(Keyword::Library) => {
                return catalogue::read(section, &mut self.library, reader).map(|()| true);
            }
            Some(Keyword::Header | Keyword::EndData) => {}
            None if section.head.is_bare() => {}
            Some(Keyword::Data) | None => {
                reader.unused.count(section.head.tag, 1);
                return Ok(true);
            }
            Some(_) => return Ok(false),
        }
        reader.expect_no_rows(section);
        Ok(true)
    }
}
