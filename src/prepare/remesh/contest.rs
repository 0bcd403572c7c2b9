//! Three ways to few triangles, of which the photos choose one. None suits every model.
//!
//! Plain merging keeps exact shapes exact. Merging and refining by turns does best on most models.
//! A shell does on some that have many parts.

use super::collapse::{Collapser, collapse, undo_cuts};
use super::photos::{self, Photo};
use super::refine::Painted;
use super::source::Source;
use super::surface::Surface;
use super::{cut, prune, shell, thin};
use crate::scene::Bounds;

/// Refining begins at twice the number of triangles that is wanted, or with this many more.
const MOST_EXTRA: usize = 1000;
/// Each turn of merging leaves this many triangles in a hundred.
const KEPT_EACH_TURN: usize = 85;
const FIRST_ROUNDS: usize = 6;
const ROUNDS_EACH_TURN: usize = 2;
const LAST_ROUNDS: usize = 14;
/// Refining also learns the accidents of its own photos, so so many others judge.
const JUDGES: usize = 7;
/// A result that is closed or that has not been moved wins even if its error is this much greater.
const FAVOUR: f32 = 1.02;

struct Contest<'a> {
    source: &'a Source<'a>,
    photos: &'a [Photo],
    /// No point is moved out of these.
    bounds: Bounds,
    most: usize,
    /// How many triangles refining begins with.
    first_count: usize,
}

/// At most `most` triangles that look like `photos` of `surface`.
pub(super) fn winner(
    source: &Source<'_>,
    mut surface: Surface,
    photos: &[Photo],
    most: usize,
    may_join_parts: bool,
) -> Surface {
    let Some(all) = Bounds::of(surface.points.iter().copied()) else { return surface };
    let bounds = Bounds { min: all.min.max(source.bulk.min), max: all.max.min(source.bulk.max) };
    let contest =
        Contest { source, photos, bounds, most, first_count: most + most.min(MOST_EXTRA) };
    let judges = photos::take(source, &surface, JUDGES);
    let tries_shell = may_join_parts && surface.has_parts();
    prune::drop_doubles(source, &mut surface);
    if surface.triangles.len() <= most && !source.bakes_pictures() {
        return surface;
    }

    let ([plain, mut best], shell) = rayon::join(
        || contest.plain_and_refined(surface.clone()),
        || if tries_shell { contest.shell(&surface) } else { None },
    );
    if let Some(shell) = shell
        && shell.error(&judges) < FAVOUR * best.error(&judges)
    {
        best = shell;
    }
    best.refine(photos, bounds, LAST_ROUNDS);
    if plain.error(&judges) <= FAVOUR * best.error(&judges) { plain.surface } else { best.surface }
}

impl Contest<'_> {
    fn plain_and_refined(&self, mut surface: Surface) -> [Painted; 2] {
        prune::drop_unseen(&mut surface, self.most);
        let fits = surface.triangles.len() <= self.most;
        let bakes_pictures = self.source.bakes_pictures();
        let mut cut =
            cut::cut(self.source, surface, if bakes_pictures { self.first_count } else { 0 });
        if bakes_pictures {
            cut.drop_holes(self.source);
        }
        let colours = if self.source.shows_colours() { Some(&cut.colours[..]) } else { None };
        let mut collapser = Collapser::new(&cut.surface, colours, self.first_count);
        let refined = self.refined(collapser.reduced_to(self.first_count));
        let mut plain = collapser.reduced_to(self.most);
        if fits {
            let unmoved = undo_cuts(&cut, self.most);
            if unmoved.triangles.len() <= self.most {
                plain = unmoved;
            }
        }
        let mut plain = self.painted(plain);
        plain.recolour(self.photos);
        [plain, refined]
    }

    fn shell(&self, surface: &Surface) -> Option<Painted> {
        /// How many more than are wanted thinning leaves to choose from.
        const SPARE: usize = 6000;
        let shell = shell::shell(surface, self.bounds, self.photos);
        let shell =
            thin::thin(&shell, self.source.colours(&shell).as_deref(), self.first_count + SPARE);
        if shell.triangles.is_empty() {
            return None;
        }
        Some(self.refined(collapse(
            &shell,
            self.source.colours(&shell).as_deref(),
            self.first_count,
        )))
    }

    /// Refines `surface` and merges its edges by turns, until it has few enough triangles.
    fn refined(&self, surface: Surface) -> Painted {
        let mut painted = self.painted(surface);
        painted.refine(self.photos, self.bounds, FIRST_ROUNDS);
        while painted.surface.triangles.len() > self.most {
            let count = (painted.surface.triangles.len() * KEPT_EACH_TURN / 100).max(self.most);
            painted.reduce(count);
            painted.refine(self.photos, self.bounds, ROUNDS_EACH_TURN);
        }
        painted
    }

    fn painted(&self, surface: Surface) -> Painted {
        let mut colours = Vec::with_capacity(surface.tags.len());
        for (number, tag) in surface.tags.iter().enumerate() {
            colours.push(self.source.flat_colour(tag.original, surface.centre(number)).truncate());
        }
        Painted::new(surface, colours)
    }
}
