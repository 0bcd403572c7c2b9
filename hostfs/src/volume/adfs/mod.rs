//! RISC OS discs. E and F format have a "new map" and are read and changed. The rest are only
//! read: E+ and F+, which have big directories; D, L, M and S, which keep each file in one piece;
//! and hard discs, which are like one or another of these.

mod big_directory;
mod blank;
mod change;
mod directory;
mod disc;
mod map;
mod read;
mod record;

pub(super) use blank::blank;
pub(crate) use directory::LONGEST_NAME;
pub(super) use disc::{is_adfs, is_hard_disc, open, open_hard_disc};
