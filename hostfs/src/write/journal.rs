//! Several renames that count as one.
//!
//! New files wait in a hidden folder. Once a plan of the renames lies beside them, the change is
//! decided: if the process dies, the next writer finishes it, and until then readers are told.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Component, Path, PathBuf};

use crate::error::Context;
use crate::{Error, Result, host_name};

/// The leading dot keeps it out of Hatari's listings, where a look-alike could be overwritten.
const STAGE: &str = ".sceneferry-pending";
const PLAN: &str = "plan";

/// A rename between the folder and the stage, by paths from the folder.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Step {
    /// Moves an old file to the stage, to be deleted with it.
    Retire(PathBuf),
    /// Moves the staged file or folder of this step's number here.
    Place(PathBuf),
}

/// Sole use of a folder's stage.
pub(crate) struct Journal {
    folder: PathBuf,
    stage: PathBuf,
    _lock: Option<File>,
}

/// Where the host cannot lock a folder, writers are trusted not to overlap.
fn lock(folder: &Path) -> Option<File> {
    File::open(folder).ok().filter(|folder| folder.lock().is_ok())
}

/// Fails if a write that involves the file or folder at `path` was cut off half way.
pub fn check_settled(path: &Path) -> Result<()> {
    let Ok(path) = std::path::absolute(path) else { return Ok(()) };
    let Some(folder) = path.parent().filter(|at| at.join(STAGE).join(PLAN).exists()) else {
        return Ok(());
    };
    let journal = Journal::hold(folder);
    let involves = |step: &Step| {
        folder.join(step.path()).ancestors().any(|part| {
            let [ours, theirs] =
                [&path, part].map(|path| path.file_stem().map(|s| s.to_ascii_lowercase()));
            part.parent() == Some(folder) && ours == theirs
        })
    };
    match journal.read_plan() {
        Ok(Some(steps)) if steps.iter().any(involves) => Err(Error::unusable(
            &path,
            "a write to it was interrupted; run that command again, or any other that writes to this folder, to finish it",
        )),
        _ => Ok(()),
    }
}

impl Step {
    fn path(&self) -> &Path {
        let (Self::Retire(path) | Self::Place(path)) = self;
        path
    }
}

impl Journal {
    /// Waits until no other writer is at work in `folder`.
    pub(crate) fn hold(folder: &Path) -> Self {
        Self { _lock: lock(folder), folder: folder.to_owned(), stage: folder.join(STAGE) }
    }

    /// Finishes a change that was decided, drops one that was not, and returns what it placed.
    pub(crate) fn recover(&self) -> Result<Vec<PathBuf>> {
        match self.stage.symlink_metadata() {
            Err(_) => return Ok(Vec::new()),
            Ok(stage) if !stage.is_dir() => return Err(self.foreign()),
            Ok(_) => {}
        }
        let steps = self.read_plan()?.unwrap_or_default();
        steps.iter().enumerate().try_for_each(|(number, step)| self.take(number, step))?;
        self.clear()?;
        let placed = steps.iter().filter(|step| matches!(step, Step::Place(_)));
        Ok(placed.map(|step| self.folder.join(step.path())).collect())
    }

    /// Where the file or folder of step `number` waits.
    pub(crate) fn staged(&self, number: usize) -> PathBuf {
        self.stage.join(number.to_string())
    }

    /// Takes every step, or none if one fails. A lone rename needs no plan.
    pub(crate) fn run(&self, steps: &[Step]) -> Result<()> {
        if steps.len() > 1 {
            self.write_plan(steps).doing("write it", &self.stage.join(PLAN))?;
        }
        for (number, step) in steps.iter().enumerate() {
            if let Err(error) = self.take(number, step) {
                for (number, step) in steps[..number].iter().enumerate().rev() {
                    let (from, to) = self.ends(number, step);
                    fs::rename(&to, &from).doing("put it back", &to)?;
                }
                return self.clear().and(Err(error));
            }
        }
        self.clear()
    }

    /// Removes the stage, the plan first: without it the rest is only litter.
    pub(crate) fn clear(&self) -> Result<()> {
        let _ = fs::remove_file(self.stage.join(PLAN));
        if self.stage.exists() {
            fs::remove_dir_all(&self.stage).doing("remove it", &self.stage)
        } else {
            Ok(())
        }
    }

    fn ends(&self, number: usize, step: &Step) -> (PathBuf, PathBuf) {
        let (outside, inside) = (self.folder.join(step.path()), self.staged(number));
        if matches!(step, Step::Retire(_)) { (outside, inside) } else { (inside, outside) }
    }

