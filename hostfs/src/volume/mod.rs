//! Images of floppies and hard disks, and archives.
//!
//! Each file system reads its directories into a [`tree::Tree`] and carries out a
//! [`file_system::Plan`]. Finding names and deciding what may be replaced are the same for all.

mod adfs;
mod archive;
mod contents;
mod dos_time;
mod fat;
mod file_system;
mod hard_disk;
mod image;
mod kind;
mod medium;
mod planner;
mod tree;
mod zip;

pub(crate) use adfs::LONGEST_NAME as LONGEST_ADFS_NAME;
pub use image::{Member, Volume};
pub use kind::DiskSize;
pub(crate) use kind::Kind;
