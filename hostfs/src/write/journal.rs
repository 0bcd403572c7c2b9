//! Several renames that count as one.
//!
//! New files wait in a hidden pending folder. Once a plan of the renames lies beside them, the
//! change is decided: if the process dies, the next writer finishes it, and until then readers are
//! told. No step ever moves or replaces a file that the plan did not see.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, io, thread};

use tempfile::TempPath;

use super::lock::Lock;
use super::mark::Mark;
use super::pending::{Pending, State};
use super::plan::{self, Action, Step};
use crate::error::Context;
use crate::{Error, Result};

/// Sole use of a folder and its pending folder.
pub(super) struct Journal {
    folder: PathBuf,
    pub(super) pending: Pending,
    _lock: Lock,
}

/// What became of an interrupted change.
#[derive(Debug, Default)]
pub(super) struct Recovery {
    /// It was finished, and put these in place.
    pub(super) placed: Vec<PathBuf>,
    /// It was given up, because these had been saved since.
    pub(super) left: Vec<PathBuf>,
}

/// Fails if a write that involves the file or folder at `path` was cut off half way.
pub fn check_settled(path: &Path) -> Result<()> {
    let Ok(path) = std::path::absolute(path) else { return Ok(()) };
    let Some(folder) = path.parent() else { return Ok(()) };
    if !Pending::in_folder(folder).has_plan() {
        return Ok(());
    }
    // A writer that is still at work has finished by the time we get the lock. Where no lock is
    // to be had, as on a read-only disk, the plan is believed as it stands.
    let _lock = Lock::take(folder);
    let Ok(steps) = read_plan(folder) else { return Ok(()) };
    let stem = |name: &Path| name.file_stem().map(|stem| stem.to_ascii_lowercase());
    for step in steps {
        let top = step.path.iter().next().unwrap_or_default();
        if stem(top.as_ref()) == stem(&path) {
            let why = "a write to it was interrupted; repeat it, or write anything else to this \
                       folder, to finish it";
            return Err(Error::unusable(&path, why));
        }
    }
    Ok(())
}

/// The steps of the change that was decided in `folder`, if any was.
fn read_plan(folder: &Path) -> Result<Vec<Step>> {
    let pending = Pending::in_folder(folder);
    let foreign =
        || Error::unusable(&pending.path, "sceneferry did not leave this here; move it away");
    match pending.state() {
        State::Foreign => Err(foreign()),
        State::Ours if pending.has_plan() => {
            plan::decode(&pending.read_plan()?, folder).ok_or_else(foreign)
        }
        State::Ours | State::Absent => Ok(Vec::new()),
    }
}

impl Journal {
    /// Waits until no other writer is at work in `folder`.
    pub(super) fn hold(folder: &Path) -> Result<Self> {
        let lock = Lock::take(folder)?;
        Ok(Self { folder: folder.to_owned(), pending: Pending::in_folder(folder), _lock: lock })
    }

    /// Deals with what an interrupted writer left. A change that was decided is finished, unless
    /// someone has since saved one of its files: then theirs stay, and ours is taken back.
    pub(super) fn recover(&self) -> Result<Recovery> {
        let steps = read_plan(&self.folder)?;
        let mut recovery = Recovery { placed: Vec::new(), left: self.saved_since(&steps) };
        if recovery.left.is_empty() {
            for (number, step) in steps.iter().enumerate() {
                if !self.is_taken(number, step) {
                    self.take(number, step)?;
                }
                if step.action == Action::Install {
                    recovery.placed.push(self.folder.join(&step.path));
                }
            }
        } else {
            self.take_back(&steps)?;
        }
        self.pending.clear()?;
        Ok(recovery)
    }

    /// The files in the way of the remaining steps that the plan did not see.
    fn saved_since(&self, steps: &[Step]) -> Vec<PathBuf> {
        let mut saved = Vec::new();
        let mut to_retire = HashSet::new();
        for (number, step) in steps.iter().enumerate() {
            let path = self.folder.join(&step.path);
            let Some(mark) = Mark::of(&path) else { continue };
            if self.is_taken(number, step) {
                continue;
            }
            let is_expected = match step.action {
                Action::Retire => mark == step.mark,
                Action::Install => to_retire.contains(&mark),
            };
            if is_expected {
                to_retire.insert(mark);
            } else if !saved.contains(&path) {
                saved.push(path);
            }
        }
        saved
    }

