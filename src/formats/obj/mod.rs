//! Wavefront OBJ, with its MTL material libraries.
//!
//! The text is cut into pieces that are parsed side by side (`syntax`), joined into one mesh
//! (`model`), and split by object and group (`to_scene`). Libraries are found (`library`), parsed
//! (`mtl`) and turned into the scene's materials (`materials`).

mod codec;
mod copy;
mod cursor;
mod from_scene;
mod library;
mod materials;
mod model;
mod mtl;
mod piece;
mod syntax;
mod to_mtl;
mod to_scene;

pub(crate) use codec::Obj;
