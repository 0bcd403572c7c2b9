//! Polygon meshes.

use std::ops::Range;

use glam::{Mat3, Mat4, Vec2, Vec3, Vec4};

use crate::parallel;

/// Points, and the polygons, lines and dots that join them.
///
/// A *corner* is one use of a point by one face; corners are numbered through all faces in order.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Mesh {
    /// May be empty.
    pub name: String,
    /// The points.
    pub positions: Vec<Vec3>,
    /// Shading normals. A face without them is flat.
    pub normals: Attribute<Vec3>,
    /// Texture coordinates.
    pub uvs: Attribute<Vec2>,
    /// Red, green, blue and opacity, which multiply the material's.
    pub colours: Attribute<Vec4>,
    /// Empty, or the joints that move each point.
    pub influences: Vec<Influence>,
    /// Other shapes of the same points.
    pub morphs: Vec<Morph>,
    corners: Vec<u32>,
    faces: Vec<FaceEnd>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct FaceEnd {
    end: u32,
    /// `u32::MAX` for none, which keeps a face to eight bytes.
    material: u32,
}

impl FaceEnd {
    #[inline]
    fn new(end: u32, material: Option<usize>) -> Self {
        Self { end, material: material.map_or(u32::MAX, |index| index as u32) }
    }

    #[inline]
    fn material(self) -> Option<usize> {
        if self.material == u32::MAX { None } else { Some(self.material as usize) }
    }
}

/// One face of a [`Mesh`]. With two points it is a line, and with one a dot.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Face<'a> {
    /// Indexes into [`Mesh::positions`].
    pub points: &'a [u32],
    /// The number of its first corner.
    pub first_corner: usize,
    /// An index into [`Scene::materials`](super::Scene::materials).
    pub material: Option<usize>,
}

/// Faces that follow each other, and are alike.
pub(crate) struct Run {
    pub(crate) faces: Range<usize>,
    pub(crate) sides: usize,
    pub(crate) material: Option<usize>,
}

/// A value at each corner of a mesh.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Attribute<T> {
    /// No corner has one.
    #[default]
    Absent,
    /// One for each point.
    PerPoint(Vec<T>),
    /// An index for each corner.
    PerCorner {
        /// The values that corners share.
        values: Vec<T>,
        /// Indexes into `values`; `u32::MAX` marks a corner that has none.
        indexes: Vec<u32>,
    },
}

/// Up to four joints that move a point.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Influence {
    /// Indexes into [`Skin::joints`](super::Skin::joints).
    pub joints: [u16; 4],
    /// Each joint's share; together they make 1.
    pub weights: [f32; 4],
}

/// Another shape of a mesh.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Morph {
    /// May be empty.
    pub name: String,
    /// What is added to each point.
    pub offsets: Vec<Vec3>,
    /// How much of it shows when nothing is animated. [`Mesh::positions`] does not include it.
    pub weight: f32,
}

impl Morph {
    /// A shape that adds one of `offsets` to each point.
    pub fn new(name: impl Into<String>, offsets: Vec<Vec3>) -> Self {
        Self { name: name.into(), offsets, weight: 0.0 }
    }
}

impl Face<'_> {
    /// Each corner's number, with its point.
    pub fn corners(&self) -> impl ExactSizeIterator<Item = (usize, u32)> + DoubleEndedIterator {
        let numbers = self.first_corner..self.first_corner + self.points.len();
        numbers.zip(self.points.iter().copied())
    }

    /// Whether it is a surface, not a line or a dot.
    pub fn is_polygon(&self) -> bool {
        self.points.len() >= 3
    }
}

impl<T: Copy> Attribute<T> {
    /// Whether no corner has a value.
    pub fn is_absent(&self) -> bool {
        matches!(self, Self::Absent)
    }

    /// The values that corners choose from.
    pub fn values(&self) -> &[T] {
        match self {
            Self::Absent => &[],
            Self::PerPoint(values) | Self::PerCorner { values, .. } => values,
        }
    }

    /// The index into [`Attribute::values`] for a corner and its point.
    #[inline]
    pub fn index(&self, corner: usize, point: u32) -> Option<u32> {
        match self {
            Self::Absent => None,
            Self::PerPoint(_) => Some(point),
            Self::PerCorner { indexes, .. } => {
                indexes.get(corner).copied().filter(|&index| index != u32::MAX)
            }
        }
    }

