//! Reading the host's own files and folders.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{env, fs};

use hostfs::{SharedFolder, Stamp, Volume};

use super::{Identity, Image};
use crate::{Error, Result};

/// Below this size a copy costs less than a mapping, and cannot be pulled from under us.
const SMALLEST_MAPPED: u64 = 1 << 20;

/// How files on disk are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Access {
    /// Mapped, as suits files that nothing else is writing.
    Ordinary,
    /// Copied once they hold still, since a guest may be writing them.
    Shared,
    /// The same, and names that are one in 8.3 form stand in for each other.
    SharedWithAtari,
}

/// The file's bytes, and the stamp that they belong to.
pub(super) fn read(path: &Path, access: Access) -> Result<(Image, Stamp)> {
    // A hard disk is too large to copy, so it is only checked afterwards that it held still.
    if access == Access::Ordinary || Volume::is_hard_disk(path) {
        hostfs::wait_for_writer(path)?;
    }
    let stamp = Stamp::of(path)?;
    // Reading a device or a pipe could last for ever.
    if !path.is_file() {
        return Err(Error::unsupported("this is not an ordinary file").in_file(path));
    }
    let is_large = stamp.size() >= SMALLEST_MAPPED;
    let is_shared = access != Access::Ordinary || is_large && is_in_a_shared_folder(path);
    if is_shared && !Volume::is_hard_disk(path) {
        let (bytes, stamp) = hostfs::read_steady(path)?;
        return Ok((bytes.into(), stamp));
    }
    if is_large {
        return Ok((Image::map(path)?, stamp));
    }
    let bytes = fs::read(path).map_err(|cause| Error::io("read it", path, cause))?;
    Ok((bytes.into(), stamp))
}

/// Whether `path` is under a folder that the environment or Hatari's settings give to a guest.
fn is_in_a_shared_folder(path: &Path) -> bool {
    let mut folders = Vec::new();
    for variable in ["SCENEFERRY_HATARI", "SCENEFERRY_RPCEMU"] {
        if let Some(folder) = env::var_os(variable)
            && !folder.is_empty()
        {
            folders.push(PathBuf::from(folder));
        }
    }
    if let Ok(Some(drive)) = SharedFolder::configured_in_hatari() {
        folders.push(drive.root().to_owned());
    }
    let file = Identity::on_disk(path);
    folders.iter().any(|folder| file.is_under(&Identity::on_disk(folder)))
}

/// The names in `folder`, in order. The empty path is the current folder.
pub(super) fn names_in(folder: &Path) -> Result<Vec<OsString>> {
    let failed = |cause| Error::io("list it", folder, cause);
    let mut names = Vec::new();
    for entry in fs::read_dir(Path::new(".").join(folder)).map_err(failed)? {
        names.push(entry.map_err(failed)?.file_name());
    }
    names.sort_unstable();
    Ok(names)
}

/// When the file or folder at `path` was last changed.
pub(super) fn modified(path: &Path) -> Option<SystemTime> {
    Path::new(".").join(path).metadata().ok()?.modified().ok()
}
