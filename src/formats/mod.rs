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
pub(crate) mod common;
pub mod eb_model;
mod gltf;
mod input;
mod json;
mod obj;
mod pov;
mod recognise;
pub mod sdm;
mod stl;
mod table;
pub mod topmodel;
mod vrml;

pub use common::{ByteOrder, Keywords, Options, Output, Resize, Shape, Summary};
pub(crate) use input::write_checked;
pub use input::{Input, encode};
pub use table::Format;
