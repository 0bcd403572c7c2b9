//! EB_MODEL's row of the table.

use crate::formats::common::{Codec, Probe};

pub(crate) struct Ebo;

impl Codec for Ebo {
    fn recognises(&self, _: &Probe<'_>) -> bool {
        false
    }
}

pub(crate) struct Ebs;

impl Codec for Ebs {
    fn recognises(&self, _: &Probe<'_>) -> bool {
        false
    }
}
