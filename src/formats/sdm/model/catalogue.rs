//! Materials, patterns and library objects: numbered entries that others refer to.

use std::collections::BTreeMap;

use glam::{Vec2, Vec3};

use super::reader::Reader;
use super::unused::{Unused, Use};
use super::values::{Fault, Read};
use crate::formats::sdm::document::{Field, Section};
use crate::formats::sdm::keyword::Keyword;
use crate::formats::sdm::syntax::Words;
use crate::formats::sdm::{assumptions, codes, paths};
use crate::scene::Wrap;
use crate::{Result, scene, text};

/// An entry that starts with its defaults and is told its fields.
pub(super) trait Item: Default {
    fn set<'a>(&mut self, keyword: Keyword, field: &mut Field<'a>) -> Read<'a, Use>;

    fn unused_mut(&mut self) -> &mut Unused;
}

pub(super) fn read<T: Item>(
    section: &Section<'_>,
    items: &mut BTreeMap<i32, T>,
    reader: &mut Reader<'_>,
) -> Result<()> {
    reader.entries(section, reader.catalogue_need, |entry, reader| {
        let number = entry.number().integer()?;
        let mut item = T::default();
        // The item's losses are counted apart from those of the object or file around it.
        let around = std::mem::take(&mut reader.unused);
        let outcome = reader.fields(entry, |keyword, field| item.set(keyword, field));
        *item.unused_mut() = std::mem::replace(&mut reader.unused, around);
        if items.insert(number, item).is_some() {
            let fault =
                Fault::new(entry.number().line, format!("a second entry is number {number}"));
            reader.flaw("the later one was used", fault.field(section.head.tag));
        }
        outcome
    })
}

/// `name`, unless it is the one that stands for none.
pub(super) fn name_unless(placeholder: &str, name: &str) -> String {
    if name == placeholder { String::new() } else { text::shortened(name).to_owned() }
}

fn read_colour<'a>(words: &mut Words<'a>, colour: &mut Vec3) -> Read<'a, Use> {
    let (levels, used) = words.levels()?;
    *colour = Vec3::from_array(levels) / 255.0;
    Ok(used)
}

fn read_wrap<'a>(words: &mut Words<'a>, wrap: &mut Wrap) -> Read<'a, Use> {
    match words.code(codes::wrap::LAST)? {
        codes::wrap::REPEAT => *wrap = Wrap::Repeat,
        codes::wrap::CLAMP => *wrap = Wrap::Clamp,
        _ => {
            *wrap = assumptions::SELECT;
            return Ok(Use::KeptWithout(&["bare border of a pattern (SDM_SELECT)"]));
        }
    }
    Ok(Use::Kept)
}

fn file_name(field: &Field<'_>) -> Option<String> {
    paths::reference(field.head).map(|(_, name)| name.to_owned())
}

#[derive(Clone, Debug)]
pub(crate) struct Material {
    /// All but the texture.
    pub(crate) surface: scene::Material,
    pub(crate) pattern: Option<i32>,
    pub(crate) density: Vec2,
    pub(crate) unused: Unused,
}

impl Default for Material {
    fn default() -> Self {
        let surface = scene::Material::new("", Vec3::ONE);
        Self { surface, pattern: None, density: Vec2::ONE, unused: Unused::default() }
    }
}

impl Item for Material {
    fn set<'a>(&mut self, keyword: Keyword, field: &mut Field<'a>) -> Read<'a, Use> {
        let (surface, words) = (&mut self.surface, &mut field.words);
        match keyword {
            Keyword::Name => surface.name = name_unless("SANS_NOM", field.head.text()),
            Keyword::Colour => return read_colour(words, &mut surface.colour),
            Keyword::Ambient => return read_colour(words, &mut surface.ambient),
            Keyword::Emissive => return read_colour(words, &mut surface.emissive),
            Keyword::Specular => return read_colour(words, &mut surface.specular),
            Keyword::Shininess => surface.shininess = words.number()?.max(0.0),
            Keyword::Alpha => {
                let ([transparency], used) = words.levels()?;
                surface.opacity = (255.0 - transparency) / 255.0;
                return Ok(used);
            }
            Keyword::Pattern => self.pattern = words.optional()?,
            Keyword::Density => self.density = Vec2::new(words.number()?, words.number()?),
            Keyword::Hardness => return Ok(Use::only_if(words.number()? == 0.0)),
            // The thermal code.
            _ => return Ok(Use::only_if(words.number()? == -1.0)),
        }
        Ok(Use::Kept)
    }

    fn unused_mut(&mut self) -> &mut Unused {
        &mut self.unused
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    pub(crate) picture: Option<String>,
    pub(crate) size: f32,
    /// Along U and along V.
    pub(crate) wrap: [Wrap; 2],
    pub(crate) unused: Unused,
}

impl Default for Pattern {
    fn default() -> Self {
        Self { picture: None, size: 1.0, wrap: [Wrap::Repeat; 2], unused: Unused::default() }
    }
}

impl Item for Pattern {
    fn set<'a>(&mut self, keyword: Keyword, field: &mut Field<'a>) -> Read<'a, Use> {
        match keyword {
            // A texture goes by the name of its file.
            Keyword::Name => {}
            Keyword::PictureFile => self.picture = file_name(field),
            Keyword::Size => self.size = field.words.number()?,
            Keyword::WrapU => return read_wrap(&mut field.words, &mut self.wrap[0]),
            Keyword::WrapV => return read_wrap(&mut field.words, &mut self.wrap[1]),
            // The quality.
            _ => return Ok(Use::only_if(field.words.integer()? == 1)),
        }
        Ok(Use::Kept)
    }

    fn unused_mut(&mut self) -> &mut Unused {
        &mut self.unused
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct LibraryObject {
    pub(crate) name: String,
    pub(crate) file: Option<String>,
    pub(crate) simple_file: Option<String>,
    pub(crate) unused: Unused,
}

impl Item for LibraryObject {
    fn set<'a>(&mut self, keyword: Keyword, field: &mut Field<'a>) -> Read<'a, Use> {
        match keyword {
            Keyword::ObjectFile => self.file = file_name(field),
            Keyword::SimpleObjectFile => self.simple_file = file_name(field),
            _ => self.name = name_unless("NOM_OBJET", field.head.text()),
        }
        Ok(Use::Kept)
    }

    fn unused_mut(&mut self) -> &mut Unused {
        &mut self.unused
    }
}
