//! The one door to the disk: reading a file, finding what belongs with it, and naming output.

mod companions;
mod disk;
mod file_name;
pub(crate) mod gzip;
mod identity;
mod mapped;
mod names;
mod output;
mod pictures;
mod plain_stem;
mod snapshot;
mod source;
mod spool;
mod store;
mod tree;
mod volume;

pub(crate) use companions::lies_outside;
pub(crate) use disk::Access;
pub(crate) use file_name::FileName;
pub(crate) use identity::Identity;
pub use mapped::{Image, exit_if_a_mapping_is_cut};
pub(crate) use names::Naming;
pub use output::Output;
pub(crate) use output::Role;
pub(crate) use snapshot::Snapshot;
pub(crate) use source::Source;
pub(crate) use spool::{Bytes, Spool};
pub(crate) use store::Store;
