//! The state on disk of what a scene was read from, to tell later whether it has changed.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use hostfs::Stamp;

use super::{Access, Store};

/// Files as they were when they were read, and names that were sought in vain.
#[derive(Debug, Default)]
pub(crate) struct Snapshot {
    /// A file without a stamp could not be read.
    pub(super) files: Vec<(PathBuf, Option<Stamp>)>,
    /// Folders, each with a name that it lacked.
    pub(super) missing: Vec<(PathBuf, OsString)>,
}

impl Snapshot {
    /// The state of the one file that `path` leads to or through, which need not exist.
    pub(crate) fn of_path(path: &Path) -> Self {
        let file = path.ancestors().find(|start| start.is_file()).unwrap_or(path);
        Self { files: vec![(file.to_owned(), Stamp::of(file).ok())], missing: Vec::new() }
    }

    /// Whether there is a file that `path` leads to or through, or a folder at it.
    pub(crate) fn can_be_taken(path: &Path) -> bool {
        path.exists() || path.ancestors().any(Path::is_file)
    }

    /// Whether reading the scene again might give another result.
    pub(crate) fn is_outdated(&self) -> bool {
        let store = Store::disk(Access::Shared);
        let has_arrived =
            |(folder, name): &(PathBuf, OsString)| !store.matches(folder, name).is_empty();
        self.changed_file().is_some() || self.missing.iter().any(has_arrived)
    }

    pub(super) fn changed_file(&self) -> Option<PathBuf> {
        for (path, stamp) in &self.files {
            if Stamp::of(path).ok() != *stamp {
                return Some(path.clone());
            }
        }
        None
    }
}
