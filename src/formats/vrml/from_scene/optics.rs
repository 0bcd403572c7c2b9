//! Cameras and lights. They act only on what follows them in their `Separator`, so they open the
//! file, in the scene's own space.

use glam::{Mat3, Mat4, Quat, Vec3};

use super::materials::channels;
use super::text::Text;
use crate::formats::vrml::assumptions::{CAMERAS, drop_off_rate};
use crate::scene::{Camera, Content, Light, LightKind, Placed, Scene};
use crate::{WarningKind, Warnings};

pub(super) fn write(scene: &Scene, names: &[String], text: &mut Text, warnings: &mut Warnings) {
    let placed = scene.placed();
    let shaped = write_cameras(scene, &placed, names, text);
    let (mut fading, mut bright) = (0, 0);
    for (placed, name) in placed.iter().zip(names) {
        if let Content::Light(light) = &placed.node.content {
            write_light(light, placed, name, text);
            fading += usize::from(light.range.is_some());
            bright += usize::from(light.intensity > 1.0);
        }
    }
    let fate = "written without a range, since VRML 1.0's lights do not fade";
    warnings.warn_of(WarningKind::Lighting, fading, "light", fate);
    let fate = "dimmed to 1, which is VRML's greatest intensity";
    warnings.warn_of(WarningKind::Lighting, bright, "light", fate);
    let fate = "written without an aspect ratio, since VRML has none";
    warnings.warn_of(WarningKind::Camera, shaped, "camera", fate);
}

/// Writes the main camera first, since viewers look through the first. Returns how many cameras
/// have an aspect ratio.
fn write_cameras(scene: &Scene, placed: &[Placed<'_>], names: &[String], text: &mut Text) -> usize {
    let mut cameras = Vec::new();
    for (index, placed) in placed.iter().enumerate() {
        if let Content::Camera(camera) = &placed.node.content {
            cameras.push((index, camera));
        }
    }
    if let Some((main, _)) = scene.main_camera() {
        cameras.sort_by_key(|&(index, _)| !std::ptr::eq(placed[index].node, main.node));
    }
    if cameras.len() > 1 {
        text.open(CAMERAS, "Switch");
        text.field("whichChild", &[0.0]);
    }
    for &(index, camera) in &cameras {
        write_camera(camera, placed[index].world, &names[index], text);
    }
    if cameras.len() > 1 {
        text.close();
    }
    cameras.iter().filter(|(_, camera)| camera.aspect.is_some()).count()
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
    text.field("color", &channels(light.colour));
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
