//! Animations as Anim8or has them: the angles of bones and the places of elements, at each frame.

use std::collections::BTreeMap;

use glam::{Quat, Vec3};

use super::rigid::Rigid;

/// All the animations of a scene.
pub(super) struct Recording {
    /// Frames a second.
    pub(super) rate: u32,
    pub(super) clips: Vec<Clip>,
}

/// One animation. Every list of values in it has one for each frame.
pub(super) struct Clip {
    pub(super) name: String,
    pub(super) frames: u32,
    /// By the number of their figure.
    pub(super) sequences: BTreeMap<usize, Sequence>,
    /// For each element that leaves its place.
    pub(super) paths: BTreeMap<Subject, Vec<Pose>>,
    /// By node, the weights of each of its morph targets.
    pub(super) morphs: BTreeMap<usize, Vec<Vec<f32>>>,
}

pub(super) struct Sequence {
    pub(super) name: String,
    /// For each bone, its degrees about X, Y and Z.
    pub(super) angles: Vec<Vec<Vec3>>,
}

/// What an element of a scene follows.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Subject {
    Node(usize),
    Figure(usize),
}

/// Where an element is, and how large compared with its rest.
#[derive(Clone, Copy)]
pub(super) struct Pose {
    pub(super) place: Rigid,
    pub(super) scale: f32,
}

impl Clip {
    /// A sequence only turns the bones of one figure. Anything more takes a scene.
    pub(super) fn needs_scene(&self) -> bool {
        !self.paths.is_empty() || !self.morphs.is_empty() || self.sequences.len() > 1
    }
}

/// What changes along a path, beyond what rounding explains.
pub(super) struct Changes {
    pub(super) position: bool,
    pub(super) rotation: bool,
    pub(super) scale: bool,
}

impl Changes {
    pub(super) fn of(path: &[Pose], rest: Rigid, slack: f32) -> Self {
        /// How far a part of a quaternion, or a scale, may be off.
        const ROUNDING: f32 = 1e-5;
        // The farther from the origin, the coarser a position is.
        let slack = slack + rest.position.length() * 1e-6;
        let is_same_turn = |turn: Quat| {
            turn.abs_diff_eq(rest.rotation, ROUNDING) || turn.abs_diff_eq(-rest.rotation, ROUNDING)
        };
        Self {
            position: path.iter().any(|at| at.place.position.distance(rest.position) > slack),
            rotation: path.iter().any(|at| !is_same_turn(at.place.rotation)),
            scale: path.iter().any(|at| (at.scale - 1.0).abs() > ROUNDING),
        }
    }

    pub(super) fn any(&self) -> bool {
        self.position || self.rotation || self.scale
    }
}
