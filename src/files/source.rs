//! An input file or folder, and the way to the files that belong with it.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use hostfs::Stamp;

use super::{Access, FileName, Image, Store};
use crate::{Error, ErrorKind, Result};

/// A file's bytes, or a folder. Clones are cheap, and a file is read once however often it is
/// asked for.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    path: PathBuf,
    /// `None` for a folder.
    image: Option<Arc<Image>>,
    store: Arc<Store>,
    opened: Arc<Mutex<Opened>>,
}

/// Every file read on behalf of one input.
type Opened = BTreeMap<PathBuf, (Arc<Image>, Option<Stamp>)>;

/// What makes a file the one it is, however its path is spelled.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Identity(PathBuf);

impl Source {
    pub(crate) fn open(path: &Path) -> Result<Self> {
        Self::open_in(Store::disk(Access::Ordinary), path)
    }

    pub(crate) fn open_in(store: Arc<Store>, path: &Path) -> Result<Self> {
        if store.is_on_disk() {
            hostfs::check_settled(path)?;
        }
        Self { path: PathBuf::new(), image: None, store, opened: Arc::default() }.open_beside(path)
    }

    /// The file or folder `main` among `files`, none of which is on disk.
    pub(crate) fn in_memory(
        main: impl AsRef<Path>,
        files: impl IntoIterator<Item = (impl Into<PathBuf>, impl Into<Vec<u8>>)>,
    ) -> Result<Self> {
        let files = files.into_iter().map(|(path, bytes)| (path.into(), bytes.into()));
        Self::open_in(Store::memory(files), main.as_ref())
    }

    fn open_beside(&self, path: &Path) -> Result<Self> {
        let mut image = self.log().get(path).map(|(image, _)| image.clone());
        if image.is_none() && !self.store.is_folder(path) {
            let read = self.store.read(path)?;
            image = Some(self.log().entry(path.to_owned()).or_insert(read).0.clone());
        }
        Ok(Self { path: path.to_owned(), image, ..self.clone() })
    }

    fn log(&self) -> MutexGuard<'_, Opened> {
        self.opened.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    pub(crate) fn identity(&self) -> Identity {
        Identity(self.path.canonicalize().unwrap_or_else(|_| self.path.clone()))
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
        self.path.parent().unwrap_or(Path::new(""))
    }

    /// The file of the same name with `extension`, in any letter case.
    pub(crate) fn paired(&self, extension: &str) -> Result<Option<Self>> {
        let name = self.name();
        let mut found = self.files_called(self.folder(), &name.with_extension(extension));
        let is_lower = |name: &FileName| name.extension.contains(char::is_lowercase);
        found.sort_by_key(|path| {
            let other = FileName::of(path);
            (
                other.stem != name.stem,
                is_lower(&other) != is_lower(&name),
                other.suffix != name.suffix,
            )
        });
        found.first().map(|path| self.open_beside(path)).transpose()
    }

    /// The file that RISC OS would call `name` in this folder, or beside this file.
    pub(crate) fn member(&self, name: &str) -> Result<Option<Self>> {
        let folder = if self.is_folder() { &self.path } else { self.folder() };
        match &self.files_called(folder, name.as_ref())[..] {
            [] => Ok(None),
            [only] => self.open_beside(only).map(Some),
            [first, second, ..] => {
                let [first, second] = [first, second].map(|path| path.display());
                Err(Error::invalid(format!("both {first} and {second} are called '{name}'"))
                    .hint("move the one that does not belong out of the folder"))
            }
        }
    }

    /// Like [`Self::referenced`], for a file whose bytes are used as they are. It must lie in
    /// the scene's folder or one of the `allowed` ones, or below.
    pub(crate) fn own_file(&self, name: &str, allowed: &[PathBuf]) -> Result<Option<Self>> {
        let Some(file) = self.referenced(name)? else { return Ok(None) };
        let real = |path: &Path| Path::new(".").join(path).canonicalize().unwrap_or(path.into());
        let mut folders = allowed.iter().map(PathBuf::as_path).chain([self.folder()]);
        if !self.is_on_disk() || folders.any(|folder| real(file.path()).starts_with(real(folder))) {
            return Ok(Some(file));
        }
        Err(Error::refused(format!("'{name}' lies outside the scene's folder"))
            .hint("if you trust the scene, allow that folder with --allow-folder"))
    }

