//! A file's bytes, mapped or copied. This is the library's only `unsafe`.

use std::fs::File;
use std::io;
use std::ops::Deref;
use std::path::Path;

use memmap2::{Mmap, MmapOptions};

use crate::{Error, Result};

/// The bytes of a file, for views to borrow.
#[derive(Debug)]
pub struct Image(Backing);

#[derive(Debug)]
enum Backing {
    Mapped(Mmap),
    Owned(Vec<u8>),
}

impl Image {
    /// Maps the file at `path`, read-only.
    ///
    /// Nothing may truncate or rewrite the file while the image lives. A running emulator can do
    /// both to a file in its shared folder: there, make the image of what
    /// [`hostfs::read_steady`] gives.
    pub fn map(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let mapped = File::open(path).and_then(|file| Self::map_file(&file));
        mapped.map_err(|cause| Error::io("read it", path, cause))
    }

    #[allow(unsafe_code)]
    pub(super) fn map_file(file: &File) -> io::Result<Self> {
        // SAFETY: the mapping is read-only, and sound while no other process changes the file,
        // which no program can enforce. Files that a guest can reach are copied instead, and
        // `Source` checks after use that a mapped file held still. A spool's file is read only
        // while it has no name.
        let mapping = unsafe { MmapOptions::new().map(file) }?;
        Ok(Self(Backing::Mapped(mapping)))
    }

    /// Gives a mapping's pages back to the system. They return by themselves if they are read again.
    #[allow(unsafe_code)]
    pub(super) fn release_pages(&self) {
        #[cfg(target_os = "linux")]
        if let Backing::Mapped(mapping) = &self.0 {
            // SAFETY: the mapping is shared and read-only, so its pages come back as they were.
            let _ = unsafe { mapping.unchecked_advise(memmap2::UncheckedAdvice::DontNeed) };
        }
    }
}

/// Makes the process end with a message and status 1, instead of crashing, if a file is cut short
/// while it is mapped. It takes over `SIGBUS`, so it is for programs to call, not libraries.
/// Windows lets nobody truncate a mapped file, and there this does nothing.
pub fn exit_if_a_mapping_is_cut() {
    #[cfg(unix)]
    #[allow(unsafe_code)]
    {
        use nix::libc;
        use nix::sys::signal::{SigHandler, Signal, signal};

        extern "C" fn exit(_: libc::c_int) {
            const MESSAGE: &str =
                "error: a file changed while it was read; try again once it has been saved\n";
            // SAFETY: both calls are async-signal-safe, and the buffer is a constant.
            unsafe {
                libc::write(libc::STDERR_FILENO, MESSAGE.as_ptr().cast(), MESSAGE.len());
                libc::_exit(1)
            }
        }
        // SAFETY: the handler touches no state and never returns. The old one is not called.
        let _ = unsafe { signal(Signal::SIGBUS, SigHandler::Handler(exit)) };
    }
}

impl From<Vec<u8>> for Image {
    fn from(bytes: Vec<u8>) -> Self {
        Self(Backing::Owned(bytes))
    }
}

impl Deref for Image {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match &self.0 {
            Backing::Mapped(mapping) => mapping,
            Backing::Owned(bytes) => bytes,
        }
    }
}
