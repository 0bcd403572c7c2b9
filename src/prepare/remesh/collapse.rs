//! Merging the two ends of the cheapest edge, again and again, as Garland and Heckbert do.
//!
//! Any edge can go in the end, whatever meets there, so any number of triangles is reached. A
//! merge moves points and never parts them, so no crack opens.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::{DVec3, Vec4};

use super::cut::{Cut, Home};
use super::quadric::{self, Quadric, area_vector};
use super::surface::Surface;

/// A merge that would spoil the surface is put off, at this many times the cost.
const PUT_OFF_FACTOR: f32 = 4.0;
/// After being put off so often, a merge may pinch the surface, as closing a hole does.
const PUT_OFFS_TO_PINCH: u8 = 2;
/// After this, it may even fold a triangle over.
const PUT_OFFS_TO_FOLD: u8 = 8;
const PUT_OFFS_TO_OVERSHOOT: u8 = 60;
/// A point with more triangles than this stays where it is, and its triangles are not looked
/// through, which keeps the work linear.
const HUB: u32 = 64;
/// Errors that differ by no more than this differ only by rounding.
const ROUNDING: f64 = 1e-17;
/// On a flat, where no merge has an error, this makes short edges go first, which keeps triangles
/// even.
const LENGTH_COST: f64 = 1e-7;
/// A triangle is folded if the cosine of the angle that it turns through is less than this.
const LEAST_TURN_COSINE: f64 = 0.1;
/// It is flattened if the square of its area shrinks to this share.
const FLATTENED: f64 = 1e-10;

/// `surface` with at most `most` triangles, which have these `colours`.
pub(super) fn collapse(surface: &Surface, colours: Option<&[Vec4]>, most: usize) -> Surface {
    Collapser::new(surface, colours, most).reduced_to(most)
}

/// Takes back the cuts that show least, until at most `most` triangles remain, and then all that
/// do not show at all. The surface does not move, and its points keep their numbers.
pub(super) fn undo_cuts(cut: &Cut, most: usize) -> Surface {
    /// A merge that costs less than this does not show.
    const FREE: f32 = 2e-10;
    let mut collapser =
        Collapser::with_homes(&cut.surface, Some(&cut.colours), Some(&cut.homes), most);
    collapser.run(most, FREE);
    collapser.surface_now()
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Merge {
    /// The bits of a positive `f32`, which order as it does.
    cost: u32,
    ends: [u32; 2],
    /// The sum of the ends' versions, which tells whether either has changed since.
    version: u32,
    put_offs: u8,
    /// Whether the cost includes that of turning triangles, which is slow to find.
    counts_turn: bool,
}

/// Where the ends of an edge would meet.
#[derive(Clone, Copy)]
struct Meeting {
    kept: u32,
    gone: u32,
    place: DVec3,
    error: f64,
}

pub(super) struct Collapser<'a> {
    surface: &'a Surface,
    /// If there are any, each point stays in its home.
    homes: Option<&'a [Home]>,
    /// What turning a triangle costs beside moving it.
    turn_cost: f32,
    points: Vec<DVec3>,
    quadrics: Vec<Quadric>,
    versions: Vec<u32>,
    /// For each point its triangles, some of which may be gone, and how many are not.
    around: Vec<Vec<u32>>,
    counts: Vec<u32>,
    triangles: Vec<[u32; 3]>,
    is_gone: Vec<bool>,
    remaining: usize,
    queue: BinaryHeap<Reverse<Merge>>,
    /// No point leaves the original's box.
    lowest: DVec3,
    highest: DVec3,
}

impl<'a> Collapser<'a> {
    /// Ready to reduce `surface`, whose triangles have these `colours`, to about `most` of them.
    pub(super) fn new(surface: &'a Surface, colours: Option<&[Vec4]>, most: usize) -> Self {
        Self::with_homes(surface, colours, None, most)
    }

    /// Makes it spare the tilt of triangles too, which shows in their shading. Among many small
    /// ones, whose tilts are noisy, that would do harm.
    pub(super) fn minding_tilt(self) -> Self {
        Self { turn_cost: 0.5, ..self }
    }

    pub(super) fn reduced_to(&mut self, most: usize) -> Surface {
        self.run(most, 0.0);
        let mut simple = self.surface_now();
        // More remain only if the last merge would have left no triangle at all.
        simple.retain(|number| number < most);
        Surface::compact(&simple.points, simple.triangles, simple.tags)
    }

