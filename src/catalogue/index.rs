//! The facts of a catalogue, as `index.json` has them. The next run starts from them.

use std::path::{MAIN_SEPARATOR, Path};
use std::time::SystemTime;

use jiff::ZonedDateTime;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::convert::search::{self, Reason};
use crate::files::{FileName, Source, sha256};
use crate::{ErrorKind, Remedy};

/// Another release may convert or draw differently, so its results are not kept.
pub(super) const GENERATOR: &str = concat!("sceneferry ", env!("CARGO_PKG_VERSION"));

#[derive(Serialize, Deserialize)]
pub(super) struct Index {
    pub(super) generator: String,
    pub(super) scenes: Vec<Entry>,
    pub(super) unread: Vec<Unread>,
}

/// A scene, with all the places where it was found.
#[derive(Serialize, Deserialize)]
pub(super) struct Entry {
    /// Equal for scenes whose files have the same content.
    pub(super) id: String,
    pub(super) name: String,
    #[serde(flatten)]
    pub(super) facts: Facts,
    pub(super) places: Vec<Place>,
}

/// What it takes time to find out.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Facts {
    pub(super) format: String,
    /// Of the scene's files together.
    pub(super) size: usize,
    pub(super) points: usize,
    pub(super) faces: usize,
    pub(super) details: Map<String, Value>,
    pub(super) byte_exact: bool,
    pub(super) warnings: Vec<String>,
    /// A warning says why, if this or the picture could not be made.
    pub(super) glb: Option<File>,
    pub(super) picture: Option<File>,
}

impl Facts {
    pub(super) fn outputs(&self) -> impl Iterator<Item = &File> {
        self.glb.iter().chain(&self.picture)
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct Place {
    pub(super) path: String,
    pub(super) date: Option<String>,
    /// The main file, and then its companions.
    pub(super) files: Vec<File>,
    /// The files that would change the scene if they were there. `None` if they cannot be listed.
    pub(super) lacks: Option<Vec<String>>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct File {
    pub(super) path: String,
    pub(super) size: usize,
    pub(super) sha256: String,
}

impl File {
    pub(super) fn of(source: &Source) -> Self {
        let bytes = source.bytes();
        Self { path: text_of(source.path()), size: bytes.len(), sha256: sha256(bytes) }
    }
}

/// What was recognised but could not be read.
#[derive(Serialize, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Unread {
    pub(super) path: String,
    pub(super) kind: UnreadKind,
    pub(super) problem: String,
    pub(super) advice: Vec<String>,
    pub(super) size: Option<usize>,
    pub(super) date: Option<String>,
    pub(super) sha256: Option<String>,
}

#[derive(Clone, Copy, Serialize, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
#[serde(rename_all = "lowercase")]
pub(super) enum UnreadKind {
    /// A format that is not read.
    Unsupported,
    /// A disk or an archive that is not opened.
    Closed,
    Failed,
}

impl Unread {
    pub(super) fn of(unread: &search::Unread) -> Self {
        let search::Unread { reason, error, file } = unread;
        let kind = match reason {
            Reason::Closed => UnreadKind::Closed,
            _ if error.kind() == ErrorKind::Unsupported => UnreadKind::Unsupported,
            _ => UnreadKind::Failed,
        };
        let path = file.as_ref().map(Source::path).or(error.file()).unwrap_or(Path::new(""));
        let problem = error.problem();
        let own_name = format!("{}: ", path.display());
        let mut unread = Self {
            path: text_of(path),
            kind,
            problem: problem.strip_prefix(&own_name).unwrap_or(&problem).to_owned(),
            advice: error.remedies().iter().map(Remedy::to_string).collect(),
            size: None,
            date: None,
            sha256: None,
        };
        if let Some(file) = file
            && !file.is_folder()
        {
            unread.size = Some(file.bytes().len());
            unread.date = file.modified().and_then(date_of);
            if !file.store().is_hard_disk(path) {
                unread.sha256 = Some(sha256(file.bytes()));
            }
        }
        unread
    }
}

/// With `/` on every host, since Windows has two ways to spell the same place.
pub(super) fn text_of(path: &Path) -> String {
    FileName::text(path.as_os_str()).replace(MAIN_SEPARATOR, "/")
}

/// In the host's time zone, by which an Atari's dates were read, so they come out as on the disk.
pub(super) fn date_of(time: SystemTime) -> Option<String> {
    Some(ZonedDateTime::try_from(time).ok()?.strftime("%Y-%m-%dT%H:%M:%S%:z").to_string())
}
