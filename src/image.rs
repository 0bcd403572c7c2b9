//! Bytes: mapped files, and the field types that the formats' layouts share.

pub use crate::files::{Image, exit_if_a_mapping_is_cut};
pub use crate::record::{AtariSt, Bits, Charset, FixedText, Latin1, Reserved};
