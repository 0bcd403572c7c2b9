//! A guest's files as the guest sees them: in an emulator's shared folder, a disk image or an archive.
//!
//! | To | Use |
//! |---|---|
//! | list a folder, find a file by the guest's name, choose a name that the guest can use | [`SharedFolder`] |
//! | read a hard disk or an archive, or read and change a floppy image or a ZIP in memory | [`Volume`] |
//! | write several files whole or not at all, hiding nothing that is there | [`Batch`] |
//! | read a file that the guest may be writing | [`read_steady`] |
//! | decode one name | [`atari`], [`riscos`] |
//!
//! ```
//! use sceneferry_hostfs::{Batch, SharedFolder};
//!
//! # let scratch = tempfile::tempdir()?;
//! let drive = SharedFolder::hatari(scratch.path())?;
//! let mut batch = Batch::new(drive.root(), drive.guest());
//! batch.put("a long name.text", b"Hello");
//! batch.commit(&|_| false)?;
//! assert_eq!(drive.list("")?.entries[0].guest, "A LONG N.TEX");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # What we assume of images and archives
//!
//! - If the image of a single-sided Atari disk is twice the disk's size, it includes the blank side, so
//!   every other track is skipped.
//! - In an L image, tracks alternate between the two sides. If more directories can be read with one
//!   whole side after the other, that order is used.
//! - An image that stops after its last file is not damaged. It grows to full size when it is changed.
//! - TOS takes two FATs after one reserved sector, whatever the boot sector says, and so do we. The boot
//!   sector's own counts are used only if they fit the disk better, as on some PC disks.
//! - An Atari directory entry is other data if two of its name, attributes, cluster and size are
//!   impossible. A disk whose root is mostly that, with no sound file, has no file system.
//! - A partition with few clusters is read as FAT16 and as FAT12, and a disk with each kind of table
//!   and byte order. The reading that finds most is taken.
//! - A name that is not valid UTF-8 is Latin-1 in a tar or a ZIP from RISC OS, in the Atari's character
//!   set in an LZH, and in code page 437 in a RAR or any other ZIP.
//! - In ArcFS, a checksum of 0 means that there is none.

pub mod atari;
mod emulators;
mod error;
mod folder;
mod guest;
mod host;
mod open_files;
pub mod riscos;
mod steady;
mod volume;
mod write;

pub use error::{Error, Fault, Result};
pub use folder::SharedFolder;
pub use guest::{Entry, Guest, Listing, Location};
pub use host::{follow_links, host_name, portable_name, without_accents};
pub use steady::{Stamp, read_steady, wait_for_writer};
pub use volume::{DiskSize, Member, Volume};
pub use write::{Batch, Outcome, check_settled};
