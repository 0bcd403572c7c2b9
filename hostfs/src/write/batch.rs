//! Writing files that belong together: all or none, and hiding nothing unasked.

use std::collections::HashMap;
use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::panic::resume_unwind;
use std::path::{Path, PathBuf};
use std::thread;
use std::time::SystemTime;

use super::journal::{Journal, Step, stays_inside};
use crate::error::Context;
use crate::host::names_in;
use crate::{Error, Fault, Guest, Result};

/// Files of more bytes than this are written two at a time.
const WORTH_A_THREAD: usize = 1 << 20;

/// Files to write under one folder. They appear in the order given.
#[derive(Debug)]
pub struct Batch<'a> {
    pub(crate) folder: PathBuf,
    guest: Guest,
    pub(crate) items: Vec<Item<'a>>,
}

#[derive(Debug)]
pub(crate) struct Item<'a> {
    pub(crate) path: PathBuf,
    /// `None` if nothing of this name may remain.
    pub(crate) bytes: Option<&'a [u8]>,
    pub(crate) modified: Option<SystemTime>,
    guest: Guest,
}

/// What a [`Batch`] did, by host path.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Outcome {
    /// Where each file that was put now is, in order.
    pub files: Vec<PathBuf>,
    /// Whether any of them was not there already.
    pub changed: bool,
    /// Files that were replaced or removed.
    pub replaced: Vec<PathBuf>,
    /// Files of an earlier, interrupted batch, which was finished first.
    pub recovered: Vec<PathBuf>,
}

/// The host names in each folder that has been looked at, by what a guest takes them for.
type Twins = HashMap<(PathBuf, Guest), HashMap<Vec<u8>, Vec<OsString>>>;

impl<'a> Batch<'a> {
    /// An empty batch for `folder`, which is made if it is missing.
    pub fn new(folder: impl AsRef<Path>, guest: Guest) -> Self {
        let folder = Some(folder.as_ref()).filter(|folder| !folder.as_os_str().is_empty());
        Self { folder: folder.unwrap_or(Path::new(".")).to_owned(), guest, items: Vec::new() }
    }

    /// Adds a file by its host path from the folder.
    pub fn put(&mut self, path: impl Into<PathBuf>, bytes: &'a [u8]) -> &mut Self {
        self.items.push(Item {
            path: path.into(),
            bytes: Some(bytes),
            modified: None,
            guest: self.guest,
        });
        self
    }

    /// Requires that nothing is left which the guest takes for `path`.
    pub fn remove(&mut self, path: impl Into<PathBuf>) -> &mut Self {
        self.items.push(Item { path: path.into(), bytes: None, modified: None, guest: self.guest });
        self
    }

    /// Gives the file that was added last this time instead of the present.
    pub fn dated(&mut self, modified: Option<SystemTime>) -> &mut Self {
        self.items.last_mut().into_iter().for_each(|item| item.modified = modified);
        self
    }

    /// Has `guest` judge which names are the same as the one that was added last.
    pub fn seen_by(&mut self, guest: Guest) -> &mut Self {
        self.items.last_mut().into_iter().for_each(|item| item.guest = guest);
        self
    }

    /// Writes the files. Nothing is written unless `may_replace` allows every file with other
    /// content that would be replaced, hidden from the guest or removed.
    pub fn commit(&self, may_replace: &dyn Fn(&Path) -> bool) -> Result<Outcome> {
        fs::create_dir_all(&self.folder).doing("make it", &self.folder)?;
        let journal = Journal::hold(&self.folder);
        let mut outcome = Outcome { recovered: journal.recover()?, ..Outcome::default() };
        let (mut twins, mut seen) = (Twins::new(), HashMap::new());
        let (mut old, mut new) = (Vec::new(), Vec::new());
        for item in &self.items {
            let (path, rivals) = self.resolve(item, &mut twins)?;
            let identity = (path.parent().map(Path::to_owned), item.guest.identity(leaf(&path)));
            match seen.insert(identity, item.bytes) {
                Some(earlier) if earlier == item.bytes => continue,
                Some(_) => {
                    return Err(Error::unusable(
                        &self.host(&path),
                        "two files would get this name",
                    ));
                }
                None => {}
            }
            let mut is_there = false;
            for rival in rivals {
                let host = self.host(&rival);
                if !host.is_file() && !host.is_symlink() {
                    return Err(Error::unusable(
                        &host,
                        "something that is not a file is in the way",
                    ));
                }
                let is_same = item.bytes.is_some_and(|bytes| holds(&host, bytes).unwrap_or(false));
                if is_same && rival == path {
                    is_there = true;
                } else if is_same && same_suffix(&rival, &path) || may_replace(&host) {
                    old.push(rival);
                } else {
                    return Err(Error::new(&host, Fault::Occupied));
                }
            }
            outcome.files.extend(item.bytes.map(|_| self.host(&path)));
            new.extend(item.bytes.map(|_| (path, item, is_there)));
        }
        outcome.replaced = old.iter().map(|path| self.host(path)).collect();
        outcome.changed = !old.is_empty() || new.iter().any(|(_, _, is_there)| !is_there);
        if outcome.changed {
            new.retain(|(_, _, is_there)| !is_there);
            let steps = self.stage(&journal, old, &new).inspect_err(|_| drop(journal.clear()))?;
            journal.run(&steps)?;
        }
        Ok(outcome)
    }

