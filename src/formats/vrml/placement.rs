//! The matrix of a `Transform` node, which both versions define alike.

use glam::{Mat4, Quat, Vec3};

use super::fields::Fields;

/// The matrix of a node that has some of `Transform`'s fields. The versions differ only in what
/// they call the `scale_field`.
pub(super) fn matrix(node: &impl Fields, scale_field: &str) -> Mat4 {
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
