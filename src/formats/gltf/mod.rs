//! glTF 2.0, as JSON and as GLB.
//!
//! The `gltf` crate gives the JSON its types. Its readers panic on some bad files, so indexes and
//! ranges are checked here, where each is used.

mod accessor;
mod codec;
mod container;
mod draco;
mod extras;
mod file;
mod from_scene;
mod meshopt;
mod open;
mod to_scene;

pub(crate) use codec::Gltf;
