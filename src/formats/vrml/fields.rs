//! Reading the numbers and the transform in a node's fields, which is the same in both versions.

use glam::{Mat4, Quat, Vec2, Vec3};

/// A node of either version. A field that is absent, or of another type, holds nothing.
pub(super) trait Fields {
    /// The numbers of all the field's vectors, one after another.
    fn numbers(&self, field: &str) -> &[f32];

    fn integers(&self, field: &str) -> &[i32];

    /// The field's vectors of `N` numbers.
    fn list<const N: usize>(&self, field: &str) -> &[[f32; N]] {
        self.numbers(field).as_chunks().0
    }

    fn array<const N: usize>(&self, field: &str) -> Option<[f32; N]> {
        self.list(field).first().copied()
    }

    fn number(&self, field: &str) -> Option<f32> {
        self.numbers(field).first().copied()
    }

    /// A radius, a height or the like, without the sign that it should not have.
    fn length(&self, field: &str) -> Option<f32> {
        self.number(field).map(f32::abs)
    }

    fn pair(&self, field: &str) -> Option<Vec2> {
        self.array(field).map(Vec2::from)
    }

    fn vector(&self, field: &str) -> Option<Vec3> {
        self.array(field).map(Vec3::from)
    }

    fn integer(&self, field: &str) -> Option<i32> {
        self.integers(field).first().copied()
    }
}

/// The matrix of a node that has some of `Transform`'s fields. The versions differ only in what
/// they call the `scale_field`.
pub(super) fn transform_matrix(node: &impl Fields, scale_field: &str) -> Mat4 {
    // Rotation and scale leave the centre in place.
    let centre = node.vector("center").unwrap_or_default();
    let scale_axes = rotation(node.array("scaleOrientation"));
    let scale = Mat4::from_scale(node.vector(scale_field).unwrap_or(Vec3::ONE));
    Mat4::from_translation(node.vector("translation").unwrap_or_default() + centre)
        * rotation(node.array("rotation"))
        * (scale_axes * scale * scale_axes.transpose())
        * Mat4::from_translation(-centre)
}

/// The matrix of an axis and an angle. Exporters write an axis of no length for no turn.
pub(super) fn rotation(field: Option<[f32; 4]>) -> Mat4 {
    let [x, y, z, angle] = field.unwrap_or_default();
    match Vec3::new(x, y, z).try_normalize() {
        Some(axis) => Mat4::from_quat(Quat::from_axis_angle(axis, angle)),
        None => Mat4::IDENTITY,
    }
}
