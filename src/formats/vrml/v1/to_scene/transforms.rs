//! The matrices of transform nodes.

use glam::{Affine2, Mat4, Vec2, Vec3, Vec4};

use crate::formats::vrml::placement::Placement;
use crate::formats::vrml::v1::tree::Node;

/// The matrix of any transform node. Each has some of `Transform`'s fields, or a matrix.
pub(super) fn matrix(node: &Node<'_>) -> Mat4 {
    if let Some(numbers) = node.array("matrix") {
        // VRML multiplies row vectors, so its rows are our columns.
        return Mat4::from_cols_array(&numbers);
    }
    let placement = Placement {
        translation: node.vector("translation"),
        centre: node.vector("center"),
        rotation: node.array("rotation"),
        scale: node.vector("scaleFactor"),
        scale_orientation: node.array("scaleOrientation"),
    };
    placement.matrix()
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
    let pair = |field, default| node.array(field).map_or(default, Vec2::from);
    let centre = pair("center", Vec2::ZERO);
    let angle = node.number("rotation").unwrap_or_default();
    let shift = pair("translation", Vec2::ZERO) + centre;
    Affine2::from_scale_angle_translation(pair("scaleFactor", Vec2::ONE), angle, shift)
        * Affine2::from_translation(-centre)
}
