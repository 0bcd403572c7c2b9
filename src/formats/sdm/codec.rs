//! OKTAL SDM's row of the table.

use crate::formats::common::{Codec, Probe};

pub(crate) struct Sdm;

impl Codec for Sdm {
    fn recognises(&self, _: &Probe<'_>) -> bool {
        false
    }
}