    /// The value at a corner and its point.
    #[inline]
    pub fn at(&self, corner: usize, point: u32) -> Option<T> {
        self.values().get(self.index(corner, point)? as usize).copied()
    }

    /// The values at three corners of `face`, counted from its first, if all three have one.
    #[inline]
    pub(crate) fn at_triangle(&self, face: &Face<'_>, [a, b, c]: [usize; 3]) -> Option<[T; 3]> {
        let at = |n: usize| self.at(face.first_corner + n, face.points[n]);
        Some([at(a)?, at(b)?, at(c)?])
    }

    pub(super) fn values_mut(&mut self) -> &mut [T] {
        match self {
            Self::Absent => &mut [],
            Self::PerPoint(values) | Self::PerCorner { values, .. } => values,
        }
    }

    fn corner_indexes(&mut self) -> Option<&mut Vec<u32>> {
        match self {
            Self::PerCorner { indexes, .. } => Some(indexes),
            _ => None,
        }
    }
}

impl Mesh {
    /// A mesh of `positions`, with no faces yet.
    pub fn new(name: impl Into<String>, positions: Vec<Vec3>) -> Self {
        Self { name: name.into(), positions, ..Self::default() }
    }

    /// A box about the origin with edges of the lengths in `size`.
    pub fn cuboid(size: Vec3, material: Option<usize>) -> Self {
        const SIDES: [[u32; 4]; 6] =
            [[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4], [1, 5, 7, 3]];
        // The three bits of a corner's number say which side it is on along X, Y and Z.
        let corner = |n: u8| Vec3::from([n >> 2, n >> 1 & 1, n & 1].map(f32::from)) - 0.5;
        let mut mesh = Self::new("", (0..8).map(|n| corner(n) * size.abs()).collect());
        for side in SIDES {
            mesh.push_face(side, material);
        }
        mesh
    }

    /// Adds a face. Any [`Attribute::PerCorner`] needs an index for each of its corners.
    #[inline]
    pub fn push_face(&mut self, points: impl IntoIterator<Item = u32>, material: Option<usize>) {
        self.corners.extend(points);
        self.faces.push(FaceEnd::new(self.corners.len() as u32, material));
    }

    pub(crate) fn reserve(&mut self, faces: usize, corners: usize) {
        self.faces.reserve(faces);
        self.corners.reserve(corners);
    }

    /// Replaces the faces with ones that have no material. Both lists come in parts, which are
    /// freed as they are joined.
    pub(crate) fn set_faces(&mut self, sides: Vec<Vec<u32>>, corners: Vec<Vec<u32>>) {
        let corner_count = corners.iter().map(Vec::len).sum();
        let join_faces = || {
            let mut faces = Vec::with_capacity(sides.iter().map(Vec::len).sum());
            let mut end = 0;
            for count in sides.into_iter().flatten() {
                end += count;
                faces.push(FaceEnd::new(end, None));
            }
            faces
        };
        let join_corners = || {
            let mut joined = Vec::with_capacity(corner_count);
            for part in corners {
                joined.extend(part);
            }
            joined
        };
        let size = corner_count * size_of::<u32>();
        (self.faces, self.corners) = parallel::join(size, join_faces, join_corners);
    }

    /// The faces in runs of the same sides and material. Most meshes have few, and this is much
    /// faster than asking each face.
    pub(crate) fn runs(&self) -> impl Iterator<Item = Run> {
        let first = self.run_from(0);
        std::iter::successors(first, |run| self.run_from(run.faces.end))
    }

    #[inline]
    fn run_from(&self, first: usize) -> Option<Run> {
        if first == self.faces.len() {
            return None;
        }
        let Face { points, material, .. } = self.face(first);
        let mut end = first + 1;
        for pair in self.faces[first..].windows(2) {
            let sides = (pair[1].end - pair[0].end) as usize;
            if sides != points.len() || pair[1].material != pair[0].material {
                break;
            }
            end += 1;
        }
        Some(Run { faces: first..end, sides: points.len(), material })
    }

