//! Stanford PLY, as scanners write it. It is read only.

mod body;
mod codec;
mod header;
mod model;
mod row;
mod to_scene;

pub(crate) use codec::Ply;
