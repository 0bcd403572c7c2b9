//! Anim8or.

mod codec;

pub(super) use codec::An8;
