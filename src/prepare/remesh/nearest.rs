//! Finding the nearest place on a surface, with a tree of boxes.

use glam::{Vec3, Vec3A};
use rayon::prelude::*;

use super::surface::{Surface, shares_in_plane};
use crate::prepare::scatter::between;

const MOST_IN_A_LEAF: usize = 4;
/// The places that one thread matches at a time.
const BATCH: usize = 1024;
/// A search gives up after so many boxes, as it must where thousands of triangles overlap.
const MOST_VISITS: usize = 1000;

/// A place on the surface.
#[derive(Clone, Copy, Default)]
pub(super) struct Match {
    pub(super) triangle: u32,
    pub(super) position: Vec3,
}

struct Triangle {
    corners: [Vec3; 3],
    normal: Vec3,
    number: u32,
}

/// A box round `triangles[start..end]`. Unless it is a leaf, its halves are `halves` and the next.
#[derive(Clone, Copy)]
struct Branch {
    min: Vec3A,
    max: Vec3A,
    start: u32,
    end: u32,
    halves: Option<u32>,
}

impl Branch {
    fn new(triangles: &[Triangle], start: usize, end: usize) -> Self {
        let (mut min, mut max) = (Vec3A::INFINITY, Vec3A::NEG_INFINITY);
        for &corner in triangles[start..end].iter().flat_map(|triangle| &triangle.corners) {
            (min, max) = (min.min(corner.into()), max.max(corner.into()));
        }
        Self { min, max, start: start as u32, end: end as u32, halves: None }
    }

    #[inline]
    fn distance_squared(&self, point: Vec3A) -> f32 {
        (self.min - point).max(point - self.max).max(Vec3A::ZERO).length_squared()
    }
}

/// A branch that a search has yet to look in.
struct Waiting {
    branch: u32,
    /// From the place to the branch's box.
    distance_squared: f32,
}

pub(super) struct Nearest {
    triangles: Vec<Triangle>,
    branches: Vec<Branch>,
}

impl Nearest {
    pub(super) fn new(surface: &Surface) -> Self {
        let mut triangles = Vec::with_capacity(surface.triangles.len());
        for number in 0..surface.triangles.len() {
            let normal = surface.area_vector(number).normalize_or_zero();
            triangles.push(Triangle {
                corners: surface.corners(number),
                normal,
                number: number as u32,
            });
        }
        let mut branches = vec![Branch::new(&triangles, 0, triangles.len())];
        let mut next = 0;
        while let Some(&Branch { min, max, start, end, .. }) = branches.get(next) {
            let (start, end) = (start as usize, end as usize);
            if end - start > MOST_IN_A_LEAF {
                let axis = (max - min).max_position();
                let along = |triangle: &Triangle| {
                    triangle.corners.iter().map(|corner| corner[axis]).sum::<f32>()
                };
                let half = (end - start) / 2;
                triangles[start..end].select_nth_unstable_by(half, |a, b| {
                    along(a).total_cmp(&along(b)).then(a.number.cmp(&b.number))
                });
                branches[next].halves = Some(branches.len() as u32);
                branches.push(Branch::new(&triangles, start, start + half));
                branches.push(Branch::new(&triangles, start + half, end));
            }
            next += 1;
        }
        Self { triangles, branches }
    }

    /// The nearest place to each of `places`, or none at all if the surface is empty.
    pub(super) fn match_all(&self, places: &[Vec3]) -> Vec<Match> {
        if self.triangles.is_empty() {
            return Vec::new();
        }
        let mut matches = vec![Match::default(); places.len()];
        let batches = matches.par_chunks_mut(BATCH).zip(places.par_chunks(BATCH));
        batches.for_each(|(matches, places)| {
            let mut waiting = Vec::new();
            for (found, &place) in matches.iter_mut().zip(places) {
                *found = self.find(place, &mut waiting);
            }
        });
        matches
    }

    /// `waiting` is only a buffer, which serves one search after another.
    fn find(&self, place: Vec3, waiting: &mut Vec<Waiting>) -> Match {
        let point = Vec3A::from(place);
        let (mut best, mut least) = (Match::default(), f32::INFINITY);
        waiting.clear();
        waiting.push(Waiting { branch: 0, distance_squared: 0.0 });
        for _ in 0..MOST_VISITS {
            let Some(Waiting { branch, distance_squared }) = waiting.pop() else { break };
            if distance_squared > least {
                continue;
            }
            let Branch { start, end, halves, .. } = self.branches[branch as usize];
            if let Some(first) = halves {
                let [one, other] = [first, first + 1].map(|branch| Waiting {
                    branch,
                    distance_squared: self.branches[branch as usize].distance_squared(point),
                });
                // The nearer half is searched first, and mostly rules the other out.
                let is_one_nearer = one.distance_squared < other.distance_squared;
                waiting.extend(if is_one_nearer { [other, one] } else { [one, other] });
                continue;
            }
            for triangle in &self.triangles[start as usize..end as usize] {
                // The distance to its plane rules most out, with some room for rounding.
                let height = triangle.normal.dot(place - triangle.corners[0]);
                if height * height > least * 1.001 {
                    continue;
                }
                let shares = nearest_shares(triangle.corners, place);
                let position = between(triangle.corners, shares);
                let distance = position.distance_squared(place);
                if distance < least || (distance == least && triangle.number < best.triangle) {
                    best = Match { triangle: triangle.number, position };
                    least = distance;
                }
            }
        }
        best
    }
}

/// The corners' shares in the place of a triangle that is nearest to `point`.
#[inline]
fn nearest_shares(corners: [Vec3; 3], point: Vec3) -> Vec3 {
    let in_plane = shares_in_plane(corners, point).unwrap_or(Vec3::NEG_ONE);
    if in_plane.min_element() >= 0.0 {
        return in_plane;
    }
    let (mut best, mut least) = (Vec3::X, f32::INFINITY);
    for [from, to, opposite] in [[0, 1, 2], [1, 2, 0], [2, 0, 1]] {
        // Only an edge that has the point on its outer side can be the nearest.
        if in_plane[opposite] >= 0.0 {
            continue;
        }
        let (edge, offset) = (corners[to] - corners[from], point - corners[from]);
        let along =
            (offset.dot(edge) / edge.length_squared().max(f32::MIN_POSITIVE)).clamp(0.0, 1.0);
        let distance = offset.distance_squared(edge * along);
        if distance < least {
            (best, least) = (Vec3::AXES[from] * (1.0 - along) + Vec3::AXES[to] * along, distance);
        }
    }
    best
}
