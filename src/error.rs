//! The one error type: which file, where in it, which field, what is wrong and what to try.

use std::fmt;
use std::io;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use hostfs::Fault;

use crate::remedy::{self, Remedy, Task};

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The broad cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input breaks its format's rules.
    Invalid,
    /// The input is sound, but asks for something that sceneferry or the target cannot do.
    Unsupported,
    /// Going on would overwrite something, or pass a stated limit.
    Refused,
    /// The operating system or an emulator reported a failure.
    Io,
}

/// A place in a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// A byte offset from the start.
    Offset(usize),
    /// A place in a text.
    Text {
        /// Counted from 1.
        line: usize,
        /// In characters, counted from 1.
        column: usize,
    },
    /// A path into a JSON document, such as `.objects[3].position`.
    Json(String),
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Offset(offset) => write!(f, "offset {offset} ({offset:#x})"),
            Self::Text { line, column } => write!(f, "line {line}, column {column}"),
            Self::Json(path) => write!(f, "at ${path}"),
        }
    }
}

/// Why something could not be done. Its `Display` form is the whole message: the
/// [`problem`](Self::problem), and then its [`remedies`](Self::remedies).
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    file: Option<PathBuf>,
    place: Option<Place>,
    field: Option<String>,
    message: String,
    remedies: Vec<Remedy>,
    /// Whether the file was still being saved.
    is_mid_save: bool,
    cause: Option<Arc<io::Error>>,
}

// Its `io::Error` is never changed, so a panic cannot leave it half changed.
impl UnwindSafe for Error {}
impl RefUnwindSafe for Error {}

impl Error {
    /// An error of `kind` that says `message`.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        let message = message.into();
        Self(Box::new(Details {
            kind,
            file: None,
            place: None,
            field: None,
            message,
            remedies: Vec::new(),
            is_mid_save: false,
            cause: None,
        }))
    }

    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The file at fault, if there is one.
    pub fn file(&self) -> Option<&Path> {
        self.0.file.as_deref()
    }

    /// Where in the file the fault is, if that is known.
    pub fn place(&self) -> Option<&Place> {
        self.0.place.as_ref()
    }

    /// What is wrong and where, without advice.
    pub fn problem(&self) -> String {
        let Details { file, place, field, message, .. } = &*self.0;
        let mut parts = Vec::new();
        parts.extend(file.as_ref().map(|file| file.display().to_string()));
        parts.extend(place.as_ref().map(Place::to_string));
        parts.extend(field.clone());
        parts.push(message.clone());
        parts.join(": ")
    }

    /// What to try. Any one of them may do.
    pub fn remedies(&self) -> &[Remedy] {
        &self.0.remedies
    }

    pub(crate) fn is_mid_save(&self) -> bool {
        self.0.is_mid_save
    }

    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Invalid, message)
    }

    pub(crate) fn unsupported(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Unsupported, message)
    }

    pub(crate) fn refused(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Refused, message)
    }

    /// `action` completes "cannot ...".
    pub(crate) fn io(action: &str, path: &Path, cause: io::Error) -> Self {
        Self::new(ErrorKind::Io, format!("cannot {action}: {cause}")).caused_by(cause).in_file(path)
    }

    /// Keeps the system's error for [`source`](std::error::Error::source).
    pub(crate) fn caused_by(mut self, cause: io::Error) -> Self {
        self.0.cause = Some(Arc::new(cause));
        self
    }

    /// Names the file, unless an inner call already has.
    pub(crate) fn in_file(mut self, path: &Path) -> Self {
        self.0.file.get_or_insert_with(|| path.to_owned());
        self
    }

    /// Gives the place, unless an inner call already has.
    pub(crate) fn at(mut self, place: Place) -> Self {
        self.0.place.get_or_insert(place);
        self
    }

    pub(crate) fn at_offset(self, offset: usize) -> Self {
        self.at(Place::Offset(offset))
    }

    /// Puts `step` in front of the JSON path, as the error travels outwards.
    pub(crate) fn under(mut self, step: impl fmt::Display) -> Self {
        let inner = match self.0.place.take() {
            Some(Place::Json(path)) => path,
            _ => String::new(),
        };
        self.at(Place::Json(format!("{step}{inner}")))
    }

    /// Names the field; an outer call's name goes in front of an inner one's.
    pub(crate) fn field(mut self, name: impl fmt::Display) -> Self {
        self.0.field = Some(match self.0.field.take() {
            Some(inner) => format!("{name}, {inner}"),
            None => name.to_string(),
        });
        self
    }

    /// Says what to try in place of any earlier advice.
    pub(crate) fn better_hint(mut self, remedy: impl Into<Remedy>) -> Self {
        self.0.remedies = vec![remedy.into()];
        self
    }

    /// Says what to try, unless an inner call already has.
    pub(crate) fn hint(self, remedy: impl Into<Remedy>) -> Self {
        self.hints([remedy.into()])
    }

    /// The same, with alternatives.
    pub(crate) fn hints(mut self, remedies: impl IntoIterator<Item = Remedy>) -> Self {
        if self.0.remedies.is_empty() {
            self.0.remedies.extend(remedies);
        }
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        remedy::write_with(f, &self.problem(), self.remedies())
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(self.0.cause.as_deref()?)
    }
}

