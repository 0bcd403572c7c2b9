//! Reading a file, finding what belongs with it, naming output, and scratch folders.
//!
//! The rest of this crate opens no ordinary file. Output is put in place by [`hostfs::Batch`] or
//! a [`Ledger`], and `memory` opens the FIFOs and sockets of emulators.

mod companions;
mod disk;
mod file_name;
pub(crate) mod gzip;
mod identity;
mod ledger;
mod mapped;
mod names;
mod output;
mod pictures;
mod scratch;
mod source;
mod spool;
mod store;
mod volume;

pub(crate) use companions::lies_outside;
pub(crate) use disk::Access;
pub(crate) use file_name::FileName;
pub(crate) use identity::Identity;
pub(crate) use ledger::{Ledger, sha256};
pub use mapped::{Image, exit_if_a_mapping_is_cut};
pub(crate) use names::Naming;
pub use output::Output;
pub(crate) use output::Role;
pub(crate) use scratch::Scratch;
pub(crate) use source::{Source, Stamps};
pub(crate) use spool::{Bytes, Spool};
pub(crate) use store::Store;
