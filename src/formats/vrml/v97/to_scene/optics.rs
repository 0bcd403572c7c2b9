//! Lights, viewpoints, the background and fog.

use std::f32::consts::{FRAC_PI_2, FRAC_PI_4, PI};

use glam::{Mat4, Vec3};

use crate::WarningKind;
use crate::formats::vrml::fields::{Fields, rotation};
use crate::formats::vrml::lexer::shortened;
use crate::formats::vrml::v97::node::{Node, Notes};
use crate::formats::vrml::v97::schema::Kind;
use crate::scene::{self, Camera, Content, Fog, Light, LightKind, look_at};

pub(super) fn light(node: &Node) -> scene::Node {
    let kind = match node.kind {
        Kind::DirectionalLight => LightKind::Directional,
        Kind::SpotLight => {
            let outer = node.number("cutOffAngle").unwrap_or(FRAC_PI_4).clamp(0.0, FRAC_PI_2);
            let inner = node.number("beamWidth").unwrap_or(FRAC_PI_2).clamp(0.0, outer);
            LightKind::Spot { inner, outer }
        }
        _ => LightKind::Point,
    };
    let mut light = Light::new(kind);
    light.colour = node.vector("color").unwrap_or(Vec3::ONE).clamp(Vec3::ZERO, Vec3::ONE);
    light.intensity = node.number("intensity").unwrap_or(1.0).max(0.0);
    // Every light has a radius, but it fades towards it only if it is attenuated with distance.
    if let Some([_constant, linear, square]) = node.array("attenuation")
        && (linear > 0.0 || square > 0.0)
    {
        let radius = node.number("radius").unwrap_or(100.0);
        if radius > 0.0 {
            light.range = Some(radius);
        }
    }
    let place = Mat4::from_translation(node.vector("location").unwrap_or_default())
        * look_at(Vec3::ZERO, node.vector("direction").unwrap_or(Vec3::NEG_Z));
    let mut made = scene::Node::new(node.name(), Content::Light(light)).at(place);
    made.hidden = !node.is_on("on");
    made
}

pub(super) fn camera(node: &Node, is_active: bool) -> scene::Node {
    // The angle is that of the window's shorter side, which is taken to be its height.
    let angle = node.number("fieldOfView").filter(|&angle| angle > 0.0 && angle < PI);
    let mut camera = Camera::new(angle.unwrap_or(FRAC_PI_4));
    camera.active = is_active;
    let position = node.vector("position").unwrap_or(Vec3::Z * 10.0);
    let place = Mat4::from_translation(position) * rotation(node.array("orientation"));
    let name = if node.name().is_empty() { node.text("description") } else { node.name() };
    scene::Node::new(shortened(name), Content::Camera(camera)).at(place)
}

pub(super) fn background(node: &Node, notes: &mut Notes) -> Vec3 {
    let sky = node.list::<3>("skyColor");
    let first = sky.first().copied().unwrap_or_default();
    let is_one_colour = sky.iter().chain(node.list("groundColor")).all(|&colour| colour == first);
    let sides = ["backUrl", "bottomUrl", "frontUrl", "leftUrl", "rightUrl", "topUrl"];
    if !is_one_colour || sides.iter().any(|side| !node.text(side).is_empty()) {
        let problem = "the background is read as its first sky colour alone";
        notes.warnings.warn(WarningKind::Lighting, problem);
    }
    Vec3::from(first).clamp(Vec3::ZERO, Vec3::ONE)
}

pub(super) fn fog(node: &Node) -> Option<Fog> {
    let range = node.number("visibilityRange").filter(|&range| range > 0.0)?;
    // Each formula hides two thirds of a surface at about this share of the range.
    let share = if node.text("fogType") == "EXPONENTIAL" { 0.5 } else { 2.0 / 3.0 };
    let colour = node.vector("color").unwrap_or(Vec3::ONE).clamp(Vec3::ZERO, Vec3::ONE);
    Some(Fog::new(colour, range * share))
}
