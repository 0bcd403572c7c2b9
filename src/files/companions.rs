//! Finding the files that belong with a source, and what a scene may reach.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use super::{FileName, Identity, Source};
use crate::{Error, Remedy, Result};

/// Of a longer path in a scene, only this many steps at its end are tried.
const MOST_STEPS: usize = 32;

/// Refuses the file that a scene calls `name`, and says that allowing `folders` would let it in.
pub(crate) fn lies_outside(name: &str, folders: &[&Path]) -> Error {
    let folders = folders.iter().map(|&folder| folder.to_owned()).collect();
    Error::refused(format!("'{name}' lies outside the scene's folder"))
        .hint(Remedy::AllowFolders(folders))
}

impl Source {
    /// The file of the same name with `extension`, in any letter case.
    pub(crate) fn paired(&self, extension: &str) -> Result<Option<Self>> {
        self.paired_path(extension).map(|path| self.open_own(&path)).transpose()
    }

    /// Like [`Self::paired`], but it may lie anywhere, so use it only if it parses.
    pub(crate) fn paired_anywhere(&self, extension: &str) -> Result<Option<Self>> {
        self.paired_path(extension).map(|path| self.open_beside(&path)).transpose()
    }

    fn paired_path(&self, extension: &str) -> Option<PathBuf> {
        let name = self.name();
        let is_lower = |name: &FileName| name.extension.contains(char::is_lowercase);
        let mut found = self.files_called(self.folder(), &name.with_extension(extension));
        // Of several, the one that is spelled most like this file comes first.
        found.sort_by_key(|path| {
            let other = FileName::of(path);
            let case_differs = is_lower(&other) != is_lower(&name);
            (other.stem != name.stem, case_differs, other.suffix != name.suffix)
        });
        found.into_iter().next()
    }

    /// Whether there is a [`Self::member`] called `name`.
    pub(crate) fn has_member(&self, name: &str) -> bool {
        !self.members_called(name).is_empty()
    }

    fn members_called(&self, name: &str) -> Vec<PathBuf> {
        let folder = if self.is_folder() { self.path() } else { self.folder() };
        self.files_called(folder, name.as_ref())
    }

    /// The file that RISC OS would call `name` in this folder, or beside this file.
    pub(crate) fn member(&self, name: &str) -> Result<Option<Self>> {
        match &self.members_called(name)[..] {
            [] => Ok(None),
            [only] => self.open_own(only).map(Some),
            [first, second, ..] => {
                let (first, second) = (first.display(), second.display());
                Err(Error::invalid(format!("both {first} and {second} are called '{name}'"))
                    .hint("move the one that does not belong out of the folder"))
            }
        }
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
        let Some(path) = self.places_for(folder, name).next() else { return Ok(None) };
        self.open_beside(&path).map(Some)
    }

    /// Like [`Self::referenced`], for a file whose bytes are used as they are. It must be the
    /// scene's own.
    pub(crate) fn own_file(&self, name: &str) -> Result<Option<Self>> {
        let places: Vec<PathBuf> = self.places_for(self.folder(), name).collect();
        let best = places.iter().find(|path| self.owns(path)).or(places.first());
        best.map(|path| self.open_own(path)).transpose()
    }

    fn open_own(&self, path: &Path) -> Result<Self> {
        if !self.owns(path) {
            let name = path.strip_prefix(self.folder()).unwrap_or(path).to_string_lossy();
            return Err(lies_outside(&name, &[Identity::on_disk(path).folder()]));
        }
        self.open_beside(path)
    }

    /// Whether `path` is a file in the place that this source came from.
    pub(crate) fn has_file(&self, path: &Path) -> bool {
        self.store().is_file(path)
    }

    /// Each file that `name` may mean, the likeliest first.
    pub(super) fn places_for(&self, folder: &Path, name: &str) -> impl Iterator<Item = PathBuf> {
        let mut as_written = None;
        // Windows would call on the network for `\\server\share`.
        let names_a_server = name.chars().take(2).filter(|c| matches!(c, '/' | '\\')).count() == 2;
        if !names_a_server && self.has_file(&folder.join(name)) {
            as_written = Some(folder.join(name));
        }
        let steps = name.split(['/', '\\', ':']).filter(|step| !matches!(*step, "" | "."));
        let steps: Vec<&str> = steps.collect();
        let starts = steps.len().saturating_sub(MOST_STEPS)..steps.len();
        let guesses = starts.filter_map(move |start| self.follow(folder, &steps[start..]));
        as_written.into_iter().chain(guesses)
    }

    /// The file that `steps` lead to from `folder`, in any letter case.
    pub(super) fn follow(&self, folder: &Path, steps: &[&str]) -> Option<PathBuf> {
        let (leaf, folders) = steps.split_last()?;
        let mut folder = folder.to_owned();
        for &step in folders {
            if step == ".." {
                folder.push(step);
            } else {
                let found = self.search(&folder, step.as_ref());
                folder = found.into_iter().find(|path| self.store().is_folder(path))?;
            }
        }
        let found = self.files_called(&folder, leaf.as_ref());
        let exact = found.iter().find(|path| path.ends_with(leaf));
        exact.or(found.first()).cloned()
    }

    fn files_called(&self, folder: &Path, name: &OsStr) -> Vec<PathBuf> {
        let mut found = self.search(folder, name);
        found.retain(|path| self.has_file(path));
        found
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    fn found(source: Result<Option<Source>>) -> Option<PathBuf> {
        source.unwrap().map(|source| source.path().to_owned())
    }

    #[test]
    fn companions_are_found_in_any_spelling() {
        let names = ["m/box.ebs", "m/BOX.EBO,ffd", "m/Maps/WOOD.JPG", "m/points,8000-8000"];
        let source = Source::in_memory(names[0], names.map(|name| (name, name))).unwrap();
        assert_eq!(found(source.paired("ebo")).unwrap(), Path::new(names[1]));
        let picture = found(source.referenced(r"C:\Work\maps\wood.jpg"));
        assert_eq!(picture.unwrap(), Path::new(names[2]));
        assert_eq!(found(source.referenced("maps")), None);
        assert_eq!(source.member("Points").unwrap().unwrap().load_address(), Some(0x8000));
        source.referenced("Maps/../Maps/WOOD.JPG").unwrap().unwrap();
        assert_eq!(source.opened().len(), 4);
    }

    #[test]
    fn raw_bytes_come_only_from_the_scenes_folder_or_an_allowed_one() {
        let scratch = tempfile::tempdir().unwrap();
        fs::create_dir(scratch.path().join("m")).unwrap();
        for name in ["m/scene", "private"] {
            fs::write(scratch.path().join(name), name).unwrap();
        }
        let source = Source::open(&scratch.path().join("m/scene")).unwrap();
        let absolute = scratch.path().join("private");
        for name in ["../private", r"..\PRIVATE", absolute.to_str().unwrap()] {
            assert!(source.own_file(name).is_err(), "{name}");
        }
        assert_eq!(source.opened().len(), 1);
        let allowed = source.allowing(&[scratch.path().to_owned()]).own_file("../private");
        assert_eq!(allowed.unwrap().unwrap().bytes(), b"private");
    }
}
