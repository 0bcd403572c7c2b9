//! Normals of faces, points and corners.

use glam::{DVec3, Vec2, Vec3};

use super::{Attribute, Mesh};

/// A point with more faces than this is smoothed whole, which keeps the work linear.
const MOST_FACES_COMPARED: usize = 256;

/// One corner of a polygon.
struct PointUse {
    point: u32,
    corner: usize,
    face_normal: Vec3,
}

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
            // Worked out only if a corner needs it.
            let mut flat = None;
            for (corner, point) in face.corners() {
                sums[point as usize] += match self.normals.at(corner, point) {
                    Some(normal) => normal,
                    None => *flat.get_or_insert_with(|| self.face_normal(face.points)),
                };
            }
        }
        for sum in &mut sums {
            *sum = sum.normalize_or_zero();
        }
        sums
    }

    /// Sets the normals, blending at each corner the faces within `crease` radians of its own.
    pub fn compute_normals(&mut self, crease: f32) {
        self.smooth_faces(crease, |_| true);
    }

    /// The same for the faces whose numbers `is_smooth`. The others get none, and so are flat.
    pub(crate) fn smooth_faces(&mut self, crease: f32, is_smooth: impl Fn(usize) -> bool) {
        let mut uses = Vec::with_capacity(self.corners().len());
        for (number, face) in self.faces().enumerate() {
            if !face.is_polygon() || !is_smooth(number) {
                continue;
            }
            let face_normal = self.face_normal(face.points);
            for (corner, point) in face.corners() {
                uses.push(PointUse { point, corner, face_normal });
            }
        }
        uses.sort_unstable_by_key(|used| (used.point, used.corner));

        // Through glam, so that it is the same on every host.
        let least_cosine = Vec2::from_angle(crease.min(std::f32::consts::PI)).x - 1e-6;
        let mut values: Vec<Vec3> = Vec::new();
        let mut indexes = vec![u32::MAX; self.corners().len()];
        for around in uses.chunk_by(|a, b| a.point == b.point) {
            let face_normals = around.iter().map(|used| used.face_normal);
            let sum_of_all: Vec3 = face_normals.clone().sum();
            let first = values.len();
            for used in around {
                let sum = if around.len() > MOST_FACES_COMPARED {
                    sum_of_all
                } else {
                    face_normals
                        .clone()
                        .filter(|other| other.dot(used.face_normal) >= least_cosine)
                        .sum()
                };
                let Some(normal) = sum.try_normalize() else { continue };
                // Corners of one point that come out the same share a value.
                let index = match values[first..].iter().position(|&value| value == normal) {
                    Some(known) => first + known,
                    None => {
                        values.push(normal);
                        values.len() - 1
                    }
                };
                indexes[used.corner] = index as u32;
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
