//! CAD-3D's `.3D2` file, the Atari ST's own exchange format, which EB_MODEL imports.
//!
//! ```
//! use sceneferry::formats::cad3d::{Document, Object, View, layout::Vertex};
//!
//! let mut object = Object::new("Mast");
//! object.vertices.push(Vertex::new([0, 0, 1250]));
//! let mut document = Document::default();
//! document.objects.push(object);
//! let bytes = document.to_bytes()?;
//!
//! let mast = View::parse(&bytes)?.objects().next().unwrap();
//! assert_eq!((&*mast.name.text(), mast.vertices[0].z.get()), ("Mast", 1250));
//! # Ok::<(), sceneferry::Error>(())
//! ```
//!
//! # Where the specification is wrong
//!
//! - The palette and its group table have 16 words each, not 32.
//! - Real files go past the stated ranges of coordinates, lights and colours, and keep stray bytes
//!   after a name's NUL. All of that is read and kept.

mod assumptions;
mod check;
mod codec;
mod document;
mod from_scene;
mod json;
pub mod layout;
mod outline;
mod to_scene;
mod view;

pub(crate) use codec::Cad3d;
pub use document::{Document, Object};
pub use view::{ObjectView, ObjectViewMut, View, ViewMut};
