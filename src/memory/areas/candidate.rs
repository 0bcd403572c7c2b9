//! A scene that was found in memory.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use hostfs::riscos::Suffix;

use super::search::Search;
use crate::formats::topmodel::layout::{RESERVED_SIZE, SLOT_SIZE, TABLES_SIZE};
use crate::memory::space::AddressSpace;
use crate::{Error, Format, Input, Result, WarningKind, Warnings, limits};

/// [`Areas`] that were found in a [`Memory`](crate::memory::Memory), and so borrow nothing.
pub type Candidate = Areas<'static>;

/// TopModel's areas, by their guest addresses. Its `Display` form describes it in a line.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Areas<'a> {
    /// From reserved point 0 to the end of the terminator's slot.
    pub points: Range<u32>,
    /// To the end of the terminator word.
    pub primitives: Range<u32>,
    /// Where the colour, texture, material and group tables start, if they were found.
    pub tables: Option<u32>,
    /// How it was found.
    pub evidence: Evidence,
    /// The kernel's handles of the RISC OS tasks whose slots hold it or its memory block. There are
    /// several if they hold the very same bytes, and none if no task is known.
    pub tasks: Vec<u32>,
    /// Whether its points claim more uses than its primitives make.
    pub(super) lacks_uses: bool,
    space_name: String,
    space: Arc<AddressSpace<'a>>,
}

/// How [`Areas`] were found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Evidence {
    /// By Gemini's memory block at this address.
    Block(u32),
    /// By its structure alone, so the start of its points is an estimate.
    Structure,
}

impl<'a> Areas<'a> {
    pub(super) fn new(
        search: &Search<'a>,
        points: Range<u32>,
        primitives: Range<u32>,
        evidence: Evidence,
    ) -> Self {
        let (space_name, space) = (search.name.clone(), search.space.clone());
        let is_own = |address| space.locate_own(address).is_some();
        let has_own_block = matches!(evidence, Evidence::Block(address) if is_own(address));
        let mut tasks = Vec::new();
        if has_own_block || is_own(points.start) || is_own(primitives.start) {
            tasks.extend(search.task);
        }
        let (tables, lacks_uses) = (None, false);
        Self { points, primitives, tables, evidence, tasks, lacks_uses, space_name, space }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.points.len() == RESERVED_SIZE + SLOT_SIZE && self.primitives.len() == 4
    }

    /// Whether both have the very same primitives, not copies: memory that their spaces share.
    pub(super) fn shares_primitives_with(&self, other: &Self) -> bool {
        let last_byte = |scene: &Self| {
            let (region, offset) = scene.space.locate(scene.primitives.end - 1)?;
            Some(std::ptr::from_ref(&region.image[offset]))
        };
        last_byte(self) == last_byte(other)
    }

    /// Whether there is nothing to choose between them.
    pub(super) fn is_same_as(&self, other: &Self) -> bool {
        let is_alike = |area: &Range<u32>| {
            self.space.read(area.start, area.len()) == other.space.read(area.start, area.len())
        };
        let has_same_areas = self.points == other.points
            && self.primitives == other.primitives
            && is_alike(&self.points)
            && is_alike(&self.primitives);
        if !has_same_areas {
            return false;
        }
        // Two tasks may hold one model in different colours.
        match (self.tables, other.tables) {
            _ if Arc::ptr_eq(&self.space, &other.space) => true,
            (None, None) => true,
            (Some(ours), Some(theirs)) => {
                self.space.read(ours, TABLES_SIZE) == other.space.read(theirs, TABLES_SIZE)
            }
            _ => self.shares_primitives_with(other),
        }
    }

    /// Takes in another find of the same scene.
    pub(super) fn merge(&mut self, mut other: Self) {
        if self.tables.is_none() && other.tables.is_some() {
            std::mem::swap(self, &mut other);
        }
        self.tasks.append(&mut other.tasks);
        self.tasks.sort_unstable();
        self.tasks.dedup();
    }

    /// A copy of the scene as a TopModel image held in memory, byte for byte as the guest had it.
    pub fn input(&self, warnings: &mut Warnings) -> Result<Input> {
        match self.evidence {
            Evidence::Structure => warnings.warn(
                WarningKind::Guess,
                "no Gemini memory block was found, so the start of the points is an estimate, \
                 and the colour tables are missing",
            ),
            Evidence::Block(_) if self.tables.is_none() => warnings
                .warn(WarningKind::Colour, "Gemini's colour and material tables were not found"),
            Evidence::Block(_) => {}
        }
        if self.lacks_uses {
            warnings.warn(
                WarningKind::Blemish,
                "the points' use counts are higher than the primitives explain: \
                 some may be missing",
            );
        }
        let mut files =
            vec![self.file("points", &self.points)?, self.file("primi", &self.primitives)?];
        if let Some(start) = self.tables {
            files.push(self.file("tables", &(start..start.saturating_add(TABLES_SIZE as u32)))?);
        }
        Input::from_memory("memory", files, Some(Format::TopModel))
    }

    /// The path and the bytes that `*Save` would give an area.
    fn file(&self, name: &str, area: &Range<u32>) -> Result<(String, Vec<u8>)> {
        limits::DECODED_BYTES.check(area.len())?;
        let Some(bytes) = self.space.read(area.start, area.len()) else {
            return Err(Error::invalid(format!("'{name}' is not all mapped")));
        };
        Ok((format!("memory/{name}{}", Suffix::saved_from(area.start)), bytes.into_owned()))
    }
}

impl fmt::Display for Areas<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { points, primitives, .. } = self;
        write!(f, "points at &{:X} ({} bytes), ", points.start, points.len())?;
        write!(f, "primitives at &{:X} ({} bytes), ", primitives.start, primitives.len())?;
        match self.evidence {
            Evidence::Block(address) => write!(f, "by the memory block at &{address:X}")?,
            Evidence::Structure => f.write_str("by their structure")?,
        }
        if !self.tasks.is_empty() {
            write!(f, ", in {}", name_tasks(&self.tasks))?;
        }
        if self.space_name.is_empty() { Ok(()) } else { write!(f, ", in {}", self.space_name) }
    }
}

/// "task 2", or "tasks 2, 3".
pub(super) fn name_tasks(tasks: &[u32]) -> String {
    let handles: Vec<String> = tasks.iter().map(u32::to_string).collect();
    format!("{} {}", if tasks.len() == 1 { "task" } else { "tasks" }, handles.join(", "))
}
