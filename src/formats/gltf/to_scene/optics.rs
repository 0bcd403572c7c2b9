//! Lights, cameras, the background and fog.

use gltf::json;
use gltf::json::extensions::scene::khr_lights_punctual as punctual;

use crate::formats::gltf::extras::{self, CameraExtras, SceneExtras};
use crate::formats::gltf::file::{File, each, valid};
use crate::scene::{Camera, Fog, Light, LightKind, Scene, colour};
use crate::{Error, Result, WarningKind, Warnings};

/// An intensity above this is taken to be in candela or lux, not a share of full light.
const BRIGHTEST_SHARE: f32 = 10.0;

pub(super) fn lights(file: &File<'_>, warnings: &mut Warnings) -> Result<Vec<Light>> {
    let extension = file.root.extensions.as_ref().and_then(|e| e.khr_lights_punctual.as_ref());
    let sources = extension.map_or(&[][..], |extension| &extension.lights);
    let mut lights = each("extensions.KHR_lights_punctual.lights", sources, light)?;
    let mut brightest = 0.0_f32;
    for light in &lights {
        brightest = brightest.max(light.intensity);
    }
    if brightest > BRIGHTEST_SHARE {
        for light in &mut lights {
            light.intensity /= brightest;
        }
        let how = format_args!("scaled so that the brightest, of {brightest}, is a full light");
        warnings.warn_of(WarningKind::Lighting, lights.len(), "light", how);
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
    let colour = colour::to_display(source.color.into());
    Ok(Light { kind, colour, intensity: source.intensity, range })
}

pub(super) fn camera(source: &json::Camera) -> Result<Camera> {
    let mut camera = match (&source.perspective, &source.orthographic) {
        (Some(lens), _) => Camera {
            aspect: lens.aspect_ratio,
            near: Some(lens.znear),
            far: lens.zfar,
            ..Camera::new(lens.yfov)
        },
        (None, Some(window)) => Camera {
            aspect: Some((window.xmag / window.ymag).abs()),
            orthographic_height: Some(2.0 * window.ymag.abs()),
            near: Some(window.znear),
            far: Some(window.zfar),
            // For the formats that have only perspective.
            ..Camera::new(std::f32::consts::FRAC_PI_4)
        },
        (None, None) => return Err(Error::invalid("expected \"perspective\" or \"orthographic\"")),
    };
    camera.aspect = camera.aspect.filter(|aspect| aspect.is_normal() && *aspect > 0.0);
    let notes: CameraExtras = extras::read(&source.extras);
    camera.focus = notes.focus;
    camera.active = notes.active;
    if notes.automatic_near {
        camera.near = None;
    }
    if notes.automatic_far {
        camera.far = None;
    }
    Ok(camera)
}

/// The background and the fog, which only files that we wrote have.
pub(super) fn add_surroundings(root: &json::Root, scene: &mut Scene) {
    let Some(shown) = root.get(root.scene.unwrap_or(json::Index::new(0))) else { return };
    let SceneExtras { background, fog } = extras::read(&shown.extras);
    scene.background = background.map(Into::into);
    scene.fog = fog.map(|fog| Fog {
        start: fog.start,
        strength: fog.strength,
        ..Fog::new(fog.colour.into(), fog.distance)
    });
}
