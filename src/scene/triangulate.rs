//! Cutting polygons down to the number of sides that a format allows.

use std::borrow::Cow;

use earcut::Earcut;
use glam::DVec2;

use super::{Attribute, Face, Mesh, sweep};

/// Ear clipping makes better triangles, but takes quadratic time. Past this it is the second choice.
const MOST_SIDES_CLIPPED_FIRST: usize = 256;
/// A larger outline that the sweep declines crosses itself, and becomes a fan.
const MOST_SIDES_CLIPPED: usize = 1024;
/// So does one that crosses itself more often than this, on which ear clipping takes cubic time.
const MOST_CROSSINGS_CLIPPED: usize = 32;

impl Mesh {
    /// This mesh with no face of more than `most_sides` sides, and every face safe to draw as a
    /// fan from its first corner. A face of n sides that breaks either rule becomes n - 2
    /// triangles.
    pub fn with_sides_at_most(&self, most_sides: usize) -> Cow<'_, Self> {
        if self.runs().all(|run| run.sides <= 3) {
            return Cow::Borrowed(self);
        }
        let mut cutter = Cutter::default();
        let fits = |face: &Face<'_>| face.points.len() <= most_sides.max(3);
        if self.faces().all(|face| fits(&face) && cutter.fan_start(self, face.points) == Some(0)) {
            return Cow::Borrowed(self);
        }
        let mut cut = Self::new(&self.name, self.positions.clone());
        cut.influences.clone_from(&self.influences);
        cut.morphs.clone_from(&self.morphs);
        let mut old_corners: Vec<u32> = Vec::with_capacity(self.corners().len());
        for face in self.faces() {
            if fits(&face)
                && let Some(start) = cutter.fan_start(self, face.points)
            {
                let turned = (start..face.points.len()).chain(0..start);
                old_corners.extend(turned.clone().map(|n| (face.first_corner + n) as u32));
                cut.push_face(turned.map(|n| face.points[n]), face.material);
                continue;
            }
            for triangle in cutter.triangles(self, face.points) {
                old_corners.extend(triangle.map(|n| (face.first_corner + n) as u32));
                cut.push_face(triangle.map(|n| face.points[n]), face.material);
            }
        }
        cut.normals = self.normals.at_corners(&old_corners);
        cut.uvs = self.uvs.at_corners(&old_corners);
        cut.colours = self.colours.at_corners(&old_corners);
        Cow::Owned(cut)
    }
}

impl<T: Copy> Attribute<T> {
    fn at_corners(&self, old_corners: &[u32]) -> Self {
        let Self::PerCorner { values, indexes } = self else { return self.clone() };
        let indexes = old_corners.iter().map(|&corner| indexes[corner as usize]).collect();
        Self::PerCorner { values: values.clone(), indexes }
    }
}

/// Cuts polygons into triangles, with buffers that serve one after another.
#[derive(Default)]
pub(crate) struct Cutter {
    /// The polygon in its own plane, counter-clockwise.
    outline: Vec<DVec2>,
    earcut: Earcut<f64>,
    triangles: Vec<[usize; 3]>,
}

impl Cutter {
    /// The n - 2 triangles of a face of n `points`, as places in that list.
    #[inline]
    pub(crate) fn triangles(&mut self, mesh: &Mesh, points: &[u32]) -> &[[usize; 3]] {
        let sides = points.len();
        match sides {
            0..=2 => return &[],
            3 => return &[[0, 1, 2]],
            _ => self.triangles.clear(),
        }
        if let Some(start) = self.fan_start(mesh, points) {
            for n in start + 1..start + sides - 1 {
                self.triangles.push([start, n % sides, (n + 1) % sides]);
            }
        } else {
            self.cut_outline();
        }
        &self.triangles
    }

    /// A corner from which a fan covers the polygon exactly, if one is evident.
    fn fan_start(&mut self, mesh: &Mesh, points: &[u32]) -> Option<usize> {
        if points.len() <= 3 {
            return Some(0);
        }
        let area = mesh.area_vector(points);
        let Some(normal) = area.try_normalize() else { return Some(0) };
        let across = normal.any_orthonormal_vector();
        let up = normal.cross(across);
        self.outline.clear();
        for &point in points {
            let position = mesh.positions[point as usize].as_dvec3();
            self.outline.push(DVec2::new(position.dot(across), position.dot(up)));
        }

        let tolerance = -1e-9 * area.length();
        let fans_from = |start: usize| {
            let spoke = |n: usize| self.outline[(start + n) % points.len()] - self.outline[start];
            (1..points.len() - 1).all(|n| spoke(n).perp_dot(spoke(n + 1)) >= tolerance)
        };
        if fans_from(0) {
            return Some(0);
        }
        // A concave quad fans from its inward corner or the opposite one, so it can stay a quad.
        if points.len() == 4 && fans_from(1) { Some(1) } else { None }
    }

    /// Finds triangles for the polygon that `fan_start` last saw.
    fn cut_outline(&mut self) {
        let outline = &self.outline;
        let mut corners: Vec<u32> = Vec::new();
        if outline.len() > MOST_SIDES_CLIPPED_FIRST
            && let Some(swept) = sweep::triangulate_touching(outline)
        {
            corners = swept.into_flattened();
        } else if outline.len() <= MOST_SIDES_CLIPPED && !is_tangled(outline) {
            self.earcut.earcut(outline.iter().map(|point| point.to_array()), &[], &mut corners);
        }
        for triangle in corners.as_chunks().0 {
            let [a, b, c] = triangle.map(|corner| corner as usize);
            // In the outline's own order, neighbours agree on which side is the front. Going round
            // in that order, the numbers rise twice and fall once.
            let rises = u8::from(a < b) + u8::from(b < c) + u8::from(c < a);
            let is_in_order = rises == 2;
            self.triangles.push(if is_in_order { [a, b, c] } else { [a, c, b] });
        }
        if self.triangles.len() != outline.len() - 2 {
            self.triangles = with_gaps_filled(&mut self.triangles, outline.len());
        }
    }
}

