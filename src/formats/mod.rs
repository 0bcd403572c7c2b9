//! The file formats: a module for each, and [`Input`] to open any of them.
//!
//! Data takes one road, and the same road back:
//!
//! | Stage | What it is |
//! |---|---|
//! | `layout` | Records that read like the specification's tables |
//! | `view` | Borrows a file's bytes, and allocates nothing per record |
//! | `document` | Owned, editable and lossless |
//! | [`Scene`](crate::scene::Scene) | What formats have in common |

pub mod anim8or;
pub mod bdy;
pub mod cad3d;
pub(crate) mod codec;
pub mod eb_model;
mod format;
mod gltf;
mod input;
mod json;
mod obj;
mod options;
pub(crate) mod picture;
mod ply;
mod pov;
mod pov_text;
mod recognise;
mod respelling;
pub mod sdm;
mod stl;
mod studio;
mod summary;
mod table;
pub mod topmodel;
mod vrml;

pub use format::Format;
pub(crate) use input::write_checked;
pub use input::{Input, encode};
pub use options::{ByteOrder, Keywords, Options, Shape};
pub use summary::Summary;

pub use crate::files::Output;
pub use crate::prepare::{Resize, Up};
