//! The bones of a figure, with the nodes that stand for them.

use std::rc::Rc;

use glam::Mat4;
use rustc_hash::FxHashMap;

use crate::formats::anim8or::project::Bone;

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
