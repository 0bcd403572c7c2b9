//! Spending a number of triangles on what is seen.
//!
//! | Step | File |
//! |---|---|
//! | Join all that the scene shows into one surface | `source`, `weld` |
//! | Take most of a large one away quickly | `thin` |
//! | Photograph it, and note how much of each triangle is seen | `photos` |
//! | Drop the faces that add nothing | `prune` |
//! | Divide faces along their pictures | `cut` |
//! | Or else wrap its parts in one skin | `shell` |
//! | Merge edges, and move the points towards the photos, by turns | `collapse`, `refine` |
//! | Keep the result that is most like the photos | `contest` |
//! | Colour it, and make a scene of it | `appearance`, `seams`, `rebuild` |
//!
//! Work that is shared between threads is summed in a fixed order, so the result is the same at any
//! number of them.

mod appearance;
mod backs;
mod collapse;
mod contest;
mod cut;
mod nearest;
mod photos;
mod prune;
mod quadric;
mod rebuild;
mod refine;
mod seams;
mod shell;
mod source;
mod surface;
mod thin;
mod view;
mod weld;

pub(super) use self::backs::{Group, hiding};
use self::source::Source;
use self::surface::Surface;
use super::paint::{Coats, Paint};
use super::plan::{FINE, Plan};
use super::target::Features;
use crate::scene::Scene;
use crate::{Warnings, parallel};

/// What comes of cutting a scene's faces along their pictures.
pub(super) struct Cutting {
    /// `None` if it gains nothing.
    pub(super) scene: Option<Scene>,
    /// Whether the pictures need many more triangles than there was room for.
    pub(super) is_cramped: bool,
}

/// Cuts into at most `most_triangles`, and leaves the surface where it is.
pub(super) fn cut_along_pictures(
    scene: &Scene,
    most_triangles: usize,
    plan: Plan<'_>,
    paint: &Paint,
) -> Cutting {
    /// A mean error of colour that plainly shows.
    const MUDDY: f32 = 0.005;
    parallel::start();
    let source = Source::of(scene, plan, paint);
    let mut whole = source.whole.clone();
    let photos = photos::take(&source, &whole, photos::VIEWS);
    photos::note_what_is_seen(&source, &mut whole, &photos);
    let error_before = cut::colour_error(&source, whole.clone());

    let room = most_triangles.saturating_sub(scene.triangles_with_hidden());
    let most = whole.triangles.len() + room;
    let fewer = collapse::undo_cuts(&cut::cut(&source, whole, room), most);
    let error = cut::colour_error(&source, fewer.clone());
    let gains =
        fewer.triangles.len() <= most && error_before - error >= (error_before / 10.0).max(0.001);
    let scene = if gains { Some(rebuild::with_cut_faces(&source, &fewer)) } else { None };
    Cutting { scene, is_cramped: error > MUDDY && most_triangles < FINE }
}

/// A scene of at most `most` triangles, and the coats of its faces.
pub(super) fn simplify(
    scene: &Scene,
    most: usize,
    plan: Plan<'_>,
    paint: &Paint,
    warnings: &mut Warnings,
) -> (Scene, Coats) {
    /// Thinning cannot tell what is seen, so it leaves this many more to choose from.
    const SPARE: usize = 12_000;
    parallel::start();
    let source = Source::of(scene, plan, paint);
    let spare = if most >= FINE { 0 } else { SPARE };
    let mut surface = if source.whole.triangles.len() > most + 2 * spare {
        thin::thin(&source.whole, source.colours(&source.whole).as_deref(), most + spare)
    } else {
        source.whole.clone()
    };

    let (mut photos, mut photographed) = (Vec::new(), Surface::default());
    if surface.triangles.len() > most || source.bakes_pictures() && most < FINE {
        photos = photos::take(&source, &surface, photos::VIEWS);
        let shows_through_glass = photos::note_what_is_seen(&source, &mut surface, &photos);
        let parts_move = plan.keeps(Features::ANIMATIONS) && !scene.animations.is_empty();
        let may_join_parts = most < FINE && !shows_through_glass && !parts_move;
        photographed = surface.clone();
        surface = contest::winner(&source, surface, &photos, most, may_join_parts);
    }

    let mut appearances = appearance::of_triangles(&source, &surface, &photographed, &photos);
    seams::join_corners(&surface, &mut appearances);
    rebuild::with_surface(&source, &surface, &appearances, warnings)
}
