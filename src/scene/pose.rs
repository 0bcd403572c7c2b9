//! Freezing a scene at one moment of one of its animations.

use std::ops::{Add, Mul};

use glam::{Quat, Vec4};

use super::deform::Copier;
use super::select::position_of_name;
use super::{Animation, Channel, Content, Interpolation, Keys, Scene, Transform};
use crate::text::UniqueNames;
use crate::warning::counted;
use crate::{Error, Remedy, Result, Warning, WarningKind, Warnings};

/// In seconds. People ask for a clip's end by its length, which they have seen rounded.
const ROUNDING: f32 = 0.01;

/// One moment of a [`Clip`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pose {
    /// The clip's name. Letter case counts only where it tells two names apart.
    pub clip: String,
    /// The time from the clip's start. After its end, the last pose is held.
    pub seconds: f32,
}

impl Pose {
    /// The pose that `clip` has after so many `seconds`.
    pub fn new(clip: impl Into<String>, seconds: f32) -> Self {
        Self { clip: clip.into(), seconds }
    }
}

/// An animation that a [`Pose`] can be taken from.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Clip {
    /// No other clip has it. An animation without a name goes by its number, from 0.
    pub name: String,
    /// How long it lasts.
    pub seconds: f32,
}

impl Scene {
    /// A clip for each animation.
    pub(crate) fn clips(&self) -> Vec<Clip> {
        let mut clips = Vec::new();
        for (name, animation) in self.clip_names().into_iter().zip(&self.animations) {
            clips.push(Clip { name, seconds: animation.seconds() });
        }
        clips
    }

    fn clip_names(&self) -> Vec<String> {
        let mut unique = UniqueNames::default();
        let mut names = Vec::new();
        for (number, Animation { name, .. }) in self.animations.iter().enumerate() {
            let name = if name.trim().is_empty() { &number.to_string() } else { name };
            names.push(unique.claim(name));
        }
        names
    }

    /// The advice to choose a pose, if there are clips. It names the likeliest to be at ease.
    pub(crate) fn advice_to_pose(&self) -> Option<Remedy> {
        let names = self.clip_names();
        let idle = names.iter().filter(|name| name.to_lowercase().contains("idle"));
        let best = idle.min_by_key(|name| name.len()).or(names.first())?;
        Some(Remedy::ChoosePose(best.clone()))
    }

    /// For one who only looks: a character at rest mostly has its arms out.
    pub(crate) fn warn_if_unposed(&self, warnings: &mut Warnings) {
        if self.nodes.iter().any(|node| node.skin.is_some())
            && let Some(advice) = self.advice_to_pose()
        {
            let clips = counted(self.animations.len(), "animation");
            let problem = format!("it has {clips}, and is shown at rest");
            warnings.add(Warning::new(WarningKind::Guess, problem).hint(advice));
        }
    }

    /// Gives a checked scene that `pose` for good: it is left without animations, skins and morphs.
    pub(crate) fn freeze(&mut self, pose: &Pose, warnings: &mut Warnings) -> Result<()> {
        let Pose { clip, seconds } = pose;
        if !(seconds.is_finite() && *seconds >= 0.0) {
            return Err(Error::invalid(format!("a pose's time must be 0 or more, not {seconds}")));
        }
        let names = self.clip_names();
        let Some(number) = position_of_name(&names, clip) else {
            let error = Error::invalid(format!("it has no clip called '{clip}'"));
            return Err(error.hint(Remedy::NameClip(names)));
        };
        let animation = std::mem::take(&mut self.animations).swap_remove(number);
        self.warn_of_surprises(&animation, pose, warnings);
        self.move_nodes(&animation, *seconds)?;
        // Finite keys can still overflow, on a spline or together.
        self.check()?;
        self.apply_morphs();
        self.apply_skins(warnings)?;

        self.skins.clear();
        for node in &mut self.nodes {
            node.skin = None;
        }
        for mesh in &mut self.meshes {
            mesh.influences = Vec::new();
        }
        self.check()
    }

