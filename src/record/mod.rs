//! Bytes with a meaning: field types, descriptions of records, and outlines of files.

mod bits;
mod description;
mod fixed_text;
pub(crate) mod json;
pub(crate) mod json_text;
mod outline;
mod reader;
mod scalars;

pub use bits::Bits;
pub(crate) use bits::{BitField, Packed};
pub(crate) use description::{Described, Field, Scalar, Shape, describe};
pub use fixed_text::{AtariSt, Charset, FixedText, Latin1};
pub(crate) use outline::{Entry, Fingerprint, Item, Outline, RUN_ITEMS, Sink};
pub(crate) use reader::Reader;
pub use scalars::Reserved;
