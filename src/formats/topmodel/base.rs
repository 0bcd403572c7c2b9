//! Working out the address of a points area from the pointers into it.
//!
//! The pointers fix the distances between the slots in use. That pattern is slid along the area:
//! it must land on points only, and the use counts choose between the places where it does.

use super::assumptions::DEFAULT_BASE;
use super::layout::SLOT_SIZE;
use super::slots::slot_of;
use super::view::{Element, View};
use crate::{Error, Remedy, Result};

/// Comparisons allowed for each slot, which keeps the search linear.
const EFFORT: usize = 64;
/// Comparisons allowed on top of those, so that a small area is always searched to its end.
const SPARE_EFFORT: usize = 1 << 20;

/// The base that `view`'s pointers fit: `offered` if they fit that. The view's own is ignored.
pub(super) fn work_out(view: &View<'_>, offered: Option<u32>) -> Result<u32> {
    let pointers = || view.primitives().flat_map(|primitive| primitive.pointers).copied();
    let Some(lowest) = pointers().map(|pointer| pointer.get()).min() else {
        return Ok(offered.unwrap_or(DEFAULT_BASE));
    };
    let stored = stored_uses(view);
    let is_point = |slot: usize| matches!(stored.get(slot), Some(Some(_)));
    if let Some(base) = offered
        && pointers().all(|pointer| is_point(slot_of(pointer, base)))
    {
        return Ok(base);
    }
    let mut counts = vec![0_u32; stored.len()];
    for pointer in pointers() {
        let Some(count) = counts.get_mut(slot_of(pointer, lowest)) else {
            return Err(undecided("no address fits them"));
        };
        *count += 1;
    }
    let pattern: Vec<_> = counts.into_iter().enumerate().filter(|&(_, uses)| uses > 0).collect();
    let slot = best_place(&pattern, &stored)?;
    lowest.checked_sub((slot * SLOT_SIZE) as u32).ok_or_else(|| undecided("no address fits them"))
}

/// For each slot, the use count of the point in it.
fn stored_uses(view: &View<'_>) -> Vec<Option<u16>> {
    let mut stored = Vec::new();
    for (offset, element) in view.elements() {
        if let Element::Point(point) = element {
            stored.resize(offset / SLOT_SIZE, None);
            stored.push(Some(point.control.get().uses() as u16));
        }
    }
    stored
}

/// The slot of the lowest pointer. `pattern` has distances from it, each with its uses.
fn best_place(pattern: &[(usize, u32)], stored: &[Option<u16>]) -> Result<usize> {
    let mut effort = EFFORT * stored.len() + SPARE_EFFORT;
    // Nearly always the lowest pointer leads to the first point in use, and every count agrees.
    if let Some(start) = stored.iter().position(|uses| uses.is_some_and(|uses| uses > 0))
        && agreement(pattern, &stored[start..], &mut effort) == Some(pattern.len())
    {
        return Ok(start);
    }
    let span = pattern.last().map_or(0, |&(distance, _)| distance);
    let (mut best_start, mut most_agreed, mut is_tied) = (None, 0, false);
    for start in 0..stored.len().saturating_sub(span) {
        let agreed = agreement(pattern, &stored[start..], &mut effort);
        if effort == 0 {
            return Err(undecided("many addresses may fit them"));
        }
        let Some(agreed) = agreed else { continue };
        if best_start.is_none() || agreed > most_agreed {
            (best_start, most_agreed, is_tied) = (Some(start), agreed, false);
        } else if agreed == most_agreed {
            is_tied = true;
        }
    }
    if is_tied {
        return Err(undecided("several addresses fit them equally well"));
    }
    best_start.ok_or_else(|| undecided("no address fits them"))
}

/// How many use counts agree with `pattern`, unless it lands on something that is no point.
fn agreement(
    pattern: &[(usize, u32)],
    stored: &[Option<u16>],
    effort: &mut usize,
) -> Option<usize> {
    let mut agreed = 0;
    for &(distance, uses) in pattern {
        *effort = effort.saturating_sub(1);
        let stored_uses = stored.get(distance).copied().flatten()?;
        agreed += usize::from(u32::from(stored_uses) == uses);
    }
    Some(agreed)
}

fn undecided(why: &str) -> Error {
    Error::invalid(format!("its name has no address, and the pointers do not show one: {why}"))
        .hints([Remedy::GiveBase(None), "rename the file 'points,LOAD-EXEC'".into()])
}
