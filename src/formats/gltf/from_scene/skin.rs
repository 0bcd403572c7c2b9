//! Skins, and weights as glTF wants them: positive, each joint once, and summing to 1.

use glam::Mat4;
use gltf::json::{self, Index};
use rustc_hash::FxHashSet;

use super::tree::Tree;
use super::{Document, index, skin_of};
use crate::scene::{Influence, Scene};

/// A skin that has been written.
pub(super) struct Skeleton {
    pub(super) index: Index<json::Skin>,
    /// The number of the scene's own joints. One more, if there is one, holds unweighted points.
    joints: usize,
}

impl Skeleton {
    pub(super) fn fit(&self, influence: &Influence) -> Influence {
        let mut shares = [(0, 0.0); 4];
        let mut count = 0;
        for (joint, weight) in valid_shares(influence, self.joints) {
            let place = shares[..count].iter().position(|share| share.0 == joint).unwrap_or(count);
            shares[place] = (joint, shares[place].1 + f64::from(weight));
            count = count.max(place + 1);
        }
        if count == 0 {
            shares[0] = (u16::try_from(self.joints).unwrap_or(0), 1.0);
        }
        let sum: f64 = shares.iter().map(|share| share.1).sum();
        let weights = shares.map(|share| (share.1 / sum) as f32);
        Influence { joints: shares.map(|share| share.0), weights }
    }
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
        let mut added_root = None;
        let mut skeletons = Vec::new();
        for (skin, users) in scene.skins.iter().zip(users) {
            // A node may be a joint only once, so a child in the same place stands in for a repeat.
            let mut seen = FxHashSet::default();
            let once =
                |&joint: &usize| if seen.insert(joint) { joint } else { tree.add("", Some(joint)) };
            let mut joints: Vec<usize> = skin.joints.iter().map(once).collect();
            let mut binds = skin.inverse_binds.clone();
            let has_unweighted = |&&user: &&usize| {
                let is_loose =
                    |each: &Influence| valid_shares(each, skin.joints.len()).next().is_none();
                scene.mesh_of(&scene.nodes[user]).is_some_and(|m| m.influences.iter().any(is_loose))
            };
            if let Some(&user) = users.iter().find(has_unweighted) {
                joints.push(tree.add("unweighted", Some(user)));
                binds.push(Mat4::IDENTITY);
            }
            tree.tie(&joints, &users, &mut added_root);
            skeletons.push((!joints.is_empty()).then(|| Skeleton {
                index: self.add_skin(&joints, &binds),
                joints: skin.joints.len(),
            }));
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
