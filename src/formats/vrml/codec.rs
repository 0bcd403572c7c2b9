//! VRML's row of the table.

use crate::formats::common::{Codec, Probe};

pub(crate) struct Vrml;

impl Codec for Vrml {
    fn recognises(&self, _: &Probe<'_>) -> bool {
        false
    }
}
