//! Bounds on work that a small file could otherwise multiply. `docs/limits.md` lists them.

use crate::{Error, Remedy, Result};

/// A stated bound, checked before the work or the allocation that it guards.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limit {
    pub(crate) most: u64,
    what: &'static str,
}

/// How deep chunks, separators, nodes, bones and references may nest.
pub(crate) const NESTING: Limit = Limit::new(256, "levels of nesting");
/// Nodes in a scene, once references are expanded.
pub(crate) const NODES: Limit = Limit::new(500_000, "nodes");
/// Faces made by tessellation and subdivision in one file.
pub(crate) const GENERATED_FACES: Limit = Limit::new(2_000_000, "generated faces");
/// Points and corners that instances add to those stored.
pub(crate) const INSTANCED_CORNERS: Limit = Limit::new(50_000_000, "instanced points and corners");
/// Keys made by sampling animation curves in one file.
pub(crate) const SAMPLED_KEYS: Limit = Limit::new(4_000_000, "sampled animation keys");
/// Samples that a picture's triangles cover, overlaps included.
pub(crate) const DRAWN_SAMPLES: Limit = Limit::new(4_000_000_000, "drawn samples");
/// The size of anything that is decompressed or decoded in memory.
pub(crate) const DECODED_BYTES: Limit = Limit::new(384 << 20, "decoded bytes");
/// Pixels decoded for one scene. A few kilobytes of PNG can hold millions.
pub(crate) const DECODED_PIXELS: Limit = Limit::new(2 << 30, "pixels in a scene's pictures");

impl Limit {
    pub(crate) const fn new(most: u64, what: &'static str) -> Self {
        Self { most, what }
    }

    /// Refuses `wanted` if it is past the limit. Callers multiply with `saturating_mul`.
    pub(crate) fn check(self, wanted: impl TryInto<u64>) -> Result<()> {
        if wanted.try_into().is_ok_and(|wanted| wanted <= self.most) {
            return Ok(());
        }
        let Self { most, what } = self;
        Err(Error::refused(format!("this needs more than the limit of {most} {what}"))
            .hints(["make it simpler in the program that saved it".into(), Remedy::TakeOnePart]))
    }
}
