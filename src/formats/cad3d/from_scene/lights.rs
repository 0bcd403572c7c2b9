//! Three white lights within fifty units of the origin.

use glam::Vec3;
use zerocopy::FromZeros;

use crate::formats::cad3d::assumptions::{STAND_IN_LIGHT, from_scene};
use crate::formats::cad3d::layout::{FULL, Lights};
use crate::scene::{Content, LightKind, Scene};
use crate::{WarningKind, Warnings};

/// How far from the origin a light may stand, on each axis.
const REACH: f32 = 50.0;
/// Of seven. Many exporters give every material full ambient colour, and so much light would
/// leave no shading.
const MOST_AMBIENT: u16 = 2;

pub(super) fn write(scene: &Scene, warnings: &mut Warnings) -> Lights {
    let mut lights = Lights::new_zeroed();
    let (mut count, mut changed, mut left_out) = (0, 0, 0);
    for placed in scene.placed() {
        let Content::Light(light) = placed.node.content else { continue };
        if placed.hidden {
            continue;
        }
        if count == lights.on.len() {
            left_out += 1;
            continue;
        }
        let wanted = match light.kind {
            LightKind::Directional => placed.world.z_axis.truncate().normalize_or_zero() * REACH,
            _ => placed.world.w_axis.truncate(),
        };
        let within_reach = wanted / (wanted.abs().max_element() / REACH).max(1.0);
        set(&mut lights, count, within_reach, light.intensity * light.colour.max_element());
        count += 1;
        let is_plain = light.kind == LightKind::Point && light.colour == Vec3::ONE;
        if !is_plain || light.range.is_some() || within_reach != wanted {
            changed += 1;
        }
    }
    if count == 0 {
        set(&mut lights, 0, STAND_IN_LIGHT, 1.0);
    }
    let ambient = scene.materials.iter().map(|material| material.ambient.max_element());
    lights.ambient.set(level(ambient.fold(0.0, f32::max)).min(MOST_AMBIENT));
    let fate = "written as a white point light within 50 units of the origin";
    warnings.warn_of(WarningKind::Lighting, changed, "light", fate);
    let fate = "left out, since CAD-3D has only three";
    warnings.warn_of(WarningKind::Lighting, left_out, "light", fate);
    lights
}

fn level(share: f32) -> u16 {
    (share.clamp(0.0, 1.0) * f32::from(FULL)).round() as u16
}

fn set(lights: &mut Lights, n: usize, at: Vec3, brightness: f32) {
    lights.on[n].set(1);
    lights.brightness[n].set(level(brightness));
    let whole = from_scene(at).round().to_array().map(|part| (part as i16).into());
    [lights.x[n], lights.y[n], lights.z[n]] = whole;
}
