//! From the scene's space to the picture's.

use glam::{DMat4, DVec2, DVec3, Vec3};

use super::settings::Settings;
use crate::scene::Scene;
use crate::scene::framing::{FILL, FRAMING_ANGLE, frame, half_height, pose_of};

/// A picture of more pixels than this gets 2 x 2 samples in each, instead of 3 x 3.
const MOST_PIXELS_SAMPLED_FINELY: u32 = 4 << 20;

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
        let world = pose_of(placed.world)?;
        let mut lens = match camera.orthographic_height {
            Some(height) => Self {
                has_perspective: false,
                ..Self::new(world, f64::from(height) / 2.0, settings)
            },
            None => Self::new(world, half_height(camera.field_of_view), settings),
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
        let half_height = half_height(FRAMING_ANGLE);
        let aspect = f64::from(settings.width) / f64::from(settings.height);
        let slope = DVec2::new(aspect, 1.0) * half_height * FILL;
        let world = frame(points, settings.view.turn(), slope);
        Self::new(world, half_height, settings)
    }

    /// The same for all that is within `radius` of `centre`, so that it stands as far off in
    /// every direction.
    pub(super) fn orbiting(centre: Vec3, radius: f32, settings: &Settings) -> Self {
        let half_height = half_height(FRAMING_ANGLE);
        let aspect = f64::from(settings.width) / f64::from(settings.height);
        let slope = half_height * aspect.min(1.0);
        let distance = f64::from(radius) * (1.0 + slope * slope).sqrt() / slope;
        let mut world = settings.view.turn();
        world.w_axis = centre.as_dvec3().extend(1.0) + world.z_axis * distance;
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
