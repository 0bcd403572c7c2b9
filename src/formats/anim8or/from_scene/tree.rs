//! What planning needs to know about each node of the scene.

use crate::scene::{Content, Keys, Node, Placed, Scene};

pub(super) struct Tree<'a> {
    pub(super) scene: &'a Scene,
    /// Where each node is when nothing is animated.
    pub(super) placed: Vec<Placed<'a>>,
    /// How many ancestors each node has.
    pub(super) depths: Vec<usize>,
    pub(super) animated: Vec<Animated>,
}

/// What the animations together do to one node.
#[derive(Clone, Copy, Default)]
pub(super) struct Animated {
    pub(super) turns: bool,
    pub(super) moves_or_scales: bool,
    pub(super) morphs: bool,
}

impl Animated {
    pub(super) fn changes_place(self) -> bool {
        self.turns || self.moves_or_scales
    }
}

/// Whether `node` is a light or a camera.
pub(super) fn is_optic(node: &Node) -> bool {
    matches!(node.content, Content::Light(_) | Content::Camera(_))
}

pub(super) fn is_geometry(node: &Node) -> bool {
    !is_optic(node) && !matches!(node.content, Content::Empty)
}

impl<'a> Tree<'a> {
    pub(super) fn new(scene: &'a Scene) -> Self {
        let mut depths: Vec<usize> = Vec::with_capacity(scene.nodes.len());
        for node in &scene.nodes {
            depths.push(node.parent.map_or(0, |parent| depths[parent] + 1));
        }
        let mut animated = vec![Animated::default(); scene.nodes.len()];
        for channel in scene.animations.iter().flat_map(|animation| &animation.channels) {
            let node = &mut animated[channel.node];
            match channel.keys {
                Keys::Rotation(_) => node.turns = true,
                Keys::Translation(_) | Keys::Scale(_) => node.moves_or_scales = true,
                Keys::MorphWeights(_) => node.morphs = true,
            }
        }
        Self { scene, placed: scene.placed(), depths, animated }
    }

    pub(super) fn len(&self) -> usize {
        self.scene.nodes.len()
    }

    pub(super) fn parent(&self, node: usize) -> Option<usize> {
        self.scene.nodes[node].parent
    }

    /// `node`, then its parent, and so on.
    pub(super) fn ancestry(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |&node| self.parent(node))
    }

    /// The nearest node that is or contains both `a` and `b`.
    pub(super) fn common_ancestor(&self, mut a: usize, mut b: usize) -> Option<usize> {
        // A parent has a lower number than its child.
        while a != b {
            if a > b {
                a = self.parent(a)?;
            } else {
                b = self.parent(b)?;
            }
        }
        Some(a)
    }

    /// For each node, whether one of its ancestors is `marked`.
    pub(super) fn marked_above(&self, marked: &[bool]) -> Vec<bool> {
        let mut found = vec![false; self.len()];
        for node in 0..self.len() {
            found[node] = self.parent(node).is_some_and(|parent| marked[parent] || found[parent]);
        }
        found
    }

    /// For each node, whether one of its descendants is `marked`.
    pub(super) fn marked_below(&self, marked: &[bool]) -> Vec<bool> {
        let mut found = vec![false; self.len()];
        for node in (0..self.len()).rev() {
            if let Some(parent) = self.parent(node) {
                found[parent] |= marked[node] || found[node];
            }
        }
        found
    }

    /// The skin that bends the mesh of `node`, if there is one.
    pub(super) fn skin_of(&self, node: usize) -> Option<usize> {
        let node = &self.scene.nodes[node];
        let (Content::Mesh(mesh), Some(skin)) = (&node.content, node.skin) else { return None };
        let has_weights = !self.scene.meshes[*mesh].influences.is_empty();
        if has_weights && !self.scene.skins[skin].joints.is_empty() { Some(skin) } else { None }
    }
}
