//! TopModel's row of the table.

use crate::formats::common::{Codec, Probe};

pub(crate) struct TopModel;

impl Codec for TopModel {
    fn recognises(&self, _: &Probe<'_>) -> bool {
        false
    }
}
