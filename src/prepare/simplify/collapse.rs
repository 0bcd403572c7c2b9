//! Merging the two ends of the cheapest edge, again and again.
//!
//! Any edge can go in the end, whatever meets there, so any number of triangles is reached. A
//! merge moves points and never parts them, so no crack opens.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::{DVec3, Vec3};

use super::planes::{self, Edges, area_vector};
use super::quadric::Quadric;
use super::surface::Surface;
use crate::prepare::paint::Coat;

/// A merge that would spoil the surface is put off, at this many times the cost.
const PUT_OFF_FACTOR: f32 = 4.0;
/// After being put off so often, a merge may pinch the surface, as closing a hole does.
const PUT_OFFS_TO_PINCH: u8 = 2;
/// After this, it may even fold a triangle over.
const PUT_OFFS_TO_FOLD: u8 = 8;
/// With more triangles than this round an edge, it is put off unseen, which keeps the work linear.
const MOST_INSPECTED: usize = 128;
/// Errors that differ by no more than this differ only by rounding.
const ROUNDING: f64 = 1e-17;
/// On a flat, where no merge has an error, this makes short edges go first, which keeps triangles
/// even.
const LENGTH_COST: f64 = 1e-7;
/// A triangle is folded if the cosine of the angle that it turns through is less than this.
const LEAST_TURN_COSINE: f64 = 0.1;
/// It is flattened if the square of its area shrinks to this share.
const FLATTENED: f64 = 1e-10;

