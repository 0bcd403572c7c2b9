//! Animations as Anim8or has them: the angles of bones and the places of elements, at each frame,
//! and the tracks of keys that are written from those.

use std::collections::BTreeMap;
use std::ops::{Mul, Sub};

use glam::{Quat, Vec3};

use super::printer::{Print, Printer};
use super::tree::Rigid;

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

/// The frames that need a key: all but those in the middle of a standstill.
fn key_frames<T: PartialEq>(values: &[T]) -> Vec<usize> {
    if values.iter().all(|value| *value == values[0]) {
        return vec![0];
    }
    let last = values.len() - 1;
    let is_still =
        |frame: usize| values[frame - 1] == values[frame] && values[frame] == values[frame + 1];
    (0..=last).filter(|&frame| frame == 0 || frame == last || !is_still(frame)).collect()
}

/// Writes keys called `kind`, whose handles lead straight to their neighbours.
pub(super) fn write_track<T>(kind: &'static str, values: &[T], out: &mut Printer)
where
    T: Print + Copy + PartialEq + Sub<Output = T> + Mul<f32, Output = T>,
{
    let frames = key_frames(values);
    out.chunk("track", |out| {
        for (index, &frame) in frames.iter().enumerate() {
            let handle =
                |neighbour: usize| (values[frames[neighbour]] - values[frame]) * (1.0 / 3.0);
            let forward = handle((index + 1).min(frames.len() - 1));
            let backward = handle(index.saturating_sub(1));
            out.leaf(kind, ((frame as u32, [values[frame], forward, backward]), "S"));
        }
    });
}

pub(super) fn write_rotations(mut rotations: Vec<Quat>, out: &mut Printer) {
    // A rotation has two quaternions. The one nearer to the last takes the short way round.
    for frame in 1..rotations.len() {
        if rotations[frame].dot(rotations[frame - 1]) < 0.0 {
            rotations[frame] = -rotations[frame];
        }
    }
    out.chunk("track", |out| {
        for frame in key_frames(&rotations) {
            out.leaf("qkey", ((frame as u32, rotations[frame]), "S"));
        }
    });
}

/// Writes a `controller` called `name`, whose track `write` gives.
pub(super) fn write_controller(name: &str, out: &mut Printer, write: impl FnOnce(&mut Printer)) {
    out.chunk("controller", |out| {
        out.put(name);
        write(out);
    });
}