    fn host(&self, path: &Path) -> PathBuf {
        if self.folder == Path::new(".") { path.to_owned() } else { self.folder.join(path) }
    }

    /// The item's path through the folders that the guest would use, and what has its name there.
    fn resolve(&self, item: &Item<'_>, twins: &mut Twins) -> Result<(PathBuf, Vec<PathBuf>)> {
        let mut path = PathBuf::new();
        for step in item.path.parent().into_iter().flatten() {
            let found = self.called(&path, step, self.guest, twins)?;
            path = found.into_iter().next().unwrap_or_else(|| path.join(step));
            if self.folder.join(&path).is_file() {
                return Err(Error::unusable(
                    &self.host(&path),
                    "a file has the name that a folder needs",
                ));
            }
        }
        let whole = path.join(leaf(&item.path));
        if !stays_inside(&self.folder, &item.path) || !stays_inside(&self.folder, &whole) {
            return Err(Error::unusable(
                &self.host(&item.path),
                "this path leads out of the folder",
            ));
        }
        Ok((whole, self.called(&path, leaf(&item.path), item.guest, twins)?))
    }

    fn called(
        &self,
        within: &Path,
        name: &OsStr,
        guest: Guest,
        twins: &mut Twins,
    ) -> Result<Vec<PathBuf>> {
        let folder = self.folder.join(within);
        if guest == Guest::None || !folder.is_dir() {
            return Ok(folder
                .join(name)
                .symlink_metadata()
                .map(|_| within.join(name))
                .into_iter()
                .collect());
        }
        let key = (folder, guest);
        if !twins.contains_key(&key) {
            let mut by_identity = HashMap::<_, Vec<_>>::new();
            for name in names_in(&key.0)? {
                by_identity.entry(guest.identity(&name)).or_default().push(name);
            }
            twins.insert(key.clone(), by_identity);
        }
        let names = twins[&key].get(&guest.identity(name)).into_iter().flatten();
        Ok(names.map(|name| within.join(name)).collect())
    }

