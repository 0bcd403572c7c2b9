//! What FAT, ADFS and ZIP each provide, and the changes that they are asked to make.

use std::time::SystemTime;

use super::tree::{Id, Tree};
use crate::Fault;

/// The content of an opened image, addressed by the nodes of the tree that was read from it.
pub(super) trait FileSystem: Send + Sync {
    /// The content of a file in which no damage was found.
    fn read(&self, file: Id) -> Result<Vec<u8>, Fault>;

    /// The first `length` bytes of such a file, if they can be had without reading the rest.
    fn read_start(&self, _file: Id, _length: usize) -> Option<Vec<u8>> {
        None
    }

    /// How many bytes the disk holds, roughly. An archive has no limit.
    fn capacity(&self) -> Option<usize> {
        None
    }

    /// As [`Volume::free_bytes`](super::Volume::free_bytes).
    fn free_bytes(&self) -> Option<usize> {
        None
    }

    /// As [`Volume::boots_from_files`](super::Volume::boots_from_files).
    fn boots_from_files(&self) -> Option<bool> {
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

/// Changes that have been checked against the rules for replacing files.
#[derive(Debug, Default)]
pub(super) struct Plan<'a> {
    /// Files that go, including those that are replaced.
    pub(super) removed: Vec<Id>,
    /// Folders come before what is in them. The first gets the id after the tree's last, and so on.
    pub(super) added: Vec<Addition<'a>>,
    /// The floppy does not boot from its files yet, and is to.
    pub(super) makes_bootable: bool,
}

/// A new file or folder.
#[derive(Debug)]
pub(super) struct Addition<'a> {
    /// A folder of the tree, or one added before.
    pub(super) parent: Id,
    pub(super) host: String,
    pub(super) guest: String,
    /// `None` for a folder.
    pub(super) bytes: Option<&'a [u8]>,
    pub(super) modified: SystemTime,
    /// The removed file whose place it takes.
    pub(super) replaces: Option<Id>,
}
