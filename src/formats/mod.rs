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
mod companions;
pub mod eb_model;
mod folder_form;
mod foreign;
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
mod road;
pub mod sdm;
pub(crate) mod search;
mod stl;
mod studio;
mod summary;
mod table;
pub mod topmodel;
mod vrml;
mod write;

pub use format::Format;
pub use input::Input;
pub use options::{ByteOrder, Keywords, Options, Shape};
pub(crate) use road::{Filled, Order, Origin, Purpose};
pub use summary::Summary;
pub use write::encode;
pub(crate) use write::write_checked;

pub use crate::files::Output;
pub use crate::prepare::{Resize, Up};
