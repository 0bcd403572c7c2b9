//! Atari floppies: FAT12 in `.st` and `.msa` images.
//!
//! The FAT crates do not fit: they insist on a PC's boot sector, follow a looped chain for ever,
//! and write over deleted entries while unused ones are left.

mod boot;
mod change;
mod directory;
mod floppy;
mod msa;
mod read;
mod sectors;

pub(super) use boot::{blank_st, is_st};
pub(super) use floppy::{blank_msa, open_msa, open_st};
pub(super) use msa::is_msa;
