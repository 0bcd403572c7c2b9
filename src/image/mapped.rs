//! A file's bytes, mapped or copied. This is the project's only `unsafe`.

use std::fs::File;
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
    /// both to a file in its shared folder: use [`Image::copy`] there.
    #[allow(unsafe_code)]
    pub fn map(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let failed = |cause| Error::io("read it", path, &cause);
        let file = File::open(path).map_err(failed)?;
        // SAFETY: the mapping is read-only, and sound while no other process changes the file,
        // which no program can enforce. Files that a guest can reach are copied instead, and
        // `Source` checks after use that a mapped file held still.
        let mapping = unsafe { MmapOptions::new().map(&file) }.map_err(failed)?;
        Ok(Self(Backing::Mapped(mapping)))
    }

    /// Copies the file at `path`, trying again if it changes meanwhile.
    pub fn copy(path: impl AsRef<Path>) -> Result<Self> {
        Ok(hostfs::read_steady(path.as_ref())?.0.into())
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
