//! What is asked for, and what came of it.

use std::path::PathBuf;

use crate::{Format, Options};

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
