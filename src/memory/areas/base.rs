//! Working out where a raw dump came from, by making its pointers meet its points.

use std::sync::Arc;

use super::block;
use super::list::{List, SLOT, Used, has_clear_reserved_bits, lists, usable_point};
use super::search::{Search, sieve};
use crate::formats::topmodel::layout::Point;
use crate::memory::space::{AddressSpace, Bytes, Region};

const MOST_BASES: usize = 8;
/// How far before its terminator the last used point is looked for.
const MOST_TRAILING_SLOTS: u32 = 4096;

/// A base that would make a scene of a dump, and the search of the dump at that base.
pub(super) struct Placing<'a> {
    pub(super) base: u32,
    pub(super) search: Search<'a>,
}

/// The likeliest ways to place the dump.
pub(super) fn place<'a>(image: &Arc<Bytes<'a>>) -> Vec<Placing<'a>> {
    let at = |base| AddressSpace::new([Region::whole(base, image)]);
    let search = Search::new(String::new(), at(0), sieve(&at(0)));
    let by_block = block::bases(&search);
    let bases = likeliest(if by_block.is_empty() { by_structure(&search) } else { by_block });
    let mut placings = Vec::new();
    for base in bases {
        let name = format!("the dump taken from &{base:X}");
        let leads = search.leads.shifted(base);
        placings.push(Placing { base, search: Search::new(name, at(base), leads) });
    }
    placings
}

/// The bases with the most votes: a true base explains every scene in the dump.
fn likeliest(mut votes: Vec<u32>) -> Vec<u32> {
    votes.sort_unstable();
    let (mut bases, mut most) = (Vec::new(), 0);
    for tally in votes.chunk_by(PartialEq::eq) {
        if tally.len() > most {
            most = tally.len();
            bases.clear();
        }
        if tally.len() == most && bases.len() < MOST_BASES {
            bases.push(tally[0]);
        }
    }
    bases
}

/// A base for each list of primitives and each list of points that could belong together.
fn by_structure(search: &Search) -> Vec<u32> {
    let mut bases = Vec::new();
    let lists = lists(search, &|pointer| pointer != 0);
    if lists.is_empty() {
        return bases;
    }
    let ends = search.leads.last_slots.iter();
    let last_points: Vec<u32> = ends.filter_map(|&end| last_used_point(search, end)).collect();
    for list in &lists {
        for &last in &last_points {
            if !search.spend(SLOT as usize) {
                return bases;
            }
            if let Some(base) = base_for(search, list, last) {
                bases.push(base);
            }
        }
    }
    bases
}

/// The offset of the last point that is in use before `end`, a slot that could end a points area.
fn last_used_point(search: &Search, end: u32) -> Option<u32> {
    for back in 1..MOST_TRAILING_SLOTS {
        let offset = end.checked_sub(back * SLOT)?;
        let control = search.space.record::<Point>(offset)?.control.get();
        if !search.spend(4) || !has_clear_reserved_bits(control.bits()) {
            return None;
        }
        if usable_point(&search.space, offset).is_some_and(|point| point.control.get().uses() > 0) {
            return Some(offset);
        }
    }
    None
}

/// The base that makes the list's highest pointer the point at offset `last`, if the other
/// pointers then land on points too, and most of their use counts agree.
fn base_for(search: &Search, list: &List, last: u32) -> Option<u32> {
    let base = list.used.last()?.pointer.checked_sub(last)?;
    let mut agreeing = 0;
    for &Used { pointer, times } in &list.used {
        if !search.spend(4) {
            return None;
        }
        let point = usable_point(&search.space, pointer.checked_sub(base)?)?;
        agreeing += usize::from(point.control.get().uses() == times);
    }
    if 2 * agreeing > list.used.len() { Some(base) } else { None }
}
