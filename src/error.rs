//! The one error type: which file, where in it, which field, what is wrong and what to try.

use std::fmt;
use std::io;
use std::panic::AssertUnwindSafe;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use hostfs::Fault;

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

/// Why something could not be done. Its `Display` form is the whole message.
///
/// Advice names options as the command spells them, and then says what the library calls them.
/// The alternate form, `{:#}`, leaves that last part out.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    file: Option<PathBuf>,
    place: Option<Place>,
    field: Option<String>,
    message: String,
    hint: Option<String>,
    /// Whether the file was still being saved.
    is_mid_save: bool,
    /// It is never changed, so [`Error`] stays safe to hold across a panic.
    cause: Option<Arc<AssertUnwindSafe<io::Error>>>,
}

/// The command's options, with what the library calls them.
const OPTIONS: [(&str, &str); 18] = [
    ("--allow-folder", "Options::allowed_folders"),
    ("--base", "Options::base"),
    ("--colours", "Options::colours"),
    ("--compact", "Options::compact"),
    ("--detail", "Options::detail"),
    ("--disk", "SharedFolder::disk"),
    ("--faces", "Options::faces"),
    ("--fit", "Resize::Fit"),
    ("--force", "Request::force"),
    ("--from", "Input::open_as"),
    ("--like", "Options::like"),
    ("--name", "Injector::named"),
    ("--object", "Options::object"),
    ("--raw", "Injector::raw or extract_raw"),
    ("--scale", "Resize::Scale"),
    ("--shape", "Options::shapes"),
    ("--to", "Request::to"),
    ("--up", "Options::up"),
];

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
            hint: None,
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
    pub(crate) fn io(action: &str, path: &Path, cause: &io::Error) -> Self {
        Self::new(ErrorKind::Io, format!("cannot {action}: {cause}")).caused_by(cause).in_file(path)
    }

    /// Keeps the system's error for [`source`](std::error::Error::source).
    pub(crate) fn caused_by(mut self, cause: &io::Error) -> Self {
        // An `io::Error` cannot be cloned, but its code or kind makes an equal one.
        let copy = match cause.raw_os_error() {
            Some(code) => io::Error::from_raw_os_error(code),
            None => io::Error::new(cause.kind(), cause.to_string()),
        };
        self.0.cause = Some(Arc::new(AssertUnwindSafe(copy)));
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
    pub(crate) fn better_hint(mut self, hint: impl Into<String>) -> Self {
        self.0.hint = Some(hint.into());
        self
    }

    /// Says what to try, unless an inner call already has.
    pub(crate) fn hint(mut self, hint: impl Into<String>) -> Self {
        self.0.hint.get_or_insert_with(|| hint.into());
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { file, place, field, message, hint, .. } = &*self.0;
        if let Some(file) = file {
            write!(f, "{}: ", file.display())?;
        }
        if let Some(place) = place {
            write!(f, "{place}: ")?;
        }
        if let Some(field) = field {
            write!(f, "{field}: ")?;
        }
        f.write_str(message)?;
        let Some(hint) = hint else { return Ok(()) };
        write!(f, "; {hint}")?;
        let library_names = library_names_in(hint);
        if !f.alternate() && !library_names.is_empty() {
            write!(f, " (in the library: {})", library_names.join(", "))?;
        }
        Ok(())
    }
}

fn library_names_in(hint: &str) -> Vec<&'static str> {
    let mut names = Vec::new();
    for word in hint.split(|c: char| !c.is_ascii_alphabetic() && c != '-') {
        if let Some((_, name)) = OPTIONS.iter().find(|(option, _)| *option == word) {
            names.push(*name);
        }
    }
    names
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        let cause = self.0.cause.as_deref()?;
        Some(&cause.0)
    }
}

impl From<hostfs::Error> for Error {
    fn from(error: hostfs::Error) -> Self {
        let said = |kind| Self::new(kind, error.message()).in_file(&error.path);
        let (them, those) = if error.in_the_way.len() > 1 {
            ("them all", "those files")
        } else {
            ("it", "that file")
        };
        match &error.fault {
            Fault::Occupied => {
                said(ErrorKind::Refused).hint(format!("pass --force to replace or remove {them}"))
            }
            Fault::InDrive(_) => {
                let mut hint = "quit it, or eject the disk and pass --force to say so".to_owned();
                if !error.in_the_way.is_empty() {
                    hint += &format!(", which also replaces or removes {those}");
                }
                said(ErrorKind::Refused).hint(hint)
            }
            Fault::Unsteady | Fault::Unfinished => {
                let mut error = said(ErrorKind::Io).hint("try again once it has been saved");
                error.0.is_mid_save = true;
                error
            }
            Fault::NotFound(_) => said(ErrorKind::Io).hint("`sceneferry ls` shows what it sees"),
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
            .hint("try --fit")
            .in_file(Path::new("inner.ebo"))
            .in_file(Path::new("outer.ebs"));
        assert_eq!(
            format!("{error:#}"),
            "inner.ebo: offset 16 (0x10): face 2, point: expected 0 to 7, found 9; try --fit"
        );
    }

    #[test]
    fn a_program_gets_the_cause_and_advice_in_its_own_terms() {
        let missing = io::Error::from(io::ErrorKind::NotFound);
        let error = Error::io("read it", Path::new("a"), &missing).hint("pass --force, or --fit");
        let cause = std::error::Error::source(&error).unwrap().downcast_ref::<io::Error>();
        assert_eq!(cause.unwrap().kind(), io::ErrorKind::NotFound);
        assert!(error.to_string().ends_with("(in the library: Request::force, Resize::Fit)"));
    }

    #[test]
    fn a_json_path_grows_outwards() {
        let error = Error::invalid("expected a number").under(".x").under("[3]").under(".objects");
        assert_eq!(error.to_string(), "at $.objects[3].x: expected a number");
    }
}
