//! The hidden folder in which new files wait, and the proof that we made it.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::mark::Mark;
use crate::Result;
use crate::error::Context;

/// The leading dot keeps it out of Hatari's listings, where a look-alike could be overwritten.
const NAME: &str = ".sceneferry-pending";
const PLAN: &str = "plan";
/// Holds the stage's own mark, which a copy of it or one from an archive cannot have.
const PROOF: &str = "proof";

pub(super) struct Stage {
    pub(super) path: PathBuf,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum State {
    Absent,
    Ours,
    /// Something has its name that we did not put there.
    Foreign,
}

impl Stage {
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

    /// Removes a stage that is ours. The plan goes first, since without it the rest is only
    /// litter, and the proof last, so that the litter can be known for ours.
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
