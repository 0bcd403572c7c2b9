//! Taking triangles away until a scene has few enough.
//!
//! All that is shown is welded into one `surface`, so that no crack opens between parts and the
//! triangles go where they are needed most. `thin` removes the bulk of a large one quickly,
//! `collapse` chooses the rest with care, and `refine` moves the remaining points closer to the
//! original. `rebuild` makes a scene again, taking colours and UVs from `samples` of the original.

mod collapse;
mod corners;
mod nearest;
mod planes;
mod quadric;
mod rebuild;
mod refine;
mod samples;
mod source;
mod surface;
mod thin;

use self::nearest::Nearest;
use self::source::Source;
use super::paint::{Coats, Layers, Paint};
use super::target::Features;
use crate::Warnings;
use crate::scene::{Content, Mesh, Patch, Scene, Sphere};

/// The triangles that a scene shows, with its instances. A quad counts two.
pub(crate) fn triangle_count(scene: &Scene) -> usize {
    count_triangles(scene, false)
}

/// Whether a file of the scene would have more than `most` triangles, hidden ones included.
pub(super) fn is_needed(scene: &Scene, most: usize) -> bool {
    count_triangles(scene, true) > most
}

fn count_triangles(scene: &Scene, counts_hidden: bool) -> usize {
    let of_mesh = |mesh: &Mesh| mesh.faces().map(|face| face.points.len().saturating_sub(2)).sum();
    let of_meshes: Vec<usize> = scene.meshes.iter().map(of_mesh).collect();
    let mut count = 0;
    for placed in scene.placed() {
        if placed.hidden && !counts_hidden {
            continue;
        }
        count += match placed.node.content {
            Content::Mesh(mesh) => of_meshes[mesh],
            Content::Patch(_) => Patch::TRIANGLES,
            Content::Sphere(_) => Sphere::TRIANGLES,
            _ => 0,
        };
    }
    count
}

/// What to simplify a scene to.
pub(super) struct Job<'a> {
    pub(super) most_triangles: usize,
    pub(super) holds: Features,
    pub(super) paint: &'a Paint,
    /// The layers that `coats` stand for. The others are carried as UVs and vertex colours.
    pub(super) baked: Layers,
    pub(super) coats: &'a Coats,
}

/// A scene of at most so many triangles, and the coats of its faces.
pub(super) fn simplify(scene: &Scene, job: &Job<'_>, warnings: &mut Warnings) -> (Scene, Coats) {
    let Job { most_triangles, holds, paint, baked, coats } = *job;
    let (source, whole) = Source::of(scene);
    let colours = if !holds.contains(Features::COLOURS) {
        None
    } else if baked == Layers::ALL {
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
    let carries = corners::Carried {
        uvs: holds.contains(Features::UVS),
        pictures: holds.contains(Features::TEXTURES) && !baked.pictures,
        vertex_colours: holds.contains(Features::VERTEX_COLOURS) && !baked.vertex_colours,
    };
    let dresser = corners::Dresser { source: &source, whole: &whole, paint, coats, carries };
    rebuild::rebuild(&source, &simple, &dresser.dress(&simple, &gathered), coats, warnings)
}
