//! POV-Ray.

mod codec;

pub(super) use codec::Pov;
