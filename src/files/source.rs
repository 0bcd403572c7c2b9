//! An input file or folder, and the record of what has been read on its behalf.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::{OsStr, OsString};
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

use hostfs::Stamp;
use rustc_hash::{FxHashMap, FxHashSet};

use super::identity::without_dots;
use super::store::Contents;
use super::{Access, FileName, Identity, Image, Store};
use crate::{Error, ErrorKind, Result};

/// A file's bytes, or a folder. Clones are cheap, and a file is read once however often it is
/// asked for, and however it is spelled.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    path: PathBuf,
    /// `None` for a folder.
    image: Option<Arc<Image>>,
    store: Arc<Store>,
    /// What lies in these or below is the scene's own. The first is the folder of the file that
    /// the user named.
    homes: Arc<[PathBuf]>,
    log: Arc<Mutex<Log>>,
}

/// All that has been asked for on behalf of one input.
#[derive(Debug, Default)]
struct Log {
    /// Each file under every path by which it was asked for.
    files: BTreeMap<PathBuf, Contents>,
    by_identity: FxHashMap<Identity, Contents>,
    /// Folders, with the names that they were searched for in vain.
    missing: BTreeSet<(PathBuf, OsString)>,
    /// A companion that was still being saved. Unlike a broken one, it must not be left out.
    mid_save: Option<Error>,
}

impl Source {
    pub(crate) fn open(path: &Path) -> Result<Self> {
        Self::open_in(Store::disk(Access::Ordinary), path)
    }

    pub(crate) fn open_in(store: Arc<Store>, path: &Path) -> Result<Self> {
        if store.is_on_disk() {
            hostfs::check_settled(path)?;
        }
        let (store, path) = store.resolve(path)?;
        let path = &*path;
        let mut log = Log::default();
        let mut image = None;
        if !store.is_folder(path) {
            let contents = store.read(path)?;
            image = Some(contents.image.clone());
            log.files.insert(path.to_owned(), contents);
        }
        let mut homes = vec![if image.is_none() { path } else { folder_of(path) }.to_owned()];
        if image.is_some() && store.is_link(path) {
            homes.push(Identity::on_disk(path).folder().to_owned());
        }
        let log = Arc::new(Mutex::new(log));
        Ok(Self { path: path.to_owned(), image, store, homes: homes.into(), log })
    }

    /// This source, for which what lies in `folders` is its own too.
    pub(crate) fn allowing(&self, folders: &[PathBuf]) -> Self {
        Self { homes: [&self.homes[..], folders].concat().into(), ..self.clone() }
    }

    pub(super) fn homes(&self) -> &[PathBuf] {
        &self.homes
    }

    /// The file or folder `main` among `files`, none of which is on disk.
    pub(crate) fn in_memory(
        main: impl AsRef<Path>,
        files: impl IntoIterator<Item = (impl Into<PathBuf>, impl Into<Vec<u8>>)>,
    ) -> Result<Self> {
        Self::open_in(Store::memory(files), main.as_ref())
    }

    /// What is inside this file, which is a floppy image or an archive.
    pub(crate) fn mount(&self) -> Result<Arc<Store>> {
        let known = self.log().files.get(&self.path).cloned();
        let contents = known.map_or_else(|| self.store.read(&self.path), Ok)?;
        self.store.mount(&self.path, &contents)
    }

    /// The place that it was read from.
    pub(crate) fn store(&self) -> &Arc<Store> {
        &self.store
    }

    /// This source, reaching its companions through `store`.
    pub(super) fn in_store(&self, store: &Arc<Store>) -> Self {
        Self { store: store.clone(), ..self.clone() }
    }

    /// Reads another file on behalf of the same input.
    pub(super) fn open_beside(&self, path: &Path) -> Result<Self> {
        let known = self.log().files.get(path).cloned();
        let contents = match known {
            Some(contents) => contents,
            None => self.read_once(path)?,
        };
        Ok(Self { path: path.to_owned(), image: Some(contents.image), ..self.clone() })
    }

