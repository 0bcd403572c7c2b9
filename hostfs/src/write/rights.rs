//! What a file has besides its content, and would lose if another were renamed over it: its links,
//! its owner and its permissions. Each is handed on, or else the file is not replaced.

use std::fs::{self, File, Metadata};
use std::io;
use std::path::Path;

use crate::error::Context;
use crate::{Error, Result};

/// A rename needs no right to the file itself, so that is checked here. Emulators take a read-only
/// file for a write-protected disk or a locked file, whoever runs them.
pub(super) fn check_writable(path: &Path) -> Result<()> {
    // Removing a link leaves its file alone.
    if path.is_symlink() {
        return Ok(());
    }
    let is_read_only = fs::metadata(path).is_ok_and(|file| file.permissions().readonly());
    if is_read_only || is_denied(path) {
        return Err(Error::unusable(
            path,
            "it is write-protected; make it writable, or use a copy",
        ));
    }
    Ok(())
}

/// The owner and permissions of the file at `path`, unless it is also known by another name.
pub(super) fn of_only_name(path: &Path) -> Result<Metadata> {
    if let Ok(target) = fs::read_link(path) {
        let target = target.display();
        let why = format!(
            "it is a link to '{target}', and writing here would break that link; \
             remove the link, or write to where it leads"
        );
        return Err(Error::unusable(path, why));
    }
    let metadata = fs::metadata(path).doing("replace it", path)?;
    if has_hard_links(&metadata) {
        let why = "it has other names (hard links), which would keep the old content; \
                   remove this name, or use a copy";
        return Err(Error::unusable(path, why));
    }
    Ok(metadata)
}

#[cfg(unix)]
fn is_denied(path: &Path) -> bool {
    use nix::errno::Errno;
    use nix::unistd::{AccessFlags, access};

    access(path, AccessFlags::W_OK) == Err(Errno::EACCES)
}

#[cfg(not(unix))]
fn is_denied(_: &Path) -> bool {
    false
}

#[cfg(unix)]
fn has_hard_links(file: &Metadata) -> bool {
    std::os::unix::fs::MetadataExt::nlink(file) > 1
}

#[cfg(not(unix))]
fn has_hard_links(_: &Metadata) -> bool {
    false
}

/// Gives `file` the owner, the group and the permissions of the `old` one.
#[cfg(unix)]
pub(super) fn hand_on(old: &Metadata, file: &File) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};

    let new = file.metadata()?;
    if (new.uid(), new.gid()) != (old.uid(), old.gid()) {
        fchown(file, Some(old.uid()), Some(old.gid())).map_err(|cause| {
            let why = "it belongs to another user or group, who would lose it; use a copy";
            io::Error::new(cause.kind(), why)
        })?;
    }
    if new.permissions() != old.permissions() {
        file.set_permissions(old.permissions())?;
    }
    Ok(())
}

/// On Windows a new file gets its rights from its folder.
#[cfg(not(unix))]
pub(super) fn hand_on(_: &Metadata, _: &File) -> io::Result<()> {
    Ok(())
}