    /// How many of its points no face uses.
    pub(crate) fn unused_points(&self) -> usize {
        let mut is_used = vec![false; self.positions.len()];
        for &point in &self.corners {
            is_used[point as usize] = true;
        }
        is_used.iter().filter(|&&is_used| !is_used).count()
    }

    /// The faces, in order.
    pub fn faces(&self) -> impl ExactSizeIterator<Item = Face<'_>> + Clone {
        (0..self.faces.len()).map(|index| self.face(index))
    }

    #[inline]
    pub(crate) fn face(&self, index: usize) -> Face<'_> {
        let first_corner = if index == 0 { 0 } else { self.faces[index - 1].end as usize };
        let face = self.faces[index];
        let points = &self.corners[first_corner..face.end as usize];
        Face { points, first_corner, material: face.material() }
    }

    /// The point of every corner.
    pub fn corners(&self) -> &[u32] {
        &self.corners
    }

    /// Moves the mesh by `matrix`. A mirror keeps the outsides of faces outside.
    pub fn transform(&mut self, matrix: Mat4) {
        let linear = Mat3::from_mat4(matrix);
        for point in &mut self.positions {
            *point = matrix.transform_point3(*point);
        }
        for offset in self.morphs.iter_mut().flat_map(|morph| &mut morph.offsets) {
            *offset = linear * *offset;
        }
        // The cofactor matrix turns normals, and unlike the inverse it exists for a flattening.
        let largest = linear.to_cols_array().into_iter().fold(0.0, |a: f32, b| a.max(b.abs()));
        let Mat3 { x_axis: x, y_axis: y, z_axis: z } = linear / largest;
        let mirrored = x.cross(y).dot(z) < 0.0;
        let cofactors = Mat3::from_cols(y.cross(z), z.cross(x), x.cross(y));
        let turn = if mirrored { -cofactors } else { cofactors };
        for normal in self.normals.values_mut() {
            *normal = (turn * *normal).normalize_or_zero();
        }
        if mirrored {
            self.reverse_faces();
        }
    }

    /// Turns every face over by reversing its corners.
    pub(crate) fn reverse_faces(&mut self) {
        let lists = [
            Some(&mut self.corners),
            self.normals.corner_indexes(),
            self.uvs.corner_indexes(),
            self.colours.corner_indexes(),
        ];
        for list in lists.into_iter().flatten() {
            let mut start = 0;
            for face in &self.faces {
                if let Some(corners) = list.get_mut(start..face.end as usize) {
                    corners.reverse();
                }
                start = face.end as usize;
            }
        }
    }

    /// Gives each face the material that `change` returns for its present one.
    pub(crate) fn map_materials(&mut self, mut change: impl FnMut(Option<usize>) -> Option<usize>) {
        for face in &mut self.faces {
            *face = FaceEnd::new(face.end, change(face.material()));
        }
    }

    /// The area of all polygons.
    pub fn area(&self) -> f64 {
        self.faces().map(|face| self.area_vector(face.points).length()).sum()
    }

    /// The volume that a closed mesh encloses: negative if it is inside out.
    pub fn signed_volume(&self) -> f64 {
        let cone = |face: Face<'_>| {
            self.positions[face.points[0] as usize].as_dvec3().dot(self.area_vector(face.points))
        };
        self.faces().filter(Face::is_polygon).map(cone).sum::<f64>() / 3.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cuboid_faces_outwards() {
        let cuboid = Mesh::cuboid(Vec3::new(2.0, 4.0, 6.0), None);
        assert_eq!((cuboid.area(), cuboid.signed_volume()), (88.0, 48.0));
    }

    #[test]
    fn a_mirror_keeps_faces_and_normals_outside() {
        let mut cuboid = Mesh::cuboid(Vec3::ONE, None);
        cuboid.compute_normals(0.1);
        cuboid.transform(Mat4::from_scale(Vec3::new(-2.0, 1.0, 1.0)));
        assert_eq!(cuboid.signed_volume(), 2.0);
        for face in cuboid.faces() {
            let normal = cuboid.normals.at(face.first_corner, face.points[0]);
            assert_eq!(normal, Some(cuboid.face_normal(face.points)));
        }
    }
}
