//! Text: decoding files, reading and printing numbers, and making names.

mod decode;
pub(crate) mod digits;
mod mixed;
pub(crate) mod number;
mod shell;
mod unique_names;

pub(crate) use decode::*;
pub(crate) use hostfs::without_accents;
pub(crate) use shell::for_shell;
pub(crate) use unique_names::UniqueNames;
