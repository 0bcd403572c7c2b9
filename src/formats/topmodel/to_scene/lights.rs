//! Lights, as nodes.

use glam::{Mat4, Vec3};

use super::palette::Palette;
use crate::Warnings;
use crate::formats::topmodel::assumptions::{NO_DROPOFF, from_guest, place_of, unpack_beam};
use crate::formats::topmodel::layout::{Aim, Flare, LightHead, PointKind};
use crate::formats::topmodel::view::{Element, View};
use crate::scene::{Content, Light, LightKind, Node, Scene, look_at};

pub(super) fn add(
    view: &View<'_>,
    scene: &mut Scene,
    palette: &mut Palette,
    warnings: &mut Warnings,
) {
    let mut flares = 0;
    for (_, element) in view.elements() {
        let (head, aim, settings) = match element {
            Element::PointLight(light) => (&light.head, None, &light.settings),
            Element::AimedLight(light) => (&light.head, Some(&light.aim), &light.settings),
            _ => continue,
        };
        let (control, colour) = (head.control.get(), settings.colour.get());
        let angle = unpack_beam(colour.beam_angle());
        let mut light = Light::new(match control.kind() {
            PointKind::BEAM => LightKind::Spot { inner: angle, outer: angle },
            PointKind::SUN => LightKind::Directional,
            _ => LightKind::Point,
        });
        light.colour = palette.light(colour.number());
        light.intensity = settings.intensity.get().max(0.0) as f32;
        let fades = settings.dropoff != NO_DROPOFF && light.kind != LightKind::Directional;
        light.range = Some(settings.dropoff.get() as f32).filter(|&range| fades && range > 0.0);
        let name = format!("Light {}", control.number());
        scene.add_node(Node::new(name, Content::Light(light)).at(placement(head, aim)));
        flares += usize::from(head.flare != Flare::NONE && head.flare.radius() != Some(0));
    }
    warnings.tally(flares, "light", "read without lens flare");
}

fn placement(head: &LightHead, aim: Option<&Aim>) -> Mat4 {
    let shift = Mat4::from_translation(place_of(&head.position));
    let Some(aim) = aim else { return shift };
    let (from, to) = (head.position.get(), aim.target.get());
    let direction = match from == to {
        true => head.direction.get(),
        false => [0, 1, 2].map(|axis| (to[axis] - from[axis]) as f32),
    };
    shift * look_at(Vec3::ZERO, from_guest(direction.into()))
}
