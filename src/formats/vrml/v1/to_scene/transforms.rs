//! The matrices of transform nodes.

use glam::{Affine2, Mat4, Vec2, Vec3, Vec4};

use crate::formats::vrml::fields::Fields;
use crate::formats::vrml::placement;
use crate::formats::vrml::v1::tree::Node;

/// The matrix of any transform node. Each has some of `Transform`'s fields, or a matrix.
pub(super) fn matrix(node: &Node<'_>) -> Mat4 {
    if let Some(numbers) = node.array("matrix") {
        // VRML multiplies row vectors, so its rows are our columns.
        return Mat4::from_cols_array(&numbers);
    }
    placement::matrix(node, "scaleFactor")
}

pub(super) fn has_perspective(matrix: Mat4) -> bool {
    let last = matrix.row(3);
    last.truncate() != Vec3::ZERO || last.w == 0.0
}

/// `matrix` with no perspective in it.
pub(super) fn affine(matrix: Mat4) -> Mat4 {
    let divisor = if matrix.w_axis.w == 0.0 { 1.0 } else { matrix.w_axis.w };
    let mut rows = (matrix / divisor).transpose();
    rows.w_axis = Vec4::W;
    rows.transpose()
}

/// The matrix of a `Texture2Transform`.
pub(super) fn of_texture(node: &Node<'_>) -> Affine2 {
    let centre = node.pair("center").unwrap_or_default();
    let scale = node.pair("scaleFactor").unwrap_or(Vec2::ONE);
    let angle = node.number("rotation").unwrap_or_default();
    let shift = node.pair("translation").unwrap_or_default() + centre;
    Affine2::from_scale_angle_translation(scale, angle, shift) * Affine2::from_translation(-centre)
}
