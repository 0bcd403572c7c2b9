//! TopModel's memory image: the points and primitives that the Gemini engine draws on RISC OS.
//!
//! An image is a folder of saved memory. [`Folder`] finds its files and their guest address;
//! [`View`] borrows any two areas, such as two mapped [`Image`](crate::image::Image)s.
//!
//! ```
//! use sceneferry::formats::topmodel::View;
//! use sceneferry::scene::{Mesh, Scene, Vec3};
//! use sceneferry::{Format, Options, Warnings, formats};
//!
//! let mut scene = Scene::default();
//! scene.add_object(Mesh::cuboid(Vec3::splat(2.0), None));
//! let (options, mut warnings) = (Options::default(), Warnings::new());
//! let image = formats::encode(&scene, Format::TopModel, "cube", &options, &mut warnings)?;
//! let file = |name| image.files().find(|(path, _)| path.to_string_lossy().contains(name));
//! let (points, primitives) = (file("points").unwrap().1, file("primi").unwrap().1);
//!
//! let view = View::parse(points, primitives, 0x8000)?;
//! assert_eq!((view.points().count(), view.primitives().count()), (8, 6));
//! for &pointer in view.primitives().flat_map(|quad| quad.pointers) {
//!     assert_eq!(view.point(pointer).unwrap().position.get().map(f64::abs), [1.0; 3]);
//! }
//! # Ok::<(), sceneferry::Error>(())
//! ```
//!
//! # Where the specification misleads
//!
//! - Its BASIC example writes the third point's control word (its type and flags) at +80, not +76. The
//!   result is still read, with a warning.
//! - 2^29 marks a hole and 2^30 the end, but only as the whole value of a control word. A normal, a
//!   texture coordinate or "no lens flare" can have the same values.
//! - A light or a group takes several 32-byte slots. Only the first has a control word, so the others
//!   look like vertices.
//! - It promises polygons of 256 sides, but the field stops at 255.

mod align;
mod assumptions;
mod base;
mod check;
mod codec;
mod colours;
pub mod document;
mod folder;
mod from_scene;
mod json;
pub mod layout;
mod outline;
mod resize;
mod saved;
mod slots;
mod summary;
mod to_scene;
pub mod view;

pub(crate) use codec::TopModel;
pub use document::Document;
pub use folder::Folder;
pub use view::{View, ViewMut};
