//! Dividing triangles where their pictures change colour, by adaptive bisection of edges.
//!
//! An edge is cut where a border between colours crosses it, so that two such cuts make an edge
//! along the border. All the triangles at an edge are divided with it, so no crack opens. This
//! makes many more triangles than are needed, and `collapse` takes the rest away again.

use glam::{Vec3, Vec4};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::source::{LEAST_SOLID, Source};
use super::surface::Surface;
use crate::prepare::scatter::{between, shares};

/// A pixel of a screen that the model fills is about this share of its size.
const PIXEL: f32 = 1.0 / 300.0;
const MOST_ROUNDS: usize = 30;
/// A smaller difference in any channel is not worth a triangle.
const UNNOTICED: f32 = 0.012;

/// The original points between which a point lies: itself, the two ends of an edge, or the three
/// corners of a triangle. Unused places repeat one of them.
pub(super) type Home = [u32; 3];

pub(super) struct Cut {
    pub(super) surface: Surface,
    /// One for each point.
    pub(super) homes: Vec<Home>,
    /// The mean colour of each triangle.
    pub(super) colours: Vec<Vec4>,
}

/// How a picture lies on one triangle.
#[derive(Clone, Copy)]
struct Patch {
    mean: Vec4,
    /// How wrong one colour looks on it, times its area as seen.
    error: f32,
    /// Which edge to cut, unless all are too short, and how far along.
    edge: Option<usize>,
    along: f32,
}

struct Cutter<'a> {
    source: &'a Source<'a>,
    surface: Surface,
    homes: Vec<Home>,
    patches: Vec<Patch>,
    pixel: f32,
}

impl Cut {
    /// Drops the triangles that are mostly holes in a picture.
    pub(super) fn drop_holes(&mut self, source: &Source<'_>) {
        let mut is_kept = Vec::with_capacity(self.colours.len());
        for (colour, tag) in self.colours.iter().zip(&self.surface.tags) {
            is_kept.push(colour.w > LEAST_SOLID * source.material(tag.original).opacity);
        }
        if is_kept.contains(&true) {
            self.surface.retain(|number| is_kept[number]);
            self.colours =
                (0..is_kept.len()).filter(|&n| is_kept[n]).map(|n| self.colours[n]).collect();
        }
    }
}

/// `surface` with enough cuts to choose `wanted` more triangles from.
pub(super) fn cut(source: &Source<'_>, surface: Surface, wanted: usize) -> Cut {
    let most = surface.triangles.len() + wanted.saturating_mul(6).min(16_000);
    let mut cutter = Cutter::new(source, surface);
    for _ in 0..MOST_ROUNDS {
        let room = most.saturating_sub(cutter.patches.len());
        if !cutter.divide_worst(room) {
            break;
        }
    }
    let colours = cutter.patches.iter().map(|patch| patch.mean).collect();
    Cut { surface: cutter.surface, homes: cutter.homes, colours }
}

/// How wrong the surface looks with one colour for each triangle: a mean difference from 0 to 1.
pub(super) fn colour_error(source: &Source<'_>, surface: Surface) -> f32 {
    let cutter = Cutter::new(source, surface);
    let area: f32 = (0..cutter.patches.len()).map(|number| cutter.seen_area(number)).sum();
    cutter.patches.iter().map(|patch| patch.error).sum::<f32>() / area.max(f32::MIN_POSITIVE)
}

/// How different two colours look, from 0 to 1. A hole is as different from any colour as can be.
#[inline]
pub(super) fn difference(a: Vec4, b: Vec4) -> f32 {
    let apart = (a - b).abs();
    (apart.truncate().element_sum() / 3.0).max(apart.w / 2.0)
}

impl<'a> Cutter<'a> {
    fn new(source: &'a Source<'a>, surface: Surface) -> Self {
        let homes = (0..surface.points.len() as u32).map(|point| [point; 3]).collect();
        let pixel = PIXEL * source.bulk.size().max_element();
        let mut cutter = Self { source, surface, homes, patches: Vec::new(), pixel };
        cutter.patches =
            (0..cutter.surface.triangles.len()).into_par_iter().map(|n| cutter.patch(n)).collect();
        cutter
    }

    fn seen_area(&self, triangle: usize) -> f32 {
        // What no photo shows may yet be seen from inside, or in a mirror.
        (self.surface.area_vector(triangle).length() * (self.surface.tags[triangle].seen + 0.02))
            .min(4.0)
    }

    fn patch(&self, triangle: usize) -> Patch {
        let (corners, original) =
            (self.surface.corners(triangle), self.surface.tags[triangle].original);
        if !self.source.has_picture(original) {
            let mean = self.source.colour(original, self.surface.centre(triangle));
            return Patch { mean, error: 0.0, edge: None, along: 0.5 };
        }
        let pixels = self.surface.area_vector(triangle).length() / (self.pixel * self.pixel);
        let count = (pixels / 8.0).clamp(8.0, 600.0) as u32;
        let mut colours: Vec<Vec4> =
            (0..count).map(|n| self.source.colour(original, between(corners, shares(n)))).collect();
        let mean = colours.iter().sum::<Vec4>() / count as f32;
        // A border that only clips a corner is easily missed.
        let centre = self.surface.centre(triangle);
        colours
            .extend(corners.map(|corner| self.source.colour(original, corner.lerp(centre, 0.1))));
        let spread = colours
            .iter()
            .map(|&colour| (difference(colour, mean) - UNNOTICED).max(0.0))
            .sum::<f32>()
            / colours.len() as f32;
        let mut patch =
            Patch { mean, error: spread * self.seen_area(triangle), edge: None, along: 0.5 };
        if spread > 0.0 {
            self.choose_edge(&mut patch, corners, original);
        }
        patch
    }

