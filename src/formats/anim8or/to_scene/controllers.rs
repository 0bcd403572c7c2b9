//! The controllers of one element, sorted by what they drive.

use glam::Vec3;

use super::losses::Losses;
use super::tracks;
use crate::WarningKind;
use crate::formats::anim8or::assumptions;
use crate::formats::anim8or::project::{Axis, Element, Key, Role, Track};

/// A controller's name, or the part of it that names a bone, with its keys.
pub(super) struct FloatTrack<'a> {
    pub(super) name: &'a str,
    pub(super) keys: &'a [Key<f32>],
}

/// All but those of position and orientation, which `placement` reads.
#[derive(Default)]
pub(super) struct Controllers<'a> {
    pub(super) scale: &'a [Key<f32>],
    pub(super) joints: Vec<(Axis, FloatTrack<'a>)>,
    /// Those that may drive morph targets.
    pub(super) others: Vec<FloatTrack<'a>>,
    // A scene cannot animate the rest, so only their values at frame 0 are kept.
    pub(super) is_visible: Option<bool>,
    pub(super) is_active: Option<bool>,
    pub(super) field_of_view: Option<f32>,
    pub(super) colour: Option<Vec3>,
}

impl<'a> Controllers<'a> {
    pub(super) fn of(element: &'a Element, losses: &mut Losses) -> Self {
        let mut sorted = Self::default();
        let is_camera = matches!(element.role, Role::Camera { .. });
        let is_light = matches!(element.role, Role::Light(_));
        for controller in element.controllers.iter().filter(|one| one.track.end().is_some()) {
            let name = &*controller.name;
            match &controller.track {
                Track::Point(_) if name == "position" => {}
                Track::Quaternion(_) if name == "orientation" => {}
                Track::Float(keys) if name == "scale" => sorted.scale = keys,
                Track::Boolean(keys) if is_camera && name == "active" => {
                    sorted.is_active = first_frame_only(name, keys, losses);
                }
                Track::Boolean(keys) if assumptions::VISIBILITY.contains(&name) => {
                    sorted.is_visible = first_frame_only(name, keys, losses);
                }
                Track::Float(keys)
                    if is_camera && name == assumptions::FIELD_OF_VIEW_CONTROLLER =>
                {
                    sorted.field_of_view = first_frame_only(name, keys, losses);
                }
                Track::Point(keys) if is_light && name == assumptions::COLOUR_CONTROLLER => {
                    sorted.colour = first_frame_only(name, keys, losses);
                }
                Track::Float(keys) => match joint_axis(name) {
                    Some((name, axis)) => sorted.joints.push((axis, FloatTrack { name, keys })),
                    None => sorted.others.push(FloatTrack { name, keys }),
                },
                _ => lose(name, losses),
            }
        }
        sorted
    }

    pub(super) fn may_morph_at_first_frame(&self) -> bool {
        self.others.iter().any(|track| tracks::curve(track.keys, 0.0) != Some(0.0))
    }
}

pub(super) fn lose(controller: &str, losses: &mut Losses) {
    let fate = format!("left out, since '{controller}' cannot be animated");
    losses.note(WarningKind::Animation, "controller", fate);
}

/// The value at frame 0. If it changes later, that is a loss.
fn first_frame_only<T: Copy + PartialEq>(
    controller: &str,
    keys: &[Key<T>],
    losses: &mut Losses,
) -> Option<T> {
    let begun = keys.partition_point(|key| key.frame <= 0);
    let value = keys.get(begun.saturating_sub(1))?.value;
    if keys[begun..].iter().any(|key| key.value != value) {
        let fate = format!("held at frame 0, since '{controller}' cannot be animated");
        losses.note(WarningKind::Animation, "controller", fate);
    }
    Some(value)
}

/// The bone and the axis in a name such as `joint.knee-X`.
fn joint_axis(controller: &str) -> Option<(&str, Axis)> {
    let (bone, axis) = controller.strip_prefix("joint.")?.rsplit_once('-')?;
    Some((bone, Axis::named(axis)?))
}