    /// Takes a step unless it has been taken.
    fn take(&self, number: usize, step: &Step) -> Result<()> {
        let (from, to) = self.ends(number, step);
        let exists = |path: &Path| path.symlink_metadata().is_ok();
        if !exists(&from) || matches!(step, Step::Retire(_)) && exists(&to) {
            return Ok(());
        }
        fs::rename(&from, &to).doing("replace it", &self.folder.join(step.path()))
    }

    fn write_plan(&self, steps: &[Step]) -> std::io::Result<()> {
        let mut plan = Vec::new();
        for step in steps {
            plan.push(if matches!(step, Step::Retire(_)) { b'-' } else { b'+' });
            plan.extend(step.path().as_os_str().as_encoded_bytes());
            plan.push(0);
        }
        let draft = self.stage.join("draft");
        File::create(&draft)?.write_all(&plan)?;
        fs::rename(draft, self.stage.join(PLAN))
    }

    fn read_plan(&self) -> Result<Option<Vec<Step>>> {
        let path = self.stage.join(PLAN);
        if !path.is_file() {
            return Ok(None);
        }
        let step = |entry: &[u8]| {
            let (sign, name) = entry.strip_suffix(&[0])?.split_first()?;
            let path =
                Some(PathBuf::from(host_name(name))).filter(|p| stays_inside(&self.folder, p))?;
            Some(if *sign == b'-' { Step::Retire(path) } else { Step::Place(path) })
        };
        let plan = fs::read(&path).doing("read it", &path)?;
        let steps: Option<_> = plan.split_inclusive(|&byte| byte == 0).map(step).collect();
        steps.map(Some).ok_or_else(|| self.foreign())
    }

    fn foreign(&self) -> Error {
        Error::unusable(&self.stage, "sceneferry did not leave this here; move it away")
    }
}

/// Whether `path` leads only downwards from `folder`, and through no link.
pub(crate) fn stays_inside(folder: &Path, path: &Path) -> bool {
    let is_link = |above: &Path| !above.as_os_str().is_empty() && folder.join(above).is_symlink();
    path.components().all(|step| matches!(step, Component::Normal(_)))
        && path.file_name().is_some()
        && !path.ancestors().skip(1).any(is_link)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_change_cut_off_after_any_step_is_reported_and_then_finished() {
        let steps = [
            Step::Retire("A.EBS".into()),
            Step::Retire("A.EBO".into()),
            Step::Place("A.EBO".into()),
            Step::Place("A.EBS".into()),
        ];
        for taken in 0..=steps.len() {
            let scratch = tempfile::tempdir().unwrap();
            let [ebs, ebo] = ["A.EBS", "A.EBO"].map(|name| scratch.path().join(name));
            let journal = Journal::hold(scratch.path());
            fs::create_dir(&journal.stage).unwrap();
            for (path, text) in [
                (&ebs, "old"),
                (&ebo, "old"),
                (&journal.staged(2), "new"),
                (&journal.staged(3), "new"),
            ] {
                fs::write(path, text).unwrap();
            }
            journal.write_plan(&steps).unwrap();
            (0..taken).for_each(|number| journal.take(number, &steps[number]).unwrap());
            drop(journal);

            assert!(!ebs.exists() || fs::read(&ebs).unwrap() == fs::read(&ebo).unwrap());
            assert!(check_settled(&ebs).unwrap_err().to_string().contains("interrupted"));
            check_settled(&scratch.path().join("B.EBS")).unwrap();
            assert_eq!(
                Journal::hold(scratch.path()).recover().unwrap(),
                [ebo.clone(), ebs.clone()]
            );
            assert_eq!([&ebs, &ebo].map(|path| fs::read(path).unwrap()), [b"new"; 2]);
            assert_eq!(fs::read_dir(scratch.path()).unwrap().count(), 2);
        }
    }

    #[test]
    fn a_plan_that_leads_out_of_the_folder_is_not_followed() {
        let scratch = tempfile::tempdir().unwrap();
        let (inner, outer) = (scratch.path().join("inner"), scratch.path().join("outer"));
        fs::create_dir_all(inner.join(STAGE)).unwrap();
        fs::write(&outer, "").unwrap();
        fs::write(inner.join(STAGE).join(PLAN), "-../outer\0").unwrap();
        assert!(Journal::hold(&inner).recover().is_err());
        assert!(outer.exists());
    }
}