    fn warn_of_surprises(&self, animation: &Animation, pose: &Pose, warnings: &mut Warnings) {
        let (clip, end) = (&pose.clip, animation.seconds());
        if pose.seconds > end + ROUNDING {
            let problem = format!("'{clip}' ends after {end:.2} seconds, so its last pose is held");
            warnings.warn(WarningKind::Guess, problem);
        }
        let placed = self.placed();
        // A hidden joint may still bend a mesh that is shown.
        let is_seen = |channel: &Channel| !placed[channel.node].hidden;
        let mut shown_skins =
            placed.iter().filter(|one| !one.hidden).filter_map(|one| one.node.skin);
        let has_hidden_joints = shown_skins
            .any(|skin| self.skins[skin].joints.first().is_some_and(|&joint| placed[joint].hidden));
        if !animation.channels.iter().any(is_seen) && !has_hidden_joints {
            let problem = format!("'{clip}' moves nothing that is shown");
            warnings.add(Warning::new(WarningKind::Guess, problem).hint(Remedy::TakeOnePart));
        }
    }

    /// Sets the transforms and the weights of morphs to what they are at `time`.
    fn move_nodes(&mut self, animation: &Animation, time: f32) -> Result<()> {
        // Each node is taken apart once, since a scale of zero would lose its rotation.
        let mut transforms: Vec<Option<Transform>> = vec![None; self.nodes.len()];
        let mut copier = Copier::new(self);
        for channel in &animation.channels {
            let moment = Moment::of(channel, time);
            let node = &mut self.nodes[channel.node];
            if let (Keys::MorphWeights(keys), Content::Mesh(mesh)) =
                (&channel.keys, &mut node.content)
            {
                let morphs = &mut copier.own(&mut self.meshes, mesh)?.morphs;
                let count = morphs.len();
                for (number, morph) in morphs.iter_mut().enumerate() {
                    morph.weight = moment.value(|key| keys[key * count + number]);
                }
                continue;
            }
            let transform =
                transforms[channel.node].get_or_insert_with(|| Transform::near(node.transform));
            match &channel.keys {
                Keys::Translation(keys) => transform.translation = moment.value(|key| keys[key]),
                Keys::Rotation(keys) => transform.rotation = moment.rotation(keys),
                Keys::Scale(keys) => transform.scale = moment.value(|key| keys[key]),
                Keys::MorphWeights(_) => {}
            }
            node.transform = transform.matrix();
        }
        Ok(())
    }
}

impl Animation {
    fn seconds(&self) -> f32 {
        let ends = self.channels.iter().filter_map(|channel| channel.times.last());
        ends.copied().fold(0.0, f32::max)
    }
}

/// Where a time falls among a channel's keys. The formulas are those of glTF 2.0, appendix C.
struct Moment {
    interpolation: Interpolation,
    /// The keys on either side. Before the first and after the last, they are the same.
    from: usize,
    to: usize,
    /// The seconds between them, and the share of those that has passed.
    span: f32,
    share: f32,
}

impl Moment {
    fn of(channel: &Channel, time: f32) -> Self {
        let Channel { times, interpolation, .. } = channel;
        let passed = times.partition_point(|&key| key <= time);
        let from = passed.saturating_sub(1);
        let holds = *interpolation == Interpolation::Step || passed == times.len();
        let to = if holds { from } else { passed };
        let span = times[to] - times[from];
        let share = if from == to { 0.0 } else { (time - times[from]) / span };
        Self { interpolation: *interpolation, from, to, span, share }
    }

    /// `stored` gives each value in the channel by its number, tangents included.
    fn value<T: Add<Output = T> + Mul<f32, Output = T>>(&self, stored: impl Fn(usize) -> T) -> T {
        let Self { from, to, span, share: t, .. } = *self;
        let rest = 1.0 - t;
        if self.interpolation != Interpolation::Cubic {
            return stored(from) * rest + stored(to) * t;
        }
        let (start, leaving) = (stored(3 * from + 1), stored(3 * from + 2));
        let (arriving, end) = (stored(3 * to), stored(3 * to + 1));
        start * (rest * rest * (1.0 + 2.0 * t))
            + leaving * (span * t * rest * rest)
            + end * (t * t * (3.0 - 2.0 * t))
            + arriving * (-span * t * t * rest)
    }

    fn rotation(&self, keys: &[Quat]) -> Quat {
        let unit = |turn: Quat| Quat::from_vec4(Vec4::from(turn).normalize_or(Vec4::W));
        if self.interpolation == Interpolation::Cubic {
            return unit(self.value(|key| keys[key]));
        }
        // In 64 bits glam uses no SIMD, and so gives the same on every host.
        let [from, to] = [self.from, self.to].map(|key| unit(keys[key]).as_dquat());
        from.slerp(to, self.share.into()).normalize().as_quat()
    }
}
