//! ZIP archives, from RISC OS or from anywhere else.

mod archive;
mod change;
mod read;
mod records;

pub(super) use archive::{is_zip, open};
pub(super) use change::blank;
