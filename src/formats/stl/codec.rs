//! STL's row of the table.

use crate::formats::common::{Codec, Probe};

pub(crate) struct Stl;

impl Codec for Stl {
    fn recognises(&self, _: &Probe<'_>) -> bool {
        false
    }
}
