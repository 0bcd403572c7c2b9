//! The nodes of a figure, and the sequences that turn them.

use std::rc::Rc;

use glam::{Mat4, Quat, Vec3};
use rustc_hash::FxHashMap;

use super::animation::{Clip, Motion};
use super::builder::Builder;
use super::selection::id;
use super::site::Site;
use super::tracks;
use super::weights::{Joint, Rig, Skeleton};
use crate::formats::anim8or::assumptions;
use crate::formats::anim8or::project::{Axis, Bone, Figure, Key, Sequence, unit};
use crate::scene::{Content, Node};
use crate::{Result, WarningKind};

/// What becomes of a sequence that moves nothing.
pub(super) const IDLE_SEQUENCE: &str = "left out, since it has no figure or no keys";

/// The keys that turn a bone about X, Y and Z.
type Axes<'a> = [&'a [Key<f32>]; 3];

/// The tracks of a figure, by bone.
#[derive(Default)]
pub(super) struct Pose<'a>(FxHashMap<&'a str, Axes<'a>>);

impl<'a> Pose<'a> {
    fn of(sequence: &'a Sequence) -> Self {
        let mut pose = Self::default();
        for angle in &sequence.joint_angles {
            pose.set(&angle.bone, angle.axis, &angle.keys);
        }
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
        let mut end = last_frame(&self.own);
        for (start, axes) in &self.sequences {
            end = end.max(last_frame(axes).map(|last| start.saturating_add(last)));
        }
        if self.defaults != [0.0; 3] {
            end = end.max(Some(0));
        }
        // A later sequence that has no keys for this bone puts it back to its defaults.
        let last_start = self.sequences.last().map_or(i32::MIN, |&(start, _)| start);
        Some(end?.max(last_start))
    }

    fn at(&self, frame: f32) -> Quat {
        let degrees = [0, 1, 2].map(|axis| self.angle(axis, frame));
        self.rest * assumptions::joint_rotation(degrees)
    }

    fn angle(&self, axis: usize, frame: f32) -> f32 {
        if let Some(own) = tracks::curve(self.own[axis], frame) {
            return own;
        }
        let begun = self.sequences.partition_point(|&(start, _)| start as f32 <= frame);
        if let Some((start, axes)) = self.sequences[..begun].last()
            && let Some(angle) = tracks::curve(axes[axis], frame - *start as f32)
        {
            return angle;
        }
        self.defaults[axis]
    }
}

fn last_frame(axes: &Axes<'_>) -> Option<i32> {
    axes.iter().filter_map(|keys| keys.last()).map(|key| key.frame).max()
}

/// A bone whose parent has been added.
struct WaitingBone<'a> {
    bone: &'a Bone,
    parent: usize,
    parent_to_figure: Mat4,
    /// How far along its parent it starts.
    start: f32,
}

impl<'a> Builder<'a> {
    pub(super) fn add_figure(&mut self, figure: &'a Figure, parent: usize) -> Result<Rig<'a>> {
        let mut skeleton = Skeleton::default();
        let mut waiting = Vec::new();
        if let Some(bone) = &figure.root {
            waiting.push(WaitingBone {
                bone,
                parent,
                parent_to_figure: Mat4::IDENTITY,
                start: 0.0,
            });
        }
        while let Some(WaitingBone { bone, parent, parent_to_figure, start }) = waiting.pop() {
            let local = Mat4::from_rotation_translation(unit(bone.orientation), Vec3::Y * start);
            let node =
                self.add_node(Node::new(&bone.name, Content::Empty).at(local).under(parent))?;
            let to_figure = parent_to_figure * local;
            // The root's children start where it does.
            let start = if skeleton.joints.is_empty() { 0.0 } else { bone.length };
            for bone in bone.children.iter().rev() {
                waiting.push(WaitingBone {
                    bone,
                    parent: node,
                    parent_to_figure: to_figure,
                    start,
                });
            }
            // A bone has three axes. Looking no further keeps the work for each instance bounded.
            let is_limited = bone.freedoms.iter().take(3).any(|dof| !dof.unlimited);
            self.losses.setting("joint limit", is_limited);
            skeleton.numbers.entry(&bone.name).or_insert(skeleton.joints.len());
            skeleton.joints.push(Joint { bone, node, to_figure });
        }
        let rig = Rc::new(skeleton);
        for (number, joint) in rig.joints.iter().enumerate() {
            let site =
                Site { bone: Some((rig.clone(), number)), ..Site::new(joint.node, id(figure)) };
            self.add_components(&joint.bone.components, &site)?;
        }
        self.budget.spend_names([&figure.name])?;
        self.rigs.entry(&figure.name).or_insert_with(|| rig.clone());
        Ok(rig)
    }

    /// Makes a clip of each sequence whose figure is there, and returns how many others there are.
    pub(super) fn add_sequences(&mut self) -> Result<usize> {
        let mut without_figure = 0;
        for sequence in &self.project.sequences {
            let rig = sequence.figure.as_deref().and_then(|name| self.rigs.get(name));
            let Some(rig) = rig.cloned() else {
                without_figure += 1;
                continue;
            };
            let mut clip = Clip::new(&sequence.name, sequence.frames);
            self.turn_bones(&rig, &Pose::of(sequence), &[], &mut clip)
                .map_err(|error| error.field(format_args!("sequence '{}'", sequence.name)))?;
            if clip.is_empty() {
                self.losses.note(WarningKind::Animation, "sequence", IDLE_SEQUENCE);
            } else {
                self.clips.push(clip);
            }
        }
        Ok(without_figure)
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
            self.budget.spend_names(sequence.joint_angles.iter().map(|angle| &angle.bone))?;
            poses.push((*start, Pose::of(sequence)));
        }
        poses.sort_by_key(|&(start, _)| start);
        let unknown_bones = own.0.keys().filter(|bone| !rig.numbers.contains_key(*bone)).count();
        let fate = "given keys but not in its figure";
        self.losses.count(WarningKind::Animation, unknown_bones, "bone", fate);
        for &Joint { bone, node, .. } in &rig.joints {
            let mut defaults = [0.0; 3];
            self.budget.spend_keys(bone.freedoms.len().saturating_sub(defaults.len()))?;
            for dof in &bone.freedoms {
                defaults[dof.axis as usize] = dof.default;
            }
            self.budget.spend_names(std::iter::repeat_n(&bone.name, poses.len() + 1))?;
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
