//! Cutting polygons down to the number of sides that a format allows.

use std::borrow::Cow;

use earcut::Earcut;
use glam::DVec2;

use super::{Attribute, Face, Mesh, sweep};

/// Ear clipping makes better triangles, but takes quadratic time. Past this it is the second choice.
const MOST_SIDES_CLIPPED_FIRST: usize = 256;
/// A larger outline that the sweep declines crosses or touches itself, and becomes a fan.
const MOST_SIDES_CLIPPED: usize = 16_384;

impl Mesh {
    /// This mesh with no face of more than `most_sides` sides, and every face safe to draw as a
    /// fan from its first corner. Faces that break either rule become triangles.
    pub fn with_sides_at_most(&self, most_sides: usize) -> Cow<'_, Self> {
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
            let sides = face.points.len();
            let mut emit = |corners: &mut dyn Iterator<Item = usize>| {
                let corners = corners.inspect(|n| old_corners.push((face.first_corner + n) as u32));
                cut.push_face(corners.map(|n| face.points[n]), face.material);
            };
            match cutter.fan_start(self, face.points) {
                Some(start) if fits(&face) => emit(&mut (start..sides).chain(0..start)),
                Some(start) => (start + 1..start + sides - 1)
                    .for_each(|n| emit(&mut [start, n % sides, (n + 1) % sides].into_iter())),
                None => cutter.ears().for_each(|ear| emit(&mut ear.into_iter())),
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

/// Buffers that serve one polygon after another.
#[derive(Default)]
struct Cutter {
    /// The polygon in its own plane, counter-clockwise.
    outline: Vec<DVec2>,
    earcut: Earcut<f64>,
    triangles: Vec<u32>,
}

impl Cutter {
    /// A corner from which a fan covers the polygon exactly, if one is evident.
    fn fan_start(&mut self, mesh: &Mesh, points: &[u32]) -> Option<usize> {
        if points.len() <= 3 {
            return Some(0);
        }
        let area = mesh.area_vector(points);
        let Some(normal) = area.try_normalize() else { return Some(0) };
        let across = normal.any_orthonormal_vector();
        let up = normal.cross(across);
        let positions = points.iter().map(|&point| mesh.positions[point as usize].as_dvec3());
        self.outline.clear();
        self.outline.extend(positions.map(|point| DVec2::new(point.dot(across), point.dot(up))));

        let tolerance = -1e-9 * area.length();
        let fans_from = |start: &usize| {
            let spoke = |n: usize| self.outline[(start + n) % points.len()] - self.outline[*start];
            (1..points.len() - 1).all(|n| spoke(n).perp_dot(spoke(n + 1)) >= tolerance)
        };
        // A concave quad fans from its inward corner or the opposite one, so it can stay a quad.
        (0..if points.len() == 4 { 2 } else { 1 }).find(fans_from)
    }

    /// Triangles for the polygon that `fan_start` last saw.
    fn ears(&mut self) -> impl Iterator<Item = [usize; 3]> {
        let outline = &self.outline;
        let swept = (outline.len() > MOST_SIDES_CLIPPED_FIRST).then(|| sweep::triangulate(outline));
        self.triangles.clear();
        match swept.flatten() {
            Some(triangles) => self.triangles.extend(triangles.as_flattened()),
            None if outline.len() > MOST_SIDES_CLIPPED => {}
            None => {
                self.earcut.earcut(outline.iter().map(|p| p.to_array()), &[], &mut self.triangles)
            }
        }
        if self.triangles.is_empty() {
            self.triangles.extend((1..outline.len() as u32 - 1).flat_map(|n| [0, n, n + 1]));
        }
        self.triangles.as_chunks().0.iter().map(|triangle| {
            let [a, b, c] = triangle.map(|corner| corner as usize);
            let clockwise = (outline[b] - outline[a]).perp_dot(outline[c] - outline[a]) < 0.0;
            if clockwise { [a, c, b] } else { [a, b, c] }
        })
    }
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
    fn a_mesh_that_fits_is_not_copied() {
        let cuboid = Mesh::cuboid(Vec3::ONE, None);
        assert!(matches!(cuboid.with_sides_at_most(4), Cow::Borrowed(_)));
    }
}
