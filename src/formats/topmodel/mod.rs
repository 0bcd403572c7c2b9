//! TopModel.

mod codec;

pub(super) use codec::TopModel;
