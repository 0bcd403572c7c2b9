//! Sampling the scene's animations at every frame.
//!
//! Every frame is posed in the scene's own space and measured there. So it does not matter how
//! the nodes are nested, or which of them the channels drive.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::{Add, Mul};

use glam::{Mat4, Quat, Vec3, Vec4};

use super::clips::{Changes, Clip, Pose, Recording, Sequence, Subject};
use super::parts::{Holder, Parts};
use super::skeleton::{Figure, Skeletons};
use super::tree::{Rigid, Tree, is_optic, size_of_axes, stretch};
use crate::formats::anim8or::assumptions;
use crate::formats::anim8or::project::unit;
use crate::limits::Limit;
use crate::scene::{Animation, Channel, Content, Interpolation, Keys, Scene};
use crate::text::{UniqueNames, name_or};
use crate::{Result, Warning, WarningKind, Warnings};

/// One pose is one node, bone or morph target at one frame.
const POSES: Limit = Limit::new(2_000_000, "poses in written animations");
/// A key this near to a frame, in frames, is taken to be on it.
const FRAME_SLACK: f32 = 0.01;

pub(super) fn record(
    tree: &Tree<'_>,
    skeletons: &Skeletons,
    parts: &Parts,
    warnings: &mut Warnings,
) -> Recording {
    let mut recording = Recording { rate: frame_rate(tree.scene), clips: Vec::new() };
    if tree.scene.animations.is_empty() {
        return recording;
    }
    let mut recorder = Recorder::new(tree, skeletons, parts, recording.rate);
    let mut names = UniqueNames::default();
    let mut idle = 0;
    for animation in &tree.scene.animations {
        let name = names.claim(name_or(&animation.name, "animation"));
        match recorder.record(animation, &name) {
            Ok(clip) if clip.sequences.is_empty() && !clip.needs_scene() => idle += 1,
            Ok(mut clip) => {
                // The animation's own name goes to what plays all of it.
                let is_in_scene = clip.needs_scene();
                for (&figure, sequence) in &mut clip.sequences {
                    let figure = &skeletons.figures[figure].name;
                    sequence.name = if is_in_scene {
                        names.claim(&format!("{name} {figure}"))
                    } else {
                        name.clone()
                    };
                }
                recording.clips.push(clip);
            }
            Err(why) => {
                let what = format!("animation '{name}' left out");
                warnings.add(Warning::because(WarningKind::Animation, what, &why));
            }
        }
    }
    let fate = "left out, since no bone turns and nothing else moves";
    warnings.warn_of(WarningKind::Animation, idle, "animation", fate);
    let fate = "only turned, since an Anim8or bone cannot slide or change its size";
    warnings.warn_of(WarningKind::Animation, recorder.sliding_bones.len(), "bone", fate);
    let fate = "scaled evenly, since Anim8or cannot animate a stretch along one axis";
    warnings.warn_of(WarningKind::Animation, recorder.stretched_nodes.len(), "object", fate);
    recording
}

/// The first usual rate at which every key falls on a frame, or else 30.
fn frame_rate(scene: &Scene) -> u32 {
    const USUAL_RATES: [u32; 6] = [24, 30, 25, 48, 50, 60];
    USUAL_RATES.into_iter().find(|&rate| keys_fall_on_frames(scene, rate)).unwrap_or(30)
}

fn keys_fall_on_frames(scene: &Scene, rate: u32) -> bool {
    for channel in scene.animations.iter().flat_map(|animation| &animation.channels) {
        for &time in &channel.times {
            let frame = time * rate as f32;
            let is_on_frame = (frame - frame.round()).abs() < FRAME_SLACK;
            if !is_on_frame {
                return false;
            }
        }
    }
    true
}

struct Recorder<'a> {
    tree: &'a Tree<'a>,
    skeletons: &'a Skeletons,
    parts: &'a Parts,
    rate: f32,
    /// For each node, whether an element follows it.
    is_followed: Vec<bool>,
    /// For each node, its children that are or contain a bone or a followed node.
    children: Vec<Vec<usize>>,
    /// Where each node is in the frame being recorded.
    world: Vec<Mat4>,
    /// How many elements and morph targets a scene lists.
    elements: usize,
    /// The work so far, which [`POSES`] bounds.
    poses: usize,
    /// The nodes of bones that slide or change their size.
    sliding_bones: BTreeSet<usize>,
    stretched_nodes: BTreeSet<usize>,
}

