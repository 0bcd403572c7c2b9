//! STL, binary and text. It is taken to have Z up, as slicers and Blender have it.

mod ascii;
mod binary;
mod codec;
mod solid;

pub(crate) use codec::Stl;
