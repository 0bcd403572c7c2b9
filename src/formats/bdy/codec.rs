//! NeoN BDY's row of the table.

use crate::formats::common::{Codec, Probe};

pub(crate) struct Bdy;

impl Codec for Bdy {
    fn recognises(&self, _: &Probe<'_>) -> bool {
        false
    }
}
