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
    motions: Vec<NodeMotion<'a>>,
}

struct NodeMotion<'a> {
    node: usize,
    /// The frame after which it holds still.
    end: u32,
    motion: Motion<'a>,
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
        self.motions.push(NodeMotion { node, end, motion });
        Ok(())
    }

    pub(super) fn sample(self, environment: &Environment) -> Animation {
        let rate = match environment.frame_rate {
            Some(rate) if environment.limit_playback && rate > 0 => rate,
            _ => assumptions::FRAME_RATE,
        };
        let mut channels = Vec::new();
        for NodeMotion { node, end, motion } in self.motions {
            let mut frames: Vec<f32> = (0..=end).map(|frame| frame as f32).collect();
            // Every channel lasts to the clip's last frame, so that a player loops at the right time.
            if let Some(length) = self.frames
                && length - 1 > end
            {
                frames.push((length - 1) as f32);
            }
            let keys = match motion {
                Motion::Translation(at) => Keys::Translation(samples(&mut frames, at)),
                Motion::Rotation(at) => Keys::Rotation(continuous(samples(&mut frames, at))),
                Motion::Scale(at) => Keys::Scale(samples(&mut frames, at)),
                Motion::MorphWeights(at) => Keys::MorphWeights(samples(&mut frames, at).concat()),
            };
            let times = frames.iter().map(|frame| frame / rate as f32).collect();
            channels.push(Channel::new(node, times, keys));
        }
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
