//! Colour and material numbers, as materials.

use std::collections::BTreeSet;

use glam::Vec3;
use rustc_hash::FxHashMap;

use crate::formats::topmodel::assumptions::{FULL_CHANNEL, table_colour};
use crate::formats::topmodel::colours::TABLE_ENTRIES;
use crate::formats::topmodel::folder::Folder;
use crate::formats::topmodel::layout::{Header, PrimitiveControl};
use crate::record::{Charset, Latin1};
use crate::scene::Material;
use crate::{Result, Warnings};

struct Swatch {
    name: String,
    rgb: [u8; 3],
    is_from_tables: bool,
}

#[derive(Default)]
pub(super) struct Palette {
    swatches: FxHashMap<u16, Swatch>,
    /// The material of each colour number, material number and glow.
    indexes: FxHashMap<(u16, u16, bool), usize>,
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
        let finish = header.finish.get();
        let is_luminous = header.control.get().contains(PrimitiveControl::LUMINOUS);
        let key = (finish.colour(), finish.material(), is_luminous);
        if let Some(&index) = self.indexes.get(&key) {
            return index;
        }
        let mut material = match self.colour(finish.colour()) {
            Some((name, colour)) => Material::new(name, colour),
            None => Material { name: format!("Colour {}", finish.colour()), ..Material::default() },
        };
        if finish.material() != 0 {
            material.name += &format!(" material {}", finish.material());
        }
        if is_luminous {
            material.name += " luminous";
            material.emissive = material.colour;
        }
        self.indexes.insert(key, self.materials.len());
        self.materials.push(material);
        self.materials.len() - 1
    }

    pub(super) fn finish(self, warnings: &mut Warnings) -> Vec<Material> {
        let origins =
            || self.used.iter().map(|number| self.swatches.get(number).map(|s| s.is_from_tables));
        let unknown = origins().filter(Option::is_none).count();
        warnings.tally(
            unknown,
            "colour",
            "not defined in the image, so read as grey, or white for a light",
        );
        let guessed = origins().filter(|&origin| origin == Some(true)).count();
        warnings.tally(guessed, "colour", "taken from 'tables', whose layout is a guess");
        let numbers: BTreeSet<u16> =
            self.indexes.keys().map(|key| key.1).filter(|&n| n != 0).collect();
        warnings.tally(numbers.len(), "material", "known only by number, so read as matt");
        self.materials
    }
}
