//! STL.

mod codec;

pub(super) use codec::Stl;
