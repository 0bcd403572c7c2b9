//! A temporary folder of our own, in which files pass to and from an emulator.

use std::fs::{self, File};
use std::path::{self, Path, PathBuf};

use tempfile::TempDir;

use crate::{Error, Result};

/// Removed, with all that is in it, when dropped. Every name is a path from its top.
#[derive(Debug)]
pub(crate) struct Scratch(TempDir);

impl Scratch {
    pub(crate) fn new() -> Result<Self> {
        Self::under(&std::env::temp_dir())
    }

    /// Its path is absolute, since the emulator works in another folder than we do.
    pub(crate) fn under(parent: &Path) -> Result<Self> {
        let failed = |cause| Error::io("make a temporary folder", parent, cause);
        let parent = path::absolute(parent).map_err(failed)?;
        let folder = tempfile::Builder::new().prefix("sceneferry").tempdir_in(parent);
        Ok(Self(folder.map_err(failed)?))
    }

    pub(crate) fn root(&self) -> &Path {
        self.0.path()
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.root().join(name)
    }

    pub(crate) fn make_folder(&self, name: &str) -> Result<()> {
        let path = self.path(name);
        fs::create_dir(&path).map_err(|cause| Error::io("make it", &path, cause))
    }

    /// An empty file for another program to write to.
    pub(crate) fn create(&self, name: &str) -> Result<File> {
        let path = self.path(name);
        File::create(&path).map_err(|cause| Error::io("write it", &path, cause))
    }

    pub(crate) fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> Result<()> {
        let path = self.path(name);
        fs::write(&path, bytes).map_err(|cause| Error::io("write it", &path, cause))
    }

    /// What the file holds so far, once it is there. Its writer is not waited for.
    pub(crate) fn read(&self, name: &str) -> Option<Vec<u8>> {
        fs::read(self.path(name)).ok()
    }

    /// Reads the file and removes it, if it is there.
    pub(crate) fn take(&self, name: &str) -> Result<Option<Vec<u8>>> {
        let Some(bytes) = self.read(name) else { return Ok(None) };
        let path = self.path(name);
        fs::remove_file(&path).map_err(|cause| Error::io("remove it", &path, cause))?;
        Ok(Some(bytes))
    }
}
