//! What a file has asked for so far, held against the limits.

use crate::Result;
use crate::limits::{self, Limit};

/// A name is stored once, but copied or looked up for every instance that has it.
const NAME_BYTES: Limit = Limit::new(64 << 20, "bytes in the names of instances");

#[derive(Default)]
pub(super) struct Budget {
    faces: usize,
    corners: usize,
    bytes: usize,
    keys: usize,
    name_bytes: usize,
}

fn spend(total: &mut usize, amount: usize, limit: Limit) -> Result<()> {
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

    /// Names that are copied or looked up once more.
    pub(super) fn spend_names<'a>(
        &mut self,
        names: impl IntoIterator<Item = &'a String>,
    ) -> Result<()> {
        // An empty name costs a look-up too.
        let bytes = names.into_iter().map(|name| name.len() + 1).sum();
        spend(&mut self.name_bytes, bytes, NAME_BYTES)
    }

    /// Evaluations of a track.
    pub(super) fn spend_keys(&mut self, keys: usize) -> Result<()> {
        spend(&mut self.keys, keys, limits::SAMPLED_KEYS)
    }
}
