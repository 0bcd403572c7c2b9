//! Which faces meet at which edges.

use rustc_hash::FxHashMap;

use crate::scene::Mesh;

/// The two points of an edge, the lower first.
pub(super) type Edge = [u32; 2];

/// The sharpness of the edges that have one: a number of subdivisions, or below 0 for ever.
pub(super) type Creases = FxHashMap<Edge, i32>;

pub(super) fn edge([a, b]: [u32; 2]) -> Edge {
    [a.min(b), a.max(b)]
}

/// One polygon's use of an edge.
#[derive(Clone, Copy)]
pub(super) struct Side {
    pub(super) edge: Edge,
    pub(super) face: u32,
    /// The corner at which it starts, and the next.
    pub(super) corners: [u32; 2],
}

impl Side {
    /// Its corners, the one at the edge's lower point first.
    pub(super) fn corners_by_point(&self, mesh: &Mesh) -> [u32; 2] {
        let [from, to] = self.corners;
        if mesh.corners()[from as usize] == self.edge[0] { [from, to] } else { [to, from] }
    }
}

/// Every side of every polygon, with those of one edge together.
pub(super) fn sides(mesh: &Mesh) -> Vec<Side> {
    let mut sides = Vec::with_capacity(mesh.corners().len());
    for (number, face) in (0..).zip(mesh.faces()).filter(|(_, face)| face.is_polygon()) {
        let following = face.corners().skip(1).chain(face.corners().take(1));
        for ((from, a), (to, b)) in face.corners().zip(following) {
            let corners = [from as u32, to as u32];
            sides.push(Side { edge: edge([a, b]), face: number, corners });
        }
    }
    // One 64-bit key sorts faster than two of 32 bits.
    sides.sort_unstable_by_key(|Side { edge: [a, b], corners, .. }| {
        (u64::from(*a) << 32 | u64::from(*b), corners[0])
    });
    sides
}
