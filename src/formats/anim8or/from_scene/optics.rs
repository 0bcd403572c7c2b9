//! Writing cameras, lights, the background and fog.

use glam::Vec2;

use super::materials::levels;
use super::printer::Printer;
use crate::scene::{Camera, Light, LightKind, Scene};

/// Anim8or's field of view is from side to side, in a picture of the proportions `aspect`.
pub(super) fn write_camera(camera: &Camera, aspect: f32, out: &mut Printer) {
    let top = Vec2::from_angle(camera.field_of_view / 2.0);
    out.leaf("fov", 2.0 * Vec2::new(top.x, top.y * aspect).to_angle().to_degrees());
}

pub(super) fn write_light(light: &Light, out: &mut Printer) {
    out.leaf("color", light.colour * light.intensity);
    match light.kind {
        LightKind::Directional => out.flag("infinite"),
        LightKind::Point => out.flag("local"),
        LightKind::Spot { inner, outer } => {
            out.flag("spotlight");
            out.leaf("inangle", inner.to_degrees());
            out.leaf("outangle", outer.to_degrees());
        }
    }
    if let Some(range) = light.range {
        out.leaf("inradius", 0_u32);
        out.leaf("outradius", range);
    }
}

/// Writes what holds for a whole scene, which in Anim8or includes the clipping planes.
pub(super) fn write_surroundings(scene: &Scene, out: &mut Printer) {
    if let Some(background) = scene.background {
        out.leaf("background", levels(background));
    }
    if let Some(fog) = scene.fog {
        out.chunk("fog", |out| {
            out.leaf("color", levels(fog.colour));
            out.leaf("fogstart", fog.start);
            // At `distance` it is two thirds of the way to its end.
            out.leaf("fogend", fog.start + (fog.distance - fog.start).max(0.0) * 1.5);
            if fog.strength < 1.0 {
                out.leaf("fogpercent", (fog.strength.max(0.0) * 100.0).round());
            }
        });
    }
    let Some((_, camera)) = scene.main_camera() else { return };
    if let Some(near) = camera.near {
        out.leaf("znear", near);
    }
    if let Some(far) = camera.far {
        out.leaf("zfar", far);
    }
}
