//! Finding the one-sided surfaces whose backs would hide a model, by drawing it with and without
//! them. A cartoon's outline is such a surface: a slightly larger shell that faces inwards.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::photos;
use super::source::Source;
use super::view::{NOTHING, View};
use crate::prepare::paint::Paint;
use crate::prepare::plan::Plan;
use crate::scene::Scene;

/// The faces of one node that have one material.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::prepare) struct Group {
    pub(in crate::prepare) node: usize,
    pub(in crate::prepare) material: Option<usize>,
}

/// Those of `suspects` whose backs would hide much more of other groups than their fronts show.
pub(in crate::prepare) fn hiding(
    suspects: &[Group],
    scene: &Scene,
    plan: Plan<'_>,
    paint: &Paint,
) -> Vec<Group> {
    /// Fewer pixels are no evidence.
    const FEWEST_PIXELS: i64 = 50;
    crate::parallel::start();
    let source = Source::of(scene, plan, paint);
    let (mut one_sided, mut two_sided) = (source.whole.clone(), source.whole.clone());
    for (one, two) in one_sided.tags.iter_mut().zip(&mut two_sided.tags) {
        (one.is_one_sided, two.is_one_sided) =
            (source.material(one.original).is_one_sided(), false);
    }
    let group_of = |triangle: u32| Group {
        node: source.parts[source.originals[triangle as usize].part as usize].node,
        material: source.material_number(triangle),
    };
    // What a front shows counts twice against what a back hides.
    let harms_in = |view: &View| {
        let mut harms: BTreeMap<Group, i64> = suspects.iter().map(|&group| (group, 0)).collect();
        let [right, drawn] =
            [&one_sided, &two_sided].map(|surface| view.draw(surface, |_, _, _| true));
        for (right, drawn) in right.iter().zip(drawn).filter(|(right, _)| right.triangle != NOTHING)
        {
            let (right, drawn) = (group_of(right.triangle), group_of(drawn.triangle));
            harms.entry(right).and_modify(|harm| *harm -= 2);
            if drawn != right {
                harms.entry(drawn).and_modify(|harm| *harm += 1);
            }
        }
        harms
    };
    let harms: Vec<_> = photos::views(&source, &source.whole, 8).par_iter().map(harms_in).collect();
    let hides =
        |group: &Group| harms.iter().map(|harms| harms[group]).sum::<i64>() >= FEWEST_PIXELS;
    suspects.iter().copied().filter(hides).collect()
}
