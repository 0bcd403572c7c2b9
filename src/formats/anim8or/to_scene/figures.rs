//! The nodes of a figure, and the sequences that turn them.

use std::rc::Rc;

use glam::{Mat4, Quat, Vec3};
use rustc_hash::FxHashMap;

use super::animation::{Clip, Motion};
use super::components::Site;
use super::{Builder, id, tracks};
use crate::Result;
use crate::formats::anim8or::assumptions;
use crate::formats::anim8or::project::{Axis, Bone, Figure, Key, Sequence, unit};
use crate::scene::{Content, Node};

/// One instance of a figure.
pub(super) type Rig<'a> = Rc<Skeleton<'a>>;

#[derive(Default)]
pub(super) struct Skeleton<'a> {
    pub(super) joints: Vec<Joint<'a>>,
    /// Indexes into `joints`, by the names of their bones.
    pub(super) numbers: FxHashMap<&'a str, usize>,
}

pub(super) struct Joint<'a> {
    pub(super) bone: &'a Bone,
    pub(super) node: usize,
    /// From the bone's space to the figure's, at rest.
    pub(super) to_figure: Mat4,
}

/// The keys that turn a bone about X, Y and Z.
type Axes<'a> = [&'a [Key<f32>]; 3];

/// The tracks of a figure, by bone.
#[derive(Default)]
pub(super) struct Pose<'a>(FxHashMap<&'a str, Axes<'a>>);

impl<'a> Pose<'a> {
    fn of(sequence: &'a Sequence) -> Self {
        let mut pose = Self::default();
        sequence
            .joint_angles
            .iter()
            .for_each(|angle| pose.set(&angle.bone, angle.axis, &angle.keys));
        pose
    }

    pub(super) fn set(&mut self, bone: &'a str, axis: Axis, keys: &'a [Key<f32>]) {
        self.0.entry(bone).or_default()[axis as usize] = keys;
    }

    fn axes(&self, bone: &Bone) -> Axes<'a> {
        self.0.get(&*bone.name).copied().unwrap_or_default()
    }
}

/// All that turns one bone: its own tracks, or else those of the sequence that began last.
struct Turning<'a> {
    rest: Quat,
    defaults: [f32; 3],
    own: Axes<'a>,
    sequences: Vec<(i32, Axes<'a>)>,
}

impl Turning<'_> {
    /// The frame after which nothing changes, if the bone ever leaves its rest.
    fn end(&self) -> Option<i32> {
        let end = |axes: &Axes<'_>| axes.iter().filter_map(|keys| Some(keys.last()?.frame)).max();
        let ends = self
            .sequences
            .iter()
            .filter_map(|(start, axes)| Some(start.saturating_add(end(axes)?)));
        let end =
            ends.chain(end(&self.own)).chain((self.defaults != [0.0; 3]).then_some(0)).max()?;
        Some(self.sequences.last().map_or(end, |&(start, _)| end.max(start)))
    }

    fn at(&self, frame: f32) -> Quat {
        let begun = self.sequences.partition_point(|&(start, _)| start as f32 <= frame);
        let angle = |axis: usize| {
            let of_sequence = || {
                let (start, axes) = self.sequences[..begun].last()?;
                tracks::curve(axes[axis], frame - *start as f32)
            };
            tracks::curve(self.own[axis], frame).or_else(of_sequence).unwrap_or(self.defaults[axis])
        };
        self.rest * assumptions::joint_rotation([0, 1, 2].map(angle))
    }
}

impl<'a> Builder<'a> {
    pub(super) fn add_figure(&mut self, figure: &'a Figure, parent: usize) -> Result<Rig<'a>> {
        let mut skeleton = Skeleton::default();
        let mut waiting =
            Vec::from_iter(figure.root.as_ref().map(|b| (b, parent, Mat4::IDENTITY, 0.0)));
        while let Some((bone, parent, above, start)) = waiting.pop() {
            let local = Mat4::from_rotation_translation(unit(bone.orientation), Vec3::Y * start);
            let node =
                self.add_node(Node::new(&bone.name, Content::Empty).at(local).under(parent))?;
            let to_figure = above * local;
            // The root's children start where it does.
            let end = if skeleton.joints.is_empty() { 0.0 } else { bone.length };
            waiting.extend(bone.children.iter().rev().map(|child| (child, node, to_figure, end)));
            skeleton.numbers.entry(&bone.name).or_insert(skeleton.joints.len());
            skeleton.joints.push(Joint { bone, node, to_figure });
        }
        let rig = Rc::new(skeleton);
        for (number, joint) in rig.joints.iter().enumerate() {
            let site =
                Site { bone: Some((rig.clone(), number)), ..Site::new(joint.node, id(figure)) };
            self.add_components(&joint.bone.components, &site)?;
        }
        self.rigs.entry(&figure.name).or_insert_with(|| rig.clone());
        Ok(rig)
    }

    /// Makes a clip of each sequence whose figure is there.
    pub(super) fn add_sequences(&mut self, is_whole: bool) -> Result<()> {
        for sequence in &self.project.sequences {
            let mut clip = Clip::new(&sequence.name, sequence.frames);
            let rig = sequence.figure.as_deref().and_then(|name| self.rigs.get(name)).cloned();
            if let Some(rig) = &rig {
                let named =
                    |error: crate::Error| error.field(format_args!("sequence '{}'", sequence.name));
                self.turn_bones(rig, &Pose::of(sequence), &[], &mut clip).map_err(named)?;
            }
            if !clip.is_empty() {
                self.clips.push(clip);
            } else if is_whole || rig.is_some() {
                self.losses.note("sequence", "left out for want of a figure or keys");
            }
        }
        Ok(())
    }

    /// Adds to `clip` what the tracks of `own` and the named `sequences` do to `rig`.
    pub(super) fn turn_bones(
        &mut self,
        rig: &Rig<'a>,
        own: &Pose<'a>,
        sequences: &[(String, i32)],
        clip: &mut Clip<'a>,
    ) -> Result<()> {
        self.budget.spend_keys(rig.joints.len().saturating_mul(sequences.len() + 1))?;
        let mut poses = Vec::new();
        for (name, start) in sequences {
            let Some(&sequence) = self.catalogue.sequences.get(&**name) else { continue };
            self.budget.spend_keys(sequence.joint_angles.len())?;
            poses.push((*start, Pose::of(sequence)));
        }
        poses.sort_by_key(|&(start, _)| start);
        let strays = own.0.keys().filter(|bone| !rig.numbers.contains_key(*bone)).count();
        self.losses.count(strays, "bone", "given keys but not in its figure");
        for &Joint { bone, node, .. } in &rig.joints {
            let mut defaults = [0.0; 3];
            self.budget.spend_keys(bone.freedoms.len().saturating_sub(defaults.len()))?;
            bone.freedoms.iter().for_each(|dof| defaults[dof.axis as usize] = dof.default);
            let sequences = poses.iter().map(|(start, pose)| (*start, pose.axes(bone))).collect();
            let turning =
                Turning { rest: unit(bone.orientation), defaults, own: own.axes(bone), sequences };
            if let Some(end) = turning.end() {
                let motion = Motion::Rotation(Box::new(move |frame| turning.at(frame)));
                clip.add(node, end, motion, 1, &mut self.budget)?;
            }
        }
        Ok(())
    }
}
