//! Text: decoding files, reading and printing numbers, and making names.

mod encoding;
mod lines;
mod names;
pub(crate) mod number;

pub(crate) use encoding::*;
pub(crate) use hostfs::without_accents;
pub(crate) use lines::*;
pub(crate) use names::*;
