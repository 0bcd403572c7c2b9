//! The camera, lights, fog, background and default texture.

use super::{Export, texture};
use crate::Result;
use crate::formats::eb_model::assumptions::mirror;
use crate::formats::eb_model::layout::{
    Atmosphere, AtmosphereFlags, Light, LightFlags, TextureRole,
};
use crate::formats::eb_model::outline::lens;
use crate::formats::eb_model::to_scene::position_of;
use crate::formats::pov_text::PovText;

/// One object picked from a scene gets a camera and a light of its own.
pub(super) fn write(pov: &mut PovText, export: &mut Export<'_>, is_picked: bool) -> Result<()> {
    let (stage, frame) = (export.model.stage.as_ref(), export.frame);
    let whole = stage.filter(|_| !is_picked);
    let aimed = whole.and_then(|stage| Some((stage.camera(), stage.camera().pose()?.0)));
    let eye = aimed.map(|(camera, _)| frame.point(camera.position.get()));
    pov.gap();
    match aimed.zip(eye) {
        Some(((camera, pose), eye)) => pov.block("camera", |pov| {
            pov.comment(format_args!("lens of {}", lens(&camera)));
            let (target, sky) = (frame.point(camera.target.get()), mirror(pose.y_axis.truncate()));
            pov.view([eye, target, sky], 1.0, camera.focal_length());
        }),
        None => pov.framing_camera(frame.framing),
    }

    let lights = whole.into_iter().flat_map(|stage| &stage.lights);
    let lit: Vec<_> = lights.filter(|light| light.flags.get().contains(LightFlags::ON)).collect();
    lit.iter().for_each(|own| light(pov, export, own));
    if lit.is_empty() {
        pov.framing_light(frame.framing.bounds, eye);
    }

    if let Some(stage) = stage {
        atmosphere(pov, export, &stage.atmosphere);
        if stage.default_texture.finish.role.get().contains(TextureRole::DEFAULT) {
            pov.block("#default", |pov| texture::write(pov, export, &stage.default_texture));
        }
    }
    pov.check_finite()
}

fn light(pov: &mut PovText, export: &mut Export<'_>, light: &Light) {
    let [position, target] =
        [light.position, light.target].map(|p| export.frame.point(position_of(p)));
    pov.comment(format_args!("'{}'", light.name.text()));
    pov.block("light_source", |pov| {
        pov.item("% color rgb %", &[&position.to_array(), &light.rgb().to_array()]);
        if light.flags.get().contains(LightFlags::SPOT) {
            pov.line("spotlight");
            pov.vector("point_at", target);
            pov.number("radius", light.radius.get().into());
            pov.number("falloff", light.falloff.get().into());
            pov.number("tightness", light.tightness.get().into());
        }
        if light.linked_object > 0 {
            let object = light.linked_object;
            export.doubt(pov, format!("a light's link to object {object} has no known meaning"));
        }
    });
}

fn atmosphere(pov: &mut PovText, export: &mut Export<'_>, air: &Atmosphere) {
    if air.flags.get().contains(AtmosphereFlags::BACKGROUND) {
        let colour = texture::rgb(pov, export, air.background, air.background_predefined);
        pov.item("background { color rgb % }", &[&colour.to_array()]);
    }
    if air.flags.get().contains(AtmosphereFlags::FOG) {
        let colour = texture::rgb(pov, export, air.fog, air.fog_predefined);
        let distance = f32::from(air.fog_distance.get()) * export.frame.scale;
        pov.item("fog { color rgb % distance % }", &[&colour.to_array(), &[distance]]);
    }
}
