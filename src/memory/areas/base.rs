//! Working out where a raw dump came from, by making its pointers meet its points.

use std::sync::Arc;

use super::list::{List, SLOT, lists, usable_point};
use super::{Search, block, sieve};
use crate::Warnings;
use crate::files::Image;
use crate::formats::topmodel::layout::Point;
use crate::memory::space::{AddressSpace, Region};

const MOST_BASES: usize = 8;
/// How far before its terminator the last used point is looked for.
const MOST_TRAILING_SLOTS: u32 = 4096;

/// A search of the dump at each base that would make a scene of it.
pub(super) fn place(image: &Arc<Image>, warnings: &mut Warnings) -> Vec<Search> {
    let at = |base| AddressSpace::new([Region::whole(base, image)]);
    let search = Search::new(String::new(), at(0), sieve::leads(&at(0)));
    let by_block = block::bases(&search);
    let bases = likeliest(if by_block.is_empty() { by_structure(&search) } else { by_block });
    if let [base] = bases[..] {
        warnings.push(format!(
            "the dump's name gives no address; its pointers put its start at &{base:X}"
        ));
    }
    let placed = |base| {
        Search::new(format!("the dump taken from &{base:X}"), at(base), search.leads.shifted(base))
    };
    bases.into_iter().map(placed).collect()
}

/// The bases with the most votes: a true base explains every scene in the dump.
fn likeliest(mut votes: Vec<u32>) -> Vec<u32> {
    votes.sort_unstable();
    let tallies = || votes.chunk_by(PartialEq::eq);
    let most = tallies().map(<[u32]>::len).max();
    tallies()
        .filter(|tally| Some(tally.len()) == most)
        .map(|tally| tally[0])
        .take(MOST_BASES)
        .collect()
}

/// A base for each list of primitives and each list of points that could belong together.
fn by_structure(search: &Search) -> Vec<u32> {
    let lists = lists(search, &|pointer| pointer != 0);
    let last_points = if lists.is_empty() { Vec::new() } else { last_used_points(search) };
    let pairs =
        lists.iter().flat_map(|(list, _)| last_points.iter().map(move |&last| (list, last)));
    let pairs = pairs.take_while(|_| search.spend(SLOT as usize).is_some());
    pairs.filter_map(|(list, last)| base_for(search, list, last)).collect()
}

/// The offset of the last point that is in use before each slot that could end a points area.
fn last_used_points(search: &Search) -> Vec<u32> {
    let last_before = |&end: &u32| {
        let offsets = (1..MOST_TRAILING_SLOTS).map_while(|back| end.checked_sub(back * SLOT));
        let is_slot = |&offset: &u32| {
            let point = search.spend(4).and(search.space.record::<Point>(offset));
            point.is_some_and(|point| point.control.get().bits() >> 30 == 0)
        };
        let is_used = |&offset: &u32| {
            usable_point(&search.space, offset).is_some_and(|point| point.control.get().uses() > 0)
        };
        offsets.take_while(is_slot).find(is_used)
    };
    search.leads.last_slots.iter().filter_map(last_before).collect()
}

/// The base that makes the list's highest pointer the point at offset `last`, if the rest fit too.
fn base_for(search: &Search, list: &List, last: u32) -> Option<u32> {
    let base = list.uses.last()?.0.checked_sub(last)?;
    let mut agreeing = 0;
    for &(pointer, uses) in &list.uses {
        search.spend(4)?;
        agreeing += usize::from(
            usable_point(&search.space, pointer.checked_sub(base)?)?.control.get().uses() == uses,
        );
    }
    (2 * agreeing > list.uses.len()).then_some(base)
}
