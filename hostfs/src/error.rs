//! What can go wrong in a shared folder.

use std::io;
use std::path::{Path, PathBuf};

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why something could not be done, and to which file.
#[derive(Debug, thiserror::Error)]
#[error("{}: {fault}", path.display())]
#[non_exhaustive]
pub struct Error {
    /// The host file or folder concerned.
    pub path: PathBuf,
    /// What is wrong with it.
    pub fault: Fault,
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
        cause: io::Error,
    },
    /// The file kept changing while it was read.
    #[error("it kept changing while it was read")]
    Unsteady,
    /// A write would replace or hide this file, whose content is different.
    #[error("it already exists with other content")]
    Occupied,
    /// The guest has no file of the name asked for.
    #[error("the guest sees nothing called '{0}' here")]
    NotFound(String),
    /// A name or a path would not work for the guest; the text says why.
    #[error("{0}")]
    Unusable(String),
}

impl Error {
    pub(crate) fn new(path: &Path, fault: Fault) -> Self {
        Self { path: path.to_owned(), fault }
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
