//! Cameras, lights and fog.

use glam::{FloatExt, Vec2, Vec3};

use super::losses::Losses;
use super::materials::colour;
use crate::formats::anim8or::assumptions;
use crate::formats::anim8or::project::{self, Environment};
use crate::scene::{Camera, Fog, Light, LightKind};

/// Anim8or's field of view is from side to side, and its clipping planes belong to the scene.
pub(super) fn camera(degrees: f32, stage: &project::Scene, environment: &Environment) -> Camera {
    let size = environment.film_size.map(|size| size.map(|pixels| pixels as f32));
    let aspect = size.or(environment.film_ratio).map(|[width, height]| width / height);
    let aspect = aspect.filter(|aspect| aspect.is_normal() && *aspect > 0.0);
    let edge = Vec2::from_angle(degrees.clamp(0.01, 179.0).to_radians() / 2.0);
    let top = Vec2::new(edge.x, edge.y / aspect.unwrap_or(assumptions::ASPECT));
    let near = stage.z_near.filter(|&near| near > 0.0);
    let far = stage.z_far.filter(|&far| far > near.unwrap_or(0.0));
    Camera { aspect, near, far, ..Camera::new(2.0 * top.to_angle()) }
}

/// `colour` is the light's at frame 0, and may be brighter than white.
pub(super) fn light(stored: &project::Light, colour: Vec3) -> Light {
    let outer = stored.out_angle.unwrap_or(assumptions::SPOT_ANGLE).clamp(0.0, 90.0);
    let inner = stored.in_angle.unwrap_or(0.0).clamp(0.0, outer);
    let kind = match stored.kind {
        project::LightKind::Infinite => LightKind::Directional,
        project::LightKind::Local => LightKind::Point,
        project::LightKind::Spotlight => {
            LightKind::Spot { inner: inner.to_radians(), outer: outer.to_radians() }
        }
    };
    let intensity = colour.max_element().max(1.0);
    let radius = stored.out_radius.filter(|&radius| radius > 0.0);
    let range = if kind == LightKind::Directional { None } else { radius };
    Light { kind, colour: colour.max(Vec3::ZERO) / intensity, intensity, range }
}

pub(super) fn note_light_losses(stored: &project::Light, casts_shadow: bool, losses: &mut Losses) {
    let fades = stored.kind != project::LightKind::Infinite;
    losses.setting("inner radius setting", fades && stored.in_radius.is_some_and(|r| r > 0.0));
    let is_partial = stored.percent_shadow.is_some_and(|percent| percent < 100.0);
    losses.setting("partial shadow", casts_shadow && is_partial);
    // Either method of making shadows gives the same hard outline. Only ray tracing can soften it.
    losses.setting("soft shadow", casts_shadow && stored.soft && stored.ray_trace_shadow);
}

pub(super) fn fog(stored: project::Fog) -> Option<Fog> {
    if stored.percent <= 0.0 {
        return None;
    }
    let start = stored.start.max(0.0);
    // Anim8or's fog thickens evenly, so it has two thirds of its strength two thirds of the way.
    let distance = FloatExt::lerp(start, stored.end.max(start), 2.0 / 3.0);
    let strength = stored.percent.min(100.0) / 100.0;
    Some(Fog { start, strength, ..Fog::new(colour(stored.colour), distance) })
}
