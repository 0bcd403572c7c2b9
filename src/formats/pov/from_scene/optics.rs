//! The camera, lights, fog and background.

use crate::formats::pov_text::{Framing, PovText, Viewpoint, mirror};
use crate::scene::{
    Bounds, Camera, Content, Fog, Light, LightKind, Mat4, Placed, Scene, Vec2, Vec3,
};
use crate::{WarningKind, Warnings};

pub(super) fn write(
    pov: &mut PovText,
    scene: &Scene,
    shown: &[Placed<'_>],
    warnings: &mut Warnings,
) {
    let framing = Framing::of(scene).mirrored();
    let mut own_eye = None;
    pov.gap();
    if let Some((placed, own)) = scene.main_camera() {
        camera(pov, own, placed.world);
        let (eye, _) = aim(placed.world);
        own_eye = Some(eye);
        let cameras = shown.iter().filter(|it| matches!(it.node.content, Content::Camera(_)));
        let fate = "left out, since POV-Ray uses one";
        warnings.warn_of(WarningKind::Camera, cameras.count() - 1, "further camera", fate);
    } else {
        pov.framing_camera(framing);
    }

    let mut is_lit = false;
    for placed in shown {
        let Content::Light(own) = placed.node.content else { continue };
        pov.name(&placed.node.name);
        pov.block("light_source", |pov| {
            light(pov, own, placed.world, framing.bounds);
            if placed.node.shadowless {
                pov.line("shadowless");
            }
        });
        is_lit = true;
    }
    if !is_lit {
        pov.framing_light(framing.bounds, own_eye);
    }
    if let Some(colour) = scene.background {
        pov.item("background { color rgb % }", &[&colour.to_array()]);
    }
    if let Some(own) = scene.fog {
        fog(pov, own, own_eye.unwrap_or(framing.eye));
    }
}

fn fog(pov: &mut PovText, fog: Fog, eye: Vec3) {
    let strength = fog.strength.min(1.0);
    if strength <= 0.0 {
        return;
    }
    let start = fog.start.max(0.0);
    // POV-Ray's fog has hidden two thirds of a surface at its `distance`, and `transmit` only
    // stops it from thickening further. So thin fog is spread over a longer way.
    let mut distance = (fog.distance - start).max(fog.distance * 1e-3);
    if strength < 1.0 {
        const TWO_THIRDS: f32 = 0.632;
        distance /= -libm::log1pf(-TWO_THIRDS * strength.max(1e-6));
        let colour = fog.colour.to_array();
        let form = "fog { color rgb % transmit % distance % }";
        pov.item(form, &[&colour, &[1.0 - strength], &[distance]]);
    } else {
        pov.item("fog { color rgb % distance % }", &[&fog.colour.to_array(), &[distance]]);
    }
    if start > 0.0 {
        pov.comment("Fog does not enter a solid, so this invisible ball keeps it from the camera");
        let form =
            "sphere { %, % pigment { color rgbt 1 } finish { ambient 0 diffuse 0 } no_shadow }";
        pov.item(form, &[&eye.to_array(), &[start]]);
    }
}

/// Where a camera or a light stands, and a step in the way it points. The step grows with the
/// position, so that it is not rounded away when the two are added.
fn aim(world: Mat4) -> (Vec3, Vec3) {
    let position = mirror(world.w_axis.truncate());
    let forward = mirror(-world.z_axis.truncate().normalize_or(Vec3::Z));
    (position, forward * position.abs().max_element().max(1.0))
}

fn camera(pov: &mut PovText, camera: Camera, world: Mat4) {
    let (eye, step) = aim(world);
    let up = mirror(world.y_axis.truncate()).reject_from(step).try_normalize();
    let sky = up.unwrap_or(step.normalize_or(Vec3::Z).any_orthonormal_vector());
    let viewpoint = Viewpoint { eye, target: eye + step, sky };
    pov.block("camera", |pov| match camera.orthographic_height.filter(|&height| height > 0.0) {
        Some(height) => {
            pov.line("orthographic");
            pov.view(viewpoint, height, 1.0);
        }
        None => {
            let half = Vec2::from_angle(camera.field_of_view.clamp(1e-3, 3.1) / 2.0);
            pov.view(viewpoint, 1.0, 0.5 * half.x / half.y);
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
