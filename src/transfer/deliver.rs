//! What is asked for, putting an [`Output`] on disk, and what came of it.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use hostfs::{Batch, Guest, Outcome};
use rustc_hash::FxHashSet;

use crate::files::{Identity, Output, Role, Source};
use crate::{Error, Format, Options, Result, WarningKind, Warnings};

/// What to write, and how.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Request {
    /// The format to read, for input that is opened by name. By default it is recognised.
    pub from: Option<Format>,
    /// The format to write. By default the output's extension decides, or the guest's kind.
    pub to: Option<Format>,
    /// How to convert.
    pub options: Options,
    /// Whether files with other content may be replaced. It also says that a floppy image is in no
    /// emulator's drive, even if one was started with it or has it open.
    pub force: bool,
    /// Files that are never replaced, besides those that are read: what the input was made from.
    pub protected: Vec<PathBuf>,
    /// Whether [`install_helpers`](super::install_helpers) may give a floppy that exists already a
    /// program that runs when the machine starts.
    pub changes_boot: bool,
}

/// What was written.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Delivery {
    /// The host path of the file or folder that the user opens.
    pub path: PathBuf,
    /// The guest's path of the same, if it is in a shared folder.
    pub guest_path: Option<String>,
    /// Its format; `None` for a file that was carried raw.
    pub format: Option<Format>,
    /// Every file of it.
    pub files: Vec<PathBuf>,
    /// The files that were replaced or removed.
    pub replaced: Vec<PathBuf>,
    /// False if all of it was there already.
    pub changed: bool,
    /// For an injection, how many triangles the scene shows. They are not counted in a file that
    /// is carried in its own format.
    pub triangles: Option<usize>,
}

/// Files that are ready to be written.
pub(super) struct Outgoing<'a> {
    pub(super) output: &'a Output,
    pub(super) format: Option<Format>,
    /// What they were made from. Those files are never replaced.
    inputs: Vec<PathBuf>,
    input_identities: OnceCell<FxHashSet<Identity>>,
    /// The time that the main file is to keep.
    modified: Option<SystemTime>,
}

/// The files that a request says are never replaced.
#[derive(Debug)]
pub(super) struct Protected(FxHashSet<Identity>);

impl Protected {
    pub(super) fn by(request: &Request) -> Self {
        let paths =
            request.protected.iter().chain(&request.options.like).chain(&request.options.texture);
        Self(paths.map(|path| Identity::on_disk(path)).collect())
    }

    pub(super) fn has(&self, path: &Path) -> bool {
        self.0.contains(&Identity::on_disk(path))
    }
}

impl<'a> Outgoing<'a> {
    pub(super) fn new(output: &'a Output, format: Option<Format>, origin: Option<&Source>) -> Self {
        let inputs = origin.map(Source::paths_on_disk).unwrap_or_default();
        Self { output, format, inputs, input_identities: OnceCell::new(), modified: None }
    }

    /// A file that is carried unread, and keeps its time.
    pub(super) fn raw(output: &'a Output, origin: &Source) -> Self {
        Self { modified: origin.modified(), ..Self::new(output, None, Some(origin)) }
    }

    /// Whether `path` is one of the files that these were made from, by any name.
    pub(super) fn is_input(&self, path: &Path, protected: &Protected) -> bool {
        let identities = || self.inputs.iter().map(|path| Identity::on_disk(path)).collect();
        let identity = Identity::on_disk(path);
        self.input_identities.get_or_init(identities).contains(&identity)
            || protected.0.contains(&identity)
    }

    /// These files as a batch for `folder`, whose names `guest` judges.
    pub(super) fn batch(&self, folder: &Path, guest: Guest) -> Batch<'a> {
        let mut batch = Batch::new(folder, guest);
        self.add_to(&mut batch, guest);
        batch
    }

    pub(super) fn add_to(&self, batch: &mut Batch<'a>, guest: Guest) {
        // Our own reader finds some files in any case and with any suffix, as RISC OS does.
        let loose_judge = if guest == Guest::None { Guest::RiscOs } else { guest };
        for role in self.output.absent() {
            batch.remove(self.output.path_of(role)).seen_by(loose_judge);
        }
        for (role, bytes) in self.output.parts() {
            batch.put(self.output.path_of(role), bytes).ready_in(bytes.file());
            match role {
                Role::Main => batch.dated(self.modified),
                Role::Member(..) => batch.seen_by(loose_judge),
                Role::Paired(_) | Role::Referenced(..) => continue,
            };
        }
    }

    /// Says what came of the batch.
    pub(super) fn report(
        &self,
        outcome: hostfs::Result<Outcome>,
        protected: &Protected,
        warnings: &mut Warnings,
    ) -> Result<Delivery> {
        if let Err(error) = &outcome
            && let Some(input) = error.in_the_way.iter().find(|path| self.is_input(path, protected))
        {
            return Err(is_the_input(input));
        }
        let outcome = outcome?;
        warn_of_outcome(&outcome, warnings);
        let path = if self.output.is_folder() {
            outcome.files.first().and_then(|member| member.parent())
        } else {
            outcome.files.last().map(PathBuf::as_path)
        };
        Ok(Delivery {
            path: path.map(Path::to_owned).unwrap_or_default(),
            guest_path: None,
            format: self.format,
            files: outcome.files,
            replaced: outcome.replaced,
            changed: outcome.changed,
            triangles: None,
        })
    }
}

pub(super) fn is_the_input(path: &Path) -> Error {
    Error::refused("this is the input, which is never overwritten")
        .in_file(path)
        .hint("choose another name for the output")
}

/// Says what may yet undo the write, and what became of an earlier one that was interrupted.
pub(super) fn warn_of_outcome(outcome: &Outcome, warnings: &mut Warnings) {
    if outcome.may_be_in_drive {
        warnings.warn(
            WarningKind::Emulator,
            "Hatari is running, and sceneferry cannot tell whether this floppy has been put in its \
             drive; if it has, eject it and write to it again",
        );
    }
    if let Some(last) = outcome.recovered.last() {
        warnings.warn(
            WarningKind::Files,
            format!("an interrupted write of {} was finished first", last.display()),
        );
    }
    for path in &outcome.left {
        let path = path.display();
        warnings.warn(WarningKind::Files, format!(
            "an interrupted write was given up, and {path} left as it is: it has been saved since"
        ));
    }
}
