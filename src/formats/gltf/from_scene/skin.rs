//! Skins, and weights as glTF wants them: positive, each joint once, and summing to 1.

use glam::Mat4;
use gltf::json::{self, Index};
use rustc_hash::FxHashSet;

use super::document::{Document, index};
use super::tree::Tree;
use crate::scene::{Content, Influence, Node, Scene};

/// The node's skin, if it has joints and the node has weights for them to move.
pub(super) fn skin_of(scene: &Scene, node: &Node) -> Option<usize> {
    let (Content::Mesh(mesh), Some(skin)) = (&node.content, node.skin) else { return None };
    if scene.meshes[*mesh].influences.is_empty() || scene.skins[skin].joints.is_empty() {
        return None;
    }
    Some(skin)
}

/// A skin that has been written.
pub(super) struct Skeleton {
    pub(super) index: Index<json::Skin>,
    /// The number of the scene's own joints. One more, if there is one, holds unweighted points.
    joints: usize,
}

impl Skeleton {
    pub(super) fn fit(&self, influence: &Influence) -> Influence {
        let (mut joints, mut weights) = ([0; 4], [0.0; 4]);
        let mut count = 0;
        for (joint, weight) in valid_shares(influence, self.joints) {
            let place = joints[..count].iter().position(|&known| known == joint).unwrap_or(count);
            joints[place] = joint;
            weights[place] += f64::from(weight);
            count = count.max(place + 1);
        }
        if count == 0 {
            joints[0] = u16::try_from(self.joints).unwrap_or(0);
            weights[0] = 1.0;
        }
        let sum: f64 = weights.iter().sum();
        Influence { joints, weights: weights.map(|weight| (weight / sum) as f32) }
    }
}

fn has_unweighted_points(scene: &Scene, node: usize, joints: usize) -> bool {
    let Some(mesh) = scene.mesh_of(&scene.nodes[node]) else { return false };
    mesh.influences.iter().any(|influence| valid_shares(influence, joints).next().is_none())
}

fn valid_shares(influence: &Influence, joints: usize) -> impl Iterator<Item = (u16, f32)> {
    let shares = influence.joints.into_iter().zip(influence.weights);
    shares.filter(move |&(joint, weight)| usize::from(joint) < joints && weight > 0.0)
}

impl Document {
    /// For each skin of the scene, its skeleton if it has joints.
    pub(super) fn add_skins(&mut self, scene: &Scene, tree: &mut Tree) -> Vec<Option<Skeleton>> {
        let mut users = vec![Vec::new(); scene.skins.len()];
        for (number, node) in scene.nodes.iter().enumerate() {
            if let Some(skin) = skin_of(scene, node) {
                users[skin].push(number);
            }
        }
        let mut skeletons = Vec::new();
        for (skin, users) in scene.skins.iter().zip(users) {
            // A node may be a joint only once, so a child in the same place stands in for a repeat.
            let mut seen = FxHashSet::default();
            let mut joints = Vec::new();
            for &joint in &skin.joints {
                joints.push(if seen.insert(joint) { joint } else { tree.add("", Some(joint)) });
            }
            if joints.is_empty() {
                skeletons.push(None);
                continue;
            }
            let own_joints = joints.len();
            let mut binds = skin.inverse_binds.clone();
            let loose = users.iter().find(|&&user| has_unweighted_points(scene, user, own_joints));
            if let Some(&user) = loose {
                joints.push(tree.add("unweighted", Some(user)));
                binds.push(Mat4::IDENTITY);
            }
            tree.tie(&joints, &users);
            let index = self.add_skin(&joints, &binds);
            skeletons.push(Some(Skeleton { index, joints: own_joints }));
        }
        skeletons
    }

    fn add_skin(&mut self, joints: &[usize], binds: &[Mat4]) -> Index<json::Skin> {
        // Inverting a matrix leaves rounding errors in its last row, which must be exact.
        let affine = |bind: &Mat4| {
            let mut numbers = bind.to_cols_array();
            [numbers[3], numbers[7], numbers[11], numbers[15]] = [0.0, 0.0, 0.0, 1.0];
            numbers
        };
        let inverse_bind_matrices = Some(self.add_accessor(None, binds.iter().map(affine)));
        self.root.push(json::Skin {
            extensions: None,
            extras: None,
            inverse_bind_matrices,
            joints: joints.iter().copied().map(index).collect(),
            name: None,
            skeleton: None,
        })
    }
}
