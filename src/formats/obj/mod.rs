//! Wavefront OBJ, with its MTL material libraries.
//!
//! The text is cut into pieces that are parsed side by side (`syntax`), joined into one mesh
//! (`model`), and split by object and group (`to_scene`).

mod codec;
mod corners;
mod cursor;
mod digits;
mod from_scene;
mod library;
mod model;
mod syntax;
mod to_scene;

pub(super) use codec::Obj;
