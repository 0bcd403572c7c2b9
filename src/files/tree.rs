//! Files that have no place of their own on disk, arranged in folders.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::identity::without_dots;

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