    /// Reads, on behalf of the same input, a file that the user named. It may lie anywhere.
    pub(crate) fn open_named(&self, path: &Path) -> Result<Self> {
        let mut store = &self.store;
        while !store.is_file(path)
            && let Some(outer) = store.outer()
        {
            store = &outer.store;
        }
        let is_near = store.is_on_disk() || store.is_file(path);
        let store = if is_near { store.clone() } else { Store::disk(Access::Ordinary) };
        let (store, path) = store.resolve(path)?;
        self.in_store(&store).open_beside(&path)
    }

    fn read_once(&self, path: &Path) -> Result<Contents> {
        let identity = self.store.identity(path);
        let mut log = self.log();
        let contents = match log.by_identity.get(&identity) {
            Some(contents) => contents.clone(),
            None => self.store.read(path).inspect_err(|error| {
                if error.is_mid_save() {
                    log.mid_save = Some(error.clone());
                }
            })?,
        };
        log.files.insert(path.to_owned(), contents.clone());
        log.by_identity.insert(identity, contents.clone());
        Ok(contents)
    }

    /// Everything in `folder` called `name` in any letter case and with any suffix.
    pub(super) fn search(&self, folder: &Path, name: &OsStr) -> Vec<PathBuf> {
        let found = self.store.matches(folder, name);
        if found.is_empty() {
            self.log().missing.insert((folder.to_owned(), name.to_owned()));
        }
        found
    }

    fn log(&self) -> MutexGuard<'_, Log> {
        self.log.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    pub(crate) fn identity(&self) -> Identity {
        self.store.identity(&self.path)
    }

    /// Empty for a folder.
    pub(crate) fn bytes(&self) -> &[u8] {
        self.image.as_deref().map_or(&[], |image| image)
    }

    pub(crate) fn is_folder(&self) -> bool {
        self.image.is_none()
    }

    pub(crate) fn is_on_disk(&self) -> bool {
        self.store.is_on_disk()
    }

    /// Whether it lies in an archive or a floppy image that is on disk.
    pub(crate) fn is_in_an_archive(&self) -> bool {
        self.store.holder().is_some()
    }

    /// Whether it really lies in the scene's folder or an allowed one, or below, links followed.
    pub(crate) fn is_own(&self) -> bool {
        self.owns(&self.path)
    }

    pub(super) fn owns(&self, path: &Path) -> bool {
        // The files of an image, or in memory, were all handed over together.
        if !self.is_on_disk() {
            return true;
        }
        let file = Identity::on_disk(path);
        self.homes.iter().any(|home| file.is_under(&Identity::on_disk(home)))
    }

    pub(crate) fn name(&self) -> FileName {
        FileName::of(&self.path)
    }

    /// The file's name without extension or suffix, to call a nameless model by.
    pub(crate) fn stem(&self) -> String {
        FileName::text(&self.name().stem)
    }

    /// The guest address in a `,load-exec` suffix.
    pub(crate) fn load_address(&self) -> Option<u32> {
        self.name().suffix?.address()
    }

    /// The folder that holds it.
    pub(crate) fn folder(&self) -> &Path {
        folder_of(&self.path)
    }

    /// Its path from `folder`, if that leads only downwards.
    pub(crate) fn path_from(&self, folder: &Path) -> Option<PathBuf> {
        let path = without_dots(self.path.strip_prefix(folder).ok()?);
        let leads_down = path.components().all(|step| matches!(step, Component::Normal(_)));
        if leads_down { Some(path) } else { None }
    }

    /// When it was last written, if that is known.
    pub(crate) fn modified(&self) -> Option<SystemTime> {
        self.store.modified(&self.path)
    }

    /// Every file read so far through this source or one that it led to.
    pub(crate) fn opened(&self) -> Vec<Self> {
        let mut opened = Vec::new();
        let mut seen = FxHashSet::default();
        for (path, contents) in &self.log().files {
            if !seen.insert(Identity::by_spelling(path)) {
                continue;
            }
            let image = Some(contents.image.clone());
            opened.push(Self { path: path.clone(), image, ..self.clone() });
        }
        opened
    }

    /// Every path that has been sought in vain on its behalf.
    pub(crate) fn missing(&self) -> Vec<PathBuf> {
        self.log().missing.iter().map(|(folder, name)| folder.join(name)).collect()
    }

