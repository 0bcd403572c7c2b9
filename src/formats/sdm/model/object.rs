//! An object or an instance: its name, flags, children and place.

use std::collections::BTreeMap;

use glam::{DMat4, DVec3, DVec4};

use super::catalogue::{self, Material};
use super::geometry::Geometry;
use super::reader::{Need, Reader};
use super::unused::{Unused, Use};
use super::values::{Fault, Read};
use crate::Result;
use crate::formats::sdm::assumptions;
use crate::formats::sdm::codes::flag;
use crate::formats::sdm::document::{Field, Section};
use crate::formats::sdm::keyword::Keyword;
use crate::formats::sdm::syntax::Phrase;

#[derive(Debug, Default)]
pub(crate) struct Object {
    pub(crate) number: Option<i32>,
    pub(crate) name: String,
    /// Where it starts in the text.
    pub(crate) offset: usize,
    /// The number of the library object that it stands for.
    pub(crate) instance: Option<i32>,
    /// From the nearest to the farthest.
    pub(crate) levels: Vec<Level>,
    /// The numbers of its sub-objects.
    pub(crate) parts: Vec<i32>,
    pub(crate) placement: DMat4,
    pub(crate) is_unshaded: bool,
    pub(crate) is_untextured: bool,
    pub(crate) prefers_internal: bool,
    pub(crate) materials: BTreeMap<i32, Material>,
    pub(crate) geometry: Geometry,
    pub(crate) unused: Unused,
}

/// An object that is shown between two distances from the eye.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Level {
    pub(crate) object: i32,
    pub(crate) nearest: f32,
    pub(crate) farthest: f32,
}

