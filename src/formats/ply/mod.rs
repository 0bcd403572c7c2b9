//! Stanford PLY, as scanners write it.

use crate::formats::codec::{Codec, Probe};

pub(super) struct Ply;

impl Codec for Ply {
    fn recognises(&self, _: &Probe<'_>) -> bool {
        false
    }
}