    /// The file that this one refers to as `name`, which may be a path of Windows or Unix in any
    /// letter case. Folders are dropped from its front until it is found beside this file.
    ///
    /// It may lie anywhere, so use it only if it parses as what it was named for.
    pub(crate) fn referenced(&self, name: &str) -> Result<Option<Self>> {
        self.referenced_from(self.folder(), name)
    }

    /// Like [`Self::referenced`], looking in `folder`.
    pub(crate) fn referenced_from(&self, folder: &Path, name: &str) -> Result<Option<Self>> {
        const MOST_STEPS: usize = 32;
        let steps: Vec<&str> =
            name.split(['/', '\\', ':']).filter(|s| !["", "."].contains(s)).collect();
        let as_written = Some(folder.join(name)).filter(|path| self.store.is_file(path));
        let mut starts = steps.len().saturating_sub(MOST_STEPS)..steps.len();
        let found =
            as_written.or_else(|| starts.find_map(|start| self.follow(folder, &steps[start..])));
        found.map(|path| self.open_beside(&path)).transpose()
    }

    fn follow(&self, folder: &Path, steps: &[&str]) -> Option<PathBuf> {
        let (leaf, folders) = steps.split_last()?;
        let folder = folders.iter().try_fold(folder.to_owned(), |at, &step| match step {
            ".." => Some(at.join(step)),
            _ => {
                self.store.matches(&at, step.as_ref()).into_iter().find(|p| self.store.is_folder(p))
            }
        })?;
        let mut found = self.files_called(&folder, leaf.as_ref());
        found.sort_by_key(|path| !path.ends_with(leaf));
        found.into_iter().next()
    }

    fn files_called(&self, folder: &Path, name: &OsStr) -> Vec<PathBuf> {
        let mut found = self.store.matches(folder, name);
        found.retain(|path| self.store.is_file(path));
        found
    }

    /// Every file read so far through this source or one that it led to.
    pub(crate) fn opened(&self) -> Vec<Self> {
        let source = |(path, (image, _)): (&PathBuf, &(Arc<Image>, _))| Self {
            path: path.clone(),
            image: Some(image.clone()),
            ..self.clone()
        };
        self.log().iter().map(source).collect()
    }

    /// Its own path and that of every file read so far, unless they are held in memory.
    pub(crate) fn paths_on_disk(&self) -> Vec<PathBuf> {
        let others =
            self.stamps().into_iter().map(|(path, _)| path).filter(|path| *path != self.path);
        [self.path.clone()].into_iter().chain(others).filter(|_| self.store.is_on_disk()).collect()
    }

    /// The state in which each file was read.
    pub(crate) fn stamps(&self) -> Vec<(PathBuf, Option<Stamp>)> {
        self.log().iter().map(|(path, (_, stamp))| (path.clone(), *stamp)).collect()
    }

    /// Fails if a file has changed since it was read, since what was read may then be torn.
    pub(crate) fn check_held_still(&self) -> Result<()> {
        for (path, (_, stamp)) in self.log().iter() {
            if stamp.is_some() && Stamp::of(path).ok() != *stamp {
                let error = Error::new(ErrorKind::Io, "it changed while it was read");
                return Err(error.in_file(path).hint("try again once it has been saved"));
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(source: Result<Option<Source>>) -> Option<String> {
        source.unwrap().map(|source| source.path().to_string_lossy().into_owned())
    }

    #[test]
    fn companions_are_found_in_any_spelling() {
        let names = ["m/box.ebs", "m/BOX.EBO,ffd", "m/Maps/WOOD.JPG", "m/points,8000-8000"];
        let source = Source::in_memory(names[0], names.map(|name| (name, name))).unwrap();
        assert_eq!(found(source.paired("ebo")).unwrap(), names[1]);
        assert_eq!(found(source.referenced(r"C:\Work\maps\wood.jpg")).unwrap(), names[2]);
        assert_eq!(found(source.referenced("maps")), None);
        assert_eq!(source.member("Points").unwrap().unwrap().load_address(), Some(0x8000));
        assert_eq!(source.opened().len(), 4);
    }

    #[test]
    fn a_rewritten_file_is_noticed() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let source = Source::open(file.path()).unwrap();
        source.check_held_still().unwrap();
        std::fs::write(file.path(), "more").unwrap();
        assert!(source.check_held_still().unwrap_err().to_string().contains("changed"));
    }
}
