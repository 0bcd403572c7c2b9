//! Anim8or's row of the table.

use crate::formats::common::{Codec, Probe};

pub(crate) struct An8;

impl Codec for An8 {
    fn recognises(&self, _: &Probe<'_>) -> bool {
        false
    }
}
