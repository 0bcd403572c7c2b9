//! Where sources get their bytes: the disk, a floppy image or an archive, or files held in memory.

use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, SystemTime};

use hostfs::{Stamp, Volume};
use rustc_hash::FxHashMap;

use super::volume::{Holder, Mounted, Tree};
use super::{Access, FileName, Identity, Image, disk};
use crate::{Error, Result};

/// Two changes to a folder that come closer than this may get the same time.
const CLOCK_TICK: Duration = Duration::from_millis(20);

/// A file system. Each folder is listed once, so many look-ups in a crowded one stay cheap.
#[derive(Debug)]
pub(crate) struct Store {
    backing: Backing,
    outer: Option<Outer>,
    listings: Mutex<FxHashMap<PathBuf, Listing>>,
}

/// The image, the archive or the files in memory that hold an image or an archive.
#[derive(Debug)]
pub(super) struct Outer {
    pub(super) store: Arc<Store>,
    /// Where the other lies in it.
    pub(super) inner_path: PathBuf,
}

#[derive(Debug)]
enum Backing {
    Disk(Access),
    Volume(Box<Mounted>),
    Memory(Tree<Arc<Image>>),
}

#[derive(Debug)]
struct Listing {
    /// The folder's names, by their folded form.
    names: BTreeMap<String, Vec<OsString>>,
    /// The folder's time when it was listed, if any later change is sure to alter it.
    modified: Option<SystemTime>,
}

/// A file that has been read.
#[derive(Clone, Debug)]
pub(super) struct Contents {
    pub(super) image: Arc<Image>,
    /// For a file on disk, the state in which it was read.
    pub(super) stamp: Option<Stamp>,
}

impl Store {
    pub(crate) fn disk(access: Access) -> Arc<Self> {
        Self::new(Backing::Disk(access))
    }

    pub(crate) fn memory(
        files: impl IntoIterator<Item = (impl Into<PathBuf>, impl Into<Vec<u8>>)>,
    ) -> Arc<Self> {
        let files =
            files.into_iter().map(|(path, bytes)| (path.into(), Arc::new(bytes.into().into())));
        Self::new(Backing::Memory(Tree::new(files)))
    }

    /// The inside of the image at `path`, which has been read from this store as `contents`.
    pub(super) fn mount(self: &Arc<Self>, path: &Path, contents: &Contents) -> Result<Arc<Self>> {
        let mut outer = None;
        if !self.is_on_disk() {
            outer = Some(Outer { store: self.clone(), inner_path: path.to_owned() });
        }
        let holder = match &self.backing {
            Backing::Volume(mounted) => {
                Holder { depth: mounted.holder.depth + 1, ..mounted.holder.clone() }
            }
            _ => Holder { file: contents.stamp.map(|stamp| (path.to_owned(), stamp)), depth: 0 },
        };
        let backing = Backing::Volume(Box::new(Mounted::open(path, &contents.image, holder)?));
        Ok(Arc::new(Self { backing, outer, listings: Mutex::default() }))
    }

    pub(super) fn outer(&self) -> Option<&Outer> {
        self.outer.as_ref()
    }

    /// The store that holds `path`, and its spelling there. That is this one, unless the path
    /// leads through an image.
    pub(super) fn resolve(self: Arc<Self>, path: &Path) -> Result<(Arc<Self>, PathBuf)> {
        if let Some(spelled) = self.spelled(path) {
            return Ok((self, spelled));
        }
        for above in path.ancestors().skip(1) {
            let Some(spelled) = self.spelled(above) else { continue };
            if !self.is_file(&spelled) {
                break;
            }
            let contents = self.read(&spelled)?;
            if !Volume::recognises(&spelled, &contents.image) && !self.is_hard_disk(&spelled) {
                break;
            }
            let inner = spelled.join(path.strip_prefix(above).unwrap_or(path));
            return self.mount(&spelled, &contents)?.resolve(&inner);
        }
        // Reading it will say that it is missing.
        Ok((self, path.to_owned()))
    }

    /// `path` as this store spells it, if there is such a file or folder.
    fn spelled(&self, path: &Path) -> Option<PathBuf> {
        if self.is_file(path) || self.is_folder(path) {
            return Some(path.to_owned());
        }
        match &self.backing {
            Backing::Volume(mounted) => mounted.spelled(path),
            _ => None,
        }
    }

    /// For an image, the file on disk that it was read from, with its state then.
    pub(super) fn holder(&self) -> Option<&(PathBuf, Stamp)> {
        match &self.backing {
            Backing::Volume(mounted) => mounted.holder.file.as_ref(),
            _ => None,
        }
    }

    /// For an image, what is wrong with its directories.
    pub(crate) fn damage(&self) -> Vec<Error> {
        match &self.backing {
            Backing::Volume(mounted) => mounted.damage(),
            _ => Vec::new(),
        }
    }

    /// For a hard disk, the partitions that are not read.
    pub(crate) fn passed_over(&self) -> Vec<Error> {
        match &self.backing {
            Backing::Volume(mounted) => mounted.passed_over(),
            _ => Vec::new(),
        }
    }

    /// A cheap likeness of a large file in an image, which is enough to tell its format.
    pub(crate) fn glimpse(&self, path: &Path) -> Option<Vec<u8>> {
        match &self.backing {
            Backing::Volume(mounted) => mounted.glimpse(path),
            _ => None,
        }
    }

    pub(crate) fn is_hard_disk(&self, path: &Path) -> bool {
        self.is_on_disk() && Volume::is_hard_disk(path)
    }

    fn new(backing: Backing) -> Arc<Self> {
        Arc::new(Self { backing, outer: None, listings: Mutex::default() })
    }

    pub(super) fn is_on_disk(&self) -> bool {
        matches!(self.backing, Backing::Disk(_))
    }

