//! CAD-3D.

mod codec;

pub(super) use codec::Cad3d;