/// `surface` with at most `most` triangles. `colours` are those of the original's triangles.
pub(super) fn collapse(surface: &Surface, colours: Option<&[Coat]>, most: usize) -> Surface {
    let mut collapser = Collapser::new(surface, colours, most);
    while collapser.remaining > most
        && let Some(Reverse(merge)) = collapser.queue.pop()
    {
        collapser.consider(merge);
    }
    let mut kept: Vec<usize> =
        (0..surface.triangles.len()).filter(|&n| !collapser.is_gone[n]).collect();
    // More than `most` remain only if the last merge would have left no triangle at all.
    kept.truncate(most);
    let points: Vec<Vec3> = collapser.points.iter().map(|point| point.as_vec3()).collect();
    let triangles = kept.iter().map(|&n| collapser.triangles[n]).collect();
    Surface::compact(&points, triangles, kept.iter().map(|&n| surface.origins[n]).collect())
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Merge {
    /// The bits of a positive `f32`, which order as it does.
    cost: u32,
    ends: [u32; 2],
    /// The sum of the ends' versions, which tells whether either has changed since.
    version: u32,
    put_offs: u8,
}

struct Collapser {
    points: Vec<DVec3>,
    quadrics: Vec<Quadric>,
    versions: Vec<u32>,
    /// For each point its triangles, some of which may be gone.
    around: Vec<Vec<u32>>,
    triangles: Vec<[u32; 3]>,
    is_gone: Vec<bool>,
    remaining: usize,
    queue: BinaryHeap<Reverse<Merge>>,
    /// No point leaves the original's box.
    lowest: DVec3,
    highest: DVec3,
}

impl Collapser {
    fn new(surface: &Surface, colours: Option<&[Coat]>, most: usize) -> Self {
        let points: Vec<DVec3> = surface.points.iter().map(|point| point.as_dvec3()).collect();
        let mut around = vec![Vec::new(); points.len()];
        for (number, triangle) in (0..).zip(&surface.triangles) {
            for &point in triangle {
                around[point as usize].push(number);
            }
        }
        let edges = Edges::of(surface);
        let mut collapser = Self {
            quadrics: planes::quadrics(surface, &edges, colours, most),
            versions: vec![0; points.len()],
            around,
            triangles: surface.triangles.clone(),
            is_gone: vec![false; surface.triangles.len()],
            remaining: surface.triangles.len(),
            queue: BinaryHeap::new(),
            lowest: points.iter().copied().fold(DVec3::INFINITY, DVec3::min),
            highest: points.iter().copied().fold(DVec3::NEG_INFINITY, DVec3::max),
            points,
        };
        collapser.queue =
            edges.iter().map(|sides| Reverse(collapser.merge_of(sides[0].ends))).collect();
        collapser
    }

    fn version_of(&self, [a, b]: [u32; 2]) -> u32 {
        self.versions[a as usize].wrapping_add(self.versions[b as usize])
    }

    /// Where the two ends would best meet, and the error there.
    fn meeting_place(&self, [a, b]: [u32; 2]) -> (DVec3, f64) {
        let quadric = self.quadrics[a as usize] + self.quadrics[b as usize];
        let ends = [self.points[a as usize], self.points[b as usize]];
        let mut place =
            quadric.best_place(ends[0].midpoint(ends[1])).clamp(self.lowest, self.highest);
        let mut least = quadric.error(place);
        // An end that is as good, but for rounding, keeps the original's exact coordinates.
        for end in ends {
            let error = quadric.error(end);
            if error <= least + ROUNDING {
                (place, least) = (end, error);
            }
        }
        (place, least)
    }

    fn merge_of(&self, ends: [u32; 2]) -> Merge {
        let [a, b] = ends;
        let (_, error) = self.meeting_place(ends);
        let length_squared = self.points[a as usize].distance_squared(self.points[b as usize]);
        let cost = error + LENGTH_COST * length_squared * length_squared;
        let cost = (cost * (1.0 + jitter(ends))) as f32;
        Merge { cost: cost.to_bits(), ends, version: self.version_of(ends), put_offs: 0 }
    }

    fn consider(&mut self, merge: Merge) {
        let Merge { ends, put_offs, .. } = merge;
        if merge.version != self.version_of(ends) {
            return;
        }
        let (place, _) = self.meeting_place(ends);
        let crowd: usize = ends.iter().map(|&end| self.around[end as usize].len()).sum();
        let must_wait = put_offs < PUT_OFFS_TO_FOLD
            && (crowd > MOST_INSPECTED
                || self.would_fold(ends, place)
                || (put_offs < PUT_OFFS_TO_PINCH && self.would_pinch(ends)));
        if must_wait {
            let cost = (f32::from_bits(merge.cost) * PUT_OFF_FACTOR).to_bits();
            self.queue.push(Reverse(Merge { cost, put_offs: put_offs + 1, ..merge }));
            return;
        }
        let shared =
            self.triangles_at(ends[0]).filter(|triangle| triangle.contains(&ends[1])).count();
        // The edge must still be there, and some triangle must be left.
        if shared > 0 && shared < self.remaining {
            self.merge(ends, place);
        }
    }

    fn triangles_at(&self, point: u32) -> impl Iterator<Item = [u32; 3]> {
        let present = self.around[point as usize].iter().filter(|&&n| !self.is_gone[n as usize]);
        present.map(|&n| self.triangles[n as usize])
    }

    /// The points that share an edge with `point`, in order.
    fn neighbours(&self, point: u32) -> Vec<u32> {
        let mut neighbours = Vec::with_capacity(self.around[point as usize].len() * 2);
        for triangle in self.triangles_at(point) {
            neighbours.extend(triangle.into_iter().filter(|&other| other != point));
        }
        neighbours.sort_unstable();
        neighbours.dedup();
        neighbours
    }

    /// Whether a triangle that stays would be turned over or flattened.
    fn would_fold(&self, [a, b]: [u32; 2], place: DVec3) -> bool {
        for (moved, other) in [(a, b), (b, a)] {
            let position_after =
                |point: u32| if point == moved { place } else { self.points[point as usize] };
            for triangle in self.triangles_at(moved).filter(|triangle| !triangle.contains(&other)) {
                let before = area_vector(triangle.map(|point| self.points[point as usize]));
                let after = area_vector(triangle.map(position_after));
                let is_flattened = after.length_squared() < FLATTENED * before.length_squared();
                let is_turned =
                    before.dot(after) < LEAST_TURN_COSINE * before.length() * after.length();
                if is_flattened || is_turned {
                    return true;
                }
            }
        }
        false
    }

    /// Whether the ends have a neighbour in common besides the tips of the edge's own triangles.
    /// More than two triangles would then meet at the edge to it.
    fn would_pinch(&self, [a, b]: [u32; 2]) -> bool {
        let of_b = self.neighbours(b);
        let common = self.neighbours(a).into_iter().filter(|point| of_b.contains(point)).count();
        common > self.triangles_at(a).filter(|triangle| triangle.contains(&b)).count()
    }

    fn merge(&mut self, [kept, gone]: [u32; 2], place: DVec3) {
        for number in std::mem::take(&mut self.around[gone as usize]) {
            let triangle = &mut self.triangles[number as usize];
            if self.is_gone[number as usize] {
                continue;
            }
            if triangle.contains(&kept) {
                self.is_gone[number as usize] = true;
                self.remaining -= 1;
            } else {
                *triangle = triangle.map(|point| if point == gone { kept } else { point });
                self.around[kept as usize].push(number);
            }
        }
        self.around[kept as usize].retain(|&number| !self.is_gone[number as usize]);
        self.points[kept as usize] = place;
        self.quadrics[kept as usize] = self.quadrics[kept as usize] + self.quadrics[gone as usize];
        self.versions[kept as usize] += 1;
        self.versions[gone as usize] += 1;
        for neighbour in self.neighbours(kept) {
            self.queue.push(Reverse(self.merge_of([kept, neighbour])));
        }
    }
}

/// A share of up to about 1%, hashed from an edge's ends. It breaks ties, so that of many like
/// parts those that last are scattered, not the last few in the file.
fn jitter([a, b]: [u32; 2]) -> f64 {
    let ten_bits = (a ^ (b << 11)).wrapping_mul(0x9E37_79B1) >> 22;
    f64::from(ten_bits) / 100_000.0
}
