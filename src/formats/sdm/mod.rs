//! OKTAL SDM: a database of objects, with its files of materials, patterns and library objects.
//!
//! All four are text of one syntax, with keywords in French or English. A [`Document`] holds any
//! of them without loss:
//!
//! ```
//! use sceneferry::formats::Keywords;
//! use sceneferry::formats::sdm::{Document, Kind};
//!
//! let mut document = Document::parse("# paint\n<MATERIAU> 1\n 7\t<COULEUR> 255 0 0\n")?;
//! assert_eq!(document.kind(), Kind::Materials);
//! document.translate(Keywords::English);
//! assert_eq!(document.to_string(), "# paint\n<ATTRIBUTE> 1\n 7\t<COLOR> 255 0 0\n");
//! # Ok::<(), sceneferry::Error>(())
//! ```

mod assumptions;
mod codec;
mod codes;
mod document;
mod family;
mod from_scene;
mod keyword;
mod model;
mod outline;
mod paths;
mod rebuild;
mod syntax;
mod to_scene;

pub(crate) use codec::Sdm;
pub use document::Document;
pub use keyword::Kind;
