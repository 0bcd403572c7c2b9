//! Atari disks: FAT12 in `.st`, `.msa` and `.dim` images, and FAT16 on hard disks.
//!
//! The FAT crates do not fit: they insist on a PC's boot sector, follow a looped chain for ever,
//! and write over deleted entries while unused ones are left.

mod boot;
mod change;
mod dim;
mod directory;
mod floppy;
mod hard_disk;
mod msa;
mod partitions;
mod read;
mod sectors;

pub(super) use boot::{blank_st, is_st};
pub(super) use dim::is_dim;
pub(super) use floppy::{blank_msa, open_dim, open_msa, open_st};
pub(super) use hard_disk::{is_hard_disk, open_hard_disk};
pub(super) use msa::is_msa;
