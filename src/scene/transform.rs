//! Matrices as the translation, rotation and scale that keys and glTF nodes are limited to.

use glam::{DMat3, DQuat, DVec3, Mat4, Quat, Vec3};

/// Axes whose angle has a smaller cosine than this differ from square only by rounding.
const SQUARE: f64 = 1e-5;

/// A transform without shear.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Transform {
    pub(crate) translation: Vec3,
    pub(crate) rotation: Quat,
    pub(crate) scale: Vec3,
}

impl Transform {
    /// `matrix` with any shear dropped.
    pub(crate) fn near(matrix: Mat4) -> Self {
        Self::of(axes(matrix), matrix.w_axis.truncate())
    }

    pub(crate) fn matrix(self) -> Mat4 {
        Mat4::from_scale_rotation_translation(self.scale, self.rotation, self.translation)
    }

    /// For a sheared matrix, the transform of a parent and the rotation of a child that together make it.
    pub(crate) fn split(matrix: Mat4) -> Option<(Self, Quat)> {
        const PAIRS: [(usize, usize); 3] = [(0, 1), (0, 2), (1, 2)];
        const MOST_SWEEPS: usize = 16;
        let mut axes = axes(matrix);
        let is_within =
            |a: DVec3, b: DVec3, cosine| a.dot(b).abs() <= cosine * a.length() * b.length();
        if PAIRS.iter().all(|&(a, b)| is_within(axes[a], axes[b], SQUARE)) {
            return None;
        }
        // Jacobi's method: turn pairs of axes until all are square, and keep the sum of the turns.
        let mut turns = DVec3::AXES;
        for &(a, b) in PAIRS.iter().cycle().take(PAIRS.len() * MOST_SWEEPS) {
            if is_within(axes[a], axes[b], 1e-12) {
                continue;
            }
            let difference = axes[b].length_squared() - axes[a].length_squared();
            let ratio = difference / (2.0 * axes[a].dot(axes[b]));
            let tangent = ratio.signum() / (ratio.abs() + (1.0 + ratio * ratio).sqrt());
            let cosine = (1.0 + tangent * tangent).sqrt().recip();
            for list in [&mut axes, &mut turns] {
                let (first, second) = (list[a], list[b]);
                list[a] = (first - second * tangent) * cosine;
                list[b] = (second + first * tangent) * cosine;
            }
        }
        Some((Self::of(axes, matrix.w_axis.truncate()), rotation(turns).conjugate()))
    }

    fn of(axes: [DVec3; 3], translation: Vec3) -> Self {
        // The longest axes decide, since a short or empty one has no sure direction.
        let mut order = [0, 1, 2];
        order.sort_by(|&a, &b| axes[b].length_squared().total_cmp(&axes[a].length_squared()));
        let [first, second, third] = order;
        let mut frame = DVec3::AXES;
        frame[first] = axes[first].normalize_or(frame[first]);
        let across = |axis: DVec3| {
            let part = axis.normalize_or_zero().reject_from_normalized(frame[first]);
            if part.length() > SQUARE { Some(part.normalize()) } else { None }
        };
        frame[second] = across(axes[second])
            .or_else(|| across(frame[second]))
            .unwrap_or_else(|| frame[first].any_orthonormal_vector());
        frame[third] = frame[(third + 1) % 3].cross(frame[(third + 2) % 3]);

        let mut scale = DVec3::from([0, 1, 2].map(|n| axes[n].dot(frame[n])));
        // A mirror may go on any axis; the one that leaves the least rotation is the likeliest.
        let mirrored = (0..3).min_by(|&a, &b| axes[a][a].total_cmp(&axes[b][b])).unwrap_or(third);
        if scale[third] < 0.0 && mirrored != third {
            for axis in [third, mirrored] {
                scale[axis] = -scale[axis];
                frame[axis] = -frame[axis];
            }
        }
        Self {
            translation,
            rotation: rotation(frame),
            scale: scale.as_vec3().clamp(Vec3::MIN, Vec3::MAX),
        }
    }
}

fn axes(matrix: Mat4) -> [DVec3; 3] {
    [matrix.x_axis, matrix.y_axis, matrix.z_axis].map(|axis| axis.truncate().as_dvec3())
}

fn rotation([x, y, z]: [DVec3; 3]) -> Quat {
    DQuat::from_mat3(&DMat3::from_cols(x, y, z)).normalize().as_quat()
}

#[cfg(test)]
mod tests {
    use glam::Mat3;

    use super::*;

    #[test]
    fn every_small_matrix_is_rebuilt_from_its_parts() {
        for code in 0..3_u32.pow(9) {
            let entries = std::array::from_fn(|n| {
                [0.0, 1.0, -2.0][(code / 3_u32.pow(n as u32) % 3) as usize]
            });
            let wanted = Mat4::from_mat3(Mat3::from_cols_array(&entries));
            let (outer, inner) =
                Transform::split(wanted).unwrap_or((Transform::near(wanted), Quat::IDENTITY));
            assert!(outer.rotation.is_normalized() && inner.is_normalized(), "{wanted}");
            assert!(
                (outer.matrix() * Mat4::from_quat(inner)).abs_diff_eq(wanted, 1e-5),
                "{wanted}"
            );
        }
    }

    #[test]
    fn a_plain_mirror_has_no_rotation() {
        let scale = Vec3::new(2.0, -3.0, 1.0);
        let parts = Transform::near(Mat4::from_scale(scale));
        assert_eq!((parts.scale, parts.rotation), (scale, Quat::IDENTITY));
    }
}
