//! The library's errors and warnings, with their remedies as things to do on the page.

use sceneferry::{Error, ErrorKind, Remedy, Result, Task, Warning, WarningKind, Warnings};
use serde::Serialize;
use tsify::Tsify;

/// What came of a piece of work: a value or an error, and warnings in either case.
#[derive(Debug, Serialize, Tsify)]
pub struct Answer<T> {
    value: Option<T>,
    error: Option<Message>,
    warnings: Vec<Message>,
}

impl<T> Answer<T> {
    pub fn new(result: Result<T>, warnings: &Warnings) -> Self {
        Self {
            error: result.as_ref().err().map(Message::from),
            value: result.ok(),
            warnings: warnings.iter().map(Message::from).collect(),
        }
    }
}

#[derive(Clone, Debug, Serialize, Tsify)]
pub struct Message {
    problem: String,
    /// What to try. Any one may do.
    advice: Vec<String>,
}

impl Message {
    fn new(problem: String, remedies: &[Remedy]) -> Self {
        Self { problem, advice: remedies.iter().filter_map(advice).collect() }
    }

    /// A remark of the page's own.
    pub fn note(problem: String) -> Self {
        Self { problem, advice: Vec::new() }
    }
}

impl From<&Error> for Message {
    fn from(error: &Error) -> Self {
        Self::new(error.problem(), error.remedies())
    }
}

impl From<&Warning> for Message {
    fn from(warning: &Warning) -> Self {
        let mut message = Self::new(warning.problem().to_owned(), warning.remedies());
        if matches!(warning.kind(), WarningKind::MissingFile | WarningKind::MissingPicture)
            && message.advice.is_empty()
        {
            message.advice.extend(advice(&Remedy::PutBeside));
        }
        message
    }
}

pub fn not_ready() -> Error {
    Error::new(ErrorKind::Refused, "no scene is ready for that")
}

/// `None` for what the page has done already, or has no use for.
fn advice(remedy: &Remedy) -> Option<String> {
    Some(match remedy {
        Remedy::Simplify(Some(faces)) => format!("choose {faces} faces or fewer"),
        Remedy::Simplify(None) => "choose fewer faces".into(),
        Remedy::MoreFaces => "choose more faces".into(),
        Remedy::Colours(colours) => format!("choose {colours} colours or fewer"),
        Remedy::TakeOnePart | Remedy::NameObject(_) => "choose a part".into(),
        Remedy::ChoosePose(clip) => format!("choose a pose, such as '{clip}'"),
        Remedy::NameClip(_) => "choose another pose".into(),
        Remedy::GivePicture(_) => "if that is its picture, choose it under Picture".into(),
        // Unlike the command, a page cannot look beside the file that it was given.
        Remedy::PutBeside => "open the model together with its other files, or its folder".into(),
        Remedy::LeaveOutPicture => "choose no picture".into(),
        Remedy::ReadAs(None) => "if it is a model, give its name the format's usual ending".into(),
        Remedy::WriteAs(names) => format!("save it as {}", names.join(" or ")),
        Remedy::Do(Task::Dump) => "open a snapshot of the machine that has it loaded".into(),
        Remedy::Convert { .. } | Remedy::Other(_) => remedy.to_string(),
        Remedy::Do(_) | Remedy::CarryRaw | Remedy::ChooseName | Remedy::OpenFile(_) => return None,
        other => format!("with the sceneferry command, {other}"),
    })
}
