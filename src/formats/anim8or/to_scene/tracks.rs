//! The value of a track at any frame. Before its first key and after its last, it holds still.

use std::ops::{Add, Mul, Sub};

use glam::Quat;

use crate::formats::anim8or::assumptions;
use crate::formats::anim8or::project::{Key, unit};

/// Where a frame falls in a track.
enum Span {
    /// The value is that of this key.
    At(usize),
    /// So far from this key to the next.
    After(usize, f32),
}

fn span<T>(keys: &[Key<T>], frame: f32) -> Option<Span> {
    if keys.is_empty() {
        return None;
    }
    let next = keys.partition_point(|key| key.frame as f32 <= frame);
    let Some(last) = next.checked_sub(1) else { return Some(Span::At(0)) };
    let from = &keys[last];
    Some(match keys.get(next) {
        Some(to) if !(from.step || assumptions::is_step(&from.modifier)) => {
            Span::After(last, (frame - from.frame as f32) / (to.frame as f32 - from.frame as f32))
        }
        _ => Span::At(last),
    })
}

pub(super) trait Linear:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<f32, Output = Self>
{
}

impl<T: Copy + Add<Output = T> + Sub<Output = T> + Mul<f32, Output = T>> Linear for T {}

/// A key's handles. Old files have none, and get those that Anim8or gives a smooth key.
fn handles<T: Linear>(keys: &[Key<T>], index: usize) -> [T; 2] {
    let key = &keys[index];
    key.handles.unwrap_or_else(|| {
        let (before, after) = (&keys[index.saturating_sub(1)], keys.get(index + 1).unwrap_or(key));
        let [from, now, to] = [before, key, after].map(|key| key.frame as f32);
        let slope = (after.value - before.value) * (to - from).max(1.0).recip();
        [slope * ((to - now) / 3.0), slope * ((from - now) / 3.0)]
    })
}

pub(super) fn curve<T: Linear>(keys: &[Key<T>], frame: f32) -> Option<T> {
    Some(match span(keys, frame)? {
        Span::At(index) => keys[index].value,
        Span::After(index, t) => {
            let (from, to, s) = (keys[index].value, keys[index + 1].value, 1.0 - t);
            let ([forward, _], [_, backward]) = (handles(keys, index), handles(keys, index + 1));
            // A cubic Bezier whose inner control points are `from + forward` and `to + backward`.
            let ease = t * t * (3.0 * s + t);
            from + (to - from) * ease + forward * (3.0 * s * s * t) + backward * (3.0 * s * t * t)
        }
    })
}

pub(super) fn turn(keys: &[Key<Quat>], frame: f32) -> Option<Quat> {
    Some(match span(keys, frame)? {
        Span::At(index) => unit(keys[index].value),
        Span::After(index, t) => unit(keys[index].value).slerp(unit(keys[index + 1].value), t),
    })
}
