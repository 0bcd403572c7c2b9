//! Placements without scale, which are all that Anim8or's bones and elements have.

use glam::{Mat3, Mat4, Quat, Vec3};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Rigid {
    pub(super) rotation: Quat,
    pub(super) position: Vec3,
}

impl Rigid {
    /// The placement that has the origin and the Z axis of `matrix`, and as nearly as it can the
    /// same Y.
    pub(super) fn of(matrix: Mat4) -> Self {
        let z = matrix.z_axis.truncate().normalize_or(Vec3::Z);
        let y = matrix.y_axis.truncate();
        let x = y.cross(z).try_normalize().unwrap_or(z.any_orthonormal_vector());
        let rotation = Quat::from_mat3(&Mat3::from_cols(x, z.cross(x), z)).normalize();
        Self { rotation, position: matrix.w_axis.truncate() }
    }

    /// From the space that it stands in to its own.
    pub(super) fn inverse_matrix(self) -> Mat4 {
        let back = self.rotation.conjugate();
        Mat4::from_rotation_translation(back, back * -self.position)
    }

    /// Where `point` is, seen from this placement.
    pub(super) fn local_point(self, point: Vec3) -> Vec3 {
        self.rotation.conjugate() * (point - self.position)
    }
}

/// How much `matrix` enlarges: the mean length of its axes.
pub(super) fn size_of_axes(matrix: Mat4) -> f32 {
    let Mat3 { x_axis, y_axis, z_axis } = Mat3::from_mat4(matrix);
    (x_axis.length() + y_axis.length() + z_axis.length()) / 3.0
}

/// The scale, shear and mirror of `matrix`: what [`Rigid::of`] leaves out.
pub(super) fn stretch(matrix: Mat4) -> Mat3 {
    Mat3::from_quat(Rigid::of(matrix).rotation.conjugate()) * Mat3::from_mat4(matrix)
}
