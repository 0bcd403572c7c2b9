//! Working out where a raw dump came from, by making its pointers meet its points.

use std::sync::Arc;

use memchr::memmem;
use rayon::prelude::*;

use super::list::{List, SLOT, lists, usable_point};
use super::{Search, sieve};
use crate::Warnings;
use crate::formats::topmodel::layout::{CONTROL_OFFSET, TERMINATOR};
use crate::image::Image;
use crate::memory::space::{AddressSpace, Region};

const MOST_BASES: usize = 8;
/// How far before its terminator the last used point is looked for.
const MOST_TRAILING_SLOTS: u32 = 4096;

/// The dump at each base that would make a scene of it.
pub(crate) fn place_dump(
    image: &Arc<Image>,
    warnings: &mut Warnings,
) -> Vec<(String, AddressSpace)> {
    let at = |base| AddressSpace::new([Region::whole(base, image)]);
    let search = Search::new("", &at(0));
    let lists = lists(&search, &sieve::leads(&search.space).primitives, &|pointer| pointer != 0);
    let mut bases = Vec::new();
    let last_points = if lists.is_empty() { Vec::new() } else { last_used_points(&search) };
    let pairs =
        lists.iter().flat_map(|(list, _)| last_points.iter().map(move |&last| (list, last)));
    for (list, last) in pairs.take_while(|_| search.spend(SLOT as usize).is_some()) {
        bases.extend(
            base_for(&search, list, last)
                .filter(|base| bases.len() < MOST_BASES && !bases.contains(base)),
        );
    }
    if let [base] = bases[..] {
        warnings.push(format!(
            "the dump's name gives no address; its pointers put its start at &{base:X}"
        ));
    }
    bases.into_iter().map(|base| (format!("the dump taken from &{base:X}"), at(base))).collect()
}

/// The offset of the last point that is in use before each word that could end a points area.
fn last_used_points(search: &Search) -> Vec<u32> {
    const SHARE: usize = 4 << 20;
    let bytes = search.space.regions().first().map_or(&[][..], Region::bytes);
    let finder = memmem::Finder::new(const { &TERMINATOR.to_le_bytes() });
    let in_share = |(number, share): (usize, &[u8])| {
        let words = finder.find_iter(share).filter(|offset| offset % 4 == 0);
        words
            .filter_map(|offset| (number * SHARE + offset).checked_sub(CONTROL_OFFSET))
            .collect::<Vec<_>>()
    };
    let ends: Vec<Vec<usize>> = bytes.par_chunks(SHARE).enumerate().map(in_share).collect();
    let is_used = |&offset: &u32| {
        usable_point(&search.space, offset).is_some_and(|point| point.control.get().uses() > 0)
    };
    let last_before = |end: usize| {
        let slots =
            (1..MOST_TRAILING_SLOTS).map_while(|back| (end as u32).checked_sub(back * SLOT));
        let is_slot = |offset: &u32| {
            bytes[*offset as usize + CONTROL_OFFSET + 3] >> 6 == 0 && search.spend(4).is_some()
        };
        slots.take_while(is_slot).find(is_used)
    };
    ends.into_iter().flatten().filter_map(last_before).collect()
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
