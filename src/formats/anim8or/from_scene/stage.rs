//! Writing the scene that shows the objects, with the cameras and the lights.

use glam::{Mat3, Mat4, Quat, Vec2, Vec3};

use super::materials::levels;
use super::objects::Written;
use super::printer::Printer;
use crate::Warnings;
use crate::formats::anim8or::assumptions;
use crate::scene::{Camera, Content, Light, LightKind, Placed, Scene};
use crate::text::UniqueNames;

/// The height of the film, in pixels.
const FILM_HEIGHT: u32 = 720;

fn cameras(scene: &Scene) -> impl Iterator<Item = &Camera> {
    scene.nodes.iter().filter_map(|node| match &node.content {
        Content::Camera(camera) => Some(camera),
        _ => None,
    })
}

/// Gives the film the proportions of the first camera that has any, and returns them.
pub(super) fn write_environment(scene: &Scene, out: &mut Printer) -> f32 {
    let Some(aspect) = cameras(scene).find_map(|camera| camera.aspect) else {
        return assumptions::ASPECT;
    };
    let width = (aspect.clamp(0.1, 10.0) * FILM_HEIGHT as f32).round() as u32;
    out.chunk("environment", |out| out.chunk("film", |out| out.leaf("size", [width, FILM_HEIGHT])));
    width as f32 / FILM_HEIGHT as f32
}

pub(super) fn write(
    scene: &Scene,
    objects: &[Written],
    aspect: f32,
    out: &mut Printer,
    warnings: &mut Warnings,
) {
    let mut optics = scene.placed();
    optics.retain(|placed| matches!(placed.node.content, Content::Light(_) | Content::Camera(_)));
    let is_plain = optics.is_empty() && scene.background.is_none() && scene.fog.is_none();
    if is_plain && matches!(objects, [] | [Written { hidden: false, .. }]) {
        return;
    }
    let mut names = UniqueNames::default();
    out.chunk("scene", |out| {
        out.put("scene01");
        out.leaf("frames", 1_u32);
        out.leaf("groundgrid", 0_u32);
        write_surroundings(scene, out);
        for object in objects {
            out.chunk("objectelement", |out| {
                out.put([&*names.claim(&object.name), &object.name]);
                out.leaf("loc", Vec3::ZERO);
                write_visibility(object.hidden, out);
            });
        }
        for placed in &optics {
            match &placed.node.content {
                Content::Camera(camera) => out.chunk("camera", |out| {
                    write_optic(placed, "camera", &mut names, out);
                    let top = Vec2::from_angle(camera.field_of_view / 2.0);
                    out.leaf("fov", 2.0 * Vec2::new(top.x, top.y * aspect).to_angle().to_degrees());
                }),
                Content::Light(light) => out.chunk("light", |out| {
                    write_optic(placed, "light", &mut names, out);
                    write_light(light, out);
                }),
                _ => {}
            }
        }
    });
    let parallel = cameras(scene).filter(|camera| camera.orthographic_height.is_some());
    warnings.tally(parallel.count(), "orthographic camera", "written with perspective");
}

fn write_surroundings(scene: &Scene, out: &mut Printer) {
    if let Some(background) = scene.background {
        out.leaf("background", levels(background));
    }
    if let Some(fog) = scene.fog {
        out.chunk("fog", |out| {
            out.leaf("color", levels(fog.colour));
            out.leaf("fogstart", 0_u32);
            out.leaf("fogend", fog.distance * 1.5);
        });
    }
}

fn write_visibility(hidden: bool, out: &mut Printer) {
    if hidden {
        out.leaf("visibility", 0_u32);
    }
}

fn write_optic(placed: &Placed<'_>, kind: &str, names: &mut UniqueNames, out: &mut Printer) {
    out.put(&*names.claim(if placed.node.name.is_empty() { kind } else { &placed.node.name }));
    out.leaf("loc", placed.world.w_axis.truncate());
    out.leaf("orientation", orientation(placed.world) * assumptions::ABOUT_FACE);
    out.leaf("roll", 1_u32);
    write_visibility(placed.hidden, out);
}

/// The turn that has the same Z axis, and as nearly as it can the same Y.
fn orientation(world: Mat4) -> Quat {
    let z = world.z_axis.truncate().normalize_or(Vec3::Z);
    let x = world.y_axis.truncate().cross(z).try_normalize().unwrap_or(z.any_orthonormal_vector());
    Quat::from_mat3(&Mat3::from_cols(x, z.cross(x), z)).normalize()
}

fn write_light(light: &Light, out: &mut Printer) {
    out.leaf("color", light.colour * light.intensity);
    match light.kind {
        LightKind::Directional => out.flag("infinite"),
        LightKind::Point => out.flag("local"),
        LightKind::Spot { inner, outer } => {
            out.flag("spotlight");
            out.leaf("inangle", inner.to_degrees());
            out.leaf("outangle", outer.to_degrees());
        }
    }
    if let Some(range) = light.range {
        out.leaf("inradius", 0_u32);
        out.leaf("outradius", range);
    }
}
