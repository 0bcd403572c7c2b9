//! A disk image or an archive, seen as a folder at its own path, and the tree that holds such
//! files as have no place of their own on disk.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use hostfs::{Guest, Member, Stamp, Volume};
use rustc_hash::FxHashMap;

use super::identity::without_dots;
use crate::limits::Limit;
use crate::{Error, Result, Task};

/// An archive can hold itself.
const NESTING: Limit = Limit::new(3, "archives and images inside each other");

/// A file in a disk that is larger than this is judged by its start before it is read.
const LARGE_FILE: u64 = 16 << 20;
/// Enough to reach the first partition of a hard disk.
const GLIMPSE: usize = 2 << 20;

/// An opened image. Every path given to it starts with the image's own.
#[derive(Debug)]
pub(super) struct Mounted {
    path: PathBuf,
    volume: Volume,
    tree: Tree<Member>,
    pub(super) holder: Holder,
}

/// The file on disk that an image is, or lies in.
#[derive(Clone, Debug, Default)]
pub(super) struct Holder {
    /// `None` if it is all in memory.
    pub(super) file: Option<(PathBuf, Stamp)>,
    /// How many images lie round this one.
    pub(super) depth: usize,
}

impl Mounted {
    pub(super) fn open(path: &Path, bytes: &[u8], holder: Holder) -> Result<Self> {
        NESTING
            .check(holder.depth + 1)
            .map_err(|error| error.better_hint("unpack it").in_file(path))?;
        let is_on_disk = holder.depth == 0 && holder.file.is_some();
        let hard_disk = if is_on_disk { Volume::open_hard_disk(path)? } else { None };
        let volume = hard_disk.map_or_else(|| Volume::from_bytes(path, bytes.to_vec()), Ok)?;
        let members = volume.files().into_iter().map(|member| (path.join(&member.path), member));
        Ok(Self { path: path.to_owned(), tree: Tree::new(members), volume, holder })
    }

    pub(super) fn is_for_atari(&self) -> bool {
        matches!(self.volume.guest(), Guest::Atari { .. })
    }

    /// `path` as the image spells it, given in any letter case and with or without a suffix.
    pub(super) fn spelled(&self, path: &Path) -> Option<PathBuf> {
        let member = self.volume.find(path.strip_prefix(&self.path).ok()?)?;
        Some(self.path.iter().chain(&member.path).collect())
    }

    pub(super) fn is_file(&self, path: &Path) -> bool {
        self.tree.file(path).is_some()
    }

    pub(super) fn is_folder(&self, path: &Path) -> bool {
        path == self.path || self.tree.is_folder(path)
    }

    pub(super) fn names_in(&self, folder: &Path) -> Vec<OsString> {
        self.tree.names_in(folder)
    }

    pub(super) fn modified(&self, path: &Path) -> Option<SystemTime> {
        self.tree.file(path)?.modified
    }

    pub(super) fn read(&self, path: &Path) -> Result<Vec<u8>> {
        let member = self.tree.file(path).ok_or_else(|| self.lacks(path))?;
        Ok(self.volume.read(&member.path)?)
    }

    /// For a large file, its start followed by zeros up to its length. Those take no memory, since
    /// they are never written.
    pub(super) fn glimpse(&self, path: &Path) -> Option<Vec<u8>> {
        let member = self.tree.file(path).filter(|member| member.size > LARGE_FILE)?;
        let start = self.volume.read_start(&member.path, GLIMPSE)?;
        let mut bytes = vec![0; member.size.try_into().ok()?];
        bytes[..start.len()].copy_from_slice(&start);
        Some(bytes)
    }

    /// A refusal for each partition that is not read.
    pub(super) fn passed_over(&self) -> Vec<Error> {
        let error = |why| Error::refused(why).in_file(&self.path);
        self.volume.passed_over().iter().map(error).collect()
    }

    /// An error for each place where its directories are damaged, and so may hide files.
    pub(super) fn damage(&self) -> Vec<Error> {
        let error = |damage| Error::invalid(format!("it is damaged: {damage}")).in_file(&self.path);
        self.volume.damage().iter().map(error).collect()
    }

    fn lacks(&self, path: &Path) -> Error {
        let error = Error::invalid("there is no such file").in_file(path);
        match self.volume.damage().first() {
            Some(damage) => error.hint(format!("the disk is damaged: {damage}")),
            None => error.hint(Task::List(Some(self.path.clone()))),
        }
    }
}

/// A `T` for each file, by path.
#[derive(Debug)]
pub(super) struct Tree<T> {
    files: FxHashMap<PathBuf, T>,
    folders: FxHashMap<PathBuf, BTreeSet<OsString>>,
}

impl<T> Tree<T> {
    pub(super) fn new(files: impl IntoIterator<Item = (PathBuf, T)>) -> Self {
        let mut tree = Self { files: FxHashMap::default(), folders: FxHashMap::default() };
        for (path, file) in files {
            let path = without_dots(&path);
            for entry in path.ancestors() {
                let (Some(folder), Some(name)) = (entry.parent(), entry.file_name()) else { break };
                let is_new = tree.folders.entry(folder.to_owned()).or_default().insert(name.into());
                if !is_new {
                    break;
                }
            }
            tree.files.insert(path, file);
        }
        tree
    }

    pub(super) fn file(&self, path: &Path) -> Option<&T> {
        self.files.get(&without_dots(path))
    }

    pub(super) fn is_folder(&self, path: &Path) -> bool {
        self.folders.contains_key(&without_dots(path))
    }

    pub(super) fn names_in(&self, folder: &Path) -> Vec<OsString> {
        match self.folders.get(&without_dots(folder)) {
            Some(names) => names.iter().cloned().collect(),
            None => Vec::new(),
        }
    }
}