    pub(crate) fn is_folder(&self, path: &Path) -> bool {
        match &self.backing {
            Backing::Disk(_) => path.is_dir(),
            Backing::Volume(mounted) => mounted.is_folder(path),
            Backing::Memory(tree) => tree.is_folder(path),
        }
    }

    /// Devices and pipes are not files.
    pub(crate) fn is_file(&self, path: &Path) -> bool {
        match &self.backing {
            Backing::Disk(_) => path.is_file(),
            Backing::Volume(mounted) => mounted.is_file(path),
            Backing::Memory(tree) => tree.file(path).is_some(),
        }
    }

    pub(crate) fn is_link(&self, path: &Path) -> bool {
        self.is_on_disk() && path.is_symlink()
    }

    pub(super) fn identity(&self, path: &Path) -> Identity {
        if self.is_on_disk() { Identity::on_disk(path) } else { Identity::by_spelling(path) }
    }

    pub(super) fn modified(&self, path: &Path) -> Option<SystemTime> {
        match &self.backing {
            Backing::Disk(_) => disk::modified(path),
            Backing::Volume(mounted) => mounted.modified(path),
            Backing::Memory(_) => None,
        }
    }

    pub(super) fn read(&self, path: &Path) -> Result<Contents> {
        match &self.backing {
            Backing::Disk(access) => {
                let (image, stamp) = disk::read(path, *access)?;
                Ok(Contents { image: Arc::new(image), stamp: Some(stamp) })
            }
            Backing::Volume(mounted) => {
                Ok(Contents { image: Arc::new(mounted.read(path)?.into()), stamp: None })
            }
            Backing::Memory(tree) => {
                let image = tree.file(path).ok_or_else(|| no_such_file(path))?;
                Ok(Contents { image: image.clone(), stamp: None })
            }
        }
    }

    /// The names in `folder`, in order.
    pub(crate) fn names_in(&self, folder: &Path) -> Result<Vec<OsString>> {
        match &self.backing {
            Backing::Disk(_) => disk::names_in(folder),
            Backing::Volume(mounted) => Ok(mounted.names_in(folder)),
            Backing::Memory(tree) => Ok(tree.names_in(folder)),
        }
    }

    /// Everything in `folder` called `name` in any letter case and with any suffix, in name order.
    pub(super) fn matches(&self, folder: &Path, name: &OsStr) -> Vec<PathBuf> {
        let mut listings = self.listings.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(listing) = listings.get(folder) {
            let found = self.look_up(listing, folder, name);
            if !self.is_on_disk() {
                return found;
            }
            // One store may serve many inputs, and files come and go between them.
            let are_still_there = !found.is_empty() && found.iter().all(|path| path.exists());
            if are_still_there
                || listing.modified.is_some() && listing.modified == self.modified(folder)
            {
                return found;
            }
        }
        let listing = self.list(folder);
        let found = self.look_up(&listing, folder, name);
        listings.insert(folder.to_owned(), listing);
        found
    }

    /// Everything in `folder` whose folded name starts with `start`, as it was last listed.
    pub(super) fn names_starting(&self, folder: &Path, start: &str) -> Vec<PathBuf> {
        let mut listings = self.listings.lock().unwrap_or_else(PoisonError::into_inner);
        let listing = listings.entry(folder.to_owned()).or_insert_with(|| self.list(folder));
        let later = listing.names.range(start.to_owned()..);
        let alike = later.take_while(|(folded, _)| folded.starts_with(start));
        alike.flat_map(|(_, names)| names).map(|name| folder.join(name)).collect()
    }

    /// Everything in `folder` as it was last listed, or nothing if that is more than `most`.
    pub(super) fn names_if_few(&self, folder: &Path, most: usize) -> Vec<PathBuf> {
        let mut listings = self.listings.lock().unwrap_or_else(PoisonError::into_inner);
        let listing = listings.entry(folder.to_owned()).or_insert_with(|| self.list(folder));
        if listing.names.len() > most {
            return Vec::new();
        }
        listing.names.values().flatten().map(|name| folder.join(name)).collect()
    }

    fn look_up(&self, listing: &Listing, folder: &Path, name: &OsStr) -> Vec<PathBuf> {
        let mut names = listing.names.get(&FileName::fold(name));
        if names.is_none()
            && let Some(key) = self.short_key(name)
        {
            names = listing.names.get(&key);
        }
        names.into_iter().flatten().map(|name| folder.join(name)).collect()
    }

    /// What an Atari would call `name`. The slash keeps these keys apart from whole names.
    fn short_key(&self, name: &OsStr) -> Option<String> {
        let is_for_atari = match &self.backing {
            Backing::Disk(access) => *access == Access::SharedWithAtari,
            Backing::Volume(mounted) => mounted.is_for_atari(),
            Backing::Memory(_) => false,
        };
        if !is_for_atari {
            return None;
        }
        let listed = hostfs::atari::listed_name(name.as_encoded_bytes(), false)?;
        Some(format!("/{}", listed.escape_ascii()))
    }

    fn list(&self, folder: &Path) -> Listing {
        let modified = match self.modified(folder) {
            Some(time) if time.elapsed().is_ok_and(|age| age < CLOCK_TICK) => None,
            modified => modified,
        };
        let mut names = BTreeMap::<String, Vec<OsString>>::new();
        // A folder that cannot be listed holds no companion that could be read.
        for name in self.names_in(folder).unwrap_or_default() {
            if let Some(key) = self.short_key(&name) {
                names.entry(key).or_default().push(name.clone());
            }
            names.entry(FileName::fold(&name)).or_default().push(name);
        }
        Listing { names, modified }
    }
}

fn no_such_file(path: &Path) -> Error {
    Error::invalid("there is no such file").in_file(path)
}
