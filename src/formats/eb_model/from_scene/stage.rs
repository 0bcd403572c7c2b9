//! The scene's camera, lights, fog and background, or ones that show the model.

use zerocopy::big_endian::I16;

use crate::formats::eb_model::Stage;
use crate::formats::eb_model::assumptions::{
    LENSES, NO_LINK, NORMAL_LENS, OWN_LIGHT_COLOUR, mirror,
};
use crate::formats::eb_model::layout::{
    self, AtmosphereFlags, Hls, LIGHT_COLOUR, LIGHTS, LightFlags, Vector,
};
use crate::formats::eb_model::to_scene::camera_pose;
use crate::record::{Bits, FixedText};
use crate::scene::{
    Bounds, Camera, Content, Light, LightKind, Mat4, Placed, Scene, Vec2, Vec3, look_at,
};
use crate::{Error, Result, Warnings};

const CAMERA_SIDE: Vec3 = Vec3::new(0.6, 0.5, 1.0);
const LIGHT_SIDE: Vec3 = Vec3::new(0.3, 1.0, 0.8);
const REACH: f32 = i16::MAX as f32;

/// Where the scene has no camera or no light, a `saved` stage keeps its own.
pub(super) fn fill(
    stage: &mut Stage,
    scene: &Scene,
    placed: &[Placed<'_>],
    is_saved: bool,
    warnings: &mut Warnings,
) -> Result<()> {
    let bounds = scene.bounds().unwrap_or(Bounds { min: Vec3::NEG_ONE, max: Vec3::ONE });
    let mut cameras = placed.iter().filter_map(|placed| match placed.node.content {
        Content::Camera(camera) => Some((camera, placed.world)),
        _ => None,
    });
    match cameras.next() {
        Some((camera, world)) => stage.set_camera(own_camera(camera, world, bounds, warnings)),
        None if !is_saved => stage.set_camera(framing_camera(bounds)),
        None if !sees(&stage.camera(), bounds) => warnings.push(
            "the camera of the --like scene is kept, but does not point at the model: aim it \
             in EB_MODEL",
        ),
        None => {}
    }
    warnings.tally(cameras.count(), "further camera", "left out, since EB_MODEL has one");

    if !own_lights(stage, placed, bounds, warnings)? && !is_saved {
        let position = far_from(bounds, LIGHT_SIDE);
        if bounds.min.abs().max(bounds.max.abs()).max_element() > REACH {
            warnings.push("the model reaches past 32767, where no light can stand: try --fit 400");
        }
        stage.lights[0].position = whole(position);
        stage.lights[0].flags.set(LightFlags::ON);
    }
    atmosphere(&mut stage.atmosphere, scene)
}

fn framing_camera(bounds: Bounds) -> layout::Camera {
    let mut stored = Stage::default().camera();
    let eye = Camera::new(stored.field_of_view()).standpoint(bounds, CAMERA_SIDE);
    (stored.position, stored.target) = (mirror(eye).into(), mirror(bounds.centre()).into());
    stored
}

fn sees(camera: &layout::Camera, bounds: Bounds) -> bool {
    camera_pose(camera).is_some_and(|(pose, _)| {
        let centre = pose.inverse().transform_point3(bounds.centre());
        centre.truncate().length() * camera.focal_length() < -centre.z / 2.0
    })
}

fn own_camera(
    camera: Camera,
    world: Mat4,
    bounds: Bounds,
    warnings: &mut Warnings,
) -> layout::Camera {
    let (eye, forward) = aim(world);
    let to_model = eye.distance(bounds.centre());
    let distance = camera.focus.into_iter().chain([to_model]).find(|&d| d > 0.0 && d.is_finite());
    let target = eye + forward * distance.unwrap_or(1.0);
    let upright = look_at(eye, target);
    let roll = Vec2::new(world.y_axis.dot(upright.y_axis), -world.y_axis.dot(upright.x_axis));
    let lens = match camera.orthographic_height {
        Some(height) => {
            warnings.push("the camera gains perspective, since EB_MODEL has no other kind");
            f32::from(NORMAL_LENS) * to_model / height
        }
        None => layout::Camera::lens_for(camera.field_of_view),
    };
    layout::Camera {
        position: mirror(eye).into(),
        target: mirror(target).into(),
        roll: ((roll.to_angle().to_degrees() * 1e3).round() / 1e3 + 0.0).into(),
        lens: (lens.round() as i16).clamp(*LENSES.start(), *LENSES.end()).into(),
    }
}

/// Where a camera or a light stands, and which way it points.
fn aim(world: Mat4) -> (Vec3, Vec3) {
    (world.w_axis.truncate(), -world.z_axis.truncate().normalize_or(Vec3::Z))
}

/// Replaces the stage's lights by the scene's, if it has any.
fn own_lights(
    stage: &mut Stage,
    placed: &[Placed<'_>],
    bounds: Bounds,
    warnings: &mut Warnings,
) -> Result<bool> {
    let lights = placed.iter().filter_map(|placed| match placed.node.content {
        Content::Light(light) => Some((light, placed)),
        _ => None,
    });
    let mut lights: Vec<_> = lights.collect();
    lights.sort_by_key(|(_, placed)| placed.hidden);
    let beyond = lights.len().saturating_sub(LIGHTS);
    warnings.tally(beyond, "light", "left out, since EB_MODEL has ten");
    lights.truncate(LIGHTS);
    if lights.is_empty() {
        return Ok(false);
    }
    for slot in &mut stage.lights {
        slot.flags.set(slot.flags.get() - LightFlags::ON);
    }
    for (slot, (light, placed)) in stage.lights.iter_mut().zip(&lights) {
        let named = |error: Error| error.field(format_args!("light '{}'", placed.node.name));
        store_light(slot, light, placed, bounds).map_err(named)?;
    }

    let count = |is: &dyn Fn(&Light, Vec3) -> bool| {
        lights.iter().filter(|(light, placed)| is(light, aim(placed.world).0)).count()
    };
    let suns = count(&|light, _| light.kind == LightKind::Directional);
    warnings.tally(
        suns,
        "directional light",
        "written as a distant point, since EB_MODEL has none",
    );
    let slack = bounds.size().length() / 100.0;
    let moved = count(&|l, at| l.kind != LightKind::Directional && at.distance(at.round()) > slack);
    warnings.tally(moved, "light", "moved to whole numbers; with --fit 400 that shows less");
    let dimmed = count(&|light, _| light.range.is_some() || light.intensity > 1.0);
    warnings.tally(dimmed, "light", "written without fading, and no brighter than white");
    Ok(true)
}

fn store_light(
    slot: &mut layout::Light,
    light: &Light,
    placed: &Placed<'_>,
    bounds: Bounds,
) -> Result<()> {
    let (mut position, forward) = aim(placed.world);
    if light.kind == LightKind::Directional {
        position = far_from(bounds, -forward);
    }
    in_range(position.abs().max_element(), "position")?;
    let colour = light.colour * light.intensity.min(1.0);
    let code = if colour == Vec3::ONE { 0 } else { OWN_LIGHT_COLOUR };
    let mut flags = LightFlags::from_bits_retain(LIGHT_COLOUR.with(0, code) as u8);
    flags.set(LightFlags::ON, !placed.hidden);
    if let LightKind::Spot { inner, outer } = light.kind {
        flags.insert(LightFlags::SPOT);
        [slot.radius, slot.falloff] =
            [inner, outer].map(|angle| I16::new((angle.to_degrees().round() as i16).clamp(0, 90)));
        // A target that is far away keeps its direction when it is rounded.
        let distance = position.distance(bounds.centre()).max(1000.0);
        slot.target = whole(position + forward * distance.min(room_from(position, forward)));
    }
    (slot.flags, slot.hls) = (Bits::new(flags), Hls::of(colour));
    (slot.position, slot.linked_object) = (whole(position), NO_LINK.into());
    if !placed.node.name.is_empty() {
        slot.name = FixedText::new(&placed.node.name);
    }
    Ok(())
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
    let Vec3 { x, y, z } = mirror(point).round();
    Vector { x, y, z }.map(|number| I16::new(number as i16))
}

fn in_range(number: f32, what: &str) -> Result<()> {
    if number.round() <= REACH {
        return Ok(());
    }
    Err(Error::unsupported(format!("EB_MODEL holds at most {REACH} here, not {number}"))
        .field(what)
        .hint("make the scene smaller with --fit or --scale"))
}

fn atmosphere(air: &mut layout::Atmosphere, scene: &Scene) -> Result<()> {
    if let Some(colour) = scene.background {
        air.flags.set(air.flags.get() | AtmosphereFlags::BACKGROUND);
        (air.background, air.background_predefined) = (Hls::of(colour), I16::ZERO);
    }
    if let Some(fog) = scene.fog {
        in_range(fog.distance, "fog distance")?;
        air.flags.set(air.flags.get() | AtmosphereFlags::FOG);
        (air.fog, air.fog_predefined) = (Hls::of(fog.colour), I16::ZERO);
        air.fog_distance = (fog.distance.round() as i16).max(1).into();
    }
    Ok(())
}
