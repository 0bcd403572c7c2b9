//! Lights, in two or three slots.

use glam::Vec3;
use zerocopy::FromZeros;

use super::builder::{Builder, naming_node};
use crate::formats::topmodel::assumptions::{NO_DROPOFF, pack_beam, to_guest};
use crate::formats::topmodel::document::Element;
use crate::formats::topmodel::layout::{
    Aim, AimedLight, Fixed, Flare, LightColour, LightControl, LightHead, LightSettings, Normal,
    PointKind, PointLight, Position,
};
use crate::formats::topmodel::resize::position;
use crate::record::Bits;
use crate::scene::{Content, Light, LightKind, Placed};
use crate::{Result, WarningKind, Warnings};

/// A light's number has ten bits, and starts at 1.
const MOST_LIGHTS: u16 = 1023;
/// A sun shines the same from anywhere, so one beyond this is brought in rather than refused.
const FARTHEST_SUN: f32 = 16_000.0;

impl Builder {
    pub(super) fn lights(&mut self, placed: &[Placed<'_>], warnings: &mut Warnings) -> Result<()> {
        let [mut hidden, mut surplus, mut dimmed, mut hardened] = [0; 4];
        let mut number = 0;
        for placed in placed {
            match &placed.node.content {
                Content::Light(_) if placed.hidden => hidden += 1,
                Content::Light(_) if number == MOST_LIGHTS => surplus += 1,
                Content::Light(light) => {
                    number += 1;
                    let element =
                        self.light(light, placed, number).map_err(|e| naming_node(e, placed))?;
                    element.write(&mut self.points);
                    dimmed += usize::from(Fixed::<16>::new(light.intensity.into()).is_none());
                    hardened += usize::from(
                        matches!(light.kind, LightKind::Spot { inner, outer } if inner < outer),
                    );
                }
                _ => {}
            }
        }
        let fate = "left out, since TopModel cannot switch one off";
        warnings.warn_of(WarningKind::Lighting, hidden, "hidden light", fate);
        let fate = "left out, since TopModel numbers only 1023";
        warnings.warn_of(WarningKind::Lighting, surplus, "light", fate);
        let fate = "dimmed to TopModel's highest intensity";
        warnings.warn_of(WarningKind::Lighting, dimmed, "light", fate);
        let fate = "written with the outer angle only";
        warnings.warn_of(WarningKind::Lighting, hardened, "spotlight", fate);
        Ok(())
    }

    fn light(&self, light: &Light, placed: &Placed<'_>, number: u16) -> Result<Element> {
        let mut place = placed.world.w_axis.truncate();
        let (kind, angle) = match light.kind {
            LightKind::Point => (PointKind::POINT_LIGHT, 0),
            LightKind::Spot { outer, .. } => (PointKind::BEAM, pack_beam(outer)),
            LightKind::Directional => {
                place = place.clamp_length_max(FARTHEST_SUN);
                (PointKind::SUN, 0)
            }
        };
        let mut head = LightHead {
            position: position(place)?,
            control: Bits::new(LightControl::new(kind, number) | LightControl::EDITABLE),
            flare: Flare::NONE,
            ..LightHead::new_zeroed()
        };
        let settings = LightSettings {
            colour: Bits::new(LightColour::new(self.palette.of_light(light), angle)),
            intensity: Fixed::saturating(light.intensity.into()),
            dropoff: light.range.map_or(NO_DROPOFF, |range| Fixed::saturating(range.into())),
            ..LightSettings::new_zeroed()
        };
        if kind == PointKind::POINT_LIGHT {
            return Ok(Element::PointLight(Box::new(PointLight { head, settings })));
        }
        let direction =
            to_guest(placed.world.transform_vector3(Vec3::NEG_Z).normalize_or(Vec3::NEG_Z));
        head.direction = Normal::new(direction.into());
        let from = head.position.get();
        let [x, y, z] =
            [0, 1, 2].map(|axis| Fixed::saturating(from[axis] + f64::from(direction[axis])));
        let aim = Aim { target: Position { x, y, z }, ..Aim::new_zeroed() };
        Ok(Element::AimedLight(Box::new(AimedLight { head, aim, settings })))
    }
}
