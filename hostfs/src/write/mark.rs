//! Telling whether a file or folder is still the one that was seen.

use std::fs::Metadata;
use std::io;
use std::path::Path;
use std::time::{SystemTime, UNIX_EPOCH};

/// What renaming leaves as it is, and saving or replacing does not. It holds no spaces.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Mark(pub(super) String);

impl Mark {
    /// The mark of what is at `path`, if anything is. A link stands for itself.
    pub(super) fn of(path: &Path) -> Option<Self> {
        let metadata = path.symlink_metadata().ok()?;
        if metadata.is_dir() {
            // Its size and time change with what it holds.
            return Some(Self(format!("folder:{}", folder_identity(path, &metadata)?)));
        }
        let number = number_on_disk(&metadata);
        let modified = nanoseconds(metadata.modified());
        Some(Self(format!("file:{number}:{}:{modified}", metadata.len())))
    }

    pub(super) fn is_of_a_file(&self) -> bool {
        self.0.starts_with("file:")
    }

    pub(super) fn is_at(&self, path: &Path) -> bool {
        Self::of(path).as_ref() == Some(self)
    }
}

fn nanoseconds(time: io::Result<SystemTime>) -> u128 {
    let Ok(time) = time else { return 0 };
    time.duration_since(UNIX_EPOCH).unwrap_or_else(|before| before.duration()).as_nanos()
}

#[cfg(unix)]
fn number_on_disk(metadata: &Metadata) -> u64 {
    std::os::unix::fs::MetadataExt::ino(metadata)
}

#[cfg(not(unix))]
fn number_on_disk(_: &Metadata) -> u64 {
    0
}

/// A folder's number is given out again once it is deleted, but not with the same time of birth.
#[cfg(unix)]
fn folder_identity(_: &Path, metadata: &Metadata) -> Option<String> {
    Some(format!("{}:{}", number_on_disk(metadata), nanoseconds(metadata.created())))
}

/// An archive can set a folder's time of birth on Windows, and Wine lets it drift. The folder's
/// number is to be had only through the hash of its handle.
#[cfg(not(unix))]
fn folder_identity(path: &Path, _: &Metadata) -> Option<String> {
    use std::hash::{DefaultHasher, Hash, Hasher};

    let mut hasher = DefaultHasher::new();
    same_file::Handle::from_path(path).ok()?.hash(&mut hasher);
    Some(hasher.finish().to_string())
}
