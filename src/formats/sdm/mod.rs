//! OKTAL SDM.

mod codec;

pub(super) use codec::Sdm;
