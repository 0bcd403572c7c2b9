//! Normals of faces, points and corners.

use glam::{DVec3, Vec3};

use super::{Attribute, Mesh};

/// A point with more faces than this is smoothed whole, which keeps the work linear.
const MOST_FACES_COMPARED: usize = 256;

impl Mesh {
    /// The polygon's normal, as long as its area. Right for concave polygons too.
    #[inline]
    pub(crate) fn area_vector(&self, points: &[u32]) -> DVec3 {
        let Some((&first, rest)) = points.split_first() else { return DVec3::ZERO };
        let origin = self.positions[first as usize].as_dvec3();
        let spoke = |point: u32| self.positions[point as usize].as_dvec3() - origin;
        rest.windows(2).map(|pair| spoke(pair[0]).cross(spoke(pair[1]))).sum::<DVec3>() / 2.0
    }

    /// The polygon's unit normal, or zero if it has no area.
    #[inline]
    pub(crate) fn face_normal(&self, points: &[u32]) -> Vec3 {
        self.area_vector(points).normalize_or_zero().as_vec3()
    }

    /// One unit normal a point: the mean of its corners', or of its faces' where they have none.
    pub(crate) fn point_normals(&self) -> Vec<Vec3> {
        let mut sums = vec![Vec3::ZERO; self.positions.len()];
        for face in self.faces() {
            let mut flat = None;
            for (corner, point) in face.corners() {
                let flat = || *flat.get_or_insert_with(|| self.face_normal(face.points));
                sums[point as usize] += self.normals.at(corner, point).unwrap_or_else(flat);
            }
        }
        sums.iter_mut().for_each(|sum| *sum = sum.normalize_or_zero());
        sums
    }

    /// Sets the normals, blending at each corner the faces within `crease` radians of its own.
    pub fn compute_normals(&mut self, crease: f32) {
        let flat: Vec<Vec3> = self.faces().map(|face| self.face_normal(face.points)).collect();
        let mut uses: Vec<(u32, usize, Vec3)> = Vec::with_capacity(self.corners().len());
        for (face, &normal) in self.faces().zip(&flat).filter(|(face, _)| face.is_polygon()) {
            uses.extend(face.corners().map(|(corner, point)| (point, corner, normal)));
        }
        uses.sort_unstable_by_key(|&(point, corner, _)| (point, corner));

        let least_cosine = crease.min(std::f32::consts::PI).cos() - 1e-6;
        let mut values: Vec<Vec3> = Vec::new();
        let mut indexes = vec![u32::MAX; self.corners().len()];
        for around in uses.chunk_by(|a, b| a.0 == b.0) {
            let normals = || around.iter().map(|&(_, _, normal)| normal);
            let whole = (around.len() > MOST_FACES_COMPARED).then(|| normals().sum::<Vec3>());
            let first = values.len();
            for &(_, corner, own) in around {
                let near = || normals().filter(|other| other.dot(own) >= least_cosine).sum();
                let Some(normal) = whole.unwrap_or_else(near).try_normalize() else { continue };
                let known = values[first..].iter().position(|&value| value == normal);
                indexes[corner] = known.map_or(values.len(), |at| first + at) as u32;
                if known.is_none() {
                    values.push(normal);
                }
            }
        }
        self.normals = Attribute::PerCorner { values, indexes };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_crease_angle_decides_between_sharp_and_smooth() {
        let mut cuboid = Mesh::cuboid(Vec3::ONE, None);
        cuboid.compute_normals(1.5);
        assert_eq!(cuboid.normals.values().len(), 24);
        assert_eq!(cuboid.normals.at(0, 0), Some(Vec3::NEG_X));
        cuboid.compute_normals(1.6);
        assert_eq!(cuboid.normals.values().len(), 8);
        assert!(cuboid.normals.at(0, 0).unwrap().abs_diff_eq(Vec3::NEG_ONE.normalize(), 1e-6));
    }
}
