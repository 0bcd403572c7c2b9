//! NeoN BDY.

mod codec;

pub(super) use codec::Bdy;
