//! Giving a name to a file that was made without one.

use std::fs::File;
use std::io;
use std::path::Path;

/// Whether `file` has no name yet. Under a second one, it would be two files that change together.
#[cfg(target_os = "linux")]
pub(super) fn is_nameless(file: &File) -> bool {
    use std::os::unix::fs::MetadataExt;

    file.metadata().is_ok_and(|metadata| metadata.nlink() == 0)
}

#[cfg(not(target_os = "linux"))]
pub(super) fn is_nameless(_: &File) -> bool {
    false
}

/// Makes `file` appear as `path`, which must be free and on the same disk.
#[cfg(target_os = "linux")]
pub(super) fn name(file: &File, path: &Path) -> io::Result<()> {
    use std::os::fd::AsRawFd;

    use nix::fcntl::{AT_FDCWD, AtFlags};

    // Linking the descriptor itself would need a privilege.
    let link = format!("/proc/self/fd/{}", file.as_raw_fd());
    Ok(nix::unistd::linkat(AT_FDCWD, link.as_str(), AT_FDCWD, path, AtFlags::AT_SYMLINK_FOLLOW)?)
}

#[cfg(not(target_os = "linux"))]
pub(super) fn name(_: &File, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}
