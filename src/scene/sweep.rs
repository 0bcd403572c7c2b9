//! Triangulating a large polygon in n log n time, by sweeping a line down it.
//!
//! Ear clipping copes with any outline, but takes quadratic time on a jagged one. This needs a
//! simple polygon, and checks its own result.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use glam::DVec2;

type Triangle = [u32; 3];

/// The order in which the line meets points: downwards, then rightwards.
fn met(a: DVec2, b: DVec2) -> Ordering {
    (b.y + 0.0).total_cmp(&(a.y + 0.0)).then(a.x.total_cmp(&b.x))
}

/// An edge that the line crosses, with the inside on its right. They are ordered left to right.
#[derive(Clone, Copy, PartialEq)]
struct Edge {
    top: DVec2,
    bottom: DVec2,
}

impl Eq for Edge {}

impl PartialOrd for Edge {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Edge {
    fn cmp(&self, other: &Self) -> Ordering {
        if self == other {
            return Ordering::Equal;
        }
        if met(self.top, other.top).is_lt() {
            return other.cmp(self).reverse();
        }
        let side =
            |point: DVec2| (other.bottom - other.top).perp_dot(point - other.top).partial_cmp(&0.0);
        side(self.top).filter(|side| side.is_ne()).or(side(self.bottom)).unwrap_or(Ordering::Equal)
    }
}

/// The corners above the line that still wait for triangles. The last is on the left or the right.
struct Chain {
    corners: Vec<u32>,
    is_left: bool,
}

/// A stretch of the inside. Where two have just merged, it has the chains of both.
struct Region(Chain, Option<Chain>);

struct Sweep<'a> {
    outline: &'a [DVec2],
    triangles: Vec<Triangle>,
}

/// Triangles for a counter-clockwise `outline`, unless it crosses itself. It may touch itself, as
/// one with a bridge to a hole does, and may repeat a corner.
pub(super) fn triangulate_touching(outline: &[DVec2]) -> Option<Vec<Triangle>> {
    if let Some(triangles) = triangulate(outline) {
        return Some(triangles);
    }
    let count = outline.len();
    let distinct: Vec<usize> =
        (0..count).filter(|&n| outline[n] != outline[(n + 1) % count]).collect();
    let corner = |n: usize| outline[distinct[n % distinct.len()]];
    let size = outline.iter().map(|point| point.distance(outline[0])).fold(0.0, f64::max);
    // Moving every corner a hair inwards parts the edges that touch.
    let mut shrunk = Vec::with_capacity(distinct.len());
    for n in 0..distinct.len() {
        let arriving = (corner(n) - corner(n + distinct.len() - 1)).normalize_or_zero();
        let leaving = (corner(n + 1) - corner(n)).normalize_or_zero();
        let inwards = (arriving + leaving).perp().normalize_or_zero();
        shrunk.push(corner(n) - outline[0] + inwards * size * 1e-9);
    }
    let mut triangles = triangulate(&shrunk)?;
    for corner in triangles.as_flattened_mut() {
        *corner = distinct[*corner as usize] as u32;
    }
    Some(triangles)
}

/// Triangles for a counter-clockwise `outline`, unless it crosses or touches itself.
fn triangulate(outline: &[DVec2]) -> Option<Vec<Triangle>> {
    let mut order: Vec<usize> = (0..outline.len()).collect();
    order.sort_by(|&a, &b| met(outline[a], outline[b]));
    let mut sweep = Sweep { outline, triangles: Vec::new() };
    let mut regions = BTreeMap::new();
    order.into_iter().try_for_each(|corner| sweep.pass(corner, &mut regions))?;

    let area = |[a, b, c]: [DVec2; 3]| (b - a).perp_dot(c - a);
    let whole: f64 = outline.windows(2).map(|edge| area([outline[0], edge[0], edge[1]])).sum();
    let covered: f64 =
        sweep.triangles.iter().map(|t| area(t.map(|n| outline[n as usize])).abs()).sum();
    ((covered - whole).abs() <= whole * 1e-7).then_some(sweep.triangles)
}