impl<'a> Recorder<'a> {
    fn new(tree: &'a Tree<'a>, skeletons: &'a Skeletons, parts: &'a Parts, rate: u32) -> Self {
        let mut is_followed: Vec<bool> = tree.scene.nodes.iter().map(is_optic).collect();
        let optics = is_followed.iter().filter(|&&is_optic| is_optic).count();
        let still_morphs: usize = parts.driven_morphs.values().map(Vec::len).sum();
        for object in &parts.objects {
            if let Holder::Element(Some(node)) = object.holder {
                is_followed[node] = true;
            }
        }
        let is_measured: Vec<bool> =
            (0..tree.len()).map(|n| is_followed[n] || skeletons.bone_of[n].is_some()).collect();
        let leads_to_one = tree.marked_below(&is_measured);
        let mut children = vec![Vec::new(); tree.len()];
        for node in (0..tree.len()).filter(|&node| is_measured[node] || leads_to_one[node]) {
            if let Some(parent) = tree.parent(node) {
                children[parent].push(node);
            }
        }
        Self {
            tree,
            skeletons,
            parts,
            rate: rate as f32,
            is_followed,
            children,
            world: tree.placed.iter().map(|placed| placed.world).collect(),
            elements: optics + still_morphs + parts.objects.len() + skeletons.figures.len(),
            poses: 0,
            sliding_bones: BTreeSet::new(),
            stretched_nodes: BTreeSet::new(),
        }
    }

    fn record(&mut self, animation: &Animation, name: &str) -> Result<Clip> {
        POSES.check(self.poses)?;
        let mut channels = BTreeMap::<usize, Vec<&Channel>>::new();
        let mut morph_channels = Vec::new();
        for channel in &animation.channels {
            match channel.keys {
                Keys::MorphWeights(_) => morph_channels.push(channel),
                _ => channels.entry(channel.node).or_default().push(channel),
            }
        }
        let moving = self.with_descendants(channels.keys().copied().collect());
        let bones = moving.iter().filter_map(|&node| self.skeletons.bone_of[node]);
        let figures: BTreeSet<usize> = bones.map(|bone| bone.figure).collect();

        let ends = animation.channels.iter().filter_map(|channel| channel.times.last().copied());
        let last_frame = (ends.fold(0.0, f32::max) * self.rate - FRAME_SLACK).ceil();
        let frames = (last_frame as u32).saturating_add(1);
        let bones: usize = figures.iter().map(|&n| self.skeletons.figures[n].bones.len()).sum();
        let morphs: usize = morph_channels.iter().map(|one| self.morph_count(one.node)).sum();
        // Finding what moves was work too, even if the animation now proves too long.
        self.poses += moving.len();
        let poses = (moving.len() + bones + morphs + 1).saturating_mul(frames as usize);
        POSES.check(self.poses.saturating_add(poses))?;
        self.poses += poses;

        let mut clip = Clip {
            name: name.to_owned(),
            frames,
            sequences: BTreeMap::new(),
            paths: BTreeMap::new(),
            morphs: BTreeMap::new(),
        };
        for frame in 0..frames {
            self.pose(&moving, &channels, frame as f32 / self.rate);
            self.measure(&moving, &figures, &mut clip);
        }
        for &node in &moving {
            self.world[node] = self.tree.placed[node].world;
        }
        for channel in morph_channels {
            clip.morphs.insert(channel.node, self.morph_weights(channel, frames));
        }
        self.drop_what_stands_still(&mut clip);
        if clip.needs_scene() {
            // Its scene lists every element again.
            self.poses += self.elements;
        }
        Ok(clip)
    }

    /// `nodes` and what is measured under them, each after its parent.
    fn with_descendants(&self, mut waiting: Vec<usize>) -> Vec<usize> {
        let mut found = BTreeSet::new();
        while let Some(node) = waiting.pop() {
            if found.insert(node) {
                waiting.extend(&self.children[node]);
            }
        }
        found.into_iter().collect()
    }

    fn morph_count(&self, node: usize) -> usize {
        match self.tree.scene.nodes[node].content {
            Content::Mesh(mesh) => self.tree.scene.meshes[mesh].morphs.len(),
            _ => 0,
        }
    }

    fn morph_weights(&self, channel: &Channel, frames: u32) -> Vec<Vec<f32>> {
        let count = self.morph_count(channel.node);
        let mut tracks = Vec::new();
        for morph in 0..count {
            let at = |frame| morph_weight(channel, morph, count, frame as f32 / self.rate);
            tracks.push((0..frames).map(at).collect());
        }
        tracks
    }

    fn pose(&mut self, moving: &[usize], channels: &BTreeMap<usize, Vec<&Channel>>, time: f32) {
        for &index in moving {
            let node = &self.tree.scene.nodes[index];
            let local = match channels.get(&index) {
                Some(channels) => transform_at(node.transform, channels, time),
                None => node.transform,
            };
            self.world[index] = node.parent.map_or(local, |parent| self.world[parent] * local);
        }
    }

