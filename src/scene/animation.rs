//! Skins and key-frame animation, as glTF has them.

use glam::{Mat4, Quat, Vec3};

/// The joints that deform a mesh.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Skin {
    /// Indexes into [`Scene::nodes`](super::Scene::nodes).
    pub joints: Vec<usize>,
    /// For each joint, from the mesh's space to the joint's, in the rest pose.
    pub inverse_binds: Vec<Mat4>,
}

/// Channels that play together.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Animation {
    /// May be empty.
    pub name: String,
    /// At most one for each property of a node.
    pub channels: Vec<Channel>,
}

/// One property of one node over time. Its values replace that part of the node's transform.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Channel {
    /// An index into [`Scene::nodes`](super::Scene::nodes).
    pub node: usize,
    /// Seconds from 0, strictly rising.
    pub times: Vec<f32>,
    /// The values at those times.
    pub keys: Keys,
    /// What happens between them.
    pub interpolation: Interpolation,
}

impl Channel {
    /// A channel that moves `node` linearly through `keys` at `times`.
    pub fn new(node: usize, times: Vec<f32>, keys: Keys) -> Self {
        Self { node, times, keys, interpolation: Interpolation::Linear }
    }
}

/// The values of a [`Channel`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Keys {
    /// Positions in the parent's space.
    Translation(Vec<Vec3>),
    /// Orientations.
    Rotation(Vec<Quat>),
    /// Scale factors.
    Scale(Vec<Vec3>),
    /// For each time, a weight for every morph of the node's mesh.
    MorphWeights(Vec<f32>),
}

/// How a [`Channel`] moves between its keys.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Interpolation {
    /// It holds each value until the next.
    Step,
    /// It moves straight.
    Linear,
    /// A Hermite spline: each key is an in-tangent, a value and an out-tangent, per second.
    Cubic,
}
