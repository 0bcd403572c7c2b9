//! glTF's row of the table.

use crate::formats::common::{Codec, Probe};

pub(crate) struct Glb;

impl Codec for Glb {
    fn recognises(&self, _: &Probe<'_>) -> bool {
        false
    }
}

pub(crate) struct Gltf;

impl Codec for Gltf {
    fn recognises(&self, _: &Probe<'_>) -> bool {
        false
    }
}
