//! Gemini's memory block, which says exactly where the areas and the tables are.

use std::ops::Range;

use rustc_hash::FxHashSet;
use zerocopy::FromBytes;
use zerocopy::little_endian::U32;

use super::list::List;
use super::{Candidate, Evidence, Search};
use crate::formats::topmodel::layout::{
    CONTROL_OFFSET, RESERVED_SIZE, SLOT_SIZE, TABLES_SIZE, TERMINATOR,
};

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
        (offsets == [8192, 16_384, 24_576]).then_some(self.colours.get())
    }

    /// Both areas, each to the end of its terminator.
    fn areas(&self) -> Option<[Range<u32>; 2]> {
        let points = self.points.get()..self.points_free.get().checked_add(SLOT_SIZE as u32)?;
        let primitives = self.primitives.get()..self.primitives_free.get().checked_add(4)?;
        (points.len() > RESERVED_SIZE && !primitives.is_empty()).then_some([points, primitives])
    }
}

/// The bases at which a block in an unplaced dump would point at both of its terminators.
pub(super) fn bases(search: &Search) -> Vec<u32> {
    let blocks = search.leads.blocks.iter().filter_map(|&at| search.space.record::<Block>(at));
    let mut bases = Vec::new();
    for block in blocks.filter(|block| block.tables().is_some()) {
        let ends = search.leads.last_slots.iter().take_while(|_| search.spend(4).is_some());
        let ends_primitives = |base: &u32| {
            let offset =
                block.primitives_free.get().checked_sub(*base).filter(|_| base.is_multiple_of(4));
            offset.and_then(|offset| search.space.record(offset)) == Some(U32::new(TERMINATOR))
        };
        bases.extend(
            ends.filter_map(|&end| block.points_free.get().checked_sub(end))
                .filter(ends_primitives),
        );
    }
    bases
}

/// The scenes of the leads that are true blocks.
pub(super) fn scenes(search: &Search) -> Vec<Candidate> {
    let mut seen = FxHashSet::default();
    let mut scenes: Vec<_> = search
        .leads
        .blocks
        .iter()
        .filter_map(|&address| scene(search, address, &mut seen))
        .collect();
    scenes.sort_by_key(|scene| scene.tables.is_none());
    scenes
}

type Seen = FxHashSet<([Range<u32>; 2], Option<u32>)>;

fn scene(search: &Search, address: u32, seen: &mut Seen) -> Option<Candidate> {
    let space = &search.space;
    let block: Block = space.record(address)?;
    let [points, primitives] = block.areas()?;
    let ends = [block.points_free.get() + CONTROL_OFFSET as u32, block.primitives_free.get()];
    let is_terminated = ends.iter().all(|&end| space.record(end) == Some(U32::new(TERMINATOR)));
    let tables = block.tables();
    if !is_terminated && tables.is_none()
        || !seen.insert(([points.clone(), primitives.clone()], tables))
    {
        return None;
    }
    if !space.covers(&points) || !space.covers(&primitives) {
        let why =
            format!("the memory block at &{address:X} points at areas that are not all mapped");
        search.near_miss.set(Some(why));
        search.broken.borrow_mut().extend(is_terminated.then_some(primitives));
        return None;
    }
    let list = List::walk(search, primitives.start, &|pointer| points.contains(&pointer)).ok();
    let list = list.filter(|list| is_terminated && list.end == block.primitives_free.get())?;
    let first_slot = points.start + RESERVED_SIZE as u32;
    if list.points_end(search, first_slot, true)? != block.points_free.get() {
        return None;
    }
    let is_there = |start: &u32| {
        start.checked_add(TABLES_SIZE as u32).is_some_and(|end| space.covers(&(*start..end)))
    };
    let mut candidate = Candidate::new(search, points, primitives, Evidence::Block(address));
    candidate.tables = tables.filter(is_there);
    Some(candidate).filter(|candidate| tables.is_some() || !candidate.is_empty())
}