    /// Takes every step, or none if one fails.
    pub(super) fn run(&self, steps: &[Step]) -> Result<()> {
        match steps {
            // One rename is whole by itself, and needs no plan.
            [_] => {}
            [old, new] if old.action == Action::Retire && old.path == new.path => {
                return self.swap(old);
            }
            _ => self.pending.write_plan(&plan::encode(steps))?,
        }
        for (number, step) in steps.iter().enumerate() {
            if let Err(error) = self.take(number, step) {
                self.take_back(steps)?;
                self.pending.clear()?;
                return Err(error);
            }
        }
        Ok(())
    }

    /// Replaces one file with the second step's, so that its name is never free.
    fn swap(&self, old: &Step) -> Result<()> {
        let path = self.folder.join(&old.path);
        if exists(&path) && !old.mark.is_at(&path) {
            return Err(Error::occupied(&path));
        }
        rename_patiently(&self.pending.slot(1), &path).doing("replace it", &path)
    }

    fn is_taken(&self, number: usize, step: &Step) -> bool {
        let is_pending = exists(&self.pending.slot(number));
        match step.action {
            Action::Retire => is_pending,
            Action::Install => !is_pending,
        }
    }

    fn take(&self, number: usize, step: &Step) -> Result<()> {
        let (path, slot) = (self.folder.join(&step.path), self.pending.slot(number));
        let moved = match step.action {
            Action::Retire if !exists(&path) => Ok(()),
            Action::Retire if !step.mark.is_at(&path) => Err(io::ErrorKind::AlreadyExists.into()),
            Action::Retire => rename_patiently(&path, &slot),
            Action::Install => rename_to_free_name(&slot, &path),
        };
        match moved {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {
                Err(Error::occupied(&path))
            }
            moved => moved.doing("replace it", &path),
        }
    }

    /// Undoes the steps that were taken, as far as their files are as we left them. A folder
    /// stays once it is in place, since anyone may have put work in it.
    fn take_back(&self, steps: &[Step]) -> Result<()> {
        for (number, step) in steps.iter().enumerate().rev() {
            if !self.is_taken(number, step) {
                continue;
            }
            let (path, slot) = (self.folder.join(&step.path), self.pending.slot(number));
            match step.action {
                Action::Install if step.mark.is_of_a_file() && step.mark.is_at(&path) => {
                    fs::rename(&path, &slot).doing("take it back", &path)?;
                }
                Action::Retire if !exists(&path) => {
                    rename_to_free_name(&slot, &path).doing("put it back", &path)?;
                }
                Action::Install | Action::Retire => {}
            }
        }
        Ok(())
    }
}

