//! RISC OS floppies. E and F format have a "new map" and are read and changed. D, L, M and S
//! format keep each file in one piece, and are only read.

mod blank;
mod change;
mod directory;
mod disc;
mod map;
mod read;
mod record;

pub(super) use blank::blank;
pub(crate) use directory::LONGEST_NAME;
pub(super) use disc::{is_adfs, open};
