//! Colour, material and texture numbers, as materials.

use std::collections::BTreeSet;

use glam::Vec3;
use rustc_hash::FxHashMap;

use crate::formats::topmodel::assumptions::{FULL_CHANNEL, NO_TEXTURE, table_colour};
use crate::formats::topmodel::colours::TABLE_ENTRIES;
use crate::formats::topmodel::folder::Folder;
use crate::formats::topmodel::layout::{Header, PrimitiveControl};
use crate::record::{Charset, Latin1};
use crate::scene::Material;
use crate::{Result, WarningKind, Warnings};

struct Swatch {
    name: String,
    rgb: [u8; 3],
    is_from_tables: bool,
}

/// All that a primitive says of how it looks. Each look is a material.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Look {
    colour: u16,
    material: u16,
    is_luminous: bool,
    texture: u16,
    /// Whether the texture is a reflection.
    is_chrome: bool,
    bump: Option<Bump>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Bump {
    texture: u16,
    height: u8,
}

impl Look {
    fn of(header: &Header) -> Self {
        let (control, finish) = (header.control.get(), header.finish.get());
        let texturing = header.texturing.get();
        let bump = Bump { texture: texturing.bump_texture(), height: texturing.bump_height() };
        Self {
            colour: finish.colour(),
            material: finish.material(),
            is_luminous: control.contains(PrimitiveControl::LUMINOUS),
            texture: texturing.texture(),
            is_chrome: control.contains(PrimitiveControl::CHROME),
            bump: if control.contains(PrimitiveControl::BUMP) { Some(bump) } else { None },
        }
    }

    fn is_mapped(&self) -> bool {
        self.texture != NO_TEXTURE || self.is_chrome || self.bump.is_some()
    }

    /// Such as "Red texture 3 bump 4 height 10", so that the user can put the pictures back.
    fn name(&self, colour_name: &str) -> String {
        let mut name = colour_name.to_owned();
        if self.material != 0 {
            name += &format!(" material {}", self.material);
        }
        if self.is_chrome {
            name += &format!(" chrome {}", self.texture);
        } else if self.texture != NO_TEXTURE {
            name += &format!(" texture {}", self.texture);
        }
        if let Some(Bump { texture, height }) = self.bump {
            name += &format!(" bump {texture} height {height}");
        }
        if self.is_luminous {
            name += " luminous";
        }
        name
    }
}

#[derive(Default)]
pub(super) struct Palette {
    swatches: FxHashMap<u16, Swatch>,
    /// The index in `materials` of each look.
    indexes: FxHashMap<Look, usize>,
    materials: Vec<Material>,
    used: BTreeSet<u16>,
}

impl Palette {
    /// The colour list stands above the tables. Of TopModel's own colours only black is known.
    pub(super) fn of(folder: &Folder) -> Result<Self> {
        let mut swatches = FxHashMap::default();
        let entries = folder.tables.iter().flat_map(|file| file.bytes().as_chunks().0);
        for (number, entry) in (0..TABLE_ENTRIES).zip(entries) {
            if let Some((name, rgb)) = table_colour(entry) {
                swatches.insert(
                    number,
                    Swatch { name: Latin1::decode(name), rgb, is_from_tables: true },
                );
            }
        }
        swatches.insert(0, Swatch { name: "Black".into(), rgb: [0; 3], is_from_tables: false });
        for colour in folder.colour_list()?.iter().flat_map(|list| list.colours()) {
            let swatch =
                Swatch { name: colour.name.clone(), rgb: colour.rgb, is_from_tables: false };
            swatches.insert(colour.number, swatch);
        }
        Ok(Self { swatches, ..Self::default() })
    }

    fn colour(&mut self, number: u16) -> Option<(&str, Vec3)> {
        self.used.insert(number);
        let swatch = self.swatches.get(&number)?;
        Some((&swatch.name, Vec3::from(swatch.rgb.map(f32::from)) / FULL_CHANNEL))
    }

    pub(super) fn light(&mut self, number: u16) -> Vec3 {
        self.colour(number).map_or(Vec3::ONE, |(_, colour)| colour)
    }

    pub(super) fn material(&mut self, header: &Header) -> usize {
        let look = Look::of(header);
        if let Some(&index) = self.indexes.get(&look) {
            return index;
        }
        let mut material = match self.colour(look.colour) {
            Some((name, colour)) => Material::new(name, colour),
            None => Material { name: format!("Colour {}", look.colour), ..Material::default() },
        };
        material.name = look.name(&material.name);
        if look.is_luminous {
            material.emissive = material.colour;
        }
        self.indexes.insert(look, self.materials.len());
        self.materials.push(material);
        self.materials.len() - 1
    }

    pub(super) fn finish(self, warnings: &mut Warnings) -> Vec<Material> {
        let (mut unknown, mut guessed) = (0, 0);
        for number in &self.used {
            match self.swatches.get(number) {
                Some(swatch) => guessed += usize::from(swatch.is_from_tables),
                None => unknown += 1,
            }
        }
        let fate = "not defined in the image, so read as grey, or white for a light";
        warnings.warn_of(WarningKind::Colour, unknown, "colour", fate);
        let fate = "taken from 'tables', whose layout is a guess";
        warnings.warn_of(WarningKind::Guess, guessed, "colour", fate);

        let mut numbers: BTreeSet<u16> = self.indexes.keys().map(|look| look.material).collect();
        numbers.remove(&0);
        let fate = "known only by number, so read as matt";
        warnings.warn_of(WarningKind::Finish, numbers.len(), "material", fate);
        let mapped = self.indexes.keys().filter(|look| look.is_mapped()).count();
        let fate = "read without textures, since an image has only their numbers; each is named for its own";
        warnings.warn_of(WarningKind::Colour, mapped, "material", fate);
        self.materials
    }
}
