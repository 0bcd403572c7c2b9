//! CAD-3D's row of the table.

use crate::formats::common::{Codec, Probe};

pub(crate) struct Cad3d;

impl Codec for Cad3d {
    fn recognises(&self, _: &Probe<'_>) -> bool {
        false
    }
}
