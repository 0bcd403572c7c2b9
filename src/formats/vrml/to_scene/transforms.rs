//! The matrices of transform nodes.

use glam::{Affine2, Mat4, Quat, Vec2, Vec3, Vec4};

use crate::formats::vrml::syntax::Node;

/// The matrix of any transform node. Each has some of `Transform`'s fields, or a matrix.
pub(super) fn matrix(node: &Node<'_>) -> Mat4 {
    if let Some(numbers) = node.array("matrix") {
        // VRML multiplies row vectors, so its rows are our columns.
        return Mat4::from_cols_array(&numbers);
    }
    let shift = |field| node.vector(field).unwrap_or_default();
    let scale = Mat4::from_scale(node.vector("scaleFactor").unwrap_or(Vec3::ONE));
    let scale_axes = rotation(node, "scaleOrientation");
    Mat4::from_translation(shift("translation") + shift("center"))
        * rotation(node, "rotation")
        * (scale_axes * scale * scale_axes.transpose())
        * Mat4::from_translation(-shift("center"))
}

/// `matrix` with no perspective in it, and whether it had any.
pub(super) fn affine(matrix: Mat4) -> (Mat4, bool) {
    let last = matrix.row(3);
    let mut rows = (matrix / if last.w == 0.0 { 1.0 } else { last.w }).transpose();
    rows.w_axis = Vec4::W;
    (rows.transpose(), last.truncate() != Vec3::ZERO || last.w == 0.0)
}

pub(super) fn rotation(node: &Node<'_>, field: &str) -> Mat4 {
    let [x, y, z, angle] = node.array(field).unwrap_or_default();
    let axis = Vec3::new(x, y, z).try_normalize();
    axis.map_or(Mat4::IDENTITY, |axis| Mat4::from_quat(Quat::from_axis_angle(axis, angle)))
}

/// The matrix of a `Texture2Transform`.
pub(super) fn of_texture(node: &Node<'_>) -> Affine2 {
    let pair = |field, default| node.array(field).map_or(default, Vec2::from);
    let centre = pair("center", Vec2::ZERO);
    let angle = node.number("rotation").unwrap_or_default();
    let shift = pair("translation", Vec2::ZERO) + centre;
    Affine2::from_scale_angle_translation(pair("scaleFactor", Vec2::ONE), angle, shift)
        * Affine2::from_translation(-centre)
}
