//! What a change removes from a volume and adds to it.

use std::time::SystemTime;

use super::tree::Id;

/// Changes that have been checked against the rules for replacing files.
#[derive(Debug, Default)]
pub(super) struct Plan<'a> {
    /// Files that go, including those that are replaced.
    pub(super) removed: Vec<Id>,
    /// Folders come before what is in them. The first gets the id after the tree's last, and so on.
    pub(super) added: Vec<Addition<'a>>,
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
