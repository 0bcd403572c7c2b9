//! A scene that was found in memory.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use hostfs::riscos::Suffix;

use super::Search;
use crate::formats::topmodel::layout::{RESERVED_SIZE, SLOT_SIZE, TABLES_SIZE};
use crate::memory::space::AddressSpace;
use crate::{Error, Format, Input, Result, Warnings, limits};

/// TopModel's areas, by their guest addresses. Its `Display` form describes it in a line.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Candidate {
    /// From reserved point 0 to the end of the terminator's slot.
    pub points: Range<u32>,
    /// To the end of the terminator word.
    pub primitives: Range<u32>,
    /// Where the colour, texture, material and group tables start, if they were found.
    pub tables: Option<u32>,
    /// How it was found.
    pub evidence: Evidence,
    /// Whether its points claim more uses than its primitives make.
    pub(super) lacks_uses: bool,
    space_name: String,
    space: Arc<AddressSpace>,
}

/// How a [`Candidate`] was found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Evidence {
    /// By Gemini's memory block at this address.
    Block(u32),
    /// By its structure alone, so the start of its points is an estimate.
    Structure,
}

impl Candidate {
    pub(super) fn new(
        search: &Search,
        points: Range<u32>,
        primitives: Range<u32>,
        evidence: Evidence,
    ) -> Self {
        let (space_name, space) = (search.name.clone(), search.space.clone());
        Self { points, primitives, tables: None, evidence, lacks_uses: false, space_name, space }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.points.len() == RESERVED_SIZE + SLOT_SIZE && self.primitives.len() == 4
    }

    pub(super) fn is_same_as(&self, other: &Self) -> bool {
        let [ours, theirs] =
            [self, other].map(|candidate| [&candidate.points, &candidate.primitives]);
        let is_alike = |area: &&Range<u32>| {
            self.space.read(area.start, area.len()) == other.space.read(area.start, area.len())
        };
        ours == theirs && ours.iter().all(is_alike)
    }

    /// The scene as a TopModel image held in memory, byte for byte as the guest had it.
    pub fn input(&self, warnings: &mut Warnings) -> Result<Input> {
        match self.evidence {
            Evidence::Structure => warnings.push(
                "no Gemini memory block was found, so the start of the points is an estimate, and the colour tables are missing",
            ),
            Evidence::Block(_) if self.tables.is_none() => warnings.push("Gemini's colour and material tables were not found"),
            Evidence::Block(_) => {}
        }
        if self.lacks_uses {
            warnings.push("the points' use counts are higher than the primitives explain: some may be missing");
        }
        let tables =
            self.tables.map(|start| ("tables", start..start.saturating_add(TABLES_SIZE as u32)));
        let areas = [("points", self.points.clone()), ("primi", self.primitives.clone())]
            .into_iter()
            .chain(tables);
        let files = areas.map(|(name, area)| {
            limits::DECODED_BYTES.check(area.len())?;
            let bytes = self
                .space
                .read(area.start, area.len())
                .ok_or_else(|| Error::invalid(format!("'{name}' is not all mapped")))?;
            Ok((format!("memory/{name}{}", Suffix::saved_from(area.start)), bytes.into_owned()))
        });
        Input::from_memory("memory", files.collect::<Result<Vec<_>>>()?, Some(Format::TopModel))
    }
}

impl fmt::Display for Candidate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { points, primitives, .. } = self;
        write!(f, "points at &{:X} ({} bytes), ", points.start, points.len())?;
        write!(f, "primitives at &{:X} ({} bytes), ", primitives.start, primitives.len())?;
        match self.evidence {
            Evidence::Block(address) => write!(f, "by the memory block at &{address:X}")?,
            Evidence::Structure => f.write_str("by their structure")?,
        }
        if self.space_name.is_empty() { Ok(()) } else { write!(f, ", in {}", self.space_name) }
    }
}
