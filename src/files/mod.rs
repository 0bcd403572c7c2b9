//! The one door to the disk: reading a file, finding what belongs with it, and naming output.

mod file_name;
mod mapped;
mod output;
mod source;
mod store;

pub(crate) use file_name::FileName;
pub use mapped::{Image, exit_if_a_mapping_is_cut};
pub use output::Output;
pub(crate) use output::{Naming, Role};
pub(crate) use source::{Identity, Source};
pub(crate) use store::{Access, Store};
