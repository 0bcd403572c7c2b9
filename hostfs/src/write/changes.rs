//! Working out what a batch changes in its folder, and whether it may.

use std::collections::HashMap;
use std::ffi::OsStr;
use std::fs::Metadata;
use std::mem;
use std::path::{Path, PathBuf};

use super::item::{Item, leaf};
use super::listings::Listings;
use super::mark::Mark;
use super::plan::stays_inside;
use super::rights;
use crate::{Error, Guest, Result};

/// What must happen to a folder. Every path is from that folder.
#[derive(Default)]
pub(super) struct Changes<'a> {
    /// Where each file of the batch will be.
    pub(super) files: Vec<PathBuf>,
    pub(super) old: Vec<OldFile>,
    pub(super) new: Vec<NewFile<'a>>,
    /// The host paths of files that would have to go, and may not.
    in_the_way: Vec<PathBuf>,
}

/// A file that must go.
pub(super) struct OldFile {
    pub(super) path: PathBuf,
    pub(super) mark: Mark,
}

/// A file that is not there yet.
pub(super) struct NewFile<'a> {
    pub(super) path: PathBuf,
    pub(super) item: &'a Item<'a>,
    /// The file whose owner and permissions it takes over.
    pub(super) replaces: Option<Metadata>,
}

/// A folder, and the rules for changing it.
pub(super) struct Destination<'a> {
    pub(super) folder: &'a Path,
    pub(super) guest: Guest,
    pub(super) listings: &'a Listings,
    pub(super) may_replace: &'a dyn Fn(&Path) -> bool,
}

impl Destination<'_> {
    pub(super) fn changes_for<'a>(&self, items: &'a [Item<'a>]) -> Result<Changes<'a>> {
        let mut changes = Changes::default();
        let mut bytes_by_name = HashMap::new();
        for item in items {
            let folder = self.folder_of(item)?;
            let path = folder.join(leaf(&item.path));
            let name = (folder.clone(), item.guest.identity(leaf(&path)));
            match bytes_by_name.insert(name, item.bytes) {
                None => self.add(item, &folder, &mut changes)?,
                Some(earlier) if earlier == item.bytes => {}
                Some(_) => return Err(self.unusable(&path, "two files would get this name")),
            }
        }
        Error::if_occupied(mem::take(&mut changes.in_the_way))?;
        Ok(changes)
    }

    /// Adds what it takes for the guest to find `item`, and nothing else, under its name.
    fn add<'a>(&self, item: &'a Item<'a>, folder: &Path, changes: &mut Changes<'a>) -> Result<()> {
        let path = folder.join(leaf(&item.path));
        let mut already_at = None;
        let mut replaces = None;
        for look_alike in self.look_alikes(folder, leaf(&item.path), item.guest)? {
            let host = self.host(&look_alike);
            // Taken before the file is judged, so that a save after that is noticed.
            let Some(mark) = Mark::of(&host) else { continue };
            if !host.is_file() && !host.is_symlink() {
                return Err(
                    self.unusable(&look_alike, "something that is not a file is in the way")
                );
            }
            if item.is_at(&host) {
                already_at = Some(look_alike);
                continue;
            }
            rights::check_writable(&host)?;
            if item.bytes.is_some() {
                replaces = Some(rights::of_only_name(&host)?);
            }
            if (self.may_replace)(&host) {
                changes.old.push(OldFile { path: look_alike, mark });
            } else {
                changes.in_the_way.push(host);
            }
        }
        if let Some(look_alike) = already_at {
            changes.files.push(look_alike);
        } else if item.bytes.is_some() {
            changes.files.push(path.clone());
            changes.new.push(NewFile { path, item, replaces });
        }
        Ok(())
    }

    /// The folder that `item` goes in, by way of the folders that the guest would use.
    fn folder_of(&self, item: &Item<'_>) -> Result<PathBuf> {
        let leads_out = || self.unusable(&item.path, "this path leads out of the folder");
        if !stays_inside(self.folder, &item.path) {
            return Err(leads_out());
        }
        let mut folder = PathBuf::new();
        for step in item.path.parent().unwrap_or(Path::new("")) {
            let look_alikes = self.look_alikes(&folder, step, self.guest)?;
            folder = look_alikes.into_iter().next().unwrap_or_else(|| folder.join(step));
            if self.host(&folder).is_symlink() {
                return Err(leads_out());
            }
            if self.host(&folder).is_file() {
                return Err(self.unusable(&folder, "a file has the name that a folder needs"));
            }
        }
        Ok(folder)
    }

    /// All that `guest` would take for `name` in the folder `within`.
    fn look_alikes(&self, within: &Path, name: &OsStr, guest: Guest) -> Result<Vec<PathBuf>> {
        let folder = self.folder.join(within);
        let mut names = Vec::new();
        if guest != Guest::None && folder.is_dir() {
            names = self.listings.look_alikes(&folder, name, guest)?;
        }
        // The host has a say too: it may ignore letter case, or the listing may be a little old.
        if names.is_empty() && folder.join(name).symlink_metadata().is_ok() {
            names.push(name.to_owned());
        }
        Ok(names.iter().map(|name| within.join(name)).collect())
    }

    /// `path` as the user would write it.
    pub(super) fn host(&self, path: &Path) -> PathBuf {
        if self.folder == Path::new(".") { path.to_owned() } else { self.folder.join(path) }
    }

    fn unusable(&self, path: &Path, why: &str) -> Error {
        Error::unusable(&self.host(path), why)
    }
}
