//! What the files mean: their numbers, checked, with defaults filled in and in their own axes.

mod attributes;
mod catalogue;
mod geometry;
mod object;
mod reader;
mod unused;
mod values;

use std::collections::BTreeMap;
use std::path::Path;

pub(super) use attributes::{Attributes, Element, MaterialChoice};
pub(super) use catalogue::{LibraryObject, Material, Pattern};
pub(super) use geometry::Face;
pub(super) use object::{Level, Object};
pub(super) use reader::Strictness;
use reader::{CUT_SHORT, Need, Reader};
pub(super) use unused::Unused;
use values::Fault;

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
    /// What belongs to no object or entry.
    pub(super) unused: Unused,
}

impl Model {
    /// Reads `document`, which was parsed from `text`. Warnings about a `companion` start with
    /// its path.
    pub(super) fn read(
        document: &Document<'_>,
        text: &str,
        companion: Option<&Path>,
        strictness: Strictness,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let catalogue_need = match strictness {
            Strictness::Strict => Need::Essential,
            Strictness::Lenient if companion.is_some() => Need::Dispensable,
            Strictness::Lenient => Need::Optional,
        };
        let mut reader = Reader::new(document, text, catalogue_need);
        if document.kind() == Kind::Database {
            check_ending(document, &reader)?;
        }
        let mut model = Self::default();
        for run in document.object_runs() {
            let mut of_object = Vec::new();
            for section in run {
                if belongs_to_object(section, document.kind()) {
                    of_object.push(section);
                } else {
                    model.take(section, &mut reader)?;
                }
            }
            if of_object.is_empty() {
                model.unused.add(&std::mem::take(&mut reader.unused));
            } else {
                model.objects.push(Object::read(&of_object, &mut reader)?);
            }
        }
        reader.report(companion, warnings);
        Ok(model)
    }

    /// Reads a section that belongs to the file as a whole.
    fn take(&mut self, section: &Section<'_>, reader: &mut Reader<'_>) -> Result<()> {
        let name = || paths::reference(&section.head).map(|(_, name)| name.to_owned());
        match section.head.keyword {
            Some(Keyword::Materials) => {
                return catalogue::read(section, &mut self.materials, reader);
            }
            Some(Keyword::Patterns) => return catalogue::read(section, &mut self.patterns, reader),
            Some(Keyword::Library) => return catalogue::read(section, &mut self.library, reader),
            Some(Keyword::MaterialFile) => self.material_file = name(),
            Some(Keyword::LibraryFile) => self.library_file = name(),
            Some(Keyword::PatternFile) => self.pattern_file = name(),
            Some(Keyword::Data) | None if !section.head.is_bare() => {
                reader.unused.count(section.head.tag, 1);
                return Ok(());
            }
            // The header, or the end of an extension.
            _ => {}
        }
        reader.expect_no_rows(section);
        Ok(())
    }
}

/// SDM has no end mark, so a save that was cut off between two rows shows only by what it lacks.
fn check_ending(document: &Document<'_>, reader: &Reader<'_>) -> Result<()> {
    let Some(run) = document.object_runs().last() else { return Ok(()) };
    let cut = |at, message| Err(reader.error(Fault::new(at, message)).hint(CUT_SHORT));
    if let Some(last) = run.iter().flat_map(Section::phrases).last()
        && last.is_bare()
        && last.text().starts_with('<')
    {
        return cut(last.text(), "the file ends in the middle of a keyword");
    }
    let head = &run[0].head;
    let has_content = run.iter().any(|section| {
        use Keyword::{Faces, Id, Levels, Parts};
        matches!(section.head.keyword, Some(Faces | Parts | Levels | Id))
    });
    if head.keyword.is_some_and(Keyword::starts_object) && !has_content {
        return cut(head.tag, "the file ends inside this object, before its faces");
    }
    Ok(())
}

fn belongs_to_object(section: &Section<'_>, kind: Kind) -> bool {
    let Some(keyword) = section.head.keyword else { return false };
    match keyword {
        Keyword::Materials => kind != Kind::Materials,
        Keyword::Header | Keyword::Data | Keyword::EndData => false,
        Keyword::MaterialFile | Keyword::LibraryFile | Keyword::PatternFile => false,
        Keyword::Patterns | Keyword::Library => false,
        _ => true,
    }
}