fn exists(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

/// Windows may refuse to move or replace a file while anyone is reading it, as another command or
/// a virus scanner does for a moment.
fn rename_patiently(from: &Path, to: &Path) -> io::Result<()> {
    const PAUSE: Duration = Duration::from_millis(10);
    const RETRIES: u32 = if cfg!(windows) { 200 } else { 0 };
    const SHARING_VIOLATION: i32 = 32;
    let is_in_use = |error: &io::Error| {
        error.kind() == io::ErrorKind::PermissionDenied
            || error.raw_os_error() == Some(SHARING_VIOLATION)
    };
    let mut retries_left = RETRIES;
    loop {
        match fs::rename(from, to) {
            Err(error) if retries_left > 0 && is_in_use(&error) => retries_left -= 1,
            result => return result,
        }
        thread::sleep(PAUSE);
    }
}

/// Renames, but fails with `AlreadyExists` rather than replace anything.
fn rename_to_free_name(from: &Path, to: &Path) -> io::Result<()> {
    let mut file = TempPath::try_from_path(from)?;
    file.disable_cleanup(true);
    let Err(refusal) = file.persist_noclobber(to) else { return Ok(()) };
    if exists(to) {
        return Err(io::ErrorKind::AlreadyExists.into());
    }
    if refusal.error.kind() == io::ErrorKind::StorageFull {
        return Err(refusal.error);
    }
    // Some file systems, FAT among them, cannot look and rename in one step.
    fs::rename(from, to)
}

#[cfg(test)]
mod tests {
    use super::*;

    const STEPS: usize = 4;

    /// Starts to replace `A.EBS` and `A.EBO`, and stops after so many steps.
    fn interrupted_after(taken: usize) -> (tempfile::TempDir, [PathBuf; 2]) {
        let scratch = tempfile::tempdir().unwrap();
        let journal = Journal::hold(scratch.path()).unwrap();
        journal.pending.make().unwrap();
        let mut steps = Vec::new();
        for (number, name) in ["A.EBS", "A.EBO", "A.EBO", "A.EBS"].into_iter().enumerate() {
            let (action, file, text) = match number {
                0 | 1 => (Action::Retire, scratch.path().join(name), "old"),
                _ => (Action::Install, journal.pending.slot(number), "new"),
            };
            fs::write(&file, text).unwrap();
            steps.push(Step { action, path: name.into(), mark: Mark::of(&file).unwrap() });
        }
        journal.pending.write_plan(&plan::encode(&steps)).unwrap();
        for (number, step) in steps[..taken].iter().enumerate() {
            journal.take(number, step).unwrap();
        }
        let files = ["A.EBS", "A.EBO"].map(|name| scratch.path().join(name));
        (scratch, files)
    }

    fn recover(folder: &Path) -> Result<Recovery> {
        Journal::hold(folder).unwrap().recover()
    }

    #[test]
    fn a_change_cut_off_after_any_step_is_reported_and_then_finished() {
        for taken in 0..=STEPS {
            let (scratch, [ebs, ebo]) = interrupted_after(taken);
            assert!(!ebs.exists() || fs::read(&ebs).unwrap() == fs::read(&ebo).unwrap());
            assert!(check_settled(&ebs).unwrap_err().to_string().contains("interrupted"));
            check_settled(&scratch.path().join("B.EBS")).unwrap();

            assert_eq!(recover(scratch.path()).unwrap().placed, [ebo.clone(), ebs.clone()]);
            assert_eq!([&ebs, &ebo].map(|path| fs::read(path).unwrap()), [b"new"; 2]);
            assert_eq!(fs::read_dir(scratch.path()).unwrap().count(), 2);
        }
    }

    #[test]
    fn what_was_saved_since_the_interruption_stays_and_is_named() {
        for taken in 0..STEPS {
            let (scratch, [ebs, ebo]) = interrupted_after(taken);
            fs::write(&ebs, "the guest's").unwrap();
            assert_eq!(recover(scratch.path()).unwrap().left, std::slice::from_ref(&ebs));
            assert_eq!(fs::read(&ebs).unwrap(), b"the guest's");
            assert_eq!(fs::read(&ebo).unwrap(), b"old");

            let (scratch, files) = interrupted_after(taken);
            for file in &files {
                fs::write(file, "the guest's").unwrap();
            }
            recover(scratch.path()).unwrap();
            assert_eq!(files.map(|file| fs::read(file).unwrap()), [b"the guest's"; 2]);
            assert_eq!(fs::read_dir(scratch.path()).unwrap().count(), 2);
        }
    }

    #[test]
    fn a_copy_of_a_pending_folder_moves_nothing_and_is_not_removed() {
        let (original, _) = interrupted_after(0);
        let copy = tempfile::tempdir().unwrap();
        let pending = Pending::in_folder(copy.path());
        fs::create_dir(&pending.path).unwrap();
        for entry in fs::read_dir(Pending::in_folder(original.path()).path).unwrap() {
            let entry = entry.unwrap();
            fs::copy(entry.path(), pending.path.join(entry.file_name())).unwrap();
        }
        assert!(recover(copy.path()).unwrap_err().to_string().contains("move it away"));
        assert!(pending.slot(2).exists() && !copy.path().join("A.EBO").exists());
    }
}
