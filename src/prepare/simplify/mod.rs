//! Taking triangles away until a scene has few enough.
//!
//! All that is shown is welded into one `surface`, so that no crack opens between parts and the
//! triangles go where they are needed most. `thin` removes the bulk of a large one quickly,
//! `collapse` chooses the rest with care, and `refine` moves the remaining points closer to the
//! original. Each triangle takes its `appearance` from `samples` of the original, `seams` joins
//! neighbours' UVs and colours, and `rebuild` makes a scene again.

mod appearance;
mod collapse;
mod nearest;
mod planes;
mod quadric;
mod rebuild;
mod refine;
mod samples;
mod seams;
mod source;
mod surface;
mod thin;
mod weld;

use self::appearance::Original;
use self::nearest::Nearest;
use self::source::Source;
use super::paint::{Coats, Layers, Paint};
use super::plan::Plan;
use super::target::Features;
use crate::Warnings;
use crate::scene::Scene;

/// A scene of at most `most_triangles`, and the coats of its faces. `coats` stand for the layers
/// that the plan bakes; the others are carried as UVs and vertex colours.
pub(super) fn simplify(
    scene: &Scene,
    most_triangles: usize,
    plan: Plan<'_>,
    paint: &Paint,
    coats: &Coats,
    warnings: &mut Warnings,
) -> (Scene, Coats) {
    let (source, whole) = Source::of(scene);
    // Borders between colours are kept, whether or not those colours are baked.
    let colours = if !plan.keeps(Features::COLOURS) {
        None
    } else if plan.baked == Layers::ALL {
        source.colours(coats)
    } else {
        source.colours(&paint.coats(scene, Layers::ALL))
    };

    let thinned = thin::thin(&whole, colours.as_deref(), most_triangles);
    let mut simple = collapse::collapse(&thinned, colours.as_deref(), most_triangles);
    let samples = samples::scatter(&whole, samples::enough_for(simple.triangles.len()));
    refine::refine(&mut simple, &thinned, &samples);
    let matches = Nearest::new(&simple).match_all(&samples);

    let gathered = samples::gather(&simple, &whole, &samples, &matches);
    let original = Original { source: &source, whole: &whole, paint, coats, plan };
    let mut appearances = original.appearances(&simple, &gathered);
    if plan.keeps(Features::UVS) || plan.keeps(Features::VERTEX_COLOURS) {
        seams::join_corners(&simple, &mut appearances);
    }
    rebuild::rebuild(&source, &simple, &appearances, coats, warnings)
}
