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
//!
//! # What we assume of the files
//!
//! The specification leaves these open, and no saved file has settled them.
//!
//! | Topic | Our reading |
//! |---|---|
//! | Four-byte numbers | They are IEEE singles |
//! | Object numbers | Number 15 is the first record of the EBO, 16 the second, and so on. An object of size zero, or numbered -1, is unused |
//! | A CSG's members | They are listed by their places in the list of objects |
//! | An object's colour number | 0 and 1 mean that none was chosen |
//! | A mesh's size in the EBO | It is 4 + 12 × points + 10 × faces. Another value is kept, with a warning, and 0 is an empty record |
//! | Point indexes | They are signed words that count from 0. A list's count is stored minus one, so 65,535 means an empty list, unless the mesh's size leaves room for 65,536. So a mesh with no faces and more than 54,612 points cannot be stored, and is refused |
//! | Patches | A record is a patch if it has 98 point slots and its object has the bicubic flag. If no object uses it, it must have size 1820, and its faces must use only the first 81 points |
//! | Colours | Hue, lightness and saturation run from 0 to 255. A blank colour with a predefined number above 0 is read as grey, with a warning |
//! | The lens | It is in eighths of a millimetre, so the specification's "224 = 24 mm" is a slip for 28. Its angle is measured from top to bottom |
//! | GFA Basic's floats | A negative number has its exponent word negated, or that word's top bit set |
//! | Lines that hold a number | Spaces, a sign, leading zeros, LF alone and the specification's "CR FF" are read and kept |
//! | Padding | A file may end in NULs or Ctrl-Z. Other bytes count as padding only if they fill out a sector and the trailer is clearly recognised. A 780-byte trailer followed by NULs is read as padded to 808, which gives the same scene |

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
