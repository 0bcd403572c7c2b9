//! The temporary folder that Hatari runs in. It is also Hatari's home, and holds its drive C:.

use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use crate::guest::ATARI_VIEWER;
use crate::{Error, Result};

// Hatari gets these names as they are, since its debugger cannot take a path with a space in it.
pub(super) const DRIVE: &str = "drive";
pub(super) const PROGRAM: &str = "VIEW.PRG";
/// The viewer reports to this file on its drive, if it is there.
pub(super) const VIEWER_LOG: &str = "drive/VIEW.LOG";
/// What Hatari prints.
pub(super) const HATARI_LOG: &str = "hatari.log";
pub(super) const SCREENSHOT: &str = "screen.png";

/// Removed, with all that is in it, when dropped.
#[derive(Debug)]
pub(super) struct Scratch(TempDir);

impl Scratch {
    pub(super) fn new() -> Result<Self> {
        let folder = tempfile::Builder::new().prefix("sceneferry").tempdir();
        let failed = |cause| Error::io("make a temporary folder", &std::env::temp_dir(), cause);
        let scratch = Self(folder.map_err(failed)?);
        fs::create_dir(scratch.path(DRIVE)).map_err(failed)?;
        scratch.write(Path::new(DRIVE).join(PROGRAM), ATARI_VIEWER)?;
        Ok(scratch)
    }

    pub(super) fn root(&self) -> &Path {
        self.0.path()
    }

    pub(super) fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.root().join(name)
    }

    pub(super) fn write(&self, name: impl AsRef<Path>, bytes: impl AsRef<[u8]>) -> Result<()> {
        let path = self.path(name);
        fs::write(&path, bytes).map_err(|cause| Error::io("write it", &path, cause))
    }
}
