//! What an image holds beside its areas, and the writing of the folder.

use hostfs::riscos::Suffix;

use super::assumptions::DEFAULT_BASE;
use super::colours::ColourList;
use super::folder::{COLOURS, Folder, POINTS, PRIMITIVES, TABLES};
use crate::files::{Bytes, Output, Source};
use crate::{Error, Remedy, Result};

/// From here up, RISC OS takes a load address for a filetype and a date.
pub(super) const FIRST_STAMP: u64 = 0xfff0_0000;

/// The addresses in the name of saved memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Address {
    pub(super) load: u32,
    pub(super) exec: u32,
}

impl Address {
    pub(super) fn at(load: u32) -> Self {
        Self { load, exec: load }
    }

    pub(super) fn of(file: &Source) -> Option<Self> {
        match (file.load_address()?, file.name().suffix?) {
            (load, Suffix::LoadExec { exec, .. }) => Some(Self { load, exec }),
            _ => None,
        }
    }

    /// The first address past `length` bytes.
    pub(super) fn end(self, length: usize) -> u64 {
        u64::from(self.load) + length as u64
    }

    pub(super) fn overlaps(self, length: usize, other: Self, other_length: usize) -> bool {
        u64::from(self.load) < other.end(other_length) && u64::from(other.load) < self.end(length)
    }

    fn suffix(self) -> Option<Suffix> {
        Some(Suffix::LoadExec { load: self.load, exec: self.exec })
    }
}

/// Everything in an image but the bytes of its two areas.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Saved {
    pub(super) points: Address,
    /// Nothing points into this area, so without an address it is put after the points.
    pub(super) primitives: Option<Address>,
    pub(super) colours: Option<ColourList>,
    pub(super) tables: Option<Tables>,
}

/// Gemini's colour, texture, material and group tables, kept as they are.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Tables {
    pub(super) address: Option<Address>,
    pub(super) bytes: Vec<u8>,
}

impl Saved {
    pub(super) fn new(base: u32) -> Self {
        Self { points: Address::at(base), primitives: None, colours: None, tables: None }
    }

    pub(super) fn of(folder: &Folder, base: u32) -> Result<Self> {
        Ok(Self {
            points: Address::of(&folder.points).unwrap_or(Address::at(base)),
            primitives: Address::of(&folder.primitives),
            colours: folder.colour_list()?,
            tables: folder
                .tables
                .as_ref()
                .map(|file| Tables { address: Address::of(file), bytes: file.bytes().to_vec() }),
        })
    }

    /// Puts the points area at `base`, and the primitives after it if they would be in its way.
    pub(super) fn move_to(&mut self, base: u32, points: usize, primitives: usize) -> Result<()> {
        if !base.is_multiple_of(4) {
            let problem =
                format!("the ARM cannot read words at &{base:X}, which is no multiple of 4");
            return Err(Error::invalid(problem).hint(Remedy::GiveBase(Some(base - base % 4))));
        }
        self.points = Address::at(base);
        self.primitives.take_if(|address| address.overlaps(primitives, self.points, points));
        let after = if self.primitives.is_none() { primitives } else { 0 };
        if self.points.end(points + after) > FIRST_STAMP {
            let size = points + after;
            let error =
                Error::invalid(format!("{size} bytes from &{base:X} would pass &{FIRST_STAMP:X}"));
            return Err(error.hint(Remedy::GiveBase(Some(DEFAULT_BASE))));
        }
        Ok(())
    }

    /// Whether loading the tables would overwrite the points area.
    pub(super) fn tables_overlap(&self, points: usize) -> bool {
        let Some(Tables { address: Some(address), bytes }) = &self.tables else { return false };
        address.overlaps(bytes.len(), self.points, points)
    }

    pub(super) fn write(
        self,
        (points, primitives): (impl Into<Bytes>, impl Into<Bytes>),
        output: &mut Output,
    ) -> Result<()> {
        let points: Bytes = points.into();
        let next = self.points.end(points.len()).next_multiple_of(4);
        let next = if next < FIRST_STAMP { Some(Address::at(next as u32)) } else { None };
        match &self.colours {
            Some(colours) => output.add_member(COLOURS, None, colours.to_bytes()?),
            None => output.omit_member(COLOURS),
        }
        match self.tables {
            Some(Tables { address, bytes }) => {
                output.add_member(TABLES, address.and_then(Address::suffix), bytes)
            }
            None => output.omit_member(TABLES),
        }
        output.add_member(
            PRIMITIVES,
            self.primitives.or(next).and_then(Address::suffix),
            primitives,
        );
        output.add_member(POINTS, self.points.suffix(), points);
        Ok(())
    }
}
