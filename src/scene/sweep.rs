//! Triangulating a large polygon in n log n time, by sweeping a line down it.
//!
//! Ear clipping copes with any outline, but takes quadratic time on a jagged one. This needs a
//! simple polygon, and checks its own result.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use glam::DVec2;

type Triangle = [u32; 3];

/// The order in which the line meets points: downwards, then rightwards.
fn sweep_order(a: DVec2, b: DVec2) -> Ordering {
    // Adding zero turns -0 into 0, which `total_cmp` would tell apart.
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
        if sweep_order(self.top, other.top).is_lt() {
            return other.cmp(self).reverse();
        }
        // This edge starts lower, so its top tells its side, unless the two start together.
        let side_of = |point: DVec2| (other.bottom - other.top).perp_dot(point - other.top);
        let mut side = side_of(self.top);
        if side == 0.0 {
            side = side_of(self.bottom);
        }
        side.partial_cmp(&0.0).unwrap_or(Ordering::Equal)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Left,
    Right,
}

/// The corners above the line that still wait for triangles.
struct Chain {
    corners: Vec<u32>,
    /// The side of its region that the last corner is on.
    side: Side,
}

impl Chain {
    fn new(corner: u32) -> Self {
        Self { corners: vec![corner], side: Side::Left }
    }
}

/// A stretch of the inside.
struct Region {
    chain: Chain,
    /// Where two have just merged, the chain of the right one.
    merged: Option<Chain>,
}

impl Region {
    fn new(chain: Chain) -> Self {
        Self { chain, merged: None }
    }
}

struct Sweep<'a> {
    outline: &'a [DVec2],
    /// The regions that the line crosses, by their left edges.
    regions: BTreeMap<Edge, Region>,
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
    order.sort_by(|&a, &b| sweep_order(outline[a], outline[b]));
    let mut sweep = Sweep { outline, regions: BTreeMap::new(), triangles: Vec::new() };
    for corner in order {
        sweep.pass(corner)?;
    }

    // Triangles that overlap or stray outside cover more than the outline does.
    let area = |[a, b, c]: [DVec2; 3]| (b - a).perp_dot(c - a);
    let whole: f64 = outline.windows(2).map(|edge| area([outline[0], edge[0], edge[1]])).sum();
    let mut covered = 0.0;
    for triangle in &sweep.triangles {
        covered += area(triangle.map(|corner| outline[corner as usize])).abs();
    }
    if (covered - whole).abs() <= whole * 1e-7 { Some(sweep.triangles) } else { None }
}

impl Sweep<'_> {
    /// Moves the line past a corner. Fails if the regions are not as a simple polygon's would be.
    fn pass(&mut self, index: usize) -> Option<()> {
        let count = self.outline.len();
        let before = self.outline[(index + count - 1) % count];
        let at = self.outline[index];
        let after = self.outline[(index + 1) % count];
        let corner = index as u32;
        let is_convex = (at - before).perp_dot(after - at) > 0.0;
        let arriving = Edge { top: before, bottom: at };
        let leaving = Edge { top: at, bottom: after };

        let comes_from_above = sweep_order(before, at).is_lt();
        let goes_up = sweep_order(after, at).is_lt();
        let (edge, region) = match (comes_from_above, goes_up) {
            // A peak, where a region begins.
            (false, false) if is_convex => (leaving, Region::new(Chain::new(corner))),
            // The tip of a notch from below, which parts a region.
            (false, false) => {
                let (edge, region) = self.take_region_at(at)?;
                let [left, right] = self.split(region, corner)?;
                self.regions.insert(leaving, Region::new(right));
                (edge, Region::new(left))
            }
            // On a region's left side.
            (true, false) => {
                let region = self.regions.remove(&arriving)?;
                (leaving, Region::new(self.extend(region, corner, Side::Left)))
            }
            // On its right side.
            (false, true) => {
                let (edge, region) = self.take_region_at(at)?;
                (edge, Region::new(self.extend(region, corner, Side::Right)))
            }
            // The bottom of a region, where it ends.
            (true, true) if is_convex => {
                let Region { chain, merged } = self.regions.remove(&arriving)?;
                self.fan(&chain, corner);
                if let Some(merged) = merged {
                    self.fan(&merged, corner);
                }
                return Some(());
            }
            // The tip of a notch from above, where two regions merge.
            (true, true) => {
                let right = self.regions.remove(&arriving)?;
                let merged = Some(self.extend(right, corner, Side::Left));
                let (edge, left) = self.take_region_at(at)?;
                (edge, Region { chain: self.extend(left, corner, Side::Right), merged })
            }
        };
        let is_taken = self.regions.insert(edge, region).is_some();
        if is_taken { None } else { Some(()) }
    }

    /// Removes the region whose left edge is the nearest to the left of `point`.
    fn take_region_at(&mut self, point: DVec2) -> Option<(Edge, Region)> {
        let (&edge, _) = self.regions.range(..Edge { top: point, bottom: point }).next_back()?;
        self.regions.remove_entry(&edge)
    }

    /// Adds a corner to one side of a region. Of two merged chains, the one on that side ends.
    fn extend(&mut self, region: Region, corner: u32, side: Side) -> Chain {
        let Region { chain: left, merged } = region;
        let Some(right) = merged else { return self.add(left, corner, side) };
        let (ending, lasting) = match side {
            Side::Left => (left, right),
            Side::Right => (right, left),
        };
        self.fan(&ending, corner);
        self.add(lasting, corner, side)
    }

    /// Parts a region at a corner that points up into it.
    fn split(&mut self, Region { chain, merged }: Region, corner: u32) -> Option<[Chain; 2]> {
        let fresh = Chain::new(*chain.corners.last()?);
        let (left, right) = match merged {
            Some(right) => (chain, right),
            None if chain.side == Side::Left => (fresh, chain),
            None => (chain, fresh),
        };
        Some([self.add(left, corner, Side::Right), self.add(right, corner, Side::Left)])
    }

    /// Adds a corner to a chain, and makes the triangles that it completes.
    fn add(&mut self, mut chain: Chain, corner: u32, side: Side) -> Chain {
        if side != chain.side {
            self.fan(&chain, corner);
            chain.corners.drain(..chain.corners.len() - 1);
        }
        while let [.., a, b] = chain.corners[..] {
            let [p, q, r] = [a, b, corner].map(|n| self.outline[n as usize]);
            let turn = (q - p).perp_dot(r - q);
            let is_convex = match side {
                Side::Left => turn > 0.0,
                Side::Right => turn < 0.0,
            };
            if !is_convex {
                break;
            }
            self.triangles.push([a, b, corner]);
            chain.corners.pop();
        }
        chain.corners.push(corner);
        Chain { side, ..chain }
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
