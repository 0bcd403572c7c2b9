//! OBJ.

mod codec;

pub(super) use codec::Obj;
