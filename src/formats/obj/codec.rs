//! OBJ's row of the table.

use crate::formats::common::{Codec, Probe};

pub(crate) struct Obj;

impl Codec for Obj {
    fn recognises(&self, _: &Probe<'_>) -> bool {
        false
    }
}
