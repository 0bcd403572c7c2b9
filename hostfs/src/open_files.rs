//! Which programs have a file open, as far as the host tells.

use std::path::Path;

/// Whether another program has the file at `path` open for writing. The answer is no where the host
/// cannot tell: on macOS, and on Linux for another user's file or one on a server.
pub(crate) fn has_writer(path: &Path) -> bool {
    // Opening a pipe would wait for its writer.
    path.is_file() && system::has_writer(path)
}

#[cfg(target_os = "linux")]
pub(crate) use system::is_open_in;

/// Whether the process `id` has the file at `path` open. Only Linux tells.
#[cfg(not(target_os = "linux"))]
pub(crate) fn is_open_in(_id: u32, _path: &Path) -> bool {
    false
}

#[cfg(target_os = "linux")]
mod system {
    use std::fs::{self, File};
    use std::os::fd::AsRawFd;
    use std::os::unix::fs::MetadataExt;
    use std::process;

    use nix::errno::Errno;
    use nix::libc::{self, c_int};
    use nix::sys::statfs::fstatfs;

    use super::*;

    const F_SETSIG: c_int = 10;
    /// NFS and three kinds of SMB. They refuse a lease unless the server has granted one.
    const NETWORK_FILE_SYSTEMS: [u32; 4] = [0x6969, 0x517b, 0xff53_4d42, 0xfe53_4d42];

    pub(super) fn has_writer(path: &Path) -> bool {
        let Ok(file) = File::open(path) else { return false };
        is_lease_refused(&file) && !is_on_a_server(&file) && !is_our_own(path)
    }

    /// Linux grants a read lease only on a file that nobody has open for writing.
    #[allow(unsafe_code)]
    fn is_lease_refused(file: &File) -> bool {
        // SAFETY: the descriptor is open, and these commands take a number and touch no memory.
        let control = |command, value: c_int| unsafe {
            Errno::result(libc::fcntl(file.as_raw_fd(), command, value))
        };
        // A writer that comes while we hold the lease sets off a signal. The usual one, SIGIO,
        // would end this process; SIGURG is ignored.
        if control(F_SETSIG, libc::SIGURG).is_err() {
            return false;
        }
        let lease = control(libc::F_SETLEASE, libc::F_RDLCK);
        let _ = control(libc::F_SETLEASE, libc::F_UNLCK);
        lease == Err(Errno::EAGAIN)
    }

    fn is_on_a_server(file: &File) -> bool {
        fstatfs(file)
            .is_ok_and(|it| NETWORK_FILE_SYSTEMS.contains(&(it.filesystem_type().0 as u32)))
    }

    /// Whether this program opened it for writing, as one does with a temporary file. A descriptor
    /// that it inherited is another's, and lacks the flag that Rust sets on all that it opens.
    fn is_our_own(path: &Path) -> bool {
        let is_own_writer = |flags: &c_int| {
            flags & libc::O_ACCMODE != libc::O_RDONLY && flags & libc::O_CLOEXEC != 0
        };
        open_flags(process::id(), path).iter().any(is_own_writer)
    }

    /// Whether the process `id` has the file at `path` open.
    pub(crate) fn is_open_in(id: u32, path: &Path) -> bool {
        !open_flags(id, path).is_empty()
    }

    /// The flags of each descriptor that the process `id` has for the file at `path`.
    fn open_flags(id: u32, path: &Path) -> Vec<c_int> {
        let identity = |path: &Path| fs::metadata(path).ok().map(|file| (file.dev(), file.ino()));
        let process = Path::new("/proc").join(id.to_string());
        let (Some(wanted), Ok(descriptors)) = (identity(path), fs::read_dir(process.join("fd")))
        else {
            return Vec::new();
        };
        let mut all = Vec::new();
        for descriptor in descriptors.flatten() {
            if identity(&descriptor.path()) == Some(wanted)
                && let Ok(about) =
                    fs::read_to_string(process.join("fdinfo").join(descriptor.file_name()))
                && let Some(flags) = about.lines().find_map(|line| line.strip_prefix("flags:"))
                && let Ok(flags) = c_int::from_str_radix(flags.trim(), 8)
            {
                all.push(flags);
            }
        }
        all
    }
}

#[cfg(windows)]
mod system {
    use std::fs::File;
    use std::os::windows::fs::OpenOptionsExt;

    use super::*;

    /// Windows lets nobody bar writers from a file that one of them has open already.
    pub(super) fn has_writer(path: &Path) -> bool {
        const SHARE_READ_AND_DELETE: u32 = 1 | 4;
        const SHARING_VIOLATION: i32 = 32;
        let opened = File::options().read(true).share_mode(SHARE_READ_AND_DELETE).open(path);
        opened.is_err_and(|error| error.raw_os_error() == Some(SHARING_VIOLATION))
    }
}

#[cfg(not(any(target_os = "linux", windows)))]
mod system {
    pub(super) fn has_writer(_: &std::path::Path) -> bool {
        false
    }
}
