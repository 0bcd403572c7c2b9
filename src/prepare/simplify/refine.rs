//! Moving the points of a simplified surface so that it lies closer to the original.
//!
//! Merging edges judges by planes, which only approximates distance. This measures the true
//! distance, both ways, and lessens its squares.

use glam::Vec3;

use super::nearest::Nearest;
use super::samples::{self, Sample};
use super::surface::{Surface, area_vector};
use crate::prepare::scatter::between;
use crate::scene::Bounds;

/// With more triangles than this, the error is too small to be worth the time.
const MOST_REFINED: usize = 30_000;
/// How often the nearest places are looked for, and the steps taken towards them each time.
const ROUNDS: usize = 2;
const STEPS: usize = 4;
/// A shorter move is rounding, and would only spoil exact coordinates.
const LEAST_MOVE: f32 = 1e-6;
/// A sample at so many times the usual distance pulls half as hard.
const REMOTE: f32 = 6.0;

/// A place on the simplified surface, and where it should be.
struct Pull {
    triangle: u32,
    shares: Vec3,
    towards: Vec3,
    weight: f32,
}

/// `samples` are of the original, and `detailed` is it or very like it.
pub(super) fn refine(simple: &mut Surface, detailed: &Surface, samples: &[Sample]) {
    let Some(bounds) = Bounds::of(detailed.points.iter().copied()) else { return };
    if simple.triangles.len() > MOST_REFINED {
        return;
    }
    let on_detailed = Nearest::new(detailed);
    for _ in 0..ROUNDS {
        let mut pulls = Vec::with_capacity(samples.len() * 2);
        let matches = Nearest::new(simple).match_all(samples);
        let usual = samples::mean_square(samples, &matches);
        if usual < LEAST_MOVE * LEAST_MOVE {
            return;
        }
        for (sample, found) in samples.iter().zip(matches) {
            // A part that has gone altogether should not drag what is left towards it.
            let remoteness =
                sample.position.distance_squared(found.position) / (REMOTE * REMOTE * usual);
            let weight = sample.area / (1.0 + remoteness);
            pulls.push(Pull {
                triangle: found.triangle,
                shares: found.shares,
                towards: sample.position,
                weight,
            });
        }
        let own = samples::scatter(simple, samples.len() / 2);
        for (sample, found) in own.iter().zip(on_detailed.match_all(&own)) {
            pulls.push(Pull {
                triangle: sample.triangle,
                shares: sample.shares,
                towards: found.position,
                weight: sample.area,
            });
        }

        let before = simple.points.clone();
        for _ in 0..STEPS {
            step(simple, &pulls, bounds);
        }
        undo_folds(simple, &before);
    }
}

/// Moves each point by the mean of the pulls on the triangles round it.
fn step(simple: &mut Surface, pulls: &[Pull], bounds: Bounds) {
    let mut sums = vec![Vec3::ZERO; simple.points.len()];
    let mut weights = vec![0.0; simple.points.len()];
    for pull in pulls {
        let triangle = pull.triangle as usize;
        let miss = pull.towards - between(simple.corners(triangle), pull.shares);
        for (point, share) in simple.triangles[triangle].into_iter().zip(pull.shares.to_array()) {
            sums[point as usize] += miss * share * pull.weight;
            weights[point as usize] += share * pull.weight;
        }
    }
    for ((point, sum), weight) in simple.points.iter_mut().zip(sums).zip(weights) {
        let shift = sum / weight;
        if shift.is_finite() && shift.length() > LEAST_MOVE {
            *point = (*point + shift).clamp(bounds.min, bounds.max);
        }
    }
}

/// Puts back the points of every triangle that has been turned over.
fn undo_folds(simple: &mut Surface, before: &[Vec3]) {
    // Putting one back can fold its neighbour, though seldom more than once.
    for _ in 0..3 {
        for triangle in 0..simple.triangles.len() {
            let points = simple.triangles[triangle].map(|point| point as usize);
            let normal_before = area_vector(points.map(|point| before[point]));
            if normal_before.dot(simple.area_vector(triangle)) < 0.0 {
                for point in points {
                    simple.points[point] = before[point];
                }
            }
        }
    }
}
