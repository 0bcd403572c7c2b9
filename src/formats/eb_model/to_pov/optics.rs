//! The camera, lights, fog, background and default texture.

use super::export::Export;
use super::texture;
use crate::formats::eb_model::Stage;
use crate::formats::eb_model::assumptions::mirror;
use crate::formats::eb_model::layout::{Atmosphere, AtmosphereFlags, Light, LightFlags};
use crate::formats::eb_model::outline::lens;
use crate::formats::pov_text::{Framing, PovText, Viewpoint};
use crate::scene::Vec3;
use crate::{Result, WarningKind};

pub(super) fn write(pov: &mut PovText, export: &mut Export<'_>, framing: Framing) -> Result<()> {
    let model = export.model;
    let (mut eye, mut is_lit) = (None, false);
    pov.gap();
    // One object picked from a scene gets a camera and a light of its own.
    if let (Some(stage), None) = (&model.stage, &export.options.object) {
        eye = camera(pov, export, stage);
        for own in &stage.lights {
            if own.flags.get().contains(LightFlags::ON) {
                light(pov, export, own);
                is_lit = true;
            }
        }
    }
    if eye.is_none() {
        pov.framing_camera(framing);
    }
    if !is_lit {
        pov.framing_light(framing.bounds, eye);
    }

    if let Some(stage) = &model.stage {
        atmosphere(pov, export, &stage.atmosphere);
    }
    if let Some(default) = model.default_texture() {
        pov.block("#default", |pov| texture::write(pov, export, default));
    }
    pov.check_finite()
}

/// Writes the camera and returns where it stands, unless it looks in no direction.
fn camera(pov: &mut PovText, export: &Export<'_>, stage: &Stage) -> Option<Vec3> {
    let camera = stage.camera();
    let (pose, _) = camera.pose()?;
    let eye = export.resizing.point(camera.position.get());
    let target = export.resizing.point(camera.target.get());
    let sky = mirror(pose.y_axis.truncate());
    pov.block("camera", |pov| {
        pov.comment(format_args!("lens of {}", lens(&camera)));
        pov.view(Viewpoint { eye, target, sky }, 1.0, camera.focal_length());
    });
    Some(eye)
}

fn light(pov: &mut PovText, export: &mut Export<'_>, light: &Light) {
    let position = export.resizing.point(light.position.get());
    pov.name(&light.name.text());
    pov.block("light_source", |pov| {
        pov.item("% color rgb %", &[&position.to_array(), &light.rgb().to_array()]);
        if light.flags.get().contains(LightFlags::SPOT) {
            pov.line("spotlight");
            pov.vector("point_at", export.resizing.point(light.target.get()));
            pov.number("radius", light.radius.get().into());
            pov.number("falloff", light.falloff.get().into());
            pov.number("tightness", light.tightness.get().into());
        }
        if light.linked_object > 0 {
            let object = light.linked_object;
            let remark = format!("a light's link to object {object} has no known meaning");
            export.remark(pov, WarningKind::Lighting, &remark);
        }
    });
}

fn atmosphere(pov: &mut PovText, export: &mut Export<'_>, air: &Atmosphere) {
    if air.flags.get().contains(AtmosphereFlags::BACKGROUND) {
        let colour = texture::rgb(pov, export, air.background, air.background_predefined);
        pov.item("background { color rgb % }", &[&colour.to_array()]);
    }
    if air.flags.get().contains(AtmosphereFlags::FOG) && air.fog_distance > 0 {
        let colour = texture::rgb(pov, export, air.fog, air.fog_predefined);
        let distance = f32::from(air.fog_distance.get()) * export.resizing.scale;
        pov.item("fog { color rgb % distance % }", &[&colour.to_array(), &[distance]]);
    }
}