fn is_tangled(outline: &[DVec2]) -> bool {
    // Whether the ends of `other` lie on opposite sides of the line through `edge`.
    let separates = |edge: &[DVec2], other: &[DVec2]| {
        let side = |point: DVec2| (edge[1] - edge[0]).perp_dot(point - edge[0]);
        side(other[0]) * side(other[1]) < 0.0
    };
    let mut crossings = 0;
    for (number, edge) in outline.windows(2).enumerate() {
        for earlier in outline[..number].windows(2) {
            if separates(edge, earlier) && separates(earlier, edge) {
                crossings += 1;
            }
        }
        if crossings > MOST_CROSSINGS_CLIPPED {
            return true;
        }
    }
    false
}

/// Makes up `found` to the full number for a polygon of `sides`. Ear clipping skips corners that
/// are in line or where the outline crosses itself, which would leave holes in a closed mesh.
fn with_gaps_filled(found: &mut [[usize; 3]], sides: usize) -> Vec<[usize; 3]> {
    for triangle in found.iter_mut() {
        triangle.sort_unstable();
    }
    // Those that span the fewest corners are the outermost, and are cut off first.
    found.sort_by_key(|[first, _, last]| last - first);
    // For each corner, the next one along the outline that is not yet cut off.
    let mut next: Vec<usize> = (1..=sides).collect();
    let mut is_cut_off = vec![false; sides];
    let mut triangles = Vec::with_capacity(sides - 2);
    let mut chords = Vec::new();
    for &[first, middle, last] in found.iter() {
        chords.extend([[first, middle], [middle, last], [first, last]]);
    }
    chords.push([0, sides - 1]);
    for [from, to] in chords {
        if is_cut_off[from] || is_cut_off[to] {
            continue;
        }
        while next[from] < to {
            let ear = next[from];
            triangles.push([from, ear, next[ear]]);
            is_cut_off[ear] = true;
            next[from] = next[ear];
        }
    }
    triangles
}

#[cfg(test)]
mod tests {
    use glam::Vec3;

    use super::*;

    fn polygon(outline: &[[f32; 2]]) -> Mesh {
        let mut mesh = Mesh::new("", outline.iter().map(|&[y, z]| Vec3::new(5.0, y, z)).collect());
        mesh.push_face(0..outline.len() as u32, Some(7));
        mesh
    }

    #[test]
    fn a_concave_polygon_keeps_its_area_and_its_front_from_any_first_corner() {
        let mut outline =
            [[0., 0.], [3., 0.], [3., 3.], [2., 3.], [2., 1.], [1., 1.], [1., 3.], [0., 3.]];
        for _ in 0..outline.len() {
            outline.rotate_left(1);
            let whole = polygon(&outline);
            let cut = whole.with_sides_at_most(4);
            assert!((cut.area() - 7.0).abs() < 1e-9);
            for face in cut.faces() {
                assert_eq!((face.points.len(), face.material), (3, Some(7)));
                assert!(cut.area_vector(face.points).x >= 0.0);
            }
        }
    }

    #[test]
    fn a_concave_quad_is_turned_to_fan_correctly() {
        let dart = polygon(&[[0., 0.], [2., 1.], [4., 0.], [2., 4.]]);
        assert_eq!(dart.with_sides_at_most(4).corners(), [1, 2, 3, 0]);
        assert_eq!(dart.with_sides_at_most(3).area(), 6.0);
    }

    #[test]
    fn any_outline_keeps_each_of_its_edges_and_n_minus_2_triangles() {
        for sides in [4, 5, 6, 9, 40, 300, 2000] {
            for seed in 1..8 {
                // On so small a grid, corners repeat, lie in line and cross.
                let scatter = |n: usize| ((n * n * seed + n / 2) % 7) as f32;
                let outline: Vec<_> =
                    (0..sides).map(|n| [scatter(n), scatter(n * 3 + 1)]).collect();
                let whole = polygon(&outline);
                let cut = whole.with_sides_at_most(3);
                assert_eq!(cut.faces().len(), sides - 2);
                let mut own_edges = 0;
                for face in cut.faces() {
                    let is_own = |n: &usize| {
                        (face.points[*n] + 1) % sides as u32 == face.points[(n + 1) % 3]
                    };
                    own_edges += (0..3).filter(is_own).count();
                }
                assert_eq!(own_edges, sides);
            }
        }
    }

    #[test]
    fn a_large_outline_with_a_bridge_to_its_hole_leaves_the_hole_open() {
        let ring = |radius: f32, turn: f32| {
            (0..=3000).map(move |n| {
                let angle = turn * (n % 3000) as f32 * std::f32::consts::TAU / 3000.0;
                (glam::Vec2::from_angle(angle) * radius).to_array()
            })
        };
        let washer = polygon(&ring(2.0, 1.0).chain(ring(1.0, -1.0)).collect::<Vec<_>>());
        assert!((washer.with_sides_at_most(3).area() - washer.area()).abs() < 1e-4);
    }

    #[test]
    fn a_mesh_that_fits_is_not_copied() {
        let cuboid = Mesh::cuboid(Vec3::ONE, None);
        assert!(matches!(cuboid.with_sides_at_most(4), Cow::Borrowed(_)));
    }
}
