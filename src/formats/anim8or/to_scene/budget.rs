//! What a file has asked for so far, held against the limits.

use crate::{Result, limits};

#[derive(Default)]
pub(super) struct Budget {
    faces: usize,
    corners: usize,
    bytes: usize,
    keys: usize,
}

fn spend(total: &mut usize, amount: usize, limit: limits::Limit) -> Result<()> {
    *total = total.saturating_add(amount);
    limit.check(*total)
}

impl Budget {
    /// Faces made by tessellation or subdivision.
    pub(super) fn spend_faces(&mut self, faces: usize) -> Result<()> {
        spend(&mut self.faces, faces, limits::GENERATED_FACES)
    }

    /// Points and corners that are placed or worked on once more.
    pub(super) fn spend_corners(&mut self, corners: usize) -> Result<()> {
        spend(&mut self.corners, corners, limits::INSTANCED_CORNERS)
    }

    /// Memory for things that the file stores once or sparsely.
    pub(super) fn spend_bytes(&mut self, count: usize, size: usize) -> Result<()> {
        spend(&mut self.bytes, count.saturating_mul(size), limits::DECODED_BYTES)
    }

    /// Evaluations of a track.
    pub(super) fn spend_keys(&mut self, keys: usize) -> Result<()> {
        spend(&mut self.keys, keys, limits::SAMPLED_KEYS)
    }
}
