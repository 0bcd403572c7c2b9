//! Gemini's memory block, which says exactly where the areas and the tables are.

use std::ops::Range;

use rustc_hash::FxHashSet;
use zerocopy::FromBytes;
use zerocopy::little_endian::U32;

use super::candidate::{Areas, Evidence};
use super::list::{List, Unused};
use super::search::Search;
use crate::formats::topmodel::layout::{
    CONTROL_OFFSET, RESERVED_SIZE, SLOT_SIZE, TABLES_SIZE, TERMINATOR,
};
use crate::memory::space::AddressSpace;

#[derive(FromBytes)]
#[repr(C)]
struct Block {
    points: U32,
    points_free: U32,
    _points_size: U32,
    primitives: U32,
    primitives_free: U32,
    _between: [U32; 6],
    colours: U32,
    _after_colours: U32,
    textures: U32,
    _after_textures: [U32; 2],
    materials: U32,
    groups: U32,
}

const _: () = assert!(std::mem::offset_of!(Block, colours) == 44 && size_of::<Block>() == 72);

impl Block {
    /// The tables' address, if they have the documented sizes. A later TopModel may have others.
    fn tables(&self) -> Option<u32> {
        let offsets = [self.textures, self.materials, self.groups]
            .map(|table| table.get().wrapping_sub(self.colours.get()));
        if offsets == [8192, 16_384, 24_576] { Some(self.colours.get()) } else { None }
    }

    fn description(&self) -> Option<Description> {
        let points = self.points.get()..self.points_free.get().checked_add(SLOT_SIZE as u32)?;
        let primitives = self.primitives.get()..self.primitives_free.get().checked_add(4)?;
        if points.len() <= RESERVED_SIZE || primitives.is_empty() {
            return None;
        }
        Some(Description { points, primitives, tables: self.tables() })
    }
}

/// What a block says. Both areas run to the end of their terminators.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Description {
    points: Range<u32>,
    primitives: Range<u32>,
    tables: Option<u32>,
}

fn is_terminator(search: &Search, address: u32) -> bool {
    search.space.record(address) == Some(U32::new(TERMINATOR))
}

/// Whether the block at `address`, if it is one, has an area that starts at one of `addresses`.
pub(super) fn points_into(space: &AddressSpace, address: u32, addresses: &Range<u32>) -> bool {
    let description = space.record::<Block>(address).and_then(|block| block.description());
    description.is_some_and(|Description { points, primitives, .. }| {
        addresses.contains(&points.start) || addresses.contains(&primitives.start)
    })
}

/// The bases at which a block in an unplaced dump would point at both of its terminators.
pub(super) fn bases(search: &Search) -> Vec<u32> {
    let mut bases = Vec::new();
    for &offset in &search.leads.blocks {
        let Some(block) = search.space.record::<Block>(offset) else { continue };
        if block.tables().is_none() {
            continue;
        }
        for &last_slot in &search.leads.last_slots {
            if !search.spend(4) {
                return bases;
            }
            if let Some(base) = block.points_free.get().checked_sub(last_slot)
                && base.is_multiple_of(4)
                && let Some(primitives_end) = block.primitives_free.get().checked_sub(base)
                && is_terminator(search, primitives_end)
            {
                bases.push(base);
            }
        }
    }
    bases
}

/// The scenes of the leads that are true blocks. Those with tables come first.
pub(super) fn scenes<'a>(search: &Search<'a>) -> Vec<Areas<'a>> {
    let (mut scenes, mut seen) = (Vec::new(), FxHashSet::default());
    for &address in &search.leads.blocks {
        if let Some(scene) = scene(search, address, &mut seen) {
            scenes.push(scene);
        }
    }
    scenes.sort_by_key(|scene| scene.tables.is_none());
    scenes
}

fn scene<'a>(
    search: &Search<'a>,
    address: u32,
    seen: &mut FxHashSet<Description>,
) -> Option<Areas<'a>> {
    let space = &search.space;
    let block: Block = space.record(address)?;
    let description = block.description()?;
    let (points_end, primitives_end) = (block.points_free.get(), block.primitives_free.get());
    let is_terminated = is_terminator(search, points_end + CONTROL_OFFSET as u32)
        && is_terminator(search, primitives_end);
    // Either sign makes it a block, whose faults are worth telling. Copies of one are passed over.
    let is_a_block = is_terminated || description.tables.is_some();
    if !is_a_block || !seen.insert(description.clone()) {
        return None;
    }
    let Description { points, primitives, tables } = description;
    if !space.covers(&points) || !space.covers(&primitives) {
        let why =
            format!("the memory block at &{address:X} points at areas that are not all mapped");
        search.near_miss.set(Some(why));
        if is_terminated {
            search.broken.borrow_mut().push(primitives);
        }
        return None;
    }
    if !is_terminated {
        return None;
    }
    let list = List::walk(search, primitives.start, &|pointer| points.contains(&pointer)).ok()?;
    let first_slot = points.start + RESERVED_SIZE as u32;
    if list.end != primitives_end
        || list.points_end(search, first_slot, Unused::AreTrusted)? != points_end
    {
        return None;
    }
    let mut candidate = Areas::new(search, points, primitives, Evidence::Block(address));
    // Five words that describe nothing, with no tables after them, may well be chance.
    if tables.is_none() && candidate.is_empty() {
        return None;
    }
    if let Some(start) = tables
        && let Some(end) = start.checked_add(TABLES_SIZE as u32)
        && space.covers(&(start..end))
    {
        candidate.tables = Some(start);
    }
    Some(candidate)
}
