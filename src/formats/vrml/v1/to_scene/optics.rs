//! Lights and cameras, in the space where they stand.

use std::f32::consts::FRAC_PI_4;

use glam::{Mat4, Vec3};

use crate::formats::vrml::assumptions::inner_angle;
use crate::formats::vrml::fields::Fields;
use crate::formats::vrml::placement::rotation;
use crate::formats::vrml::v1::schema::Kind;
use crate::formats::vrml::v1::tree::Node;
use crate::scene::{self, Camera, Content, Light, LightKind, look_at};

pub(super) fn light(node: &Node<'_>) -> scene::Node {
    let kind = match node.kind {
        Kind::DirectionalLight => LightKind::Directional,
        Kind::SpotLight => {
            let outer = node.number("cutOffAngle").unwrap_or(FRAC_PI_4);
            let rate = node.number("dropOffRate").unwrap_or_default();
            LightKind::Spot { inner: inner_angle(rate, outer), outer }
        }
        _ => LightKind::Point,
    };
    let mut light = Light::new(kind);
    light.colour = node.vector("color").unwrap_or(Vec3::ONE);
    light.intensity = node.number("intensity").unwrap_or(1.0);
    let usual_place = if kind == LightKind::Directional { Vec3::ZERO } else { Vec3::Z };
    let place = Mat4::from_translation(node.vector("location").unwrap_or(usual_place))
        * look_at(Vec3::ZERO, node.vector("direction").unwrap_or(Vec3::NEG_Z));
    let mut made = scene::Node::new(node.name, Content::Light(light)).at(place);
    made.hidden = matches!(node.word("on"), "FALSE" | "0");
    made
}

pub(super) fn camera(node: &Node<'_>, is_active: bool) -> scene::Node {
    let mut camera = Camera::new(node.number("heightAngle").unwrap_or(FRAC_PI_4));
    camera.active = is_active;
    camera.focus = node.number("focalDistance");
    camera.near = node.number("nearDistance").filter(|&near| near > 0.0);
    camera.far = node.number("farDistance").filter(|&far| far > camera.near.unwrap_or(0.0));
    if node.kind == Kind::OrthographicCamera {
        camera.orthographic_height = Some(node.number("height").unwrap_or(2.0));
    }
    let place = Mat4::from_translation(node.vector("position").unwrap_or(Vec3::Z));
    scene::Node::new(node.name, Content::Camera(camera))
        .at(place * rotation(node.array("orientation")))
}
