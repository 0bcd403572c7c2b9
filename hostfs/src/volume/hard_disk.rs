//! Telling the image of a hard disk, which is too large to copy, and opening it where it lies.

use std::fs::File;
use std::path::Path;

use super::file_system::Opened;
use super::kind::{Ending, Kind, LARGEST_FLOPPY};
use super::medium::Medium;
use super::{adfs, fat};
use crate::Fault;

/// Smaller files with these are pictures, ROMs and floppies.
const EXTENSIONS: [&str; 5] = ["hdf", "img", "vhd", "hda", "hd"];

pub(super) fn kind_of(disk: &Medium<'_>) -> Option<Kind> {
    // An archive may hold a disk unpacked, but is seldom of whole sectors itself.
    if !disk.size().is_multiple_of(256) {
        None
    } else if adfs::is_hard_disc(disk) {
        Some(Kind::AdfsHardDisc)
    } else if fat::is_hard_disk(disk) {
        Some(Kind::AtariHardDisk)
    } else {
        None
    }
}

pub(super) fn open(disk: &Medium<'static>) -> Result<(Kind, Opened), Fault> {
    if adfs::is_hard_disc(disk) {
        Ok((Kind::AdfsHardDisc, adfs::open_hard_disc(disk)?))
    } else {
        Ok((Kind::AtariHardDisk, fat::open_hard_disk(disk)?))
    }
}

/// The file at `path`, if it is larger than any floppy, and a hard disk by its content or its name.
pub(super) fn in_file(path: &Path) -> Option<Medium<'static>> {
    if !path.metadata().is_ok_and(|file| file.is_file() && file.len() > LARGEST_FLOPPY as u64) {
        return None;
    }
    let disk = File::open(path).and_then(Medium::in_file).ok()?;
    let ending = Ending::of(path);
    let is_named_so = !ending.is_gzipped && EXTENSIONS.contains(&ending.extension.as_str());
    if is_named_so || kind_of(&disk).is_some() { Some(disk) } else { None }
}
