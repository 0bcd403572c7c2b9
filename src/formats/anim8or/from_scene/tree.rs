//! What planning needs to know about each node of the scene.

use glam::{Mat3, Mat4, Quat, Vec3};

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

/// A placement without scale, which is all that Anim8or's bones and elements have.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Rigid {
    pub(super) rotation: Quat,
    pub(super) position: Vec3,
}

impl Rigid {
    /// The placement that has the origin and the Z axis of `matrix`, and as nearly as it can the
    /// same Y.
    pub(super) fn of(matrix: Mat4) -> Self {
        let z = matrix.z_axis.truncate().normalize_or(Vec3::Z);
        let y = matrix.y_axis.truncate();
        let x = y.cross(z).try_normalize().unwrap_or(z.any_orthonormal_vector());
        let rotation = Quat::from_mat3(&Mat3::from_cols(x, z.cross(x), z)).normalize();
        Self { rotation, position: matrix.w_axis.truncate() }
    }

    /// From the space that it stands in to its own.
    pub(super) fn inverse_matrix(self) -> Mat4 {
        let back = self.rotation.conjugate();
        Mat4::from_rotation_translation(back, back * -self.position)
    }

    /// Where `point` is, seen from this placement.
    pub(super) fn local_point(self, point: Vec3) -> Vec3 {
        self.rotation.conjugate() * (point - self.position)
    }
}

/// How much `matrix` enlarges: the mean length of its axes.
pub(super) fn size_of_axes(matrix: Mat4) -> f32 {
    let Mat3 { x_axis, y_axis, z_axis } = Mat3::from_mat4(matrix);
    (x_axis.length() + y_axis.length() + z_axis.length()) / 3.0
}

/// The scale, shear and mirror of `matrix`: what [`Rigid::of`] leaves out.
pub(super) fn stretch(matrix: Mat4) -> Mat3 {
    Mat3::from_quat(Rigid::of(matrix).rotation.conjugate()) * Mat3::from_mat4(matrix)
}
