//! What each kind of archive provides, and what several of them need for it.

use std::collections::HashMap;
use std::fmt::Display;
use std::ops::Range;
use std::sync::OnceLock;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use crate::Fault;
use crate::volume::contents::broken_file;

/// The entries of an opened archive, by the numbers under which they were added to its contents.
pub(super) trait Unpack: Send + Sync {
    /// The content of an entry for which no trouble was noted, with its checksum compared.
    fn unpack(&self, index: usize) -> Result<Vec<u8>, Fault>;
}

pub(super) const BROKEN_LINK: &str = "it is a link to a file that the archive lacks";
pub(super) const CUT_SHORT: &str = "the archive ends before it does";
pub(super) const IN_VOLUMES: &str =
    "part of it is in another volume of the archive; unpack the whole set first";
pub(super) const TOO_MUCH_TOGETHER: &str =
    "it is packed in one piece with other files, over 1 GiB in all; unpack the archive first";
pub(super) const WRONG_CHECKSUM: &str = "its checksum is wrong";

pub(super) fn unknown_method(method: impl Display) -> String {
    format!("it is packed by a method that is not read ({method}); unpack the archive first")
}

/// The damage to report when the list of files cannot be followed to its end.
pub(super) fn broken_header(offset: usize) -> String {
    format!("there is no valid header at byte {offset}, so any later files are lost")
}

/// Where `length` bytes from `start` would lie, even if that is beyond the archive's end.
pub(super) fn span(start: u64, length: u64) -> Range<usize> {
    let fit = |offset| usize::try_from(offset).unwrap_or(usize::MAX);
    fit(start)..fit(start.saturating_add(length))
}

pub(super) fn unix_time(seconds: u64) -> Option<SystemTime> {
    UNIX_EPOCH.checked_add(Duration::from_secs(seconds))
}

pub(super) fn is_link_mode(unix_mode: u64) -> bool {
    unix_mode & 0o170_000 == 0o120_000
}

/// What became of unpacking a run of entries.
#[derive(Default)]
pub(super) struct Unpacked {
    /// By the entries' numbers.
    pub(super) sound: HashMap<usize, Vec<u8>>,
    /// What stopped the work, and so keeps all other entries from being read.
    pub(super) fault: Option<Fault>,
    /// The entry at which that happened.
    pub(super) stopped_at: usize,
}

impl Unpacked {
    pub(super) fn into_entry(mut self, index: usize) -> Result<Vec<u8>, Fault> {
        self.sound.remove(&index).ok_or_else(|| self.fault_of(index))
    }

    fn fault_of(&self, index: usize) -> Fault {
        match &self.fault {
            Some(Fault::Damaged(_)) if index > self.stopped_at => {
                broken_file("it is packed in one piece with a damaged file")
            }
            Some(Fault::Damaged(why)) => Fault::Damaged(why.clone()),
            Some(other) => Fault::Unusable(other.to_string()),
            None => broken_file("the archive lacks part of it"),
        }
    }
}

/// Entries that were packed as one stream. Each can only be reached through those before it, so
/// all are unpacked when the first is wanted, and kept.
#[derive(Default)]
pub(super) struct Solid(OnceLock<Unpacked>);

impl Solid {
    pub(super) fn entry(
        &self,
        index: usize,
        unpack_all: impl FnOnce() -> Unpacked,
    ) -> Result<Vec<u8>, Fault> {
        let unpacked = self.0.get_or_init(unpack_all);
        unpacked.sound.get(&index).cloned().ok_or_else(|| unpacked.fault_of(index))
    }
}