impl Sweep<'_> {
    fn pass(&mut self, index: usize, regions: &mut BTreeMap<Edge, Region>) -> Option<()> {
        let count = self.outline.len();
        let [before, at, after] =
            [count - 1, 0, 1].map(|step| self.outline[(index + step) % count]);
        let (corner, is_convex) = (index as u32, (at - before).perp_dot(after - at) > 0.0);
        let (arriving, leaving) =
            (Edge { top: before, bottom: at }, Edge { top: at, bottom: after });
        let take_left = |regions: &mut BTreeMap<Edge, Region>| {
            let edge = *regions.range(..Edge { top: at, bottom: at }).next_back()?.0;
            regions.remove_entry(&edge)
        };
        let (edge, region) = match (met(before, at).is_lt(), met(after, at).is_lt(), is_convex) {
            (false, false, true) => {
                (leaving, Region(Chain { corners: vec![corner], is_left: true }, None))
            }
            (false, false, false) => {
                let (edge, region) = take_left(regions)?;
                let [left, right] = self.split(region, corner)?;
                regions.insert(leaving, Region(right, None));
                (edge, Region(left, None))
            }
            (true, false, _) => {
                (leaving, Region(self.extend(regions.remove(&arriving)?, corner, true), None))
            }
            (false, true, _) => take_left(regions)
                .map(|(edge, region)| (edge, Region(self.extend(region, corner, false), None)))?,
            (true, true, false) => {
                let right = self.extend(regions.remove(&arriving)?, corner, true);
                let (edge, region) = take_left(regions)?;
                (edge, Region(self.extend(region, corner, false), Some(right)))
            }
            (true, true, true) => {
                let Region(left, right) = regions.remove(&arriving)?;
                [left].iter().chain(&right).for_each(|chain| self.fan(chain, corner));
                return Some(());
            }
        };
        regions.insert(edge, region).is_none().then_some(())
    }

    /// Adds a corner to one side of a region. Of two merged chains, the one on that side ends.
    fn extend(&mut self, Region(left, right): Region, corner: u32, is_left: bool) -> Chain {
        let Some(right) = right else { return self.add(left, corner, is_left) };
        let (ending, lasting) = if is_left { (left, right) } else { (right, left) };
        self.fan(&ending, corner);
        self.add(lasting, corner, is_left)
    }

    /// Parts a region at a corner that points up into it.
    fn split(&mut self, Region(chain, right): Region, corner: u32) -> Option<[Chain; 2]> {
        let fresh = Chain { corners: vec![*chain.corners.last()?], is_left: true };
        let (left, right) = match right {
            Some(right) => (chain, right),
            None if chain.is_left => (fresh, chain),
            None => (chain, fresh),
        };
        Some([self.add(left, corner, false), self.add(right, corner, true)])
    }

    fn add(&mut self, mut chain: Chain, corner: u32, is_left: bool) -> Chain {
        if is_left != chain.is_left {
            self.fan(&chain, corner);
            chain.corners.drain(..chain.corners.len() - 1);
        }
        while let [.., a, b] = chain.corners[..] {
            let [p, q, r] = [a, b, corner].map(|n| self.outline[n as usize]);
            if (q - p).perp_dot(r - q) * if is_left { 1.0 } else { -1.0 } <= 0.0 {
                break;
            }
            self.triangles.push([a, b, corner]);
            chain.corners.pop();
        }
        chain.corners.push(corner);
        Chain { is_left, ..chain }
    }

    fn fan(&mut self, chain: &Chain, corner: u32) {
        self.triangles.extend(chain.corners.windows(2).map(|pair| [pair[0], pair[1], corner]));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stars_and_combs_are_covered_at_any_angle() {
        let star =
            (0..500).map(|n| DVec2::from_angle(f64::from(n) / 80.0) * f64::from(1 + n * n % 17));
        let teeth = (0..400)
            .map(|n| DVec2::new(f64::from(200 - n / 2), f64::from(1 + (n + 1) / 2 % 2 * 5)));
        let comb = teeth.chain([DVec2::X, DVec2::X * 200.0]);
        for outline in [star.collect::<Vec<_>>(), comb.collect()] {
            for turn in [DVec2::X, DVec2::Y, -DVec2::X, DVec2::new(0.6, 0.8)] {
                let turned: Vec<_> = outline.iter().map(|&point| turn.rotate(point)).collect();
                assert_eq!(triangulate(&turned).unwrap().len(), outline.len() - 2);
            }
        }
    }

    #[test]
    fn an_outline_that_crosses_itself_is_declined() {
        let bow = [[0.0, 0.0], [4.0, 0.0], [1.0, 3.0], [2.0, 3.0]].map(DVec2::from);
        assert_eq!(triangulate(&bow), None);
    }
}
