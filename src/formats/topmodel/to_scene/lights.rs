//! Lights, as nodes.

use glam::{Mat4, Vec3};

use super::groups::Groups;
use super::palette::Palette;
use crate::formats::topmodel::assumptions::{NO_DROPOFF, from_guest, place_of, unpack_beam};
use crate::formats::topmodel::layout::{Aim, Flare, LightHead, PointKind};
use crate::formats::topmodel::view::{Element, View};
use crate::scene::{Content, Light, LightKind, Node, Scene, look_at};
use crate::{WarningKind, Warnings};

pub(super) fn add(
    view: &View<'_>,
    scene: &mut Scene,
    groups: &mut Groups,
    palette: &mut Palette,
    warnings: &mut Warnings,
) {
    let (mut flares, mut negative) = (0, 0);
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
        if fades && settings.dropoff.get() > 0.0 {
            light.range = Some(settings.dropoff.get() as f32);
        }
        let name = format!("Light {}", control.number());
        let mut node = Node::new(name, Content::Light(light)).at(placement(head, aim));
        if control.group() != 0 {
            node.parent = Some(groups.node(control.group(), scene));
            node.transform.w_axis -= groups.centre(control.group()).extend(0.0);
        }
        scene.add_node(node);
        negative += usize::from(settings.intensity.get() < 0.0);
        flares += usize::from(head.flare != Flare::NONE && head.flare.radius() != Some(0));
    }
    warnings.warn_of(WarningKind::Lighting, flares, "light", "read without lens flare");
    let fate = "read as dark, since the intensity is below zero";
    warnings.warn_of(WarningKind::Lighting, negative, "light", fate);
}

fn placement(head: &LightHead, aim: Option<&Aim>) -> Mat4 {
    let shift = Mat4::from_translation(place_of(&head.position));
    let Some(aim) = aim else { return shift };
    let (from, to) = (head.position.get(), aim.target.get());
    let direction = if from == to {
        head.direction.get()
    } else {
        [0, 1, 2].map(|axis| (to[axis] - from[axis]) as f32)
    };
    shift * look_at(Vec3::ZERO, from_guest(direction.into()))
}
