//! The camera, lights, fog and background, into the scene.

use zerocopy::big_endian::I16;

use crate::formats::eb_model::Stage;
use crate::formats::eb_model::assumptions::{UNKNOWN_COLOUR, mirror};
use crate::formats::eb_model::layout::{self, Atmosphere, AtmosphereFlags, Hls, LightFlags};
use crate::scene::{Camera, Content, Fog, Light, LightKind, Mat4, Node, Scene, look_at};
use crate::{WarningKind, Warnings};

pub(super) fn add_camera_and_lights(stage: &Stage, scene: &mut Scene, warnings: &mut Warnings) {
    let stored = stage.camera();
    match stored.pose() {
        Some((pose, distance)) => {
            let mut camera = Camera::new(stored.field_of_view());
            camera.focus = Some(distance);
            scene.add_node(Node::new("Camera", Content::Camera(camera)).at(pose));
        }
        None => warnings
            .warn(WarningKind::Camera, "the camera is left out, since it looks in no direction"),
    }

    let (mut tight, mut linked) = (0, 0);
    for light in &stage.lights {
        let flags = light.flags.get();
        if !flags.contains(LightFlags::ON) {
            continue;
        }
        scene.add_node(light_node(light));
        if flags.contains(LightFlags::SPOT) && light.tightness > 0 {
            tight += 1;
        }
        if light.linked_object > 0 {
            linked += 1;
        }
    }
    let fate = "read without the tightness; conversion to POV-Ray keeps that";
    warnings.warn_of(WarningKind::Lighting, tight, "spotlight", fate);
    let fate = "read without the link to an object, whose meaning is not published";
    warnings.warn_of(WarningKind::Lighting, linked, "light", fate);
}

pub(super) fn add_atmosphere(air: &Atmosphere, scene: &mut Scene, warnings: &mut Warnings) {
    let mut colour = |hls: Hls, number| {
        hls.rgb_beside(number).unwrap_or_else(|| {
            let problem = format!("predefined colour {number} is unknown, and is read as grey");
            warnings.warn(WarningKind::Guess, problem);
            UNKNOWN_COLOUR
        })
    };
    if air.flags.get().contains(AtmosphereFlags::BACKGROUND) {
        scene.background = Some(colour(air.background, air.background_predefined));
    }
    if air.flags.get().contains(AtmosphereFlags::FOG) && air.fog_distance > 0 {
        let distance = air.fog_distance.get().into();
        scene.fog = Some(Fog::new(colour(air.fog, air.fog_predefined), distance));
    }
}

fn light_node(stored: &layout::Light) -> Node {
    let (position, target) = (mirror(stored.position.get()), mirror(stored.target.get()));
    let angle = |degrees: I16| f32::from(degrees.get().clamp(0, 90)).to_radians();
    let (kind, pose) = if stored.flags.get().contains(LightFlags::SPOT) {
        let (inner, outer) = (angle(stored.radius), angle(stored.falloff.max(stored.radius)));
        (LightKind::Spot { inner, outer }, look_at(position, target))
    } else {
        (LightKind::Point, Mat4::from_translation(position))
    };
    let mut light = Light::new(kind);
    light.colour = stored.rgb();
    Node::new(stored.name.text(), Content::Light(light)).at(pose)
}
