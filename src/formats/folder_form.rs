//! What generic code must know of a format that is a folder of files.

use super::Format;

/// The files in such a folder.
#[derive(Debug)]
pub(crate) struct FolderForm {
    /// The files that hold the geometry. Any one of them shows what the folder is.
    pub(crate) main: &'static [&'static str],
    /// The other files that may belong to it.
    pub(crate) others: &'static [&'static str],
    pub(crate) twin: Twin,
}

/// The same scene in another format, which an injection adds for a guest's program to open. That
/// program may save over it, so it can be newer than the rest.
#[derive(Debug)]
pub(crate) struct Twin {
    pub(crate) name: &'static str,
    pub(crate) format: Format,
}
