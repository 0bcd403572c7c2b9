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
//!
//! # Where the specification is wrong
//!
//! | It says | We do |
//! |---|---|
//! | The header is a plain line. | Real files start it with `#`, or lack it. All three forms are read, and `#` is written. |
//! | Rows start with `1.` | Real files have no full stop. Both forms are read. |
//! | It has both `<MAT_POSITON>` and `<MAT_POSITION>`, and `<ANTIALISED TYP>` with a space. | Every spelling is read. |
//! | `<TEXTURE>` is a face's projection, and in English also an object's flag. | It is the flag when a row of two numbers follows. |
//! | Shading is flat unless `<OMBRAGE>` says otherwise. | Real files have `<LUMINANCE>` rows and no `<OMBRAGE>`. Such faces are smooth. |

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
