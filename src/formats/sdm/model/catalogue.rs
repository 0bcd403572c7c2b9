//! Materials, patterns and library objects: numbered entries that others refer to.

use std::collections::BTreeMap;

use glam::{Vec2, Vec3};

use super::reader::{Need, Reader, Use};
use super::values::{Fault, Read};
use crate::formats::sdm::document::{Field, Section};
use crate::formats::sdm::keyword::Keyword;
use crate::formats::sdm::paths;
use crate::{Result, scene};

/// An entry that starts with its defaults and is told its fields.
pub(super) trait Item: Default {
    fn set<'a>(&mut self, keyword: Keyword, field: &mut Field<'a>) -> Read<'a, Use>;
}

pub(super) fn read<T: Item>(
    section: &Section<'_>,
    items: &mut BTreeMap<i32, T>,
    reader: &mut Reader<'_>,
) -> Result<()> {
    reader.entries(section, Need::Essential, |entry, reader| {
        let number = entry.number().integer()?;
        let mut item = T::default();
        reader.fields(entry, |keyword, field| item.set(keyword, field))?;
        if items.insert(number, item).is_some() {
            let fault =
                Fault::new(entry.number().line, format!("a second entry is number {number}"));
            reader.flaw("the later one was used", fault.field(section.head.tag));
        }
        Ok(())
    })
}

/// `name`, unless it is the one that stands for none. Its length is bounded, since every
/// instance gets a copy.
pub(super) fn name_unless(placeholder: &str, name: &str) -> String {
    const LONGEST: usize = 255;
    if name == placeholder { "" } else { &name[..name.floor_char_boundary(LONGEST)] }.to_owned()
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
}

impl Default for Material {
    fn default() -> Self {
        Self { surface: scene::Material::new("", Vec3::ONE), pattern: None, density: Vec2::ONE }
    }
}

impl Item for Material {
    fn set<'a>(&mut self, keyword: Keyword, field: &mut Field<'a>) -> Read<'a, Use> {
        let (surface, words) = (&mut self.surface, &mut field.words);
        let share = |level: f32| (level / 255.0).clamp(0.0, 1.0);
        match keyword {
            Keyword::Name => surface.name = name_unless("SANS_NOM", field.head.text()),
            Keyword::Colour => surface.colour = words.vector()?.map(share),
            Keyword::Ambient => surface.ambient = words.vector()?.map(share),
            Keyword::Emissive => surface.emissive = words.vector()?.map(share),
            Keyword::Specular => surface.specular = words.vector()?.map(share),
            Keyword::Shininess => surface.shininess = words.number()?.max(0.0),
            Keyword::Alpha => surface.opacity = share(255.0 - words.number()?),
            Keyword::Pattern => self.pattern = words.optional()?,
            Keyword::Density => self.density = Vec2::new(words.number()?, words.number()?),
            Keyword::Hardness => return Ok(Use::only_if(words.number()? == 0.0)),
            _ => return Ok(Use::only_if(words.number()? == -1.0)),
        }
        Ok(Use::Kept)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    pub(crate) picture: Option<String>,
    pub(crate) size: f32,
}

impl Default for Pattern {
    fn default() -> Self {
        Self { picture: None, size: 1.0 }
    }
}

impl Item for Pattern {
    fn set<'a>(&mut self, keyword: Keyword, field: &mut Field<'a>) -> Read<'a, Use> {
        match keyword {
            // A texture goes by the name of its file.
            Keyword::Name => {}
            Keyword::PictureFile => self.picture = file_name(field),
            Keyword::Size => self.size = field.words.number()?,
            _ => return Ok(Use::only_if(field.words.integer()? == 1)),
        }
        Ok(Use::Kept)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct LibraryObject {
    pub(crate) name: String,
    pub(crate) file: Option<String>,
    pub(crate) simple_file: Option<String>,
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
}
