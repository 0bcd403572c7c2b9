//! Places scattered over one surface, and matched with the nearest on another.

use glam::Vec3;

use super::surface::{Surface, shares_in_plane};
use crate::prepare::scatter::{self, between};

/// A sample at so many times the usual distance counts half as much for a triangle's colour.
const REMOTE: f32 = 2.0;

/// A place on a surface, standing for some area round it.
#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub(super) triangle: u32,
    pub(super) shares: Vec3,
    pub(super) position: Vec3,
    /// Of any length.
    pub(super) normal: Vec3,
    pub(super) area: f32,
}

/// The place on another surface that is nearest to a sample.
#[derive(Clone, Copy, Default)]
pub(super) struct Match {
    pub(super) triangle: u32,
    pub(super) shares: Vec3,
    pub(super) position: Vec3,
}

/// How many samples tell enough about so many triangles.
pub(super) fn enough_for(triangles: usize) -> usize {
    (triangles * 12).clamp(12_000, 400_000).max(triangles * 2)
}

/// About `count` samples. Most are spread by area, and the rest by triangle, so that a small and
/// detailed part is not overlooked beside a large floor.
pub(super) fn scatter(surface: &Surface, count: usize) -> Vec<Sample> {
    const BY_AREA: f64 = 0.75;
    let areas: Vec<f32> =
        (0..surface.triangles.len()).map(|n| surface.area_vector(n).length()).collect();
    let total: f64 = areas.iter().copied().map(f64::from).sum();
    let per_area = BY_AREA * count as f64 / total.max(f64::MIN_POSITIVE.sqrt());
    let per_triangle = (1.0 - BY_AREA) * count as f64 / areas.len() as f64;

    let mut samples = Vec::with_capacity(count + 1);
    // A triangle may be due a fraction of a sample, which is carried on to the next.
    let mut due = 0.5;
    for (triangle, &area) in areas.iter().enumerate() {
        let share = f64::from(area) * per_area + per_triangle;
        due += share;
        while due >= 1.0 {
            due -= 1.0;
            let shares = scatter::shares(samples.len() as u32);
            samples.push(Sample {
                triangle: triangle as u32,
                shares,
                position: between(surface.corners(triangle), shares),
                normal: surface.area_vector(triangle),
                area: (f64::from(area) / share) as f32,
            });
        }
    }
    samples
}

/// The mean of the squared distances from the samples to their matches.
pub(super) fn mean_square(samples: &[Sample], matches: &[Match]) -> f32 {
    let (mut sum, mut area) = (0.0, 0.0);
    for (sample, found) in samples.iter().zip(matches) {
        sum += f64::from(sample.area) * f64::from(sample.position.distance_squared(found.position));
        area += f64::from(sample.area);
    }
    if area > 0.0 { (sum / area) as f32 } else { 0.0 }
}

/// The samples of the original, sorted by the simplified triangle that is nearest.
pub(super) struct Gathered {
    samples: Vec<Sample>,
    /// For each triangle, where its samples begin, and then where the last ones end.
    starts: Vec<usize>,
}

impl Gathered {
    /// At least one.
    pub(super) fn of(&self, triangle: usize) -> &[Sample] {
        &self.samples[self.starts[triangle]..self.starts[triangle + 1]]
    }
}

pub(super) fn gather(
    simple: &Surface,
    whole: &Surface,
    samples: &[Sample],
    matches: &[Match],
) -> Gathered {
    let usual = mean_square(samples, matches).max(1e-12);
    let mut is_sampled = vec![false; simple.triangles.len()];
    let mut owned: Vec<(u32, Sample)> = Vec::with_capacity(samples.len());
    for (sample, found) in samples.iter().zip(matches) {
        // A sample from far away is of a part that has gone, and should not colour what is left.
        let remoteness =
            sample.position.distance_squared(found.position) / (REMOTE * REMOTE * usual);
        let area = (sample.area / (1.0 + remoteness)).max(1e-30);
        owned.push((found.triangle, Sample { area, ..*sample }));
        is_sampled[found.triangle as usize] = true;
    }
    for (triangle, &origin) in simple.origins.iter().enumerate() {
        if !is_sampled[triangle] {
            owned.push((triangle as u32, sample_near(whole, origin, simple.centre(triangle))));
        }
    }
    owned.sort_by_key(|&(triangle, _)| triangle);
    let mut starts = vec![0];
    let mut end = 0;
    for run in owned.chunk_by(|a, b| a.0 == b.0) {
        end += run.len();
        starts.push(end);
    }
    Gathered { samples: owned.into_iter().map(|(_, sample)| sample).collect(), starts }
}

/// A sample that is inside `triangle`, and near `place`.
fn sample_near(surface: &Surface, triangle: u32, place: Vec3) -> Sample {
    let corners = surface.corners(triangle as usize);
    let inside = shares_in_plane(corners, place).unwrap_or(Vec3::ONE).max(Vec3::splat(0.01));
    let shares = inside / inside.element_sum();
    let normal = surface.area_vector(triangle as usize);
    Sample { triangle, shares, position: between(corners, shares), normal, area: 1.0 }
}
