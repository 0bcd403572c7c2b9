//! POV-Ray's row of the table.

use crate::formats::common::{Codec, Probe};

pub(crate) struct Pov;

impl Codec for Pov {
    fn recognises(&self, _: &Probe<'_>) -> bool {
        false
    }
}
