//! Lights and cameras.

use gltf::json;
use gltf::json::extensions::scene::khr_lights_punctual as punctual;

use crate::formats::gltf::extras::{self, CameraExtras};
use crate::formats::gltf::file::{File, each, valid};
use crate::scene::{Camera, Light, LightKind};
use crate::{Error, Result, Warnings};

/// An intensity above this is taken to be in candela or lux, not a share of full light.
const BRIGHTEST_SHARE: f32 = 10.0;

pub(super) fn lights(file: &File<'_>, warnings: &mut Warnings) -> Result<Vec<Light>> {
    let extension = file.root.extensions.as_ref().and_then(|e| e.khr_lights_punctual.as_ref());
    let sources = extension.map_or(&[][..], |extension| &extension.lights);
    let mut lights = each("extensions.KHR_lights_punctual.lights", sources, light)?;
    let brightest = lights.iter().map(|light| light.intensity).fold(0.0, f32::max);
    if brightest > BRIGHTEST_SHARE {
        lights.iter_mut().for_each(|light| light.intensity /= brightest);
        let how = format_args!("scaled so that the brightest, of {brightest}, is a full light");
        warnings.tally(lights.len(), "light", how);
    }
    Ok(lights)
}

fn light(source: &punctual::Light) -> Result<Light> {
    let kind = match (valid(&source.type_, "type")?, &source.spot) {
        (punctual::Type::Directional, _) => LightKind::Directional,
        (punctual::Type::Point, _) => LightKind::Point,
        (punctual::Type::Spot, Some(spot)) => {
            LightKind::Spot { inner: spot.inner_cone_angle, outer: spot.outer_cone_angle }
        }
        (punctual::Type::Spot, None) => {
            LightKind::Spot { inner: 0.0, outer: std::f32::consts::FRAC_PI_4 }
        }
    };
    let range = source.range.filter(|&range| range > 0.0);
    Ok(Light { kind, colour: source.color.into(), intensity: source.intensity, range })
}

pub(super) fn camera(source: &json::Camera) -> Result<Camera> {
    let mut camera = match (&source.perspective, &source.orthographic) {
        (Some(lens), _) => Camera { aspect: lens.aspect_ratio, ..Camera::new(lens.yfov) },
        (None, Some(window)) => Camera {
            aspect: Some((window.xmag / window.ymag).abs()),
            orthographic_height: Some(2.0 * window.ymag.abs()),
            // For the formats that have only perspective.
            ..Camera::new(std::f32::consts::FRAC_PI_4)
        },
        (None, None) => return Err(Error::invalid("expected \"perspective\" or \"orthographic\"")),
    };
    camera.aspect = camera.aspect.filter(|aspect| aspect.is_normal() && *aspect > 0.0);
    camera.focus = extras::read::<CameraExtras>(&source.extras).focus;
    Ok(camera)
}