    /// Writes the new files to the stage, and returns the renames that put them in place.
    ///
    /// Old files leave in reverse order, so the file that the user opens is the first to go and
    /// the last to come. A new folder is built whole, and moves as one.
    fn stage(
        &self,
        journal: &Journal,
        old: Vec<PathBuf>,
        new: &[(PathBuf, &Item<'_>, bool)],
    ) -> Result<Vec<Step>> {
        let replaces = !old.is_empty();
        let is_lone_swap = matches!((&old[..], new), ([old], [(new, ..)]) if old == new);
        let mut steps: Vec<Step> =
            old.into_iter().rev().filter(|_| !is_lone_swap).map(Step::Retire).collect();
        let stage = journal.staged(0).with_file_name("");
        fs::create_dir_all(&stage).doing("write in it", &self.folder)?;
        let (mut numbers, mut files) = (HashMap::new(), Vec::new());
        for (path, item, _) in new {
            let missing =
                path.ancestors().skip(1).take_while(|above| !self.folder.join(above).exists());
            let moved = missing.last().unwrap_or(path);
            let number = *numbers.entry(moved).or_insert_with(|| {
                steps.push(Step::Place(moved.to_owned()));
                steps.len() - 1
            });
            let below = path.iter().skip(moved.iter().count());
            let staged = below.fold(journal.staged(number), |at, step| at.join(step));
            files.push((*item, staged, self.host(path)));
        }
        let write_all = |files: &[(&Item<'_>, PathBuf, PathBuf)]| {
            files.iter().try_for_each(|(item, staged, host)| {
                write(staged, item, replaces).doing("write it", host)
            })
        };
        let (early, late) = files.split_at(files.len() / 2);
        let is_large = |half: &[(&Item<'_>, _, _)]| {
            half.iter().any(|file| file.0.bytes.is_some_and(|bytes| bytes.len() > WORTH_A_THREAD))
        };
        if !is_large(early) || !is_large(late) {
            return write_all(&files).map(|()| steps);
        }
        thread::scope(|scope| {
            let other = scope.spawn(|| write_all(early));
            write_all(late)
                .and(other.join().unwrap_or_else(|panic| resume_unwind(panic)))
                .map(|()| steps)
        })
    }
}

fn leaf(path: &Path) -> &OsStr {
    path.file_name().unwrap_or_default()
}

/// A suffix is content too: it holds a type, or the address without which pointers mean nothing.
fn same_suffix(a: &Path, b: &Path) -> bool {
    let suffix = |path| crate::riscos::split_suffix(leaf(path).as_encoded_bytes()).1;
    suffix(a) == suffix(b)
}

fn write(path: &Path, item: &Item<'_>, replaces: bool) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let mut file = File::create_new(path)?;
    file.write_all(item.bytes.unwrap_or_default())?;
    item.modified.map_or(Ok(()), |time| file.set_modified(time))?;
    // After a power cut, a rename can outlive data that was not synced.
    if replaces { file.sync_data() } else { Ok(()) }
}

/// Whether the file at `path` consists of `bytes`.
fn holds(path: &Path, bytes: &[u8]) -> io::Result<bool> {
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() || metadata.len() != bytes.len() as u64 {
        return Ok(false);
    }
    let (mut file, mut buffer) = (File::open(path)?, vec![0; bytes.len().min(1 << 17)]);
    for chunk in bytes.chunks(1 << 17) {
        file.read_exact(&mut buffer[..chunk.len()])?;
        if buffer[..chunk.len()] != *chunk {
            return Ok(false);
        }
    }
    Ok(true)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn listing(folder: &Path) -> Vec<OsString> {
        let mut names = names_in(folder).unwrap();
        names.sort();
        names
    }

    #[test]
    fn a_twin_is_not_hidden_unasked_and_nothing_else_is_written() {
        let scratch = tempfile::tempdir().unwrap();
        fs::write(scratch.path().join("teapot_large.ebs"), "theirs").unwrap();
        let mut batch = Batch::new(scratch.path(), Guest::Atari { converts_names: false });
        batch.put("TEAPOT_L.EBO", b"ours").put("TEAPOT_L.EBS", b"ours");
        assert!(matches!(batch.commit(&|_| false).unwrap_err().fault, Fault::Occupied));
        assert_eq!(listing(scratch.path()), ["teapot_large.ebs"]);

        assert_eq!(batch.commit(&|_| true).unwrap().replaced.len(), 1);
        assert_eq!(listing(scratch.path()), ["TEAPOT_L.EBO", "TEAPOT_L.EBS"]);
        assert!(!batch.commit(&|_| false).unwrap().changed);
    }

    #[test]
    fn a_folder_is_found_in_any_case_and_keeps_its_other_files() {
        let scratch = tempfile::tempdir().unwrap();
        let folder = scratch.path().join("CAR");
        fs::create_dir(&folder).unwrap();
        for name in ["Points,8000-8000", "tables,0-0", "Notes"] {
            fs::write(folder.join(name), "same").unwrap();
        }
        let mut batch = Batch::new(scratch.path(), Guest::RiscOs);
        batch.put("car/points,9000-9000", b"same");
        assert!(batch.commit(&|_| false).is_err());
        batch.remove("car/tables").commit(&|_| true).unwrap();
        assert_eq!(listing(&folder), ["Notes", "points,9000-9000"]);
    }

    #[test]
    fn no_path_leads_out() {
        let scratch = tempfile::tempdir().unwrap();
        let outside = scratch.path().join("x");
        for path in [Path::new("../x"), &outside, Path::new("a/../../x"), Path::new("")] {
            let mut batch = Batch::new(scratch.path().join("inner"), Guest::None);
            assert!(batch.put(path, b"").commit(&|_| true).is_err(), "{path:?}");
        }
        assert_eq!(listing(scratch.path()), ["inner"]);
    }
}