impl Object {
    /// Reads the sections of one object. Those before any `<OBJET>` make a nameless one.
    pub(super) fn read(sections: &[&Section<'_>], reader: &mut Reader<'_>) -> Result<Self> {
        let prefers_internal = assumptions::PREFERS_INTERNAL_MATERIALS;
        let mut object = Self { prefers_internal, ..Self::default() };
        if let Err(error) = object.take_all(sections, reader) {
            return Err(error.field(object.label()));
        }
        object.unused = std::mem::take(&mut reader.unused);
        object.levels.sort_by(|a, b| {
            a.nearest.total_cmp(&b.nearest).then(a.farthest.total_cmp(&b.farthest))
        });
        Ok(object)
    }

    /// What messages call it.
    pub(crate) fn label(&self) -> String {
        let number = self.number.map(|number| format!(" {number}")).unwrap_or_default();
        let name = if self.name.is_empty() { String::new() } else { format!(" '{}'", self.name) };
        format!("object{number}{name}")
    }

    fn take_all(&mut self, sections: &[&Section<'_>], reader: &mut Reader<'_>) -> Result<()> {
        for section in sections {
            self.take(section, reader)?;
        }
        self.geometry = Geometry::read(sections, reader)?;
        Ok(())
    }

    fn take(&mut self, section: &Section<'_>, reader: &mut Reader<'_>) -> Result<()> {
        let head = &section.head;
        match head.keyword {
            Some(Keyword::Object | Keyword::Instance) => {
                self.offset = reader.offset_of(head.tag);
                self.take_name(head);
                reader.expect_no_rows(section);
            }
            Some(Keyword::Id) => {
                let id = head.words().optional();
                self.instance = id.map_err(|fault| reader.error(fault.field(head.tag)))?;
                reader.expect_no_rows(section);
            }
            Some(Keyword::Levels) => self.take_levels(section, reader)?,
            Some(Keyword::Parts) => self.take_parts(section, reader)?,
            Some(Keyword::Placements) => {
                reader.entries(section, Need::Essential, |entry, reader| {
                    if entry.fields().next().is_none() {
                        let expected =
                            "expected <TRANSLATION>, <ROTATION>, <ECHELLE> or <MAT_POSITION>";
                        return Err(Fault::new(entry.number().line, expected));
                    }
                    reader.fields(entry, |keyword, field| self.place(keyword, field))
                })?
            }
            Some(Keyword::Materials) => catalogue::read(section, &mut self.materials, reader)?,
            Some(Keyword::Textured) => {
                self.is_untextured = read_flag(section, reader)? == Some(flag::OFF)
            }
            Some(Keyword::MaterialSource) => {
                if let Some(source) = read_flag(section, reader)? {
                    self.prefers_internal = source == flag::INTERNAL_MATERIALS;
                }
            }
            Some(Keyword::Shaded) => {
                self.is_unshaded = read_flag(section, reader)? == Some(flag::OFF)
            }
            Some(Keyword::Ordered | Keyword::Antialiased) => {
                let is_off = read_flag(section, reader)? == Some(flag::OFF);
                reader.unused.count(head.tag, usize::from(is_off));
            }
            _ => {}
        }
        Ok(())
    }

    /// Both the number and the name may be left out.
    fn take_name(&mut self, head: &Phrase<'_>) {
        let mut words = head.words();
        let mut name = head.text();
        if let Ok(number) = words.optional() {
            self.number = number;
            name = words.line.trim();
        }
        self.name = catalogue::name_unless("SANS_NOM", name);
    }

    fn take_levels(&mut self, section: &Section<'_>, reader: &mut Reader<'_>) -> Result<()> {
        reader.rows(section, Need::Essential, |words| {
            let (_row, object) = (words.integer()?, words.optional()?);
            let mut distance = || if words.is_at_line_end() { Ok(0.0) } else { words.number() };
            let (nearest, farthest) = (distance()?, distance()?);
            if let Some(object) = object {
                self.levels.push(Level { object, nearest, farthest });
            }
            Ok(())
        })
    }

    fn take_parts(&mut self, section: &Section<'_>, reader: &mut Reader<'_>) -> Result<()> {
        let mut moving = 0;
        reader.rows(section, Need::Essential, |words| {
            let (_row, object) = (words.integer()?, words.optional()?);
            if let Some(object) = object {
                self.parts.push(object);
            }
            let movement = if words.is_at_line_end() { 0 } else { words.integer()? };
            if movement != 0 {
                moving += 1;
            }
            Ok(())
        })?;
        reader.unused.count(&format!("{} movement", section.head.tag), moving);
        Ok(())
    }

    fn place<'a>(&mut self, keyword: Keyword, field: &mut Field<'a>) -> Read<'a, Use> {
        let words = &mut field.words;
        let step = match keyword {
            Keyword::Translation => DMat4::from_translation(words.doubles()?.into()),
            Keyword::Rotation => assumptions::rotation(words.doubles()?.into()),
            Keyword::Scale => DMat4::from_scale(words.doubles()?.into()),
            // Its rows are our columns, since its translation is in the last row.
            _ => DMat4::from_cols_array(&words.doubles()?),
        };
        // A node cannot have perspective, so that part of a matrix is dropped.
        let affine = |column: DVec4, last| DVec3::new(column.x, column.y, column.z).extend(last);
        let DMat4 { x_axis: x, y_axis: y, z_axis: z, w_axis: w } = step;
        let kept = DMat4::from_cols(affine(x, 0.0), affine(y, 0.0), affine(z, 0.0), affine(w, 1.0));
        self.placement = assumptions::in_order(self.placement, kept);
        Ok(if kept == step { Use::Kept } else { Use::KeptWithout(&["perspective in a placement"]) })
    }
}

/// The value of a section that has one row at most.
fn read_flag(section: &Section<'_>, reader: &mut Reader<'_>) -> Result<Option<u8>> {
    let mut value = None;
    reader.rows(section, Need::Optional, |words| {
        words.integer()?;
        value = Some(words.code(flag::LAST)?);
        Ok(())
    })?;
    Ok(value)
}
