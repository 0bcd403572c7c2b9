//! A mesh as source code, for one's own 68000 or C program. It is written only.
//!
//! `tables` makes the numbers, and `print` spells them in either language.

mod codec;
mod print;
mod tables;

pub(crate) use codec::SourceCode;
pub(crate) use print::Language;
