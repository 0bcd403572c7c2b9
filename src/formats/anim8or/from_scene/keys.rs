//! Writing a `track` from a value at each frame.

use std::ops::{Mul, Sub};

use glam::Quat;

use super::printer::{Print, Printer};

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
