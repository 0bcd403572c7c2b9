//! Working out the address of a points area from the pointers into it.
//!
//! The pointers fix the distances between the slots in use. That pattern is slid along the area:
//! it must land on points only, and the use counts choose between the places where it does.

use super::assumptions::DEFAULT_BASE;
use super::layout::SLOT_SIZE;
use super::slots::slot_of;
use super::view::{Element, View};
use crate::{Error, Result};

/// Comparisons allowed for each slot, which keeps the search linear.
const EFFORT: usize = 64;

/// The base that `view`'s pointers fit: `offered` if they fit that. The view's own is ignored.
pub(super) fn work_out(view: &View<'_>, offered: Option<u32>) -> Result<u32> {
    let pointers = || view.primitives().flat_map(|primitive| primitive.pointers).copied();
    let Some(lowest) = pointers().map(|pointer| pointer.get()).min() else {
        return Ok(offered.unwrap_or(DEFAULT_BASE));
    };
    let stored = stored_uses(view);
    let fits =
        |&base: &u32| pointers().all(|p| matches!(stored.get(slot_of(p, base)), Some(Some(_))));
    if let Some(base) = offered.filter(fits) {
        return Ok(base);
    }
    let mut counts = vec![0_u32; stored.len()];
    for pointer in pointers() {
        *counts.get_mut(slot_of(pointer, lowest)).ok_or_else(|| lost("no address fits them"))? += 1;
    }
    let pattern: Vec<_> = counts.into_iter().enumerate().filter(|&(_, uses)| uses > 0).collect();
    let slot = best_place(&pattern, &stored)?;
    lowest.checked_sub((slot * SLOT_SIZE) as u32).ok_or_else(|| lost("no address fits them"))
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
    let agreement = |start: usize, effort: &mut usize| {
        pattern.iter().try_fold(0_usize, |agreed, &(distance, uses)| {
            *effort = effort.saturating_sub(1);
            Some(agreed + usize::from(u32::from((*stored.get(start + distance)?)?) == uses))
        })
    };
    let mut effort = EFFORT * stored.len() + (1 << 20);
    let first_used = stored.iter().position(|uses| uses.is_some_and(|uses| uses > 0));
    if let Some(start) = first_used.filter(|&at| agreement(at, &mut effort) == Some(pattern.len()))
    {
        return Ok(start);
    }
    let span = pattern.last().map_or(0, |&(distance, _)| distance);
    let (mut best, mut is_tied) = (None, false);
    for start in 0..stored.len().saturating_sub(span) {
        match (agreement(start, &mut effort), best) {
            _ if effort == 0 => return Err(lost("many addresses may fit them")),
            (Some(agreed), Some((most, _))) if agreed <= most => is_tied |= agreed == most,
            (Some(agreed), _) => (best, is_tied) = (Some((agreed, start)), false),
            (None, _) => {}
        }
    }
    match best {
        Some((_, start)) if !is_tied => Ok(start),
        Some(_) => Err(lost("several addresses fit them equally well")),
        None => Err(lost("no address fits them")),
    }
}

fn lost(why: &str) -> Error {
    Error::invalid(format!("its name has no address, and the pointers do not show one: {why}"))
        .hint("give it with --base, or rename the file 'points,LOAD-EXEC'")
}
