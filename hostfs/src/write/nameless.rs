//! Giving a name to a file that was made without one.

use std::fs::File;
use std::io;
use std::path::Path;

/// Makes `file` appear as `path`, which must be free and on the same disk.
#[cfg(target_os = "linux")]
pub(super) fn name(file: &File, path: &Path) -> io::Result<()> {
    use std::os::fd::AsRawFd;
    use std::os::unix::fs::MetadataExt;

    use nix::fcntl::{AT_FDCWD, AtFlags};

    // Under a second name, it would be two files that change together.
    if file.metadata()?.nlink() > 0 {
        return Err(io::ErrorKind::AlreadyExists.into());
    }
    // Linking the descriptor itself would need a privilege.
    let link = format!("/proc/self/fd/{}", file.as_raw_fd());
    Ok(nix::unistd::linkat(AT_FDCWD, link.as_str(), AT_FDCWD, path, AtFlags::AT_SYMLINK_FOLLOW)?)
}

#[cfg(not(target_os = "linux"))]
pub(super) fn name(_: &File, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}