    fn with_homes(
        surface: &'a Surface,
        colours: Option<&[Vec4]>,
        homes: Option<&'a [Home]>,
        most: usize,
    ) -> Self {
        let points: Vec<DVec3> = surface.points.iter().map(|point| point.as_dvec3()).collect();
        let mut around = vec![Vec::new(); points.len()];
        for (number, triangle) in (0..).zip(&surface.triangles) {
            for &point in triangle {
                around[point as usize].push(number);
            }
        }
        let edges = surface.edges();
        let mut collapser = Self {
            surface,
            homes,
            turn_cost: 0.0,
            quadrics: quadric::of_points(surface, &edges, colours, most),
            versions: vec![0; points.len()],
            counts: around.iter().map(|triangles| triangles.len() as u32).collect(),
            around,
            triangles: surface.triangles.clone(),
            is_gone: vec![false; surface.triangles.len()],
            remaining: surface.triangles.len(),
            queue: BinaryHeap::new(),
            lowest: points.iter().copied().fold(DVec3::INFINITY, DVec3::min),
            highest: points.iter().copied().fold(DVec3::NEG_INFINITY, DVec3::max),
            points,
        };
        collapser.queue = edges
            .iter()
            .filter_map(|sides| collapser.merge_of(sides[0].ends))
            .map(Reverse)
            .collect();
        collapser
    }

    /// Merges until at most `most` triangles remain, and the next merge costs more than `free`.
    fn run(&mut self, most: usize, free: f32) {
        while let Some(&Reverse(merge)) = self.queue.peek()
            && (self.remaining > most || f32::from_bits(merge.cost) < free)
        {
            self.queue.pop();
            if merge.version == self.version_of(merge.ends) {
                self.consider(merge, most);
            }
        }
    }

    fn surface_now(&self) -> Surface {
        let points = self.points.iter().map(|point| point.as_vec3()).collect();
        let mut surface =
            Surface { points, triangles: self.triangles.clone(), tags: self.surface.tags.clone() };
        surface.retain(|number| !self.is_gone[number]);
        surface
    }

    fn version_of(&self, [a, b]: [u32; 2]) -> u32 {
        self.versions[a as usize].wrapping_add(self.versions[b as usize])
    }

    fn is_hub(&self, point: u32) -> bool {
        self.counts[point as usize] > HUB
    }

    /// Whether `point` may go to where `other` is.
    fn may_move(&self, point: u32, other: u32) -> bool {
        match self.homes {
            Some(homes) => {
                homes[other as usize].iter().all(|end| homes[point as usize].contains(end))
            }
            None => {
                !self.is_hub(point) || self.counts[other as usize] >= self.counts[point as usize]
            }
        }
    }

    fn meeting(&self, [a, b]: [u32; 2]) -> Option<Meeting> {
        let quadric = self.quadrics[a as usize] + self.quadrics[b as usize];
        let at = |kept: u32, gone: u32, place: DVec3| Meeting {
            kept,
            gone,
            place,
            error: quadric.error(place),
        };
        let (from, to) = (self.points[a as usize], self.points[b as usize]);
        match (self.may_move(a, b), self.may_move(b, a)) {
            (false, false) => return None,
            (true, false) => return Some(at(b, a, to)),
            (false, true) => return Some(at(a, b, from)),
            (true, true) => {}
        }
        let mut place = quadric.best_place(from.midpoint(to)).clamp(self.lowest, self.highest);
        if let Some(homes) = self.homes {
            place = self.nearest_in(homes[a as usize], place);
        }
        let mut best = at(a, b, place);
        // An end that is as good, but for rounding, keeps the original's exact coordinates.
        for end in [at(a, b, from), at(b, a, to)] {
            if end.error <= best.error + ROUNDING {
                best = end;
            }
        }
        Some(best)
    }

    /// The place on the line or the plane of `home` that is nearest to `place`.
    fn nearest_in(&self, home: Home, place: DVec3) -> DVec3 {
        let [a, b, c] = home.map(|point| self.points[point as usize]);
        match (b - a).cross(c - a).try_normalize() {
            Some(normal) => place - normal * normal.dot(place - a),
            None => a + (b - a).normalize_or_zero() * (b - a).normalize_or_zero().dot(place - a),
        }
    }

    fn merge_of(&self, ends: [u32; 2]) -> Option<Merge> {
        let [a, b] = ends;
        let length_squared = self.points[a as usize].distance_squared(self.points[b as usize]);
        let mut cost = self.meeting(ends)?.error;
        if self.homes.is_none() {
            cost += LENGTH_COST * length_squared * length_squared;
        } else {
            // Only to order them, since a long edge must be free to go too.
            cost += 1e-12 * length_squared;
        }
        let cost = (cost * (1.0 + jitter(ends))) as f32;
        Some(Merge {
            cost: cost.to_bits(),
            ends,
            version: self.version_of(ends),
            put_offs: 0,
            counts_turn: false,
        })
    }

