//! VRML.

mod codec;

pub(super) use codec::Vrml;
