//! Dropping the faces that add nothing to a picture: doubles, and those that are never seen.

use rustc_hash::FxHashMap;

use super::source::Source;
use super::surface::Surface;
use crate::prepare::target::Features;

/// Drops each face that repeats another. Two that face each other where nothing sees them, as
/// between bricks, both go, which makes one closed piece of the two.
pub(super) fn drop_doubles(source: &Source<'_>, surface: &mut Surface) {
    const HARDLY_SEEN: f32 = 0.1;
    // For each three points, the first triangle on them that faces each way.
    let mut firsts: FxHashMap<[u32; 3], [Option<usize>; 2]> = FxHashMap::default();
    let mut is_kept = vec![true; surface.triangles.len()];
    for (number, &[a, b, c]) in surface.triangles.iter().enumerate() {
        let way = usize::from((a < b) ^ (b < c) ^ (c < a));
        let mut points = [a, b, c];
        points.sort_unstable();
        let firsts = firsts.entry(points).or_default();
        let first = *firsts[way].get_or_insert(number);
        let double = if first == number { firsts[1 - way] } else { Some(first) };
        let Some(double) = double else { continue };

        // Either may be the one that the photos happened to show.
        let seen = surface.tags[double].seen.max(surface.tags[number].seen);
        (surface.tags[double].seen, surface.tags[number].seen) = (seen, seen);
        let needs_a_back = source.plan.keeps(Features::SIDES)
            && !source.material(surface.tags[double].original).double_sided;
        if double != first && seen < HARDLY_SEEN {
            (is_kept[double], is_kept[number]) = (false, false);
        } else if double == first || !needs_a_back {
            is_kept[number] = false;
        }
    }
    if is_kept.contains(&true) {
        surface.retain(|number| is_kept[number]);
    }
}

/// Drops faces that are never seen, but leaves at least `fewest` triangles. A piece that is closed
/// stays so, unless none of it is seen.
pub(super) fn drop_unseen(surface: &mut Surface, fewest: usize) {
    let pieces = surface.pieces();
    let mut is_open = vec![false; surface.points.len()];
    for sides in surface.edges().iter().filter(|sides| sides.len() % 2 == 1) {
        is_open[pieces[sides[0].triangle as usize] as usize] = true;
    }
    let mut is_seen = vec![false; surface.points.len()];
    let mut sizes = vec![0; surface.points.len()];
    for (tag, &piece) in surface.tags.iter().zip(&pieces) {
        is_seen[piece as usize] |= tag.seen > 0.0;
        sizes[piece as usize] += 1;
    }

    let mut spare = surface.triangles.len().saturating_sub(fewest);
    let mut is_gone = vec![false; surface.points.len()];
    for (piece, size) in sizes.into_iter().enumerate() {
        if !is_seen[piece] && size <= spare {
            is_gone[piece] = true;
            spare -= size;
        }
    }
    let mut is_kept: Vec<bool> = pieces.iter().map(|&piece| !is_gone[piece as usize]).collect();
    let is_idle = |number: &usize| {
        is_kept[*number] && is_open[pieces[*number] as usize] && surface.tags[*number].seen == 0.0
    };
    let idle: Vec<usize> = (0..pieces.len()).filter(is_idle).collect();
    // Some of them would leave a sieve. Merging makes a few large faces of them instead.
    if idle.len() <= spare {
        for number in idle {
            is_kept[number] = false;
        }
    }
    surface.retain(|number| is_kept[number]);
}
