//! Which machine looks at a folder, and what it sees there.

use std::ffi::{OsStr, OsString};
use std::fs::{self, Metadata};
use std::path::{Path, PathBuf};

use crate::riscos::{Catalogue, Suffix};
use crate::{atari, riscos};

/// Who reads a folder.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Guest {
    /// Nobody but the host.
    None,
    /// An Atari, under Hatari or reading a floppy.
    Atari {
        /// Whether Hatari runs with `--gemdos-conv on`.
        converts_names: bool,
    },
    /// RISC OS, under RPCEmu, Arculator or ArcEm, or reading a floppy or a ZIP.
    RiscOs,
}

impl Guest {
    /// As [`SharedFolder::usable_name`](crate::SharedFolder::usable_name), for a folder in which a
    /// RISC OS name has at most `longest` characters.
    pub fn usable_name(
        self,
        stem: &str,
        extension: &str,
        suffix: Suffix,
        longest: Option<usize>,
    ) -> String {
        match self {
            Self::Atari { .. } => atari::usable_name(stem, extension),
            _ => riscos::usable_name(stem, extension, suffix, longest.unwrap_or(usize::MAX)),
        }
    }

    /// A key that two host names share if this guest takes them for one.
    pub(crate) fn identity(self, host: &OsStr) -> Vec<u8> {
        let bytes = host.as_encoded_bytes();
        match self {
            Self::None => bytes.to_vec(),
            // A dot file is never listed, and so hides nothing.
            Self::Atari { .. } if bytes.starts_with(b".") => bytes.to_vec(),
            Self::Atari { converts_names } => atari::short_name(bytes, converts_names),
            Self::RiscOs => riscos::identity(bytes),
        }
    }

    /// The name that this guest shows for `host`.
    pub(crate) fn shown_name(self, host: &OsStr) -> String {
        match self {
            Self::Atari { .. } => atari::decode(&self.identity(host)),
            Self::None | Self::RiscOs => riscos::listed_name(host.as_encoded_bytes()),
        }
    }
}

/// One file or folder by both of its paths.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// Its path on the host. In an image, that is the image's path followed by the path inside.
    pub host: PathBuf,
    /// Its path for the guest: `C:\MODELS\CAR.EBS`, or `HostFS::HostFS.$.models.car`.
    pub guest: String,
}

/// A folder as the guest lists it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Listing {
    /// The guest's path of the folder.
    pub path: String,
    /// In the guest's order.
    pub entries: Vec<Entry>,
    /// What the host has there that the guest does not list, and why.
    pub remarks: Vec<String>,
}

/// A file or folder in a [`Listing`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entry {
    /// Its name on the host.
    pub host: OsString,
    /// Its name for the guest.
    pub guest: String,
    /// Its length; 0 for a folder.
    pub size: u64,
    /// Whether it is a folder.
    pub is_folder: bool,
    /// Its date and time as the guest is told them, `1995-03-21 14:30:00`, if it has any.
    pub time: Option<String>,
    /// On RISC OS, its type and addresses.
    pub catalogue: Option<Catalogue>,
    /// Why the guest cannot open it, if it cannot.
    pub trouble: Option<String>,
}

impl Entry {
    /// The entry for `host`, unless it is something that no guest lists, such as a pipe.
    pub(crate) fn read(folder: &Path, host: &OsStr, guest: String) -> Option<(Self, Metadata)> {
        let metadata = fs::metadata(folder.join(host)).ok()?;
        let is_folder = metadata.is_dir();
        if !is_folder && !metadata.is_file() {
            return None;
        }
        let size = if is_folder { 0 } else { metadata.len() };
        let host = host.to_owned();
        let entry =
            Self { host, guest, size, is_folder, time: None, catalogue: None, trouble: None };
        Some((entry, metadata))
    }
}

pub(crate) fn hidden_by(winner: &OsStr) -> String {
    format!("this name opens '{}' instead", winner.display())
}
