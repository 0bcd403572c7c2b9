//! The scene's camera, lights, fog and background, or ones that show the model.

use zerocopy::big_endian::I16;

use super::camera::{self, aim};
use crate::formats::Options;
use crate::formats::eb_model::Stage;
use crate::formats::eb_model::assumptions::{NO_LINK, OWN_LIGHT_COLOUR, mirror};
use crate::formats::eb_model::layout::{
    self, AtmosphereFlags, Hls, LIGHT_COLOUR, LIGHTS, LightFlags, Vector,
};
use crate::formats::eb_model::resize::{REACH, check_reach};
use crate::record::{Bits, FixedText};
use crate::scene::{Bounds, Content, Light, LightKind, Placed, Scene, Vec3};
use crate::{Error, Remedy, Result, Warning, WarningKind, Warnings};

/// A scene without a light is lit from above, in front and a little to the right.
const LIGHT_SIDE: Vec3 = Vec3::new(0.3, 1.0, 0.8);

/// What the trailer holds before it is filled.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Start {
    Blank,
    /// Its camera and lights stay where the scene has none.
    Template,
}

pub(super) fn fill(
    stage: &mut Stage,
    scene: &Scene,
    start: Start,
    options: &Options,
    warnings: &mut Warnings,
) -> Result<()> {
    let bounds = camera::bounds_of(scene);
    let has_camera = scene.main_camera().is_some();
    if has_camera || start == Start::Blank || options.view.is_some() {
        stage.set_camera(camera::choose(scene, bounds, options, warnings));
    } else if !camera::sees(&stage.camera(), bounds) {
        let problem = "the template's camera is kept, but does not point at the model";
        let warning = Warning::new(WarningKind::Camera, problem);
        warnings.add(warning.hint("aim it in EB_MODEL").hint(Remedy::LeaveOutTemplate));
    }
    let cameras = scene.nodes.iter().filter(|n| matches!(n.content, Content::Camera(_))).count();
    let fate = "left out, since EB_MODEL has one";
    warnings.warn_of(
        WarningKind::Camera,
        cameras - usize::from(has_camera),
        "further camera",
        fate,
    );

    let mut lights = Vec::new();
    for placed in scene.placed() {
        if let Content::Light(light) = placed.node.content {
            lights.push((light, placed));
        }
    }
    if !lights.is_empty() {
        replace_lights(stage, lights, bounds, options, warnings)?;
    } else if start == Start::Blank {
        if bounds.min.abs().max(bounds.max.abs()).max_element() > REACH {
            let problem = "the model reaches past 32767, where no light can stand";
            warnings.add(Warning::new(WarningKind::Lighting, problem).hint(Remedy::Fit(400)));
        }
        stage.lights[0].position = whole(far_from(bounds, LIGHT_SIDE));
        stage.lights[0].flags.set(LightFlags::ON);
    }
    atmosphere(&mut stage.atmosphere, scene, options, warnings)
}

