//! The value of a channel at any time. Before its first key and after its last, it holds still.

use std::ops::{Add, Mul};

use glam::{Mat4, Quat, Vec4};

use crate::formats::anim8or::project::unit;
use crate::scene::{Channel, Interpolation, Keys};

/// Where a time falls among a channel's keys.
struct Span {
    from: usize,
    to: usize,
    /// From 0 at the one to 1 at the other.
    share: f32,
    seconds: f32,
}

fn span(channel: &Channel, time: f32) -> Span {
    let times = &channel.times;
    // Rounding must not put a frame just before the key that was made for it.
    let begun = times.partition_point(|&key| key <= time * (1.0 + 1e-6));
    let (from, to) = (begun.saturating_sub(1), begun.min(times.len() - 1));
    let seconds = times[to] - times[from];
    if from == to || channel.interpolation == Interpolation::Step {
        return Span { from, to, share: 0.0, seconds };
    }
    Span { from, to, share: ((time - times[from]) / seconds).max(0.0), seconds }
}

/// `key` gives the channel's stored values by number. A cubic channel has three for each time.
fn value<T>(channel: &Channel, time: f32, key: impl Fn(usize) -> T) -> T
where
    T: Add<Output = T> + Mul<f32, Output = T>,
{
    let Span { from, to, share: t, seconds } = span(channel, time);
    let s = 1.0 - t;
    if channel.interpolation != Interpolation::Cubic {
        return key(from) * s + key(to) * t;
    }
    let (start, leaving) = (key(from * 3 + 1), key(from * 3 + 2));
    let (arriving, end) = (key(to * 3), key(to * 3 + 1));
    start * (s * s * (1.0 + 2.0 * t))
        + leaving * (s * s * t * seconds)
        + end * (t * t * (1.0 + 2.0 * s))
        + arriving * (-s * t * t * seconds)
}

fn rotation(channel: &Channel, keys: &[Quat], time: f32) -> Quat {
    if channel.interpolation == Interpolation::Cubic {
        return unit(Quat::from_vec4(value(channel, time, |index| Vec4::from(keys[index]))));
    }
    let Span { from, to, share, .. } = span(channel, time);
    unit(keys[from]).slerp(unit(keys[to]), share)
}

/// A node's transform at `time`, given its transform at rest and its channels.
pub(super) fn transform(rest: Mat4, channels: &[&Channel], time: f32) -> Mat4 {
    let (mut scale, mut turn, mut translation) = rest.to_scale_rotation_translation();
    if !turn.is_finite() {
        // A matrix that flattens has no rotation to take out.
        turn = Quat::IDENTITY;
    }
    for channel in channels {
        match &channel.keys {
            Keys::Translation(keys) => translation = value(channel, time, |index| keys[index]),
            Keys::Scale(keys) => scale = value(channel, time, |index| keys[index]),
            Keys::Rotation(keys) => turn = rotation(channel, keys, time),
            Keys::MorphWeights(_) => {}
        }
    }
    Mat4::from_scale_rotation_translation(scale, turn, translation)
}

/// The weight at `time` of morph target number `morph`, of the `count` that the channel drives.
pub(super) fn morph_weight(channel: &Channel, morph: usize, count: usize, time: f32) -> f32 {
    let Keys::MorphWeights(keys) = &channel.keys else { return 0.0 };
    value(channel, time, |index| keys[index * count + morph])
}