    fn consider(&mut self, merge: Merge, most: usize) {
        let Some(meeting) = self.meeting(merge.ends) else { return };
        let Meeting { kept, gone, .. } = meeting;
        let shared =
            self.triangles_at(gone).filter(|(_, triangle)| triangle.contains(&kept)).count();
        // The edge must still be there, and some triangle must be left.
        if shared == 0 || shared == self.remaining {
            return;
        }
        let turn = self.turn(meeting);
        // An edge of very many triangles would take them all, and leave far fewer than are allowed.
        let overshoots = self.homes.is_none() && shared > 4 && self.remaining < most + shared / 2;
        let spoils = turn.is_none()
            || overshoots
            || (merge.put_offs < PUT_OFFS_TO_PINCH && self.would_pinch(meeting, shared));
        if spoils && self.homes.is_some() {
            // It comes up again if a neighbour moves.
            return;
        }
        if spoils
            && (merge.put_offs < PUT_OFFS_TO_FOLD
                || overshoots && merge.put_offs < PUT_OFFS_TO_OVERSHOOT)
        {
            let cost = (f32::from_bits(merge.cost) * PUT_OFF_FACTOR).to_bits();
            self.queue.push(Reverse(Merge { cost, put_offs: merge.put_offs + 1, ..merge }));
            return;
        }
        if !merge.counts_turn && self.turn_cost > 0.0 {
            let distance =
                f32::from_bits(merge.cost).sqrt() + self.turn_cost * turn.unwrap_or(0.0) as f32;
            let cost = (distance * distance).to_bits();
            if self.queue.peek().is_some_and(|Reverse(next)| next.cost < cost) {
                self.queue.push(Reverse(Merge { cost, counts_turn: true, ..merge }));
                return;
            }
        }
        self.merge(meeting);
    }

    fn triangles_at(&self, point: u32) -> impl Iterator<Item = (u32, [u32; 3])> {
        let present = self.around[point as usize].iter().filter(|&&n| !self.is_gone[n as usize]);
        present.map(|&n| (n, self.triangles[n as usize]))
    }

    /// The points that share an edge with `point`, in order.
    fn neighbours(&self, point: u32) -> Vec<u32> {
        let mut neighbours = Vec::with_capacity(self.around[point as usize].len() * 2);
        for (_, triangle) in self.triangles_at(point) {
            neighbours.extend(triangle.into_iter().filter(|&other| other != point));
        }
        neighbours.sort_unstable();
        neighbours.dedup();
        neighbours
    }

    /// How far the triangles that stay would turn, times their area as seen. `None` if one would
    /// be turned over or flattened.
    fn turn(&self, Meeting { kept, gone, place, .. }: Meeting) -> Option<f64> {
        let mut sum = 0.0;
        for (moved, other) in [(kept, gone), (gone, kept)] {
            if self.points[moved as usize] == place {
                continue;
            }
            let position_after =
                |point: u32| if point == moved { place } else { self.points[point as usize] };
            for (number, triangle) in
                self.triangles_at(moved).filter(|(_, triangle)| !triangle.contains(&other))
            {
                let before = area_vector(triangle.map(|point| self.points[point as usize]));
                let after = area_vector(triangle.map(position_after));
                let is_flattened = after.length_squared() < FLATTENED * before.length_squared();
                let is_turned =
                    before.dot(after) < LEAST_TURN_COSINE * before.length() * after.length();
                if is_flattened || is_turned {
                    return None;
                }
                sum += before.normalize_or_zero().cross(after).length()
                    * f64::from(self.surface.tags[number as usize].seen);
            }
        }
        Some(sum)
    }

    /// Whether the ends have a neighbour in common besides the tips of the edge's own triangles.
    /// More than two triangles would then meet at the edge to it.
    fn would_pinch(&self, Meeting { kept, gone, .. }: Meeting, shared: usize) -> bool {
        if self.is_hub(kept) || self.homes.is_some() {
            return false;
        }
        let of_kept = self.neighbours(kept);
        self.neighbours(gone).into_iter().filter(|point| of_kept.contains(point)).count() > shared
    }

    fn merge(&mut self, Meeting { kept, gone, place, .. }: Meeting) {
        let stays = self.is_hub(kept) && self.points[kept as usize] == place;
        let mut neighbours = if stays { self.neighbours(gone) } else { Vec::new() };
        for number in std::mem::take(&mut self.around[gone as usize]) {
            let triangle = &mut self.triangles[number as usize];
            if self.is_gone[number as usize] {
                continue;
            }
            if triangle.contains(&kept) {
                self.is_gone[number as usize] = true;
                self.remaining -= 1;
                for point in *triangle {
                    self.counts[point as usize] -= 1;
                }
            } else {
                *triangle = triangle.map(|point| if point == gone { kept } else { point });
                self.around[kept as usize].push(number);
                self.counts[kept as usize] += 1;
            }
        }
        self.quadrics[kept as usize] = self.quadrics[kept as usize] + self.quadrics[gone as usize];
        self.versions[gone as usize] += 1;
        if !stays {
            self.around[kept as usize].retain(|&number| !self.is_gone[number as usize]);
            self.points[kept as usize] = place;
            self.versions[kept as usize] += 1;
            neighbours = self.neighbours(kept);
        }
        for neighbour in neighbours.into_iter().filter(|&neighbour| neighbour != kept) {
            self.queue.extend(self.merge_of([kept, neighbour]).map(Reverse));
        }
    }
}

/// A share of up to about 1%, hashed from an edge's ends. It breaks ties, so that of many like
/// parts those that last are scattered, not the last few in the file.
fn jitter([a, b]: [u32; 2]) -> f64 {
    let ten_bits = (a ^ (b << 11)).wrapping_mul(0x9E37_79B1) >> 22;
    f64::from(ten_bits) / 100_000.0
}
