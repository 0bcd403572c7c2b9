//! STL, binary and text. Its axes are taken as they are, as most programs take them.

mod ascii;
mod binary;
mod codec;
mod solid;

pub(crate) use codec::Stl;
