//! Skins: which bones move which points, as painted or from the bones' capsules.

use glam::{FloatExt, Mat4, Vec3};
use rustc_hash::{FxHashMap, FxHashSet};

use super::figures::Rig;
use super::{Losses, id};
use crate::formats::anim8or::assumptions;
use crate::formats::anim8or::project::{
    Bone, Component, NamedObject, Object, Weights, descendants,
};
use crate::scene::{Influence, Mesh, Skin};
use crate::{Error, Result};

/// An object, and the bones that bend it.
pub(super) struct Binding<'a> {
    /// The same in every instance of the figure.
    pub(super) id: usize,
    /// Each bone with its node, and the way from the object's space to its own.
    joints: Vec<(&'a Bone, usize, Mat4)>,
    /// The joint of each `weightedby` whose bone exists.
    listed: Vec<Option<u16>>,
    /// Painted weights by mesh name and point count. A name that the object lacks is `None`:
    /// Anim8or keeps the old one when a primitive is converted to a mesh.
    painted: FxHashMap<(Option<&'a str>, usize), &'a Weights>,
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
        let (mut joints, mut numbers) = (Vec::new(), FxHashMap::default());
        let mut number = |bone: usize| {
            *numbers.entry(bone).or_insert_with(|| {
                let joint = &rig.joints[bone];
                joints.push((joint.bone, joint.node, joint.to_figure.inverse() * to_figure));
                joints.len() as u16 - 1
            })
        };
        let bones = named.weighted_by.iter().map(|name| rig.numbers.get(&**name));
        let listed: Vec<_> = bones.map(|bone| bone.map(|&bone| number(bone))).collect();
        let missing = listed.iter().filter(|joint| joint.is_none()).count();
        losses.count(missing, "bone", "named by a skin but not in its figure");
        if missing == listed.len() {
            number(owner);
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
        let joint = |&(_, node, to_bone): &(_, usize, Mat4)| (node, affine(to_bone * to_object));
        let (joints, inverse_binds) = self.joints.iter().map(joint).unzip();
        Skin { joints, inverse_binds }
    }

    pub(super) fn influences(
        &self,
        mesh: &Mesh,
        to_object: Mat4,
        losses: &mut Losses,
    ) -> Vec<Influence> {
        let count = mesh.positions.len();
        let painted = [Some(&*mesh.name), None].iter().find_map(|&n| self.painted.get(&(n, count)));
        if painted.is_none() && !self.painted.is_empty() {
            losses.note("mesh", "weighted by the bones' capsules, as no painted weights fit");
        }
        let mut crowded = 0;
        let influence = |(number, &point): (usize, &Vec3)| {
            let (mut influence, mut fits) = (Influence::default(), true);
            let add = |(joint, weight)| fits &= add_weight(&mut influence, joint, weight);
            match painted {
                Some(painted) => self.by_joint(&painted.points[number]).for_each(add),
                None => self.by_capsule(to_object.transform_point3(point)).for_each(add),
            }
            crowded += usize::from(!fits);
            if influence.weights == [0.0; 4] {
                // Anim8or gives it to the first bone listed, not to the one that holds the object.
                influence.weights[0] = 1.0;
            }
            normalise(&mut influence);
            influence
        };
        let influences = mesh.positions.iter().enumerate().map(influence).collect();
        losses.count(crowded, "point", "moved by only the four strongest bones");
        influences
    }

    fn by_joint(&self, painted: &[(u32, f32)]) -> impl Iterator<Item = (u16, f32)> {
        painted
            .iter()
            .filter_map(|&(bone, weight)| Some(((*self.listed.get(bone as usize)?)?, weight)))
    }

    fn by_capsule(&self, point: Vec3) -> impl Iterator<Item = (u16, f32)> {
        let joints = self.joints.iter();
        (0..)
            .zip(joints.map(move |(bone, _, to_bone)| reach(bone, to_bone.transform_point3(point))))
    }
}

/// glTF wants the last row exact, which inversion does not leave it.
fn affine(matrix: Mat4) -> Mat4 {
    glam::Affine3A::from_mat4(matrix).into()
}

/// 1 inside the bone's inner capsule, falling to 0 at its outer one.
fn reach(bone: &Bone, point: Vec3) -> f32 {
    let capsule = bone.influence.unwrap_or_else(|| assumptions::capsule(bone.length));
    let (start, end) = (capsule.start.centre * bone.length, capsule.end.centre * bone.length);
    let along =
        if start == end { 0.0 } else { ((point.y - start) / (end - start)).clamp(0.0, 1.0) };
    let distance = point.distance(Vec3::Y * FloatExt::lerp(start, end, along));
    let inner = FloatExt::lerp(capsule.start.inner_radius, capsule.end.inner_radius, along);
    let outer = FloatExt::lerp(capsule.start.outer_radius, capsule.end.outer_radius, along);
    match distance {
        _ if distance <= inner => 1.0,
        _ if distance < outer => (outer - distance) / (outer - inner),
        _ => 0.0,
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
