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
