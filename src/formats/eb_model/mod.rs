//! EB_MODEL, a POV-Ray modeller for the Atari ST: a scene `NAME.EBS`, with its geometry in
//! `NAME.EBO`.
//!
//! | To | EBS | EBO |
//! |---|---|---|
//! | read without copying | [`View`] | [`EboView`] |
//! | change a field in place | [`ViewMut`] | |
//! | build or edit, keeping every byte | [`Document`] | [`EboDocument`] |
//!
//! ```
//! use sceneferry::formats::eb_model::{Document, View, ViewMut, layout::Object};
//!
//! let mut document = Document::default();
//! document.objects.push(Object::default());
//! let mut bytes = document.to_bytes();
//!
//! ViewMut::parse(&mut bytes)?.objects()[0].position.x.set(2.5);
//! assert_eq!(View::parse(&bytes)?.objects()[0].position.x, 2.5);
//! # Ok::<(), sceneferry::Error>(())
//! ```

mod assumptions;
mod check;
mod codec;
mod csg;
mod document;
mod files;
mod form;
mod from_scene;
mod json;
pub mod layout;
mod model;
mod number_line;
mod outline;
mod picture_map;
mod pictures;
mod projection;
mod resize;
mod switches;
mod to_pov;
mod to_scene;
mod view;

pub(crate) use codec::{Ebo, Ebs};
pub use document::{Csg, Document, EboDocument, Header, Kind, Patch, Record, Stage, Trailer};
pub use form::{HeaderForm, LineForm, TrailerForm};
pub use view::{CsgView, EboView, KindView, PatchView, RecordView, StageView, View, ViewMut};
