//! Lights, cameras, the background and fog.

use std::f32::consts::{FRAC_PI_2, PI};

use gltf::json::camera::{self, Orthographic, Perspective};
use gltf::json::extensions::root::KhrLightsPunctual;
use gltf::json::extensions::scene::khr_lights_punctual as punctual;
use gltf::json::validation::Checked::Valid;
use gltf::json::{self, Extras, Index};

use super::document::{Document, name};
use super::tree::Tree;
use crate::formats::gltf::extras::{self, CameraExtras, FogExtras, LIGHTS, SceneExtras};
use crate::scene::{Bounds, Camera, Content, Light, LightKind, Scene, Vec3, colour};
use crate::{WarningKind, Warnings};

/// glTF's angles must lie strictly within their ranges, by at least this many radians here.
const MARGIN: f32 = 1e-4;

impl Document {
    pub(super) fn add_lights(&mut self, scene: &Scene, tree: &mut Tree) {
        let mut lights = Vec::new();
        for (node, written) in scene.nodes.iter().zip(&mut tree.nodes) {
            if let Content::Light(source) = &node.content {
                let light = Index::push(&mut lights, light(source, &node.name));
                written.extensions.get_or_insert_default().khr_lights_punctual =
                    Some(punctual::KhrLightsPunctual { light });
            }
        }
        if !lights.is_empty() {
            self.use_extension(LIGHTS);
            let extensions = self.root.extensions.get_or_insert_default();
            extensions.khr_lights_punctual = Some(KhrLightsPunctual { lights });
        }
    }

    /// The active camera comes first, since viewers start with that one.
    pub(super) fn add_cameras(&mut self, scene: &Scene, tree: &mut Tree) {
        let mut cameras = Vec::new();
        for (number, node) in scene.nodes.iter().enumerate() {
            if let Content::Camera(camera) = &node.content {
                cameras.push((number, camera));
            }
        }
        if cameras.is_empty() {
            return;
        }
        let (placed, bounds) = (scene.placed(), scene.bounds());
        cameras.sort_by_key(|&(number, camera)| (placed[number].hidden, !camera.active));
        for (number, source) in cameras {
            let depth = depth_from(placed[number].world.w_axis.truncate(), bounds);
            let written = camera(source, &scene.nodes[number].name, depth);
            tree.nodes[number].camera = Some(self.root.push(written));
        }
    }
}

/// The default scene's `extras`: glTF itself has no place for a background or fog.
pub(super) fn surroundings(scene: &Scene, warnings: &mut Warnings) -> Extras {
    let what = match (scene.background, scene.fog) {
        (None, None) => return None,
        (Some(_), None) => "the background colour is",
        (None, Some(_)) => "the fog is",
        (Some(_), Some(_)) => "the background colour and the fog are",
    };
    let problem = format!("{what} kept only in glTF's extras, which other programs ignore");
    warnings.warn(WarningKind::Lighting, problem);
    extras::write(&SceneExtras {
        background: scene.background.map(Into::into),
        fog: scene.fog.map(|fog| FogExtras {
            colour: fog.colour.into(),
            distance: fog.distance,
            start: fog.start,
            strength: fog.strength,
        }),
    })
}

fn light(light: &Light, called: &str) -> punctual::Light {
    let (kind, spot) = match light.kind {
        LightKind::Point => (punctual::Type::Point, None),
        LightKind::Directional => (punctual::Type::Directional, None),
        LightKind::Spot { inner, outer } => {
            let outer_cone_angle = outer.clamp(2.0 * MARGIN, FRAC_PI_2 - MARGIN);
            let inner_cone_angle = inner.clamp(0.0, outer_cone_angle - MARGIN);
            (punctual::Type::Spot, Some(punctual::Spot { inner_cone_angle, outer_cone_angle }))
        }
    };
    let range = match light.kind {
        LightKind::Directional => None,
        _ => light.range.filter(|&range| range > 0.0),
    };
    punctual::Light {
        color: colour::to_factor(light.colour).into(),
        extensions: None,
        extras: None,
        intensity: light.intensity.max(0.0),
        name: name(called),
        range,
        spot,
        type_: Valid(kind),
    }
}

/// A distance from `eye` that nothing in the scene lies beyond.
fn depth_from(eye: Vec3, bounds: Option<Bounds>) -> f32 {
    const WITHOUT_GEOMETRY: f32 = 100.0;
    let Some(bounds) = bounds else { return WITHOUT_GEOMETRY };
    let depth = (bounds.min - eye).abs().max((bounds.max - eye).abs()).element_sum();
    if depth > 1e-20 { depth } else { WITHOUT_GEOMETRY }
}

/// `depth` sets the clipping planes that glTF demands and the camera lacks.
fn camera(camera: &Camera, called: &str, depth: f32) -> json::Camera {
    let aspect_ratio = camera.aspect.filter(|&aspect| aspect > 0.0);
    let is_orthographic = camera.orthographic_height.is_some();
    let near = camera.near.filter(|&near| near > 0.0 || near == 0.0 && is_orthographic);
    let far = camera.far.filter(|&far| far > near.unwrap_or(1e-20));
    let notes = CameraExtras {
        focus: camera.focus,
        active: camera.active,
        automatic_near: near.is_none(),
        automatic_far: far.is_none() && is_orthographic,
    };
    let mut written = json::Camera {
        name: name(called),
        orthographic: None,
        perspective: None,
        type_: Valid(camera::Type::Perspective),
        extensions: None,
        extras: if notes == CameraExtras::default() { None } else { extras::write(&notes) },
    };
    if let Some(height) = camera.orthographic_height {
        let size = |size: f32| size.clamp(f32::MIN_POSITIVE, f32::MAX);
        let znear = near.unwrap_or(0.0);
        written.type_ = Valid(camera::Type::Orthographic);
        written.orthographic = Some(Orthographic {
            xmag: size(height.abs() / 2.0 * aspect_ratio.unwrap_or(1.0)),
            ymag: size(height.abs() / 2.0),
            zfar: far.unwrap_or(size(depth.max(znear) * 2.0)),
            znear,
            extensions: None,
            extras: None,
        });
    } else {
        written.perspective = Some(Perspective {
            aspect_ratio,
            yfov: camera.field_of_view.clamp(MARGIN, PI - MARGIN),
            zfar: far,
            znear: near.unwrap_or(far.unwrap_or(depth).min(depth) / 10_000.0),
            extensions: None,
            extras: None,
        });
    }
    written
}
