//! The matrix of a `Transform` node, which both versions define alike.

use glam::{Mat4, Quat, Vec3};

/// The fields of a `Transform`. One that is `None` changes nothing.
pub(super) struct Placement {
    pub(super) translation: Option<Vec3>,
    /// What `rotation` and `scale` leave in place.
    pub(super) centre: Option<Vec3>,
    pub(super) rotation: Option<[f32; 4]>,
    pub(super) scale: Option<Vec3>,
    /// Turns the axes along which `scale` acts.
    pub(super) scale_orientation: Option<[f32; 4]>,
}

impl Placement {
    pub(super) fn matrix(&self) -> Mat4 {
        let centre = self.centre.unwrap_or_default();
        let scale_axes = rotation(self.scale_orientation);
        let scale = Mat4::from_scale(self.scale.unwrap_or(Vec3::ONE));
        Mat4::from_translation(self.translation.unwrap_or_default() + centre)
            * rotation(self.rotation)
            * (scale_axes * scale * scale_axes.transpose())
            * Mat4::from_translation(-centre)
    }
}

/// The matrix of an axis and an angle. Exporters write an axis of no length for no turn.
pub(super) fn rotation(field: Option<[f32; 4]>) -> Mat4 {
    let [x, y, z, angle] = field.unwrap_or_default();
    match Vec3::new(x, y, z).try_normalize() {
        Some(axis) => Mat4::from_quat(Quat::from_axis_angle(axis, angle)),
        None => Mat4::IDENTITY,
    }
}
