//! A skinned mesh as a figure holds it: in the pose in which the bones stand, with painted weights.

use std::borrow::Cow;

use glam::{Mat3, Mat4, Vec3};
use rustc_hash::FxHashMap;

use super::printer::{Enclosed, Printer, Word};
use super::skeleton::Skeletons;
use super::tree::Tree;
use crate::scene::{Attribute, Influence, Mesh, Skin};

/// The bones that bend one mesh.
pub(super) struct Binding {
    /// The index of the mesh in the scene.
    pub(super) mesh: usize,
    /// Numbers within the figure, in the order of `weightedby`.
    pub(super) bones: Vec<usize>,
    /// For each of those, from the mesh's space to the scene's, as that bone alone would move it.
    matrices: Vec<Mat4>,
    /// Where each joint of the skin that has weight is listed.
    slots: FxHashMap<u16, usize>,
}

impl Binding {
    pub(super) fn new(mesh: usize, skin: &Skin, tree: &Tree<'_>, skeletons: &Skeletons) -> Self {
        let mut used = Vec::new();
        for influence in &tree.scene.meshes[mesh].influences {
            used.extend(weighted_joints(influence).map(|(joint, _)| joint));
        }
        used.retain(|&joint| usize::from(joint) < skin.joints.len());
        used.sort_unstable();
        used.dedup();
        if used.is_empty() {
            used.push(0);
        }
        let mut binding =
            Self { mesh, bones: Vec::new(), matrices: Vec::new(), slots: FxHashMap::default() };
        for joint in used {
            let node = skin.joints[usize::from(joint)];
            let Some(bone) = skeletons.bone_of[node] else { continue };
            binding.slots.insert(joint, binding.bones.len());
            binding.bones.push(bone.bone);
            binding.matrices.push(tree.placed[node].world * skin.inverse_binds[usize::from(joint)]);
        }
        binding
    }

    /// The listed bones of a point, with weights that add up to 1.
    fn shares(&self, influence: &Influence) -> Vec<(usize, f32)> {
        let mut shares = Vec::with_capacity(4);
        for (joint, weight) in weighted_joints(influence) {
            if let Some(&slot) = self.slots.get(&joint) {
                shares.push((slot, weight));
            }
        }
        let sum: f32 = shares.iter().map(|&(_, weight)| weight).sum();
        for (_, weight) in &mut shares {
            *weight /= sum;
        }
        if shares.is_empty() {
            shares.push((0, 1.0));
        }
        shares
    }

    /// Whether the bones stand as they did when the mesh was bound to them.
    pub(super) fn is_in_bind_pose(&self) -> bool {
        let first = self.matrices[0];
        let largest = first.to_cols_array().into_iter().map(f32::abs).fold(0.0, f32::max);
        self.matrices.iter().all(|matrix| matrix.abs_diff_eq(first, largest * 1e-4))
    }

    /// `mesh` as the bones bend it at rest, and the way from its space to the scene's.
    pub(super) fn posed<'a>(&self, mesh: &'a Mesh) -> (Cow<'a, Mesh>, Mat4) {
        if self.is_in_bind_pose() {
            return (Cow::Borrowed(mesh), self.matrices[0]);
        }
        let mut posed = mesh.clone();
        let mut turns = Vec::with_capacity(mesh.positions.len());
        for (point, influence) in mesh.influences.iter().enumerate() {
            let shares = self.shares(influence).into_iter();
            let matrix: Mat4 = shares.map(|(slot, weight)| self.matrices[slot] * weight).sum();
            posed.positions[point] = matrix.transform_point3(mesh.positions[point]);
            for morph in &mut posed.morphs {
                morph.offsets[point] = matrix.transform_vector3(morph.offsets[point]);
            }
            turns.push(Mat3::from_mat4(matrix));
        }
        if !mesh.normals.is_absent() {
            posed.normals = turned_normals(mesh, &turns);
        }
        (Cow::Owned(posed), Mat4::IDENTITY)
    }

    /// Writes the `weights` chunk for `mesh`, whose component is called `name`.
    pub(super) fn write_weights(&self, name: &str, mesh: &Mesh, out: &mut Printer) {
        out.chunk("weights", |out| {
            out.put(name);
            for influence in &mesh.influences {
                let shares = self.shares(influence);
                out.item(Word("("));
                out.append(shares.len() as u32);
                for (slot, weight) in shares {
                    out.put(Enclosed((slot as u32, weight)));
                }
                out.append(Word(")"));
            }
        });
    }
}

fn weighted_joints(influence: &Influence) -> impl Iterator<Item = (u16, f32)> {
    influence.joints.into_iter().zip(influence.weights).filter(|&(_, weight)| weight > 0.0)
}

/// Points that shared a normal may now be turned differently, so each corner gets its own.
fn turned_normals(mesh: &Mesh, turns: &[Mat3]) -> Attribute<Vec3> {
    let (mut values, mut indexes) = (Vec::new(), Vec::new());
    for (corner, &point) in mesh.corners().iter().enumerate() {
        match mesh.normals.at(corner, point) {
            Some(normal) => {
                indexes.push(values.len() as u32);
                values.push((turns[point as usize] * normal).normalize_or_zero());
            }
            None => indexes.push(u32::MAX),
        }
    }
    Attribute::PerCorner { values, indexes }
}
