//! Where to stand so that a model fills a picture.

use glam::{DMat4, DVec2, DVec3, Mat4, Quat, Vec2, Vec3};

/// The field of view of a lens that frames the model, in radians.
pub(crate) const FRAMING_ANGLE: f32 = 0.55;
/// The share of the picture that a framed model takes.
pub(crate) const FILL: f64 = 0.9;

/// Where to look from.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum View {
    /// The scene's active or first camera, or [`View::CORNER`] if that sees nothing.
    Camera,
    /// From a direction, at the distance that takes in the whole model.
    Orbit {
        /// Degrees round from the front (+Z) towards the right (+X).
        azimuth: f32,
        /// Degrees above the horizon.
        elevation: f32,
    },
}

impl View {
    /// From the front, a little to the right and above.
    pub const CORNER: Self = Self::Orbit { azimuth: 35.0, elevation: 25.0 };

    /// How an eye is turned that has this view of a scene without a camera.
    pub(crate) fn turn(self) -> DMat4 {
        let Self::Orbit { azimuth, elevation } = self else { return Self::CORNER.turn() };
        let turn = Quat::from_rotation_y(azimuth.to_radians())
            * Quat::from_rotation_x(-elevation.to_radians());
        DMat4::from_quat(turn.as_dquat().normalize())
    }
}

/// The height from a camera's axis to the top of its picture, at distance 1.
pub(crate) fn half_height(field_of_view: f32) -> f64 {
    // At 0 or at a half turn, it would be 0 or infinite. Through glam, it is the same on every host.
    let direction = Vec2::from_angle(field_of_view.clamp(0.001, 3.1) / 2.0);
    f64::from(direction.y / direction.x)
}

/// A camera's place and directions, without the scale or shear that its node may have.
pub(crate) fn pose_of(world: Mat4) -> Option<DMat4> {
    let back = world.z_axis.truncate().try_normalize()?;
    let right = world.y_axis.truncate().cross(back).try_normalize()?;
    let [right, up, back] =
        [right, back.cross(right), back].map(|axis| axis.as_dvec3().extend(0.0));
    Some(DMat4::from_cols(right, up, back, world.w_axis.as_dvec4()))
}

/// `pose`, moved to where `points` just stay within `slope` of its axis, across and up.
pub(crate) fn frame(points: impl Iterator<Item = Vec3>, mut pose: DMat4, slope: DVec2) -> DMat4 {
    // Each side of the view's pyramid is pushed in until it touches the model. The eye is where
    // they then meet.
    let (mut low, mut high) = (DVec2::INFINITY, DVec2::NEG_INFINITY);
    let (mut nearest, mut farthest) = (f64::NEG_INFINITY, f64::INFINITY);
    pose.w_axis = DMat4::IDENTITY.w_axis;
    let to_camera = pose.transpose();
    for point in points {
        let point = to_camera.transform_vector3(point.as_dvec3());
        low = low.min(point.truncate() - slope * point.z);
        high = high.max(point.truncate() + slope * point.z);
        nearest = nearest.max(point.z);
        farthest = farthest.min(point.z);
    }
    let back = ((high - low) / 2.0 / slope).max_element();
    // The eye keeps clear of a model that points straight at it.
    let clearance = if back > farthest { (back - farthest) / 20.0 } else { 1.0 };
    let mut eye = ((low + high) / 2.0).extend(back.max(nearest + clearance));
    if !eye.is_finite() {
        eye = DVec3::Z;
    }
    pose.w_axis = pose.transform_vector3(eye).extend(1.0);
    pose
}
