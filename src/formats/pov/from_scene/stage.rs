//! The camera, lights, fog and background.

use super::mirror;
use crate::Warnings;
use crate::formats::pov_text::{Framing, PovText};
use crate::scene::{Bounds, Camera, Content, Light, LightKind, Mat4, Placed, Scene, Vec2, Vec3};

pub(super) fn write(
    pov: &mut PovText,
    scene: &Scene,
    shown: &[Placed<'_>],
    warnings: &mut Warnings,
) {
    let framing = Framing::of(scene).mirrored();
    let bounds = framing.bounds;
    let mut cameras = shown.iter().filter_map(|placed| match placed.node.content {
        Content::Camera(camera) => Some((camera, placed.world)),
        _ => None,
    });
    let first = cameras.next();
    pov.gap();
    match first {
        Some((own, world)) => camera(pov, own, world),
        None => pov.framing_camera(framing),
    }
    warnings.tally(cameras.count(), "further camera", "left out, since POV-Ray uses one");

    let mut is_lit = false;
    for placed in shown {
        if let Content::Light(own) = placed.node.content {
            pov.comment(format_args!("'{}'", placed.node.name));
            pov.block("light_source", |pov| light(pov, own, placed.world, bounds));
            is_lit = true;
        }
    }
    if !is_lit {
        pov.framing_light(bounds, first.map(|(_, world)| aim(world).0));
    }
    if let Some(colour) = scene.background {
        pov.item("background { color rgb % }", &[&colour.to_array()]);
    }
    if let Some(fog) = scene.fog {
        pov.item("fog { color rgb % distance % }", &[&fog.colour.to_array(), &[fog.distance]]);
    }
}

/// Where a camera or a light stands, and a step in the way it points that rounding does not lose.
fn aim(world: Mat4) -> (Vec3, Vec3) {
    let position = mirror(world.w_axis.truncate());
    let forward = mirror(-world.z_axis.truncate().normalize_or(Vec3::Z));
    (position, forward * position.abs().max_element().max(1.0))
}

fn camera(pov: &mut PovText, camera: Camera, world: Mat4) {
    let (eye, step) = aim(world);
    let up = mirror(world.y_axis.truncate()).reject_from(step).try_normalize();
    let aimed =
        [eye, eye + step, up.unwrap_or(step.normalize_or(Vec3::Z).any_orthonormal_vector())];
    pov.block("camera", |pov| match camera.orthographic_height.filter(|&height| height > 0.0) {
        Some(height) => {
            pov.line("orthographic");
            pov.view(aimed, height, 1.0);
        }
        None => {
            let half = Vec2::from_angle(camera.field_of_view.clamp(1e-3, 3.1) / 2.0);
            pov.view(aimed, 1.0, 0.5 * half.x / half.y);
        }
    });
}

fn light(pov: &mut PovText, light: Light, world: Mat4, bounds: Bounds) {
    let (mut position, step) = aim(world);
    if light.kind == LightKind::Directional {
        position =
            bounds.centre() - step.normalize_or(Vec3::Z) * 5.0 * bounds.size().length().max(1.0);
    }
    pov.item(
        "% color rgb %",
        &[&position.to_array(), &(light.colour * light.intensity).to_array()],
    );
    match light.kind {
        LightKind::Point => {}
        LightKind::Spot { inner, outer } => {
            pov.item(
                "spotlight radius % falloff %",
                &[&[inner.to_degrees()], &[outer.to_degrees()]],
            );
            pov.vector("point_at", position + step);
        }
        LightKind::Directional => pov.vector("parallel point_at", bounds.centre()),
    }
    if let Some(range) = light.range.filter(|&range| range > 0.0) {
        // POV-Ray's light never ends; this leaves a tenth of it at the range.
        pov.item("fade_distance % fade_power 2", &[&[range / 4.0]]);
    }
}
