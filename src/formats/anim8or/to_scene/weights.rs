//! Rigs and skins: which bones move which points, as painted or from the bones' capsules.

use std::rc::Rc;

use glam::{FloatExt, Mat4, Vec3};
use rustc_hash::{FxHashMap, FxHashSet};

use super::losses::Losses;
use super::selection::{Id, id};
use crate::formats::anim8or::assumptions;
use crate::formats::anim8or::project::{
    Bone, CapsuleEnd, Component, NamedObject, Object, Weights, descendants,
};
use crate::scene::{Influence, Mesh, Skin};
use crate::{Error, Result, WarningKind};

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

/// An object, and the bones that bend it.
pub(super) struct Binding<'a> {
    /// The same in every instance of the figure.
    pub(super) id: Id,
    joints: Vec<BoundBone<'a>>,
    /// The joint of each `weightedby` whose bone exists.
    listed: Vec<Option<u16>>,
    /// Painted weights by mesh name and point count. A name that the object lacks is `None`:
    /// Anim8or keeps the old one when a primitive is converted to a mesh.
    painted: FxHashMap<(Option<&'a str>, usize), &'a Weights>,
}

struct BoundBone<'a> {
    bone: &'a Bone,
    node: usize,
    /// From the object's space to the bone's.
    to_bone: Mat4,
}

impl<'a> BoundBone<'a> {
    fn new(joint: &Joint<'a>, object_to_figure: Mat4) -> Self {
        let to_bone = joint.to_figure.inverse() * object_to_figure;
        Self { bone: joint.bone, node: joint.node, to_bone }
    }
}

impl<'a> Binding<'a> {
    pub(super) fn new(
        named: &'a NamedObject,
        object: &'a Object,
        rig: &Rig<'a>,
        owner: usize,
        to_owner: Mat4,
        losses: &mut Losses,
    ) -> Result<Self> {
        if named.weighted_by.len() >= u16::MAX.into() {
            return Err(Error::unsupported("a skin cannot have 65,535 bones or more"));
        }
        let to_figure = rig.joints[owner].to_figure * to_owner;
        let (mut joints, mut listed) = (Vec::new(), Vec::new());
        // A bone that is listed twice is still one joint.
        let mut numbers = FxHashMap::default();
        for name in &named.weighted_by {
            let Some(&bone) = rig.numbers.get(&**name) else {
                losses.note(WarningKind::Blemish, "bone", "named by a skin but not in its figure");
                listed.push(None);
                continue;
            };
            let number = *numbers.entry(bone).or_insert(joints.len());
            if number == joints.len() {
                joints.push(BoundBone::new(&rig.joints[bone], to_figure));
            }
            listed.push(Some(number as u16));
        }
        if joints.is_empty() {
            // A skin needs a joint, and the bone that holds the object is the nearest thing.
            joints.push(BoundBone::new(&rig.joints[owner], to_figure));
        }

        let components = descendants(&object.components, Component::parts);
        let names: FxHashSet<&str> = components.iter().map(|one| &*one.name).collect();
        let key = |weights: &Weights| (names.get(&*weights.mesh).copied(), weights.points.len());
        let painted = named.weights.iter().rev().map(|weights| (key(weights), weights)).collect();
        Ok(Self { id: id(named), joints, listed, painted })
    }

    pub(super) fn joint_count(&self) -> usize {
        self.joints.len()
    }

    pub(super) fn skin(&self, to_object: Mat4) -> Skin {
        let mut skin = Skin::default();
        for joint in &self.joints {
            skin.joints.push(joint.node);
            skin.inverse_binds.push(affine(joint.to_bone * to_object));
        }
        skin
    }

