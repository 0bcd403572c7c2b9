//! Triangles that share their points, with nothing else on them.

use glam::Vec3;

/// Triangles in a space where the bulk of the scene is about 1 across.
#[derive(Clone, Default)]
pub(super) struct Surface {
    pub(super) points: Vec<Vec3>,
    pub(super) triangles: Vec<[u32; 3]>,
    /// One for each triangle.
    pub(super) tags: Vec<Tag>,
}

/// What a triangle hands on to those that are made from it.
#[derive(Clone, Copy)]
pub(super) struct Tag {
    /// The triangle of the original that it stands for.
    pub(super) original: u32,
    /// How much of it is seen: 0 if none, and 1 if it is open to every view of one side.
    pub(super) seen: f32,
    /// Whether only its front is drawn.
    pub(super) is_one_sided: bool,
}

/// One triangle's use of an edge.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Side {
    /// The lower number first.
    pub(super) ends: [u32; 2],
    pub(super) triangle: u32,
}

/// Every side of a surface, with those of one edge together.
pub(super) struct Edges(Vec<Side>);

impl Edges {
    /// Each edge, as the sides that lie along it.
    pub(super) fn iter(&self) -> impl Iterator<Item = &[Side]> {
        self.0.chunk_by(|a, b| a.ends == b.ends)
    }
}

impl Surface {
    #[inline]
    pub(super) fn corners(&self, triangle: usize) -> [Vec3; 3] {
        self.triangles[triangle].map(|point| self.points[point as usize])
    }

    /// The triangle's normal, as long as its area.
    #[inline]
    pub(super) fn area_vector(&self, triangle: usize) -> Vec3 {
        area_vector(self.corners(triangle))
    }

    #[inline]
    pub(super) fn centre(&self, triangle: usize) -> Vec3 {
        let [a, b, c] = self.corners(triangle);
        (a + b + c) / 3.0
    }

    pub(super) fn edges(&self) -> Edges {
        let mut sides = Vec::with_capacity(self.triangles.len() * 3);
        for (triangle, &[a, b, c]) in (0..).zip(&self.triangles) {
            for [from, to] in [[a, b], [b, c], [c, a]] {
                sides.push(Side { ends: [from.min(to), from.max(to)], triangle });
            }
        }
        sides.sort_unstable();
        Edges(sides)
    }

    /// For each triangle, a number that it shares with all that it is joined to.
    pub(super) fn pieces(&self) -> Vec<u32> {
        let mut leaders: Vec<u32> = (0..self.points.len() as u32).collect();
        fn leader(leaders: &mut [u32], mut point: u32) -> u32 {
            while leaders[point as usize] != point {
                leaders[point as usize] = leaders[leaders[point as usize] as usize];
                point = leaders[point as usize];
            }
            point
        }
        for &[a, b, c] in &self.triangles {
            let first = leader(&mut leaders, a);
            for other in [b, c] {
                let other = leader(&mut leaders, other);
                leaders[other as usize] = first;
            }
        }
        self.triangles.iter().map(|triangle| leader(&mut leaders, triangle[0])).collect()
    }

    /// Whether it is in several pieces, or in pieces that share an edge.
    pub(super) fn has_parts(&self) -> bool {
        let pieces = self.pieces();
        pieces.iter().any(|&piece| piece != pieces[0])
            || self.edges().iter().any(|sides| sides.len() > 2)
    }

    /// Keeps the triangles whose numbers `is_kept`. The points stay as they are.
    pub(super) fn retain(&mut self, mut is_kept: impl FnMut(usize) -> bool) {
        let mut count = 0;
        for number in 0..self.triangles.len() {
            if is_kept(number) {
                self.triangles[count] = self.triangles[number];
                self.tags[count] = self.tags[number];
                count += 1;
            }
        }
        self.triangles.truncate(count);
        self.tags.truncate(count);
    }

    /// A surface of `triangles`, with only those of `points` that they use.
    pub(super) fn compact(points: &[Vec3], mut triangles: Vec<[u32; 3]>, tags: Vec<Tag>) -> Self {
        let mut numbers = vec![u32::MAX; points.len()];
        let mut used = Vec::new();
        for point in triangles.as_flattened_mut() {
            let number = &mut numbers[*point as usize];
            if *number == u32::MAX {
                *number = used.len() as u32;
                used.push(points[*point as usize]);
            }
            *point = *number;
        }
        Self { points: used, triangles, tags }
    }
}

#[inline]
pub(super) fn area_vector([a, b, c]: [Vec3; 3]) -> Vec3 {
    (b - a).cross(c - a) / 2.0
}

/// Each corner's share in the place of a triangle's plane that is nearest to `point`. Outside the
/// triangle some are negative. A triangle without area has none.
#[inline]
pub(super) fn shares_in_plane([a, b, c]: [Vec3; 3], point: Vec3) -> Option<Vec3> {
    let (to_b, to_c, to_point) = (b - a, c - a, point - a);
    let normal = to_b.cross(to_c);
    let of_b = to_point.cross(to_c).dot(normal) / normal.length_squared();
    let of_c = to_b.cross(to_point).dot(normal) / normal.length_squared();
    let shares = Vec3::new(1.0 - of_b - of_c, of_b, of_c);
    if shares.is_finite() { Some(shares) } else { None }
}

/// The same for a place inside the triangle that is near `point`.
#[inline]
pub(super) fn shares_inside(corners: [Vec3; 3], point: Vec3) -> Vec3 {
    let shares = shares_in_plane(corners, point).unwrap_or(Vec3::ONE).max(Vec3::splat(1e-4));
    shares / shares.element_sum()
}
