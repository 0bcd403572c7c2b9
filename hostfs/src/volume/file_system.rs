//! What FAT, ADFS and ZIP each provide.

use std::panic::{RefUnwindSafe, UnwindSafe};

use super::plan::Plan;
use super::tree::{Id, Tree};
use crate::Fault;

/// The content of an opened image, addressed by the nodes of the tree that was read from it.
pub(super) trait FileSystem: Send + Sync + UnwindSafe + RefUnwindSafe {
    /// The content of a file in which no damage was found.
    fn read(&self, file: Id) -> Result<Vec<u8>, Fault>;

    /// How many bytes the disk holds, roughly. An archive has no limit.
    fn capacity(&self) -> Option<usize> {
        None
    }

    /// The name that the guest would see for a new entry which the host calls `host`.
    fn guest_name(&self, host: &str) -> Result<String, Fault>;

    /// The whole image as it is once `plan` has been carried out.
    fn changed(&self, tree: &Tree, plan: &Plan<'_>) -> Result<Vec<u8>, Fault>;
}

/// An image whose directories have been read.
pub(super) struct Opened {
    pub(super) tree: Tree,
    pub(super) content: Box<dyn FileSystem>,
}