    /// The sharpest change of colour along any edge, or else the middle of the longest.
    fn choose_edge(&self, patch: &mut Patch, corners: [Vec3; 3], original: u32) {
        const STEPS: usize = 8;
        const HALVINGS: usize = 6;
        /// An edge with no sharper change than this is cut in the middle.
        const PLAIN: f32 = 0.03;
        let mut best = 0.0;
        for edge in 0..3 {
            let [from, to, opposite] = [0, 1, 2].map(|step| corners[(edge + step) % 3]);
            let length = from.distance(to);
            // It is looked at just inside, since it may itself lie along a border.
            let colour = |along: f32| {
                self.source.colour(original, from.lerp(to, along).lerp(opposite, 0.004))
            };
            let (mut along, mut worth) = (0.5, PLAIN * length);
            let mut before = colour(0.02);
            for step in 0..STEPS {
                let (mut start, mut end) = (
                    0.02 + 0.96 * step as f32 / STEPS as f32,
                    0.02 + 0.96 * (step + 1) as f32 / STEPS as f32,
                );
                let after = colour(end);
                let balance = (start + end).min(2.0 - start - end).sqrt();
                let change = difference(before, after) * balance * length;
                if change > worth {
                    for _ in 0..HALVINGS {
                        let middle = start.midpoint(end);
                        let there = colour(middle);
                        if difference(there, before) < difference(there, after) {
                            start = middle
                        } else {
                            end = middle
                        }
                    }
                    (along, worth) = (start.midpoint(end), change);
                }
                before = after;
            }
            if worth > best && length > self.pixel {
                (patch.edge, patch.along, best) = (Some(edge), along, worth);
            }
        }
    }

    /// Cuts an edge of each of the worst triangles. Returns whether there was any, and room for it.
    fn divide_worst(&mut self, room: usize) -> bool {
        let least = UNNOTICED * self.pixel * self.pixel;
        let is_worth_it = |&number: &usize| {
            self.patches[number].error > least && self.patches[number].edge.is_some()
        };
        let mut worst: Vec<usize> = (0..self.patches.len()).filter(is_worth_it).collect();
        worst.sort_by(|&a, &b| self.patches[b].error.total_cmp(&self.patches[a].error));
        let Some(&first) = worst.first() else { return false };
        // Those far behind wait, so that the room goes to the worst.
        let enough = self.patches[first].error / 30.0;
        let mut new_points = FxHashMap::default();
        for &number in worst.iter().take(room / 6).take_while(|&&n| self.patches[n].error >= enough)
        {
            let Patch { edge: Some(edge), along, .. } = self.patches[number] else { continue };
            let [from, to] =
                [edge, (edge + 1) % 3].map(|corner| self.surface.triangles[number][corner]);
            new_points.entry([from.min(to), from.max(to)]).or_insert_with(|| {
                let points = &mut self.surface.points;
                points.push(points[from as usize].lerp(points[to as usize], along));
                self.homes.push(joined(self.homes[from as usize], self.homes[to as usize]));
                points.len() as u32 - 1
            });
        }
        let mut changed = Vec::new();
        for number in 0..self.patches.len() {
            self.divide(number, &new_points, &mut changed);
        }
        let patches: Vec<Patch> =
            changed.par_iter().with_min_len(64).map(|&number| self.patch(number)).collect();
        for (number, patch) in changed.into_iter().zip(patches) {
            self.patches[number] = patch;
        }
        room >= 60
    }

    /// Halves the triangle at each of its edges that has a new point, the longest first.
    fn divide(
        &mut self,
        number: usize,
        new_points: &FxHashMap<[u32; 2], u32>,
        changed: &mut Vec<usize>,
    ) {
        let mut waiting = vec![];
        let mut current = number;
        let count_before = self.patches.len();
        loop {
            let points = self.surface.triangles[current];
            let mut longest = None;
            let mut greatest = 0.0;
            for edge in 0..3 {
                let [from, to, opposite] = [0, 1, 2].map(|step| points[(edge + step) % 3]);
                let Some(&new) = new_points.get(&[from.min(to), from.max(to)]) else { continue };
                let length =
                    self.surface.points[from as usize].distance(self.surface.points[to as usize]);
                if length >= greatest {
                    (longest, greatest) =
                        (Some([[from, new, opposite], [new, to, opposite]]), length);
                }
            }
            if let Some([one, other]) = longest {
                self.surface.triangles[current] = one;
                waiting.push(self.patches.len());
                self.surface.triangles.push(other);
                self.surface.tags.push(self.surface.tags[current]);
                self.patches.push(self.patches[current]);
            } else if let Some(next) = waiting.pop() {
                current = next;
            } else {
                break;
            }
        }
        if self.patches.len() > count_before {
            changed.push(number);
            changed.extend(count_before..self.patches.len());
        }
    }
}

/// The home of a point between two others of one original triangle.
fn joined(mut home: Home, other: Home) -> Home {
    for point in other {
        if !home.contains(&point) {
            let repeat = if home[1] == home[0] { 1 } else { 2 };
            home[repeat] = point;
        }
    }
    home
}
