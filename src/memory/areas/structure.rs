//! A scene found by its structure alone: primitives whose pointers land on terminated points.
//!
//! Nothing marks the start of the points, so it is estimated: from the first point in use, back over
//! any holes, lights and groups, and then over Gemini's 58 reserved points.

use std::ops::Range;

use zerocopy::IntoBytes;

use super::candidate::{Areas, Evidence};
use super::list::{
    LONGEST_PRIMITIVE, List, SLOT, Unused, Used, earliest, is_plausible, lists, slots_at,
    usable_point,
};
use super::search::Search;
use crate::formats::topmodel::layout::{Group, PointControl, RESERVED_POINTS, RESERVED_SIZE};
use crate::formats::topmodel::view::Element;
use crate::memory::space::AddressSpace;

pub(super) fn scenes<'a>(search: &Search<'a>) -> Vec<Areas<'a>> {
    let lands = |pointer| usable_point(&search.space, pointer).is_some();
    let mut scenes = Vec::new();
    for mut list in lists(search, &lands) {
        let start = earliest(search, list.start, &lands);
        if start < list.start
            && let Ok(longer) = List::walk(search, start, &lands)
        {
            list = List { follows_a_break: list.follows_a_break, ..longer };
        }
        if let Some(scene) = scene(search, &list) {
            scenes.push(scene);
        }
    }
    scenes
}

fn scene<'a>(search: &Search<'a>, list: &List) -> Option<Areas<'a>> {
    let space = &search.space;
    let stored =
        |pointer| usable_point(space, pointer).map_or(0, |point| point.control.get().uses());
    // Chance words seldom point at several points of which most know that they are used.
    let counted = list.used.iter().filter(|used| stored(used.pointer) > 0).count();
    if list.used.len() < 2 || 2 * counted <= list.used.len() {
        return None;
    }
    let first_used = list.used[0].pointer;
    let end = list.points_end(search, first_used, Unused::MustBePlausible)?.checked_add(SLOT)?;
    let first = first_slot(search, first_used);
    let points = first.checked_sub(RESERVED_SIZE as u32)?..end;
    let primitives = list.start..list.end.checked_add(4)?;

    // Use counts tell the tail of a list, whose head is unmapped or damaged, from a whole one.
    let claims_more =
        |used: &Used| used.times <= PointControl::MOST_USES && stored(used.pointer) > used.times;
    let lacks_uses = list.used.iter().any(claims_more) || has_orphans(space, list, first..end);
    let is_of_a_broken_block = search.broken.borrow().iter().any(|area| area.contains(&list.start));
    let may_be_a_tail = list.follows_a_break
        || !space.covers(&(primitives.start.saturating_sub(LONGEST_PRIMITIVE)..primitives.start));
    if !space.covers(&points) || is_of_a_broken_block || (lacks_uses && may_be_a_tail) {
        let why = format!(
            "the primitives at &{:X} are part of one that is not all mapped, or is damaged",
            list.start
        );
        search.near_miss.set(Some(why));
        return None;
    }
    let areas_overlap = points.start < primitives.end && primitives.start < points.end;
    if areas_overlap {
        return None;
    }
    let mut candidate = Areas::new(search, points, primitives, Evidence::Structure);
    candidate.lacks_uses = lacks_uses;
    Some(candidate)
}

/// Whether there are points in use, among those of `list` or just before them, that it does not use.
fn has_orphans(space: &AddressSpace, list: &List, slots: Range<u32>) -> bool {
    let mut in_use_before = 0;
    for back in 1..=RESERVED_POINTS as u32 + 1 {
        match slots.start.checked_sub(back * SLOT) {
            Some(at) if is_in_use(space, at) => in_use_before += 1,
            _ => break,
        }
    }
    // The reserved points may have counts of their own, and are known by their exact number.
    if in_use_before != 0 && in_use_before != RESERVED_POINTS {
        return true;
    }
    let is_listed = |at: u32| list.used.binary_search_by_key(&at, |used| used.pointer).is_ok();
    slots.step_by(SLOT as usize).any(|at| !is_listed(at) && is_in_use(space, at))
}

fn is_in_use(space: &AddressSpace, address: u32) -> bool {
    let Some(point) = usable_point(space, address) else { return false };
    Element::Point(&point).is_well_formed() && point.control.get().uses() > 0
}

/// The earliest slot that is evidently the user's: a hole, light or group that leads up to
/// `first_used`. The reserved points may look like unused vertices, so those prove nothing.
fn first_slot(search: &Search, first_used: u32) -> u32 {
    let (mut evident, mut at) = (first_used, first_used);
    while evident - at < RESERVED_POINTS as u32 * SLOT && search.spend(SLOT as usize) {
        let evident_element = |slots| element_ending_at(&search.space, at, slots, is_evident);
        if let Some(start) = [3, 2, 1].into_iter().find_map(evident_element) {
            (evident, at) = (start, start);
        } else if let Some(start) = element_ending_at(&search.space, at, 1, is_plausible) {
            at = start;
        } else {
            break;
        }
    }
    evident
}

/// The start of an element of so many `slots` that ends at `end`, if one is there and `is_wanted`.
fn element_ending_at(
    space: &AddressSpace,
    end: u32,
    slots: u32,
    is_wanted: fn(Element<'_>) -> bool,
) -> Option<u32> {
    let start = end.checked_sub(slots * SLOT)?;
    let bytes = slots_at(space, start);
    let element = Element::read(&bytes).ok()?;
    if element.size() as u32 == slots * SLOT && is_wanted(element) { Some(start) } else { None }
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
