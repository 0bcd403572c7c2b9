//! EB_MODEL.

mod codec;

pub(super) use codec::{Ebo, Ebs};