    /// Adds the frame that is posed to `clip`.
    fn measure(&mut self, moving: &[usize], figures: &BTreeSet<usize>, clip: &mut Clip) {
        for &node in moving.iter().filter(|&&node| self.is_followed[node]) {
            let mut pose = Pose { place: Rigid::of(self.world[node]), scale: 1.0 };
            if !is_optic(&self.tree.scene.nodes[node]) {
                pose.scale = self.growth(node);
                if !self.has_grown_evenly(node, pose.scale) {
                    self.stretched_nodes.insert(node);
                }
            }
            clip.paths.entry(Subject::Node(node)).or_default().push(pose);
        }
        for &number in figures {
            let figure = &self.skeletons.figures[number];
            let sequence = clip.sequences.entry(number).or_insert_with(|| Sequence {
                name: String::new(),
                angles: vec![Vec::new(); figure.bones.len()],
            });
            let pose =
                self.measure_figure(figure, &self.parts.bodies[number].moves_geometry, sequence);
            clip.paths.entry(Subject::Figure(number)).or_default().push(pose);
        }
    }

    /// Adds the angles of each bone to `sequence`, and returns where the figure must then stand.
    fn measure_figure(
        &mut self,
        figure: &Figure,
        moves_geometry: &[bool],
        sequence: &mut Sequence,
    ) -> Pose {
        // A bone cannot slide, so when the hips do, the whole figure is moved instead.
        let lead = moves_geometry.iter().position(|&moves| moves).unwrap_or(0);
        let scale = self.growth(figure.bones[lead].node);
        let rotation = figure.anchor.map_or(Quat::IDENTITY, |n| Rigid::of(self.world[n]).rotation);

        // Where turning alone puts each bone, if the figure stands at the origin.
        let mut turned: Vec<Rigid> = Vec::with_capacity(figure.bones.len());
        for (bone, angles) in figure.bones.iter().zip(&mut sequence.angles) {
            let (parent_at_rest, parent) = match bone.parent {
                Some(parent) => (figure.bones[parent].rest, turned[parent]),
                None => (figure.place, Rigid { rotation, position: Vec3::ZERO }),
            };
            let now = Rigid::of(self.world[bone.node]).rotation * bone.alignment;
            let unturned =
                parent.rotation * parent_at_rest.rotation.conjugate() * bone.rest.rotation;
            let before = angles.last().copied().unwrap_or_default();
            angles.push(nearest_angles(unturned.conjugate() * now, before));
            let offset = parent.rotation * parent_at_rest.local_point(bone.rest.position) * scale;
            turned.push(Rigid { rotation: now, position: parent.position + offset });
        }

        let wanted = |bone: usize| self.world[figure.bones[bone].node].w_axis.truncate();
        let position = wanted(lead) - turned[lead].position;
        // Rounding adds up along a chain of bones, so more is allowed than for one.
        let slack = figure.slack() * 100.0 * scale + position.length() * 1e-5;
        for (number, bone) in figure.bones.iter().enumerate().filter(|&(n, _)| moves_geometry[n]) {
            let has_slid = wanted(number).distance(position + turned[number].position) > slack;
            if has_slid || !self.has_grown_evenly(bone.node, scale) {
                self.sliding_bones.insert(bone.node);
            }
        }
        Pose { place: Rigid { rotation, position }, scale }
    }

    /// How many times larger than at rest `node` is now.
    fn growth(&self, node: usize) -> f32 {
        let growth = size_of_axes(self.world[node]) / size_of_axes(self.tree.placed[node].world);
        if growth.is_finite() { growth } else { 1.0 }
    }

    fn has_grown_evenly(&self, node: usize, growth: f32) -> bool {
        let (now, rest) = (self.world[node], self.tree.placed[node].world);
        stretch(now).abs_diff_eq(stretch(rest) * growth, size_of_axes(now) * 1e-3)
    }

    fn drop_what_stands_still(&self, clip: &mut Clip) {
        let turns = |angles: &Vec<Vec3>| angles.iter().any(|&degrees| degrees != Vec3::ZERO);
        clip.sequences.retain(|_, sequence| sequence.angles.iter().any(turns));
        clip.paths.retain(|&subject, path| match subject {
            Subject::Node(node) => {
                Changes::of(path, Rigid::of(self.tree.placed[node].world), 0.0).any()
            }
            Subject::Figure(figure) => {
                let figure = &self.skeletons.figures[figure];
                Changes::of(path, figure.place, figure.slack()).any()
            }
        });
    }
}

/// Of all the angles that give `rotation`, those nearest to `before`, so that a bone does not spin
/// between two frames. They are rounded so that a bone at rest gets exactly 0.
fn nearest_angles(rotation: Quat, before: Vec3) -> Vec3 {
    let unwound = |angles: Vec3| angles + ((before - angles) / 360.0).round() * 360.0;
    let [first, second] = assumptions::joint_angles(rotation).map(unwound);
    let nearest = if first.distance(before) <= second.distance(before) { first } else { second };
    (nearest * 1000.0).round() / 1000.0
}

/// Where a time falls among a channel's keys. Before the first and after the last, it holds still.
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
fn transform_at(rest: Mat4, channels: &[&Channel], time: f32) -> Mat4 {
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
fn morph_weight(channel: &Channel, morph: usize, count: usize, time: f32) -> f32 {
    let Keys::MorphWeights(keys) = &channel.keys else { return 0.0 };
    value(channel, time, |index| keys[index * count + morph])
}
