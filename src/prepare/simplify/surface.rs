//! Triangles that share their points, with nothing else on them.

use glam::Vec3;

/// Triangles in a space where the whole scene is about 1 across.
#[derive(Clone, Default)]
pub(super) struct Surface {
    pub(super) points: Vec<Vec3>,
    pub(super) triangles: Vec<[u32; 3]>,
    /// For each triangle, the one of the original surface that it stands for.
    pub(super) origins: Vec<u32>,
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

    /// A surface of `triangles`, with only those of `points` that they use.
    pub(super) fn compact(
        points: &[Vec3],
        mut triangles: Vec<[u32; 3]>,
        origins: Vec<u32>,
    ) -> Self {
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
        Self { points: used, triangles, origins }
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
