//! One file of a batch.

use std::ffi::OsStr;
use std::fs::{self, File, Metadata};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::rights;
use crate::Guest;

#[derive(Debug)]
pub(crate) struct Item<'a> {
    /// From the batch's folder.
    pub(crate) path: PathBuf,
    /// `None` if nothing of this name may remain.
    pub(crate) bytes: Option<&'a [u8]>,
    /// A file without a name that holds the same bytes.
    pub(super) ready: Option<&'a File>,
    pub(crate) modified: Option<SystemTime>,
    /// Who judges which names are the same as this one.
    pub(super) guest: Guest,
}

impl Item<'_> {
    /// Whether the file at `path` is this one already.
    pub(super) fn is_at(&self, path: &Path) -> bool {
        // A suffix is content too: it holds a type, or the address that pointers depend on.
        let suffix = |path| crate::riscos::split_suffix(leaf(path).as_encoded_bytes()).1;
        let Some(bytes) = self.bytes else { return false };
        suffix(path) == suffix(&self.path) && holds(path, bytes).unwrap_or(false)
    }

    /// Writes it as the new file `path`. One that will replace another gets that one's rights.
    pub(super) fn write(&self, path: &Path, replaces: Option<&Metadata>) -> io::Result<File> {
        let give_rights = |file: &File| replaces.map_or(Ok(()), |old| rights::hand_on(old, file));
        if let Some(folder) = path.parent() {
            fs::create_dir_all(folder)?;
        }
        // The rights come first either way, so that a private file is never open to others.
        let file = if let Some(ready) = self.ready
            && is_nameless(ready)
            && give_rights(ready).is_ok()
            && give_name(ready, path).is_ok()
        {
            ready.try_clone()?
        } else {
            let mut file = File::create_new(path)?;
            give_rights(&file)?;
            file.write_all(self.bytes.unwrap_or_default())?;
            file
        };
        if let Some(time) = self.modified {
            file.set_modified(time)?;
        }
        Ok(file)
    }
}

pub(super) fn leaf(path: &Path) -> &OsStr {
    path.file_name().unwrap_or_default()
}

/// Whether the file at `path` consists of `bytes`.
fn holds(path: &Path, bytes: &[u8]) -> io::Result<bool> {
    const CHUNK: usize = 1 << 17;
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() || metadata.len() != bytes.len() as u64 {
        return Ok(false);
    }
    let mut file = File::open(path)?;
    let mut buffer = vec![0; bytes.len().min(CHUNK)];
    for wanted in bytes.chunks(CHUNK) {
        let found = &mut buffer[..wanted.len()];
        file.read_exact(found)?;
        if found != wanted {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether `file` has no name yet. Under a second one, it would be two files that change together.
#[cfg(target_os = "linux")]
fn is_nameless(file: &File) -> bool {
    use std::os::unix::fs::MetadataExt;

    file.metadata().is_ok_and(|metadata| metadata.nlink() == 0)
}

#[cfg(not(target_os = "linux"))]
fn is_nameless(_: &File) -> bool {
    false
}

/// Makes `file` appear as `path`, which must be free and on the same disk.
#[cfg(target_os = "linux")]
fn give_name(file: &File, path: &Path) -> io::Result<()> {
    use std::os::fd::AsRawFd;

    use nix::fcntl::{AT_FDCWD, AtFlags};

    // Linking the descriptor itself would need a privilege.
    let link = format!("/proc/self/fd/{}", file.as_raw_fd());
    Ok(nix::unistd::linkat(AT_FDCWD, link.as_str(), AT_FDCWD, path, AtFlags::AT_SYMLINK_FOLLOW)?)
}

#[cfg(not(target_os = "linux"))]
fn give_name(_: &File, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}
