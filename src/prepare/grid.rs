//! Moving or enlarging a model that a target's coordinates would visibly spoil.

use std::borrow::Cow;

use glam::{DVec3, Vec3};

use super::{Features, Grid, Resize, Target};
use crate::scene::Scene;
use crate::{Remedy, Warning, WarningKind, Warnings};

/// No model is enlarged past this, which is as far as the smallest of the old programs sees.
const ROOM: f32 = 45.0;
/// A model of this many steps is fine as it is, so a large one is never looked through.
const ENOUGH_STEPS: f32 = 1024.0;
/// A point that moves by this share of the model's size moves by about a pixel on an old screen.
const VISIBLE_MOVE: f32 = 1.0 / 200.0;
/// The share of edges that may shrink to nothing. Most models have a few slivers.
const MOST_EDGES_LOST: f32 = 0.02;

/// Centres a model that stands too far out for `target`, and enlarges one that is too small for
/// its grid, unless a `resize` was asked for.
pub(crate) fn suit_coordinates(
    scene: &mut Cow<'_, Scene>,
    target: &Target,
    resize: Option<Resize>,
    warnings: &mut Warnings,
) {
    let title = target.title;
    if !target.holds.contains(Features::DISTANT_PLACES)
        && let Some(centre) = scene.distant_centre()
        && is_spoilt_by_distance(scene)
    {
        scene.to_mut().translate(-centre);
        warnings.warn(WarningKind::Placement, format!(
            "the model was moved from {centre} to the origin, since {title} has too few digits for it there"
        ));
    }
    if resize.is_none()
        && let Some(grid) = target.grid
        && let Some(factor) = grid.enlargement(scene)
        && let Some(bounds) = scene.bounds()
    {
        let mut fate = format!("enlarged {factor} times");
        if bounds.reach() * factor > ROOM {
            scene.to_mut().translate(-bounds.centre());
            fate += " and centred";
        }
        scene.to_mut().scale(factor);
        let problem =
            format!("the model was {fate}, since it is too small for {title}'s coordinates");
        warnings.add(Warning::new(WarningKind::Placement, problem).hint(Remedy::KeepSize));
    }
}

/// Whether adding each object's place to its points in 32 bits would move them visibly.
fn is_spoilt_by_distance(scene: &Scene) -> bool {
    let size = scene.bounds().map_or(0.0, |bounds| bounds.size().max_element());
    let unnoticed_move = f64::from(size * VISIBLE_MOVE / 10.0);
    for placed in scene.placed() {
        let Some(mesh) = scene.mesh_of(placed.node) else { continue };
        let exactly = placed.world.as_dmat4();
        for &point in &mesh.positions {
            let stored = DVec3::from(placed.world.transform_point3(point));
            if stored.distance(exactly.transform_point3(point.into())) > unnoticed_move {
                return true;
            }
        }
    }
    false
}

impl Grid {
    /// The largest power of ten that there is room for, if the model needs it.
    fn enlargement(self, scene: &Scene) -> Option<f32> {
        let size = scene.bounds()?.size().max_element();
        if !size.is_normal() || size >= ENOUGH_STEPS * self.step {
            return None;
        }
        let factor = (1..=30)
            .map(|power| libm::exp10f(power as f32))
            .take_while(|f| size * f <= ROOM)
            .last()?;
        let rounded =
            |point: Vec3, factor: f32| (point * factor / self.step).round() * self.step / factor;
        let (mut edges, mut edges_lost, mut greatest_move) = (0, 0, 0.0_f32);
        for (_, mesh) in scene.visible_meshes() {
            for face in mesh.faces() {
                for pair in face.points.windows(2) {
                    let [from, to] = [pair[0], pair[1]].map(|point| mesh.positions[point as usize]);
                    let is_lost = |factor| rounded(from, factor) == rounded(to, factor);
                    edges += 1;
                    edges_lost += usize::from(is_lost(1.0) && !is_lost(factor));
                }
            }
            for &point in &mesh.positions {
                greatest_move =
                    greatest_move.max((rounded(point, 1.0) - point).abs().max_element());
            }
        }
        let is_spoilt = greatest_move > size * VISIBLE_MOVE
            || edges_lost as f32 > edges as f32 * MOST_EDGES_LOST;
        if is_spoilt { Some(factor) } else { None }
    }
}