impl From<hostfs::Error> for Error {
    fn from(error: hostfs::Error) -> Self {
        let message = error.message();
        let said = |kind| Self::new(kind, message).in_file(&error.path);
        let replaces = error.in_the_way.len();
        match error.fault {
            Fault::Occupied => said(ErrorKind::Refused).hint(Remedy::Replace(replaces)),
            Fault::InDrive(_) => {
                said(ErrorKind::Refused).hints(["quit it".into(), Remedy::Eject { replaces }])
            }
            Fault::Unsteady | Fault::Unfinished => {
                let mut error = said(ErrorKind::Io).hint("try again once it has been saved");
                error.0.is_mid_save = true;
                error
            }
            Fault::NotFound(_) => said(ErrorKind::Io).hint(Task::List(None)),
            Fault::IsAFolder => {
                said(ErrorKind::Refused).hints([Remedy::UseHatariFolder, Remedy::UseRiscOsFolder])
            }
            Fault::IsAFile => said(ErrorKind::Refused).hints([
                Task::Summarise.into(),
                Task::Extract.into(),
                Remedy::UseDisk,
            ]),
            Fault::IsAnImage(_) => said(ErrorKind::Refused).hint(Remedy::UseDisk),
            Fault::Nested(_) => said(ErrorKind::Refused).hints([
                Task::Summarise.into(),
                Task::Verify(error.path.clone()).into(),
                Remedy::CarryRaw,
            ]),
            Fault::WrapsAFloppy(_) => said(ErrorKind::Refused).hint(Remedy::UnpackFloppy),
            Fault::MissingDrive(_) => said(ErrorKind::Refused).hint(Remedy::UseHatariFolder),
            Fault::Io { cause, .. } => said(ErrorKind::Io).caused_by(cause),
            Fault::Damaged(_) => said(ErrorKind::Invalid),
            _ => said(ErrorKind::Refused),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_message_runs_from_the_file_to_the_remedy() {
        let error = Error::invalid("expected 0 to 7, found 9")
            .field("point")
            .at_offset(16)
            .field("face 2")
            .hints([Remedy::Fit(45), Remedy::TakeOnePart])
            .hint(Remedy::CarryRaw)
            .in_file(Path::new("inner.ebo"))
            .in_file(Path::new("outer.ebs"));
        assert_eq!(
            error.to_string(),
            "inner.ebo: offset 16 (0x10): face 2, point: expected 0 to 7, found 9; fit the model \
             to 45 units, or take one part at a time"
        );
    }

    #[test]
    fn a_program_gets_the_very_error_that_the_system_gave() {
        let error = Error::io("read it", Path::new("a"), io::Error::other(fmt::Error));
        let cause = std::error::Error::source(&error).unwrap().downcast_ref::<io::Error>();
        assert!(cause.unwrap().get_ref().unwrap().is::<fmt::Error>());
    }

    #[test]
    fn a_json_path_grows_outwards() {
        let error = Error::invalid("expected a number").under(".x").under("[3]").under(".objects");
        assert_eq!(error.to_string(), "at $.objects[3].x: expected a number");
    }
}
