//! Where sources get their bytes: the disk, or files held in memory.

use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use hostfs::Stamp;
use rustc_hash::FxHashMap;

use super::{FileName, Image};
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

/// A folder's host names, by their folded form.
type Listing = FxHashMap<String, Vec<OsString>>;

/// A file system. Each folder is listed once, so many look-ups in a crowded one stay cheap.
#[derive(Debug)]
pub(crate) struct Store {
    backing: Backing,
    listings: Mutex<FxHashMap<PathBuf, Arc<Listing>>>,
}

#[derive(Debug)]
enum Backing {
    Disk(Access),
    Memory(FxHashMap<PathBuf, Arc<Image>>),
}

impl Store {
    pub(crate) fn disk(access: Access) -> Arc<Self> {
        Arc::new(Self { backing: Backing::Disk(access), listings: Mutex::default() })
    }

    pub(super) fn memory(files: impl IntoIterator<Item = (PathBuf, Vec<u8>)>) -> Arc<Self> {
        let files = files.into_iter().map(|(path, bytes)| (path, Arc::new(bytes.into())));
        Arc::new(Self { backing: Backing::Memory(files.collect()), listings: Mutex::default() })
    }

    pub(super) fn is_on_disk(&self) -> bool {
        matches!(self.backing, Backing::Disk(_))
    }

    pub(super) fn is_folder(&self, path: &Path) -> bool {
        match &self.backing {
            Backing::Disk(_) => path.is_dir(),
            Backing::Memory(files) => {
                files.keys().any(|file| file != path && file.starts_with(path))
            }
        }
    }

    /// Devices and pipes are not files: reading one that a scene names could last for ever.
    pub(super) fn is_file(&self, path: &Path) -> bool {
        match &self.backing {
            Backing::Disk(_) => path.is_file(),
            Backing::Memory(files) => files.contains_key(path),
        }
    }

    /// The file's bytes, and for one on disk the stamp that they belong to.
    pub(super) fn read(&self, path: &Path) -> Result<(Arc<Image>, Option<Stamp>)> {
        let access = match &self.backing {
            Backing::Disk(access) => *access,
            Backing::Memory(files) => {
                let missing = || Error::invalid("there is no such file").in_file(path);
                return Ok((files.get(path).ok_or_else(missing)?.clone(), None));
            }
        };
        let stamp = Stamp::of(path)?;
        if !self.is_file(path) {
            return Err(Error::unsupported("this is not an ordinary file").in_file(path));
        }
        let (image, stamp) = match access {
            Access::Shared | Access::SharedWithAtari => {
                hostfs::read_steady(path).map(|(bytes, stamp)| (bytes.into(), stamp))?
            }
            Access::Ordinary if stamp.size() >= SMALLEST_MAPPED => (Image::map(path)?, stamp),
            Access::Ordinary => {
                (fs::read(path).map_err(|cause| Error::io("read it", path, &cause))?.into(), stamp)
            }
        };
        Ok((Arc::new(image), Some(stamp)))
    }

    /// Everything in `folder` called `name` in any letter case and with any suffix, in name order.
    pub(super) fn matches(&self, folder: &Path, name: &OsStr) -> Vec<PathBuf> {
        let mut listings = self.listings.lock().unwrap_or_else(PoisonError::into_inner);
        let listing =
            listings.entry(folder.to_owned()).or_insert_with(|| Arc::new(self.list(folder)));
        let short = || listing.get(&self.short_key(name)?);
        let names = listing.get(&FileName::fold(name)).or_else(short).into_iter().flatten();
        names.map(|name| folder.join(name)).collect()
    }

    /// The slash keeps these keys apart from those of whole names.
    fn short_key(&self, name: &OsStr) -> Option<String> {
        let is_atari = matches!(self.backing, Backing::Disk(Access::SharedWithAtari));
        let listed =
            is_atari.then(|| hostfs::atari::listed_name(name.as_encoded_bytes(), false))??;
        Some(format!("/{}", listed.escape_ascii()))
    }

    fn list(&self, folder: &Path) -> Listing {
        let mut names: Vec<OsString> = match &self.backing {
            Backing::Disk(_) => {
                let entries = fs::read_dir(Path::new(".").join(folder)).into_iter().flatten();
                entries.flatten().map(|entry| entry.file_name()).collect()
            }
            Backing::Memory(files) => {
                let below = files.keys().filter_map(|path| path.strip_prefix(folder).ok());
                below.filter_map(|path| path.iter().next()).map(OsStr::to_owned).collect()
            }
        };
        names.sort_unstable();
        names.dedup();
        let mut listing = Listing::default();
        for name in names {
            for key in self.short_key(&name).into_iter().chain([FileName::fold(&name)]) {
                listing.entry(key).or_default().push(name.clone());
            }
        }
        listing
    }
}