fn replace_lights(
    stage: &mut Stage,
    mut lights: Vec<(Light, Placed<'_>)>,
    bounds: Bounds,
    options: &Options,
    warnings: &mut Warnings,
) -> Result<()> {
    // Those that shine get the ten slots first.
    lights.sort_by_key(|(_, placed)| placed.hidden);
    let beyond = lights.len().saturating_sub(LIGHTS);
    warnings.warn_of(WarningKind::Lighting, beyond, "light", "left out, since EB_MODEL has ten");
    for slot in &mut stage.lights {
        slot.flags.set(slot.flags.get() - LightFlags::ON);
    }

    let unnoticed_move = bounds.size().length() / 100.0;
    let (mut suns, mut moved, mut dimmed, mut shadowless) = (0, 0, 0, 0);
    for (slot, (light, placed)) in stage.lights.iter_mut().zip(&lights) {
        let named = |error: Error| error.field(format_args!("light '{}'", placed.node.name));
        store_light(slot, light, placed, bounds, options).map_err(named)?;
        let (position, _) = aim(placed.world);
        if light.kind == LightKind::Directional {
            suns += 1;
        } else if position.distance(position.round()) > unnoticed_move {
            moved += 1;
        }
        if light.range.is_some() || light.intensity > 1.0 {
            dimmed += 1;
        }
        if placed.node.shadowless {
            shadowless += 1;
        }
    }
    let fate = "written as a distant point, since EB_MODEL has none";
    warnings.warn_of(WarningKind::Lighting, suns, "directional light", fate);
    let fate = "moved to whole numbers, which shows in so small a scene";
    warnings.add(Warning::of(WarningKind::Lighting, moved, "light", fate).hint(Remedy::Fit(400)));
    let fate = "written without fading, and no brighter than white";
    warnings.warn_of(WarningKind::Lighting, dimmed, "light", fate);
    let fate = "made to cast shadows, as all of EB_MODEL's do";
    warnings.warn_of(WarningKind::Lighting, shadowless, "light", fate);
    Ok(())
}

fn store_light(
    slot: &mut layout::Light,
    light: &Light,
    placed: &Placed<'_>,
    bounds: Bounds,
    options: &Options,
) -> Result<()> {
    let (mut position, forward) = aim(placed.world);
    if light.kind == LightKind::Directional {
        position = far_from(bounds, -forward);
    } else if light.kind == LightKind::Point && would_change_sides(position, bounds) {
        position = far_from(bounds, position - bounds.centre());
    }
    check_reach(position.abs().max_element(), "position", options)?;
    let colour = light.colour * light.intensity.min(1.0);
    let code = if colour == Vec3::ONE { 0 } else { OWN_LIGHT_COLOUR };
    let mut flags = LightFlags::from_bits_retain(LIGHT_COLOUR.with(0, code) as u8);
    flags.set(LightFlags::ON, !placed.hidden);
    if let LightKind::Spot { inner, outer } = light.kind {
        let degrees = |angle: f32| I16::new((angle.to_degrees().round() as i16).clamp(0, 90));
        flags.insert(LightFlags::SPOT);
        slot.radius = degrees(inner);
        slot.falloff = degrees(outer);
        // A target that is far away keeps its direction when it is rounded.
        let distance = position.distance(bounds.centre()).max(1000.0);
        slot.target = whole(position + forward * distance.min(room_from(position, forward)));
    }
    slot.flags = Bits::new(flags);
    slot.hls = Hls::of(colour);
    slot.position = whole(position);
    slot.linked_object = NO_LINK.into();
    if !placed.node.name.is_empty() {
        slot.name = FixedText::new(&placed.node.name);
    }
    Ok(())
}

/// Whether rounding would move a light that stands beside a small model to another side of it.
fn would_change_sides(position: Vec3, bounds: Bounds) -> bool {
    let is_beside = position.clamp(bounds.min, bounds.max) != position;
    is_beside && position.distance(position.round()) > position.distance(bounds.centre()) / 3.0
}

/// A place for a light on the `side` of the model, so far off that rounding does not show.
fn far_from(bounds: Bounds, side: Vec3) -> Vec3 {
    let (side, distance) = (side.normalize(), (bounds.size().length() * 5.0).max(100.0));
    let centre = bounds.centre().clamp(Vec3::splat(-REACH), Vec3::splat(REACH));
    centre + side * distance.min(room_from(centre, side))
}

/// How far one can go from `start` towards `direction` before a coordinate outgrows its word.
fn room_from(start: Vec3, direction: Vec3) -> f32 {
    let room = (REACH - start * direction.signum()) / direction.abs().max(Vec3::splat(1e-9));
    room.min_element().max(0.0)
}

fn whole(point: Vec3) -> Vector<I16> {
    Vector::nearest(mirror(point))
}

fn atmosphere(
    air: &mut layout::Atmosphere,
    scene: &Scene,
    options: &Options,
    warnings: &mut Warnings,
) -> Result<()> {
    if let Some(colour) = scene.background {
        air.flags.set(air.flags.get() | AtmosphereFlags::BACKGROUND);
        air.background = Hls::of(colour);
        air.background_predefined = I16::ZERO;
    }
    let Some(fog) = scene.fog else { return Ok(()) };
    check_reach(fog.distance, "fog distance", options)?;
    // Thin fog is put farther off, so that it hides about as much at its own distance.
    let distance = (fog.distance / fog.strength.clamp(f32::MIN_POSITIVE, 1.0)).min(REACH);
    if fog.start > 0.0 || fog.strength < 1.0 {
        let problem =
            "the fog starts at the camera and hides all that is far off, as EB_MODEL's does";
        warnings.warn(WarningKind::Lighting, problem);
    }
    air.flags.set(air.flags.get() | AtmosphereFlags::FOG);
    air.fog = Hls::of(fog.colour);
    air.fog_predefined = I16::ZERO;
    air.fog_distance = (distance.round() as i16).max(1).into();
    Ok(())
}