    pub(super) fn influences(
        &self,
        mesh: &Mesh,
        to_object: Mat4,
        losses: &mut Losses,
    ) -> Vec<Influence> {
        let count = mesh.positions.len();
        let painted = self.painted.get(&(Some(&*mesh.name), count));
        let painted = painted.or(self.painted.get(&(None, count)));
        if painted.is_none() && !self.painted.is_empty() {
            let fate = "weighted by the bones' capsules, as no painted weights fit";
            losses.note(WarningKind::Guess, "mesh", fate);
        }
        let mut with_too_many_bones = 0;
        let mut influences = Vec::with_capacity(count);
        for (number, &point) in mesh.positions.iter().enumerate() {
            let mut influence = Influence::default();
            let fits = match painted {
                Some(painted) => self.add_painted(&mut influence, &painted.points[number]),
                None => self.add_by_capsule(&mut influence, to_object.transform_point3(point)),
            };
            if !fits {
                with_too_many_bones += 1;
            }
            if influence.weights == [0.0; 4] {
                // Anim8or gives it to the first bone listed, not to the one that holds the object.
                influence.weights[0] = 1.0;
            }
            normalise(&mut influence);
            influences.push(influence);
        }
        let fate = "moved by only the four strongest bones";
        losses.count(WarningKind::Animation, with_too_many_bones, "point", fate);
        influences
    }

    /// False if the point has more bones than an influence holds.
    fn add_painted(&self, influence: &mut Influence, painted: &[(u32, f32)]) -> bool {
        let mut fits = true;
        for &(bone, weight) in painted {
            if let Some(&Some(joint)) = self.listed.get(bone as usize) {
                fits &= add_weight(influence, joint, weight);
            }
        }
        fits
    }

    /// False if the point has more bones than an influence holds.
    fn add_by_capsule(&self, influence: &mut Influence, point: Vec3) -> bool {
        let mut fits = true;
        for (number, joint) in (0..).zip(&self.joints) {
            let weight = reach(joint.bone, joint.to_bone.transform_point3(point));
            fits &= add_weight(influence, number, weight);
        }
        fits
    }
}

/// glTF wants the last row exact, which inversion does not leave it.
fn affine(matrix: Mat4) -> Mat4 {
    glam::Affine3A::from_mat4(matrix).into()
}

/// 1 inside the bone's inner capsule, falling to 0 at its outer one.
fn reach(bone: &Bone, point: Vec3) -> f32 {
    let [lower, upper] = match bone.influence {
        Some(capsule) => [capsule.start, capsule.end],
        None => assumptions::capsule(bone.length).map(|[centre, inner_radius, outer_radius]| {
            CapsuleEnd { centre, inner_radius, outer_radius }
        }),
    };
    let (start, end) = (lower.centre * bone.length, upper.centre * bone.length);
    let along =
        if start == end { 0.0 } else { ((point.y - start) / (end - start)).clamp(0.0, 1.0) };
    let distance = point.distance(Vec3::Y * FloatExt::lerp(start, end, along));
    let inner = FloatExt::lerp(lower.inner_radius, upper.inner_radius, along);
    let outer = FloatExt::lerp(lower.outer_radius, upper.outer_radius, along);
    if distance <= inner {
        1.0
    } else if distance < outer {
        (outer - distance) / (outer - inner)
    } else {
        0.0
    }
}

/// Adds to a joint's weight, keeping the four strongest in order. False if one had to go.
pub(super) fn add_weight(influence: &mut Influence, joint: u16, weight: f32) -> bool {
    if weight <= 0.0 || !weight.is_finite() {
        return true;
    }
    let Influence { joints, weights } = influence;
    let known = (0..4).find(|&slot| joints[slot] == joint && weights[slot] > 0.0);
    let fits = known.is_some() || weights[3] == 0.0;
    let mut slot = known.unwrap_or(3);
    if known.is_some() {
        weights[slot] += weight;
    } else if weight > weights[slot] {
        (joints[slot], weights[slot]) = (joint, weight);
    }
    while slot > 0 && weights[slot] > weights[slot - 1] {
        joints.swap(slot, slot - 1);
        weights.swap(slot, slot - 1);
        slot -= 1;
    }
    fits
}

pub(super) fn normalise(influence: &mut Influence) {
    let sum: f32 = influence.weights.iter().sum();
    influence.weights = influence.weights.map(|weight| weight / sum);
}