    /// This source as it would be after reading `files` and failing to find the `missing`, or `None`
    /// if that is not what happens now. The source itself records none of this.
    pub(crate) fn retraced(&self, files: &[&Path], missing: &[&Path]) -> Option<Self> {
        let log = Log { files: self.log().files.clone(), ..Log::default() };
        let source = Self { log: Arc::new(Mutex::new(log)), ..self.clone() };
        for path in missing {
            if !source.search(path.parent()?, path.file_name()?).is_empty() {
                return None;
            }
        }
        for path in files {
            source.open_beside(path).ok()?;
        }
        Some(source)
    }

    /// Its own path and that of every file read so far, and of the image that they lie in, unless
    /// they are held in memory.
    pub(crate) fn paths_on_disk(&self) -> Vec<PathBuf> {
        let holder = self.store.holder().map(|(path, _)| path.clone());
        if !self.is_on_disk() && holder.is_none() {
            return Vec::new();
        }
        let mut paths = vec![self.path.clone()];
        paths.extend(holder);
        paths.extend(self.log().files.keys().filter(|path| **path != self.path).cloned());
        paths
    }

    /// Says that the files read so far are unlikely to be needed again, which saves memory.
    pub(crate) fn release_pages(&self) {
        for contents in self.log().files.values() {
            contents.image.release_pages();
        }
    }

    /// The state on disk of all that was read or sought so far.
    pub(crate) fn stamps(&self) -> Stamps {
        let log = self.log();
        let mut stamps = Stamps::default();
        for (path, contents) in &log.files {
            if contents.stamp.is_some() {
                stamps.files.push((path.clone(), contents.stamp));
            }
        }
        if let Some((path, stamp)) = self.store.holder() {
            stamps.files.push((path.clone(), Some(*stamp)));
        }
        if self.is_on_disk() {
            stamps.missing.extend(log.missing.iter().cloned());
        }
        stamps
    }

    /// Fails if a file has changed since it was read, since what was read may then be torn.
    pub(crate) fn check_held_still(&self) -> Result<()> {
        if let Some(error) = self.log().mid_save.clone() {
            return Err(error);
        }
        let Some(path) = self.stamps().changed_file() else { return Ok(()) };
        let error = Error::new(ErrorKind::Io, "it changed while it was read");
        Err(error.in_file(&path).hint("try again once it has been saved"))
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(Path::new(""))
}

/// Files as they were when they were read, and names that were sought in vain.
#[derive(Debug, Default)]
pub(crate) struct Stamps {
    /// A file without a stamp could not be read.
    files: Vec<(PathBuf, Option<Stamp>)>,
    /// Folders, each with a name that it lacked.
    missing: Vec<(PathBuf, OsString)>,
}

impl Stamps {
    /// The state of the one file that `path` leads to or through, which need not exist.
    pub(crate) fn of_path(path: &Path) -> Self {
        let file = path.ancestors().find(|start| start.is_file()).unwrap_or(path);
        Self { files: vec![(file.to_owned(), Stamp::of(file).ok())], missing: Vec::new() }
    }

    /// Whether there is a file that `path` leads to or through, or a folder at it.
    pub(crate) fn can_be_taken(path: &Path) -> bool {
        path.exists() || path.ancestors().any(Path::is_file)
    }

    /// Whether reading the scene again might give another result.
    pub(crate) fn is_outdated(&self) -> bool {
        let store = Store::disk(Access::Shared);
        let has_arrived =
            |(folder, name): &(PathBuf, OsString)| !store.matches(folder, name).is_empty();
        self.changed_file().is_some() || self.missing.iter().any(has_arrived)
    }

    fn changed_file(&self) -> Option<PathBuf> {
        for (path, stamp) in &self.files {
            if Stamp::of(path).ok() != *stamp {
                return Some(path.clone());
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rewritten_file_is_noticed() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let source = Source::open(file.path()).unwrap();
        source.check_held_still().unwrap();
        std::fs::write(file.path(), "more").unwrap();
        assert!(source.check_held_still().unwrap_err().to_string().contains("changed"));
    }
}
