//! The hidden folder in which new files wait, and the proof that we made it.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, Write};
use std::panic::resume_unwind;
use std::path::{Path, PathBuf};
use std::thread;

use super::changes::{Changes, NewFile};
use super::mark::Mark;
use super::plan::{Action, Step};
use crate::Result;
use crate::error::Context;

/// The leading dot keeps it out of Hatari's listings, where a look-alike could be overwritten.
const NAME: &str = ".sceneferry-pending";
const PLAN: &str = "plan";
/// Holds the pending folder's own mark, which a copy of it or one from an archive cannot have.
const PROOF: &str = "proof";

pub(super) struct Pending {
    pub(super) path: PathBuf,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum State {
    Absent,
    Ours,
    /// Something has its name that we did not put there.
    Foreign,
}

impl Pending {
    pub(super) fn in_folder(folder: &Path) -> Self {
        Self { path: folder.join(NAME) }
    }

    pub(super) fn state(&self) -> State {
        if self.path.symlink_metadata().is_err() {
            return State::Absent;
        }
        let Some(mark) = Mark::of(&self.path) else { return State::Foreign };
        if mark.is_of_a_file() {
            return State::Foreign;
        }
        let proof = self.path.join(PROOF);
        let is_proved =
            proof.is_file() && fs::read(proof).is_ok_and(|text| text == mark.0.as_bytes());
        if is_proved || self.holds_nothing() { State::Ours } else { State::Foreign }
    }

    /// So it is left by a writer that dies before the proof is written, or after it is removed.
    fn holds_nothing(&self) -> bool {
        let Ok(mut entries) = fs::read_dir(&self.path) else { return false };
        entries.all(|entry| {
            let Ok(entry) = entry else { return false };
            let is_empty = entry.metadata().is_ok_and(|file| file.is_file() && file.len() == 0);
            entry.file_name() == PROOF && is_empty
        })
    }

    pub(super) fn make(&self) -> io::Result<()> {
        fs::create_dir(&self.path)?;
        let mark = Mark::of(&self.path).ok_or(io::Error::from(io::ErrorKind::NotFound));
        let proved = mark.and_then(|mark| fs::write(self.path.join(PROOF), mark.0));
        if proved.is_err() {
            self.remove_all()?;
        }
        proved
    }

    /// Where the file or folder of step `number` waits.
    pub(super) fn slot(&self, number: usize) -> PathBuf {
        self.path.join(number.to_string())
    }

    pub(super) fn has_plan(&self) -> bool {
        self.path.join(PLAN).is_file()
    }

    pub(super) fn read_plan(&self) -> Result<Vec<u8>> {
        let path = self.path.join(PLAN);
        fs::read(&path).doing("read it", &path)
    }

    pub(super) fn write_plan(&self, plan: &[u8]) -> Result<()> {
        let (draft, path) = (self.path.join("draft"), self.path.join(PLAN));
        File::create(&draft).and_then(|mut file| file.write_all(plan)).doing("write it", &path)?;
        fs::rename(draft, &path).doing("write it", &path)
    }

    /// Removes a pending folder that is ours. The plan goes first, since without it the rest is
    /// only litter, and the proof last, so that the litter can be known for ours.
    pub(super) fn clear(&self) -> Result<()> {
        self.remove_all().doing("remove it", &self.path)
    }

    fn remove_all(&self) -> io::Result<()> {
        if !self.path.exists() {
            return Ok(());
        }
        if self.has_plan() {
            fs::remove_file(self.path.join(PLAN))?;
        }
        for entry in fs::read_dir(&self.path)? {
            let entry = entry?;
            if entry.file_type()?.is_dir() {
                fs::remove_dir_all(entry.path())?;
            } else if entry.file_name() != PROOF {
                fs::remove_file(entry.path())?;
            }
        }
        fs::remove_dir_all(&self.path)
    }
}

/// Files of more bytes than this are written two at a time.
const WORTH_A_THREAD: usize = 1 << 20;

/// A new file, and where it waits.
struct Waiting<'a> {
    file: &'a NewFile<'a>,
    path: PathBuf,
}

/// After a power cut, a rename can outlive data that was not synced. That matters only where an
/// old file would be lost by it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Durability {
    Cached,
    Synced,
}

/// Fills `pending`, and returns the renames that make the change to `folder`.
///
/// Old files leave in reverse order, so the file that the user opens is the first to go and the
/// last to come. A new folder is built whole, and moves as one.
pub(super) fn fill(pending: &Pending, folder: &Path, changes: &Changes<'_>) -> Result<Vec<Step>> {
    let mut steps = Vec::new();
    for old in changes.old.iter().rev() {
        steps.push(Step { action: Action::Retire, path: old.path.clone(), mark: old.mark.clone() });
    }

    let mut to_install = Vec::new();
    let mut slots = HashMap::new();
    let mut waiting = Vec::new();
    for file in &changes.new {
        let top = first_missing_part(folder, &file.path);
        let slot = slots.entry(top).or_insert_with(|| {
            to_install.push(top);
            pending.slot(steps.len() + to_install.len() - 1)
        });
        let mut path = slot.clone();
        path.extend(file.path.iter().skip(top.iter().count()));
        waiting.push(Waiting { file, path });
    }
    let durability = if changes.old.is_empty() { Durability::Cached } else { Durability::Synced };
    write_all(&waiting, folder, durability)?;

    for path in to_install {
        let slot = pending.slot(steps.len());
        let mark = Mark::of(&slot).ok_or(io::Error::from(io::ErrorKind::NotFound));
        let mark = mark.doing("write it", &folder.join(path))?;
        steps.push(Step { action: Action::Install, path: path.to_owned(), mark });
    }
    Ok(steps)
}

/// The highest folder on `path` that does not exist yet, or else `path` itself.
fn first_missing_part<'a>(folder: &Path, path: &'a Path) -> &'a Path {
    let mut missing = path;
    while let Some(parent) = missing.parent()
        && !folder.join(parent).exists()
    {
        missing = parent;
    }
    missing
}

fn write_all(files: &[Waiting<'_>], folder: &Path, durability: Durability) -> Result<()> {
    let write_each = |files: &[Waiting<'_>]| {
        for waiting in files {
            write(waiting, durability).doing("write it", &folder.join(&waiting.file.path))?;
        }
        Ok(())
    };
    let is_large =
        |waiting: &Waiting<'_>| waiting.file.item.bytes.unwrap_or_default().len() > WORTH_A_THREAD;
    let (early, late) = files.split_at(files.len() / 2);
    if !early.iter().any(is_large) || !late.iter().any(is_large) {
        return write_each(files);
    }
    thread::scope(|scope| {
        let Ok(other) = thread::Builder::new().spawn_scoped(scope, || write_each(early)) else {
            return write_each(files);
        };
        let written = write_each(late);
        other.join().unwrap_or_else(|panic| resume_unwind(panic))?;
        written
    })
}

fn write(waiting: &Waiting<'_>, durability: Durability) -> io::Result<()> {
    let file = waiting.file.item.write(&waiting.path, waiting.file.replaces.as_ref())?;
    if durability == Durability::Synced {
        file.sync_data()?;
    }
    Ok(())
}
