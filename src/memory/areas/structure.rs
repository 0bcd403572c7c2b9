//! A scene found by its structure alone: primitives whose pointers land on terminated points.

use zerocopy::IntoBytes;
use zerocopy::little_endian::U32;

use super::list::{LONGEST_PRIMITIVE, List, SLOT, is_plausible, lists, usable_point, with_element};
use super::{Candidate, Evidence, Search};
use crate::formats::topmodel::layout::{Group, HOLE, PointControl, RESERVED_POINTS, RESERVED_SIZE};
use crate::formats::topmodel::view::Element;
use crate::memory::space::AddressSpace;

pub(super) fn scenes(search: &Search, leads: &[u32]) -> Vec<Candidate> {
    let lands = |pointer| usable_point(&search.space, pointer).is_some();
    lists(search, leads, &lands)
        .iter()
        .filter_map(|(list, follows_a_break)| scene(search, list, *follows_a_break))
        .collect()
}

fn scene(search: &Search, list: &List, follows_a_break: bool) -> Option<Candidate> {
    let space = &search.space;
    let stored =
        |pointer| usable_point(space, pointer).map_or(0, |point| point.control.get().uses());
    let counted = list.uses.iter().filter(|&&(pointer, _)| stored(pointer) > 0).count();
    let first_used =
        list.uses.first().filter(|_| 2 * counted > list.uses.len() && list.uses.len() > 1)?.0;
    let end = list.points_end(search, first_used, false)?.checked_add(SLOT)?;
    let points = first_slot(search, first_used).checked_sub(RESERVED_SIZE as u32)?..end;
    let primitives = before_holes(space, list.start)..list.end.checked_add(4)?;

    // Use counts tell the tail of a list, whose head is unmapped or damaged, from a whole one.
    let lacks_uses = list
        .uses
        .iter()
        .any(|&(pointer, uses)| stored(pointer) > uses && uses <= PointControl::MOST_USES);
    let may_be_a_tail = follows_a_break
        || !space.covers(&(primitives.start.saturating_sub(LONGEST_PRIMITIVE)..primitives.start));
    if !space.covers(&points) || lacks_uses && may_be_a_tail {
        let why = format!(
            "the primitives at &{:X} are part of one that is not all mapped, or is damaged",
            list.start
        );
        search.near_miss.set(Some(why));
        return None;
    }
    let overlaps = points.start < primitives.end && primitives.start < points.end;
    let mut candidate = Candidate::new(search, points, primitives, Evidence::Structure);
    candidate.lacks_uses = lacks_uses;
    Some(candidate).filter(|_| !overlaps)
}

fn before_holes(space: &AddressSpace, mut start: u32) -> u32 {
    while start >= 4 && space.record(start - 4) == Some(U32::new(HOLE)) {
        start -= 4;
    }
    start
}

/// The earliest slot that is evidently the user's: a hole, light or group that leads up to
/// `first_used`. The reserved points may look like unused vertices, so those prove nothing.
fn first_slot(search: &Search, first_used: u32) -> u32 {
    let (mut evident, mut at) = (first_used, first_used);
    while evident - at < RESERVED_POINTS as u32 * SLOT && search.spend(SLOT as usize).is_some() {
        let ending_here = |slots: u32, is_wanted: fn(Element<'_>) -> bool| {
            let start = at.checked_sub(slots * SLOT)?;
            let fits =
                |element: Element<'_>| element.size() as u32 == slots * SLOT && is_wanted(element);
            with_element(&search.space, start, |element| element.is_ok_and(fits)).then_some(start)
        };
        if let Some(start) = [3, 2, 1].into_iter().find_map(|slots| ending_here(slots, is_evident))
        {
            (evident, at) = (start, start);
        } else if let Some(start) = ending_here(1, is_plausible) {
            at = start;
        } else {
            break;
        }
    }
    evident
}

fn is_evident(element: Element<'_>) -> bool {
    match element {
        Element::Point(_) => false,
        Element::Group(group) => group.centre.control.get().is_well_formed() && has_a_name(group),
        _ => element.is_well_formed(),
    }
}

fn has_a_name(group: &Group) -> bool {
    let name = group.name.as_bytes();
    let length = name.iter().take_while(|&&byte| byte >= b' ').count();
    group.centre.control.get().group() != 0 && length > 0 && name.get(length) == Some(&0)
}
