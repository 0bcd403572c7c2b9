//! Bytes: mapped files, fixed-width text, flag words, and the decoding of text files.
//!
//! The public types here are the field types that the formats' layouts share.

mod bits;
mod fixed_text;
mod mapped;
pub(crate) mod number;
mod reader;
pub(crate) mod record;
mod reserved;
pub(crate) mod text;

pub use bits::Bits;
pub(crate) use bits::{BitField, Packed};
pub use fixed_text::{AtariSt, Charset, FixedText, Latin1};
pub use mapped::{Image, exit_if_a_mapping_is_cut};
pub(crate) use reader::Reader;
pub use reserved::Reserved;
