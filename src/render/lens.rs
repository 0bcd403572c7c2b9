//! From the scene's space to the picture's.

use glam::{DMat4, DVec2, DVec3, Quat, Vec2, Vec3};

use super::settings::{Settings, View};
use crate::scene::Scene;

/// A picture of more pixels than this gets 2 x 2 samples in each, instead of 3 x 3.
const MOST_PIXELS_SAMPLED_FINELY: u32 = 4 << 20;
/// The field of view of a lens that frames the model, in radians.
const FRAMING_ANGLE: f32 = 0.55;
/// The share of the picture that a framed model takes.
const FILL: f64 = 0.9;

/// A camera and a grid of samples.
pub(super) struct Lens {
    /// The camera's right, up and backward directions, and its place.
    pub(super) world: DMat4,
    to_camera: DMat4,
    /// Samples to a unit: at distance 1, or at any distance without perspective.
    zoom: f64,
    pub(super) has_perspective: bool,
    /// The depths between which it sees.
    pub(super) near: f64,
    pub(super) far: f64,
    /// In pixels.
    pub(super) width: usize,
    /// Samples along each side of a pixel.
    pub(super) samples: usize,
    /// In samples.
    pub(super) size: DVec2,
}

/// A point on the sample grid at `(x / z, y / z)`, which may be behind the camera.
#[derive(Clone, Copy)]
pub(super) struct Projection {
    pub(super) at: DVec3,
    pub(super) depth: f64,
}

/// Through glam, so that it is the same on every host.
fn tangent(angle: f32) -> f64 {
    let direction = Vec2::from_angle(angle);
    f64::from(direction.y / direction.x)
}

impl Lens {
    /// A lens with perspective. `half_height` is the height from the axis to the top of the
    /// picture, at distance 1.
    fn new(world: DMat4, half_height: f64, settings: &Settings) -> Self {
        let pixels = settings.width * settings.height;
        let samples = if pixels <= MOST_PIXELS_SAMPLED_FINELY { 3 } else { 2 };
        let size = DVec2::new(settings.width.into(), settings.height.into()) * samples as f64;
        Self {
            world,
            to_camera: world.inverse(),
            zoom: size.y / 2.0 / half_height,
            has_perspective: true,
            near: 0.0,
            far: f64::INFINITY,
            width: settings.width as usize,
            samples,
            size,
        }
    }

    pub(super) fn of_camera(scene: &Scene, settings: &Settings) -> Option<Self> {
        let (placed, camera) = scene.main_camera()?;
        // The node may be scaled or sheared, and the view must not be.
        let back = placed.world.z_axis.truncate().try_normalize()?;
        let right = placed.world.y_axis.truncate().cross(back).try_normalize()?;
        let [right, up, back] =
            [right, back.cross(right), back].map(|axis| axis.as_dvec3().extend(0.0));
        let world = DMat4::from_cols(right, up, back, placed.world.w_axis.as_dvec4());
        let mut lens = match camera.orthographic_height {
            Some(height) => Self {
                has_perspective: false,
                ..Self::new(world, f64::from(height) / 2.0, settings)
            },
            None => {
                // At 0 or at a half turn, the tangent would be 0 or infinite.
                let angle = camera.field_of_view.clamp(0.001, 3.1);
                Self::new(world, tangent(angle / 2.0), settings)
            }
        };
        if let Some(near) = camera.near {
            lens.near = near.max(0.0).into();
        }
        if let Some(far) = camera.far
            && f64::from(far) > lens.near
        {
            lens.far = far.into();
        }
        Some(lens)
    }

    /// A lens that looks from the settings' direction, as close as shows all `points`.
    pub(super) fn framing(points: impl Iterator<Item = Vec3>, settings: &Settings) -> Self {
        let View::Orbit { azimuth, elevation } = settings.view else {
            return Self::framing(points, &Settings { view: View::CORNER, ..settings.clone() });
        };
        let turn = Quat::from_rotation_y(azimuth.to_radians())
            * Quat::from_rotation_x(-elevation.to_radians());
        let mut world = DMat4::from_quat(turn.as_dquat().normalize());
        let half_height = tangent(FRAMING_ANGLE / 2.0);
        let aspect = f64::from(settings.width) / f64::from(settings.height);
        let slope = DVec2::new(aspect, 1.0) * half_height * FILL;

        // Each side of the view's pyramid is pushed in until it touches the model. The eye is
        // where they then meet.
        let (mut low, mut high) = (DVec2::INFINITY, DVec2::NEG_INFINITY);
        let (mut nearest, mut farthest) = (f64::NEG_INFINITY, f64::INFINITY);
        let to_camera = world.transpose();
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
        world.w_axis = world.transform_vector3(eye).extend(1.0);
        Self::new(world, half_height, settings)
    }

    pub(super) fn project(&self, point: Vec3) -> Projection {
        let seen = self.to_camera.transform_point3(point.as_dvec3());
        let divisor = if self.has_perspective { -seen.z } else { 1.0 };
        let at = DVec2::new(seen.x, -seen.y) * self.zoom + self.size / 2.0 * divisor;
        Projection { at: at.extend(divisor), depth: -seen.z }
    }

    /// A number that is larger for what is nearer. Unlike depth, it changes evenly from sample to
    /// sample across a flat face.
    pub(super) fn nearness(&self, depth: f64) -> f64 {
        if self.has_perspective { 1.0 / depth } else { -depth }
    }
}
