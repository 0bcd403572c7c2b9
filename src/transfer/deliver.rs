//! Putting an [`Output`] on disk.

use std::cell::Cell;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use hostfs::{Batch, Guest};

use super::{Delivery, Request};
use crate::files::{Output, Role, Source};
use crate::{Error, Format, Result, Warnings};

/// One write, and what it must respect.
pub(super) struct Parcel<'a> {
    pub(super) output: &'a Output,
    pub(super) format: Option<Format>,
    /// What it was made from. Those files are never replaced.
    pub(super) inputs: Vec<PathBuf>,
    /// The time that the main file is to keep.
    pub(super) modified: Option<SystemTime>,
}

pub(super) fn is_same_file(a: &Path, b: &Path) -> bool {
    a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}

/// Whether `path` really is in `folder` or below it, links followed.
pub(super) fn is_under(path: &Path, folder: &Path) -> bool {
    let real = |path: &Path| Path::new(".").join(path).canonicalize().ok();
    real(path).zip(real(folder)).is_some_and(|(path, folder)| path.starts_with(folder))
}

pub(super) fn modified(path: &Path) -> Option<SystemTime> {
    path.metadata().and_then(|metadata| metadata.modified()).ok()
}

pub(super) fn is_the_input(path: &Path) -> Error {
    Error::refused("this is the input, which is never overwritten")
        .in_file(path)
        .hint("choose another name for the output")
}

impl<'a> Parcel<'a> {
    pub(super) fn new(output: &'a Output, format: Format, origin: Option<&Source>) -> Self {
        let inputs = origin.map(Source::paths_on_disk).unwrap_or_default();
        Self { output, format: Some(format), inputs, modified: None }
    }

    /// A file that is carried unread, and keeps its time.
    pub(super) fn raw(output: &'a Output, origin: &Source) -> Self {
        let inputs = origin.paths_on_disk();
        Self {
            output,
            format: None,
            modified: inputs.first().and_then(|path| modified(path)),
            inputs,
        }
    }

    pub(super) fn deliver(
        &self,
        folder: &Path,
        guest: Guest,
        request: &Request,
        may_replace: &dyn Fn(&Path) -> bool,
        warnings: &mut Warnings,
    ) -> Result<Delivery> {
        let inputs = self.inputs.iter().chain(&request.protected);
        let threatened = Cell::new(None::<PathBuf>);
        let outcome = self.batch(folder, guest).commit(&|path| {
            let is_input = inputs.clone().any(|input| is_same_file(input, path));
            threatened.set(is_input.then(|| path.to_owned()));
            !is_input && may_replace(path)
        });
        let outcome = outcome
            .map_err(|error| threatened.take().map_or(error.into(), |p| is_the_input(&p)))?;
        if let Some(last) = outcome.recovered.last() {
            warnings.push(format!("an interrupted write of {} was finished first", last.display()));
        }
        let is_folder = !self.output.parts().any(|(role, _)| matches!(role, Role::Main));
        let path = match is_folder {
            true => outcome.files.first().and_then(|member| member.parent()).map(Path::to_owned),
            false => outcome.files.last().cloned(),
        };
        Ok(Delivery {
            path: path.unwrap_or_default(),
            guest_path: None,
            format: self.format,
            files: outcome.files,
            replaced: outcome.replaced,
            changed: outcome.changed,
        })
    }

    fn batch(&self, folder: &Path, guest: Guest) -> Batch<'a> {
        let mut batch = Batch::new(folder, guest);
        // Our own reader finds these in any case and with any suffix, as RISC OS does.
        let loosely = if guest == Guest::None { Guest::RiscOs } else { guest };
        for role in self.output.absent() {
            batch.remove(self.output.path_of(role)).seen_by(loosely);
        }
        for (role, bytes) in self.output.parts() {
            batch.put(self.output.path_of(role), bytes);
            match role {
                Role::Main => batch.dated(self.modified),
                Role::Member(..) => batch.seen_by(loosely),
                Role::Paired(_) | Role::Referenced(..) => continue,
            };
        }
        batch
    }
}
