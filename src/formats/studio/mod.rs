//! 3D Studio's `.3ds` files.

use crate::formats::codec::{Codec, Probe};

pub(super) struct Studio;

impl Codec for Studio {
    fn recognises(&self, _: &Probe<'_>) -> bool {
        false
    }
}
