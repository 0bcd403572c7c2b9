//! What can go wrong in a shared folder.

use std::path::{Path, PathBuf};
use std::{fmt, io};

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why something could not be done, and to which file.
#[derive(Debug)]
#[non_exhaustive]
pub struct Error {
    /// The host file or folder concerned.
    pub path: PathBuf,
    /// What is wrong with it.
    pub fault: Fault,
    /// For [`Fault::Occupied`] and [`Fault::InDrive`], every file with other content that the
    /// write would have replaced or removed.
    pub in_the_way: Vec<PathBuf>,
}

/// What an [`Error`] is about.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// The operating system refused.
    #[error("cannot {action}: {cause}")]
    Io {
        /// Completes "cannot ...".
        action: &'static str,
        /// The system's answer.
        #[source]
        cause: io::Error,
    },
    /// The file kept changing while it was read.
    #[error("it kept changing while it was read")]
    Unsteady,
    /// Another program has the file open for writing, and did not finish in time.
    #[error("another program still has it open for writing")]
    Unfinished,
    /// A running program would undo a change to this image; the text says which, and how it has it.
    #[error("{0}, and may write its old copy over any change")]
    InDrive(String),
    /// A write would replace or hide this file, whose content is different.
    #[error("it already exists with other content")]
    Occupied,
    /// The guest has no file of the name asked for.
    #[error("the emulated machine sees nothing called '{0}' here")]
    NotFound(String),
    /// A name or a path would not work for the guest; the text says why.
    #[error("{0}")]
    Unusable(String),
    /// An image or an archive was asked for, and this is a folder.
    #[error("it is a folder, not an image")]
    IsAFolder,
    /// A folder was asked for, and this is a file.
    #[error("it is a file, not a folder")]
    IsAFile,
    /// A folder was asked for, and the path names this image or archive, or leads through it.
    #[error("'{}' names a floppy image or an archive, not a folder", .0.display())]
    IsAnImage(PathBuf),
    /// An image lies inside this other one, and only the outer can be listed or changed.
    #[error("it lies inside '{}', and only that outer file can be listed or changed", .0.display())]
    Nested(PathBuf),
    /// A ZIP only wraps this floppy image, so an emulator would show nothing that is added to it.
    #[error("it holds the floppy image '{}', which would get nothing", .0.display())]
    WrapsAFloppy(PathBuf),
    /// The folder that Hatari's configuration shares does not exist; the text says who names it.
    #[error("{0}")]
    MissingDrive(String),
    /// An image or an archive is damaged; the text says where.
    #[error("it is damaged: {0}")]
    Damaged(String),
    /// The files do not fit on the disk, which was left as it was.
    #[error("the disk is full: {needed} bytes are needed and {free} are free, so {} are missing", needed.saturating_sub(*free))]
    Full {
        /// What the new files and folders take, in whole clusters or sectors.
        needed: u64,
        /// What there is, counting the space of files that they would replace.
        free: u64,
    },
    /// A directory of the disk cannot hold more names. The disk was left as it was.
    #[error(
        "the directory is full: it has room for {free} more names and {needed} are needed; use another folder"
    )]
    FolderFull {
        /// How many entries were to be added.
        needed: usize,
        /// How many it has room for.
        free: usize,
    },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.path.display(), self.message())
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.fault.source()
    }
}

impl Error {
    pub(crate) fn new(path: &Path, fault: Fault) -> Self {
        Self { path: path.to_owned(), fault, in_the_way: Vec::new() }
    }

    /// Fails unless no file is `in_the_way`.
    pub(crate) fn if_occupied(in_the_way: Vec<PathBuf>) -> Result<()> {
        let Some(path) = in_the_way.first().cloned() else { return Ok(()) };
        Err(Self { path, fault: Fault::Occupied, in_the_way })
    }

    pub(crate) fn occupied(path: &Path) -> Self {
        Self { in_the_way: vec![path.to_owned()], ..Self::new(path, Fault::Occupied) }
    }

    /// What is wrong with [`Self::path`], and which other files are in the way.
    pub fn message(&self) -> String {
        let others = self.in_the_way.iter().filter(|path| **path != self.path);
        let others: Vec<_> = others.map(|path| path.to_string_lossy()).collect();
        let fault = &self.fault;
        let (names, does, has) = match &others[..] {
            [] => return fault.to_string(),
            [only] => (only.to_string(), "does", "has"),
            [rest @ .., last] => (format!("{} and {last}", rest.join(", ")), "do", "have"),
        };
        match fault {
            Fault::Occupied => format!("{fault}, as {does} {names}"),
            _ => format!("{fault}; besides, {names} {has} other content"),
        }
    }

    pub(crate) fn unusable(path: &Path, why: impl Into<String>) -> Self {
        Self::new(path, Fault::Unusable(why.into()))
    }
}

/// Adds the action and the path to a system error.
pub(crate) trait Context<T> {
    fn doing(self, action: &'static str, path: &Path) -> Result<T>;
}

impl<T> Context<T> for io::Result<T> {
    fn doing(self, action: &'static str, path: &Path) -> Result<T> {
        self.map_err(|cause| Error::new(path, Fault::Io { action, cause }))
    }
}
