//! Cameras and lights. They act only on what follows them in their `Separator`, so they open the
//! file, in the scene's own space.

use glam::{Mat3, Mat4, Quat, Vec3};

use super::materials::share;
use super::text::Text;
use crate::Warnings;
use crate::formats::vrml::assumptions::{CAMERAS, drop_off_rate};
use crate::scene::{Camera, Content, Light, LightKind, Placed, Scene};

pub(super) fn write(scene: &Scene, names: &[String], text: &mut Text, warnings: &mut Warnings) {
    let (mut cameras, mut lights) = (Vec::new(), Vec::new());
    for (placed, name) in scene.placed().into_iter().zip(names) {
        match placed.node.content {
            Content::Camera(camera) => cameras.push((camera, placed, name)),
            Content::Light(light) => lights.push((light, placed, name)),
            _ => {}
        }
    }
    if cameras.len() > 1 {
        text.open(CAMERAS, "Switch");
        text.field("whichChild", &[0.0]);
    }
    cameras.iter().for_each(|(camera, at, name)| write_camera(camera, at.world, name, text));
    if cameras.len() > 1 {
        text.close();
    }
    lights.iter().for_each(|(light, placed, name)| write_light(light, placed, name, text));

    let count = |is: fn(&Light) -> bool| lights.iter().filter(|(light, ..)| is(light)).count();
    let fading = count(|light| light.range.is_some());
    warnings.tally(fading, "light", "written without a range, since VRML's lights do not fade");
    let bright = count(|light| light.intensity > 1.0);
    warnings.tally(bright, "light", "dimmed to 1, which is VRML's greatest intensity");
    let shaped = cameras.iter().filter(|(camera, ..)| camera.aspect.is_some()).count();
    warnings.tally(shaped, "camera", "written without an aspect ratio, since VRML has none");
}

fn write_camera(camera: &Camera, world: Mat4, name: &str, text: &mut Text) {
    let (kind, field, height) = match camera.orthographic_height {
        Some(height) => ("OrthographicCamera", "height", height),
        None => ("PerspectiveCamera", "heightAngle", camera.field_of_view),
    };
    let back = backwards(world);
    let right = world.y_axis.truncate().cross(back).normalize_or(back.any_orthonormal_vector());
    let turn = Quat::from_mat3(&Mat3::from_cols(right, back.cross(right), back));
    let (axis, angle) = turn.normalize().to_axis_angle();
    text.open(name, kind);
    text.field("position", &world.w_axis.truncate().to_array());
    text.field("orientation", &axis.extend(angle).to_array());
    if let Some(focus) = camera.focus {
        text.field("focalDistance", &[focus]);
    }
    text.field(field, &[height]);
    text.close();
}

fn write_light(light: &Light, placed: &Placed<'_>, name: &str, text: &mut Text) {
    let kind = match light.kind {
        LightKind::Point => "PointLight",
        LightKind::Spot { .. } => "SpotLight",
        LightKind::Directional => "DirectionalLight",
    };
    text.open(name, kind);
    text.line(&["on ", if placed.hidden { "FALSE" } else { "TRUE" }]);
    text.field("intensity", &[light.intensity.clamp(0.0, 1.0)]);
    text.field("color", &share(light.colour));
    if light.kind != LightKind::Directional {
        text.field("location", &placed.world.w_axis.truncate().to_array());
    }
    if light.kind != LightKind::Point {
        text.field("direction", &(-backwards(placed.world)).to_array());
    }
    if let LightKind::Spot { inner, outer } = light.kind {
        text.field("dropOffRate", &[drop_off_rate(inner, outer)]);
        text.field("cutOffAngle", &[outer]);
    }
    text.close();
}

fn backwards(world: Mat4) -> Vec3 {
    world.z_axis.truncate().normalize_or(Vec3::Z)
}
