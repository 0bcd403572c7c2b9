//! Finding every scene under a folder, inside disk images and archives too.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::convert::search::{self, Find, Reason, Unread};
use crate::files::{Access, Source, Store};
use crate::{Error, Input, Result, Warning, WarningKind, Warnings, parallel};

/// The files that may be scenes or hold some, to be opened one at a time, on any thread.
#[derive(Debug)]
pub struct Survey {
    candidates: Vec<Candidate>,
    /// One for all, so that a folder is listed once however many of its files are named.
    store: Arc<Store>,
}

#[derive(Debug)]
enum Candidate {
    /// It was asked for, so it is at fault if it is no scene.
    Named(PathBuf),
    Found(Arc<Store>, PathBuf),
    Unlisted(Error),
}

/// Lists what is under `path` in name order; a file or a TopModel image stands for itself.
/// Links to folders are not followed.
pub fn survey(path: impl AsRef<Path>) -> Survey {
    let mut survey = Survey::empty();
    survey.add(path);
    survey
}

impl Survey {
    /// Lists all of `files`, which are paths with their bytes, as if they were one folder's.
    pub fn from_memory(
        files: impl IntoIterator<Item = (impl Into<PathBuf>, impl Into<Vec<u8>>)>,
    ) -> Self {
        let mut survey = Self { candidates: Vec::new(), store: Store::memory(files) };
        survey.add("");
        survey
    }

    pub(crate) fn empty() -> Self {
        Self { candidates: Vec::new(), store: Store::disk(Access::Ordinary) }
    }

    /// Drops the candidates whose paths are `is_unwanted`.
    pub(crate) fn leave_out(&mut self, is_unwanted: impl Fn(&Path) -> bool) {
        self.candidates.retain(|candidate| match candidate {
            Candidate::Named(path) | Candidate::Found(_, path) => !is_unwanted(path),
            Candidate::Unlisted(_) => true,
        });
    }

    /// Adds what is under another path.
    pub fn add(&mut self, path: impl AsRef<Path>) {
        let path = path.as_ref();
        if !self.store.is_file(path)
            && let Ok(folder) = Source::open_in(self.store.clone(), path)
            && folder.is_folder()
            && Input::new(folder.clone(), None).is_err()
        {
            for found in search::paths_under(folder.store(), folder.path()) {
                self.candidates.push(match found {
                    Ok(path) => Candidate::Found(folder.store().clone(), path),
                    Err(error) => Candidate::Unlisted(error),
                });
            }
        } else {
            self.candidates.push(Candidate::Named(path.to_owned()));
        }
    }

    /// How many files and folders there are to try.
    pub fn candidates(&self) -> usize {
        self.candidates.len()
    }

    /// Gives `work` the number of each candidate, on several threads where they can be had, and
    /// hands its results to `done` in order.
    pub fn in_parallel<T: Send>(&self, work: impl Fn(usize) -> T + Sync, done: impl FnMut(T)) {
        parallel::in_order(self.candidates(), 64, work, done);
    }

    /// Calls `found` with each scene that the candidate of this number is or holds, and with each
    /// fault that keeps one from being opened.
    pub fn visit(
        &self,
        number: usize,
        warnings: &mut Warnings,
        mut found: impl FnMut(Result<Input>),
    ) {
        let was_named = matches!(self.candidates.get(number), Some(Candidate::Named(_)));
        self.search(number, &mut |find| match find {
            Find::Scene(source, format) => found(Ok(Input::known(source, format))),
            Find::Unread(Unread { reason: Reason::Foreign, .. }) => {}
            // A disk that was named is not at fault for one partition of another system's.
            Find::Unread(Unread { reason: Reason::Closed, error, file })
                if !was_named || file.is_none() =>
            {
                warnings.add(Warning::because(WarningKind::Files, "passed over", &error));
            }
            Find::Unread(Unread { error, .. }) => found(Err(error)),
        });
    }

    /// Reports all that the candidate of this number is or holds.
    pub(crate) fn search(&self, number: usize, report: &mut dyn FnMut(Find)) {
        match self.candidates.get(number) {
            None => {}
            Some(Candidate::Unlisted(error)) => report(Reason::Fault.of(None, error.clone())),
            Some(Candidate::Found(store, path)) => search::look_at(store, path, report),
            Some(Candidate::Named(path)) => match Source::open_in(self.store.clone(), path) {
                Ok(source) => search::look_at_named(source, report),
                Err(error) => report(Reason::Fault.of(None, error)),
            },
        }
    }
}
