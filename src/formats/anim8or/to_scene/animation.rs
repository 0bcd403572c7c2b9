//! Animations, sampled at every frame.
//!
//! Anim8or turns a joint by three curves and aims elements at each other, which no spline of
//! quaternions follows. Samples are exact at the frames, and those are all that Anim8or shows.

use glam::{Quat, Vec3};

use super::budget::Budget;
use crate::Result;
use crate::formats::anim8or::assumptions;
use crate::formats::anim8or::project::{Environment, unit};
use crate::scene::{Animation, Channel, Keys};

type Sampler<'a, T> = Box<dyn Fn(f32) -> T + 'a>;

/// One property of a node, as a function of the frame.
pub(super) enum Motion<'a> {
    Translation(Sampler<'a, Vec3>),
    Rotation(Sampler<'a, Quat>),
    Scale(Sampler<'a, Vec3>),
    MorphWeights(Sampler<'a, Vec<f32>>),
}

/// An animation that has not been sampled yet.
pub(super) struct Clip<'a> {
    name: &'a str,
    frames: Option<u32>,
    /// Each with its node, and the frame after which it holds still.
    motions: Vec<(usize, u32, Motion<'a>)>,
}

impl<'a> Clip<'a> {
    pub(super) fn new(name: &'a str, frames: Option<u32>) -> Self {
        Self { name, frames: frames.filter(|&frames| frames > 0), motions: Vec::new() }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.motions.is_empty()
    }

    /// Adds a motion that stops at frame `end`, and reads `tracks` tracks for each sample.
    pub(super) fn add(
        &mut self,
        node: usize,
        end: i32,
        motion: Motion<'a>,
        tracks: usize,
        budget: &mut Budget,
    ) -> Result<()> {
        let end = u32::try_from(end).unwrap_or(0).min(self.frames.unwrap_or(u32::MAX));
        budget.spend_keys((end as usize + 2).saturating_mul(tracks))?;
        self.motions.push((node, end, motion));
        Ok(())
    }

    pub(super) fn sample(self, environment: &Environment) -> Animation {
        let rate = environment.frame_rate.filter(|&rate| environment.limit_playback && rate > 0);
        let rate = rate.unwrap_or(assumptions::FRAME_RATE) as f32;
        let channel = |(node, end, motion): (usize, u32, Motion<'_>)| {
            // Every channel lasts to the clip's last frame, so that a player loops at the right time.
            let last = self.frames.map(|frames| frames - 1).filter(|&last| last > end);
            let mut frames: Vec<f32> = (0..=end).chain(last).map(|frame| frame as f32).collect();
            let keys = match motion {
                Motion::Translation(at) => Keys::Translation(samples(&mut frames, at)),
                Motion::Rotation(at) => Keys::Rotation(continuous(samples(&mut frames, at))),
                Motion::Scale(at) => Keys::Scale(samples(&mut frames, at)),
                Motion::MorphWeights(at) => Keys::MorphWeights(samples(&mut frames, at).concat()),
            };
            Channel::new(node, frames.iter().map(|frame| frame / rate).collect(), keys)
        };
        let channels = self.motions.into_iter().map(channel).collect();
        Animation { name: self.name.to_owned(), channels }
    }
}

/// The values at `frames`. Frames in the middle of a standstill are dropped from both.
fn samples<T: PartialEq>(frames: &mut Vec<f32>, at: Sampler<'_, T>) -> Vec<T> {
    let mut values: Vec<T> = Vec::new();
    for frame in std::mem::take(frames) {
        let value = at(frame);
        if values.last_chunk().is_some_and(|[a, b]| *a == value && *b == value) {
            values.pop();
            frames.pop();
        }
        values.push(value);
        frames.push(frame);
    }
    values
}

/// Each rotation with the sign that is nearer to the one before.
fn continuous(mut rotations: Vec<Quat>) -> Vec<Quat> {
    let mut before = rotations.first().copied().unwrap_or_default();
    for rotation in &mut rotations {
        *rotation = unit(if rotation.dot(before) < 0.0 { -*rotation } else { *rotation });
        before = *rotation;
    }
    rotations
}
