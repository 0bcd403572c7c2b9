//! Lights and cameras.

use std::cell::LazyCell;
use std::f32::consts::{FRAC_PI_2, PI};

use glam::Vec3;
use gltf::json::camera::{self, Orthographic, Perspective};
use gltf::json::extensions::root::KhrLightsPunctual;
use gltf::json::extensions::scene::khr_lights_punctual as punctual;
use gltf::json::validation::Checked::Valid;
use gltf::json::{self, Index};

use super::tree::Tree;
use super::{Document, name};
use crate::formats::gltf::extras::{self, CameraExtras, LIGHTS};
use crate::scene::{Camera, Content, Light, LightKind, Scene};

/// glTF's angles must lie strictly within their ranges, by at least this many radians here.
const MARGIN: f32 = 1e-4;

impl Document {
    pub(super) fn add_optics(&mut self, scene: &Scene, tree: &mut Tree) {
        let bounds = LazyCell::new(|| scene.bounds());
        let mut lights = Vec::new();
        for (placed, written) in scene.placed().iter().zip(&mut tree.nodes) {
            match &placed.node.content {
                Content::Light(source) => {
                    let light = Index::push(&mut lights, light(source, &placed.node.name));
                    written.extensions.get_or_insert_default().khr_lights_punctual =
                        Some(punctual::KhrLightsPunctual { light });
                }
                Content::Camera(source) => {
                    let eye = placed.world.w_axis.truncate();
                    let reach = bounds.map(|b| (b.min - eye).abs().max((b.max - eye).abs()));
                    let depth = reach.map(|reach| reach.element_sum()).filter(|&d| d > 1e-20);
                    let camera = camera(source, &placed.node.name, depth.unwrap_or(100.0));
                    written.camera = Some(self.root.push(camera));
                }
                _ => {}
            }
        }
        if !lights.is_empty() {
            self.use_extension(LIGHTS);
            let extensions = self.root.extensions.get_or_insert_default();
            extensions.khr_lights_punctual = Some(KhrLightsPunctual { lights });
        }
    }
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
    punctual::Light {
        color: light.colour.clamp(Vec3::ZERO, Vec3::ONE).into(),
        extensions: None,
        extras: None,
        intensity: light.intensity.max(0.0),
        name: name(called),
        range: light.range.filter(|&range| range > 0.0 && light.kind != LightKind::Directional),
        spot,
        type_: Valid(kind),
    }
}

/// Nothing in the scene is farther from the camera than `depth`, which sets its clipping planes.
fn camera(camera: &Camera, called: &str, depth: f32) -> json::Camera {
    let aspect_ratio = camera.aspect.filter(|&aspect| aspect > 0.0);
    let size = |size: f32| size.clamp(f32::MIN_POSITIVE, f32::MAX);
    let orthographic = camera.orthographic_height.map(|height| Orthographic {
        xmag: size(height.abs() / 2.0 * aspect_ratio.unwrap_or(1.0)),
        ymag: size(height.abs() / 2.0),
        zfar: depth * 2.0,
        znear: 0.0,
        extensions: None,
        extras: None,
    });
    let perspective = orthographic.is_none().then(|| Perspective {
        aspect_ratio,
        yfov: camera.field_of_view.clamp(MARGIN, PI - MARGIN),
        zfar: None,
        znear: depth / 10_000.0,
        extensions: None,
        extras: None,
    });
    let kind =
        if perspective.is_some() { camera::Type::Perspective } else { camera::Type::Orthographic };
    json::Camera {
        name: name(called),
        orthographic,
        perspective,
        type_: Valid(kind),
        extensions: None,
        extras: camera.focus.and_then(|_| extras::write(&CameraExtras { focus: camera.focus })),
    }
}
