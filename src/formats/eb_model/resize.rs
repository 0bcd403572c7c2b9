//! Resizing the document itself, which keeps all that the scene cannot carry.

use zerocopy::big_endian::I16;

use super::assumptions::mirror;
use super::csg::Slot;
use super::layout::{AtmosphereFlags, Light, LightFlags, Vector};
use super::model::Model;
use super::{Document, Stage, Trailer};
use crate::formats::{Options, Resize};
use crate::scene::{Content, Node, Scene, Vec3};
use crate::{Error, Remedy, Result, WarningKind, Warnings};

/// The largest coordinate of a light, and the largest distance of fog.
pub(super) const REACH: f32 = i16::MAX as f32;
/// Rounding a spotlight's target that is nearer than this would turn the beam by degrees.
const SHORTEST_BEAM: f32 = 20.0;

/// What a [`Resize`] does to each point, on POV-Ray's axes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Resizing {
    pub(super) scale: f32,
    pub(super) shift: Vec3,
}

impl Resizing {
    pub(super) const NONE: Self = Self { scale: 1.0, shift: Vec3::ZERO };

    /// Resizes `scene`, and returns what that did.
    pub(super) fn apply(resize: Resize, scene: &mut Scene) -> Self {
        let longest = scene.bounds().map_or(0.0, |bounds| bounds.size().max_element());
        let scale = match resize {
            Resize::Scale(factor) => factor,
            Resize::Fit(size) if longest > 0.0 => size / longest,
            Resize::Fit(_) => 1.0,
        };
        // A node at the origin shows how far fitting moves the model.
        let origin = scene.add_node(Node::new("", Content::Empty));
        resize.apply(scene);
        Self { scale, shift: mirror(scene.nodes[origin].transform.w_axis.truncate()) }
    }

    pub(super) fn point(self, point: Vec3) -> Vec3 {
        point * self.scale + self.shift
    }

    /// Changes the numbers of `document`, which `model` was read from.
    pub(super) fn change(
        self,
        document: &mut Document,
        model: &Model,
        options: &Options,
        warnings: &mut Warnings,
    ) -> Result<()> {
        if self == Self::NONE {
            return Ok(());
        }
        for slot in Slot::used(&model.objects) {
            // The members of a CSG are placed within it, and so grow with it.
            if model.csgs.is_member(slot.index) {
                continue;
            }
            let size = slot.object.size.get() * self.scale;
            let position = self.point(slot.object.position.get());
            // An object of no size would count as a free slot.
            if !size.is_finite() || !position.is_finite() || size == Vec3::ZERO {
                let error = Error::invalid("its size or position would not fit a 32-bit number");
                let remedy = if self.scale > 1.0 { Remedy::Shrink } else { Remedy::KeepSize };
                return Err(error.field(slot).hint(remedy));
            }
            document.objects[slot.index].size = size.into();
            document.objects[slot.index].position = position.into();
        }
        match &mut document.trailer {
            Trailer::Known(stage) => self.change_stage(stage, options, warnings)?,
            Trailer::Unknown(_) => warnings.warn(
                WarningKind::Lighting,
                "the camera, lights and fog are not resized, since the trailer is of no known form",
            ),
        }
        Ok(())
    }

    fn change_stage(
        self,
        stage: &mut Stage,
        options: &Options,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let mut camera = stage.camera();
        let middle = self.point(camera.target.get());
        camera.position = self.point(camera.position.get()).into();
        camera.target = middle.into();
        stage.set_camera(camera);

        let mut moved = 0;
        for light in &mut stage.lights {
            let exact = self.point(light.position.get());
            // A light that is off is brought as near as it can be, without a word.
            if light.flags.get().contains(LightFlags::ON) {
                let field = format!("light '{}', position", light.name.text());
                check_reach(exact.abs().max_element(), &field, options)?;
                let unnoticed_move = exact.distance(middle) / 50.0;
                if exact.distance(exact.round()) > unnoticed_move {
                    moved += 1;
                }
            }
            self.change_light(light);
        }
        let fate = "moved to whole numbers, which shows in so small a scene";
        warnings.warn_of(WarningKind::Lighting, moved, "light", fate);

        let air = &mut stage.atmosphere;
        if air.fog_distance > 0 {
            let distance = f32::from(air.fog_distance.get()) * self.scale;
            if air.flags.get().contains(AtmosphereFlags::FOG) {
                check_reach(distance, "fog distance", options)?;
            }
            air.fog_distance = (distance.round() as i16).max(1).into();
        }
        Ok(())
    }

    fn change_light(self, light: &mut Light) {
        let beam = light.target.get() - light.position.get();
        let position = self.point(light.position.get());
        let mut target = self.point(light.target.get());
        if light.flags.get().contains(LightFlags::SPOT) {
            // A spotlight must keep its direction, which rounding a near target or cutting a
            // far one would change.
            let is_near = position.distance(target) < SHORTEST_BEAM && self.scale < 1.0;
            if is_near || target.abs().max_element() > REACH {
                target = position.round() + beam;
            }
        }
        light.position = Vector::<I16>::nearest(position);
        light.target = Vector::<I16>::nearest(target);
    }
}

/// Fails if `number` is too large for one of the trailer's words.
pub(super) fn check_reach(number: f32, field: &str, options: &Options) -> Result<()> {
    // The viewer uses neither lights nor fog, so for it the number may be cut to fit.
    if number.round() <= REACH || options.is_for_viewer {
        return Ok(());
    }
    Err(Error::unsupported(format!("EB_MODEL holds at most {REACH} here, not {number}"))
        .field(field)
        .hint(Remedy::Shrink))
}
