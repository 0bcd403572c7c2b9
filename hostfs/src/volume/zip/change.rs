//! Adding and removing entries, and copying all others byte for byte.
//!
//! The `zip` crate packs the new entries into an archive of their own. The two are joined here,
//! because the crate's own ways of copying an entry rewrite its headers.

use std::collections::HashSet;
use std::io::{Cursor, Write};

use jiff::tz::TimeZone;
use unicode_normalization::UnicodeNormalization;
use zerocopy::IntoBytes;
use zerocopy::little_endian::U16;
use zip::result::{ZipError, ZipResult};
use zip::write::FullFileOptions;
use zip::{CompressionMethod, DateTime, System, ZipArchive, ZipWriter};

use super::records::{ACORN_FIELD, CentralRecord, END_MARK, EndRecord, acorn_field};
use crate::Fault;
use crate::riscos::{Catalogue, split_suffix};
use crate::volume::dos_time::DosTime;
use crate::volume::plan::{Addition, Plan};
use crate::volume::tree::{Id, ROOT};

const NEEDS_ZIP64: ZipError = ZipError::UnsupportedArchive("ZIP64 archives are only read");

/// The entry that a node comes from.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    pub(super) index: usize,
    /// For a folder, how many separators come before its name in that entry's path.
    pub(super) depth: usize,
}

/// How an archive records the types of its files.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Style {
    AcornField,
    Suffixes,
}

pub(in crate::volume) fn blank() -> Vec<u8> {
    let mut bytes = END_MARK.to_vec();
    bytes.resize(size_of::<EndRecord>(), 0);
    bytes
}

pub(super) fn apply(
    old: &[u8],
    places: &[Place],
    style: Style,
    plan: &Plan<'_>,
) -> Result<Vec<u8>, Fault> {
    rebuild(old, places, style, plan)
        .map_err(|cause| Fault::Unusable(format!("it cannot be changed ({cause})")))
}

fn rebuild(old: &[u8], places: &[Place], style: Style, plan: &Plan<'_>) -> ZipResult<Vec<u8>> {
    let mut archive = ZipArchive::new(Cursor::new(old))?;
    if archive.has_overlapping_entries()? {
        return Err(ZipError::InvalidArchive("its entries overlap".into()));
    }

    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    let mut new_paths: Vec<Vec<u8>> = Vec::new();
    for addition in &plan.added {
        // Ids after the tree's last stand for the folders that this plan adds.
        let mut path = match addition.parent.checked_sub(places.len()) {
            Some(added) => new_paths[added].clone(),
            None => path_of_folder(&archive, places, addition.parent)?,
        };
        append_name(&mut path, addition, style);
        writer.start_file_with_options(options(addition, style)?.name(&path))?;
        writer.write_all(addition.bytes.unwrap_or_default())?;
        new_paths.push(path);
    }
    let added = writer.finish()?.into_inner();

    let removed = plan.removed.iter().map(|&file| places[file].index).collect();
    let mut joined = Joined { origin: archive.offset() as usize, ..Joined::default() };
    joined.copy(old, &removed)?;
    joined.copy(&added, &HashSet::new())?;
    joined.finish(archive.comment())
}

/// The folder's path just as the archive spells it, with the last separator.
fn path_of_folder(
    archive: &ZipArchive<Cursor<&[u8]>>,
    places: &[Place],
    folder: Id,
) -> ZipResult<Vec<u8>> {
    if folder == ROOT {
        return Ok(Vec::new());
    }
    let Place { index, depth } = places[folder];
    let entry = archive.by_index_data(index)?;
    let steps = entry.name_raw().split_inclusive(|byte| b"/\\".contains(byte));
    Ok(steps.take(depth + 1).flatten().copied().collect())
}

fn append_name(path: &mut Vec<u8>, addition: &Addition<'_>, style: Style) {
    let mut name = addition.host.as_str();
    if style == Style::AcornField && addition.bytes.is_some() {
        name = &name[..split_suffix(name.as_bytes()).0.len()];
    }
    // One path has one encoding, so folders that are not ASCII decide it.
    let is_utf8 =
        if path.is_ascii() { style == Style::Suffixes } else { str::from_utf8(path).is_ok() };
    if is_utf8 {
        path.extend(name.bytes());
    } else {
        // macOS hands over an accent apart from its letter, and Latin-1 has only the two joined.
        path.extend(name.nfc().map(|character| u8::try_from(character).unwrap_or(b'_')));
    }
    if addition.bytes.is_none() {
        path.push(b'/');
    }
}

fn options(addition: &Addition<'_>, style: Style) -> ZipResult<FullFileOptions<'static, 'static>> {
    // A Unix mode in the upper half, and the DOS mark of a folder in the lower.
    const FILE_ATTRIBUTES: u32 = 0o100_644 << 16;
    const FOLDER_ATTRIBUTES: u32 = 0o040_755 << 16 | 0x10;

    let DosTime { date, time } = DosTime::new(addition.modified, &TimeZone::system());
    let is_empty = addition.bytes.is_none_or(<[u8]>::is_empty);
    let method = if is_empty { CompressionMethod::Stored } else { CompressionMethod::Deflated };
    let (attributes, catalogue) = match addition.bytes {
        Some(_) => {
            let suffix = split_suffix(addition.host.as_bytes()).1;
            (FILE_ATTRIBUTES, Catalogue::new(suffix, addition.modified))
        }
        None => (FOLDER_ATTRIBUTES, Catalogue::of_folder(addition.modified)),
    };
    let mut options = FullFileOptions::default()
        .compression_method(method)
        .last_modified_time(DateTime::try_from_msdos(date, time).unwrap_or_default())
        .external_attributes(attributes);
    if style == Style::Suffixes {
        return Ok(options.system(System::Unix));
    }
    options.add_extra_field(ACORN_FIELD, acorn_field(catalogue), false)?;
    Ok(options.system(System::AcornRisc))
}

/// An archive that is being put together from the entries of others.
#[derive(Default)]
struct Joined {
    /// Where offsets count from, which is after any program that unpacks the archive.
    origin: usize,
    entries: Vec<u8>,
    directory: Vec<u8>,
    count: usize,
}

impl Joined {
    /// Appends the entries of `source` but for those whose index is in `left_out`.
    fn copy(&mut self, source: &[u8], left_out: &HashSet<usize>) -> ZipResult<()> {
        let archive = ZipArchive::new(Cursor::new(source))?;
        // An entry is taken to reach to the next, so that whatever follows its data stays with it.
        let mut bounds = vec![archive.central_directory_start()];
        for index in 0..archive.len() {
            bounds.push(archive.by_index_data(index)?.header_start());
        }
        bounds.sort_unstable();
        let cut_short = || ZipError::InvalidArchive("an entry runs past the end".into());
        let part =
            |start: u64, end: u64| source.get(start as usize..end as usize).ok_or_else(cut_short);

        self.entries.extend(part(0, bounds[0])?);
        for index in 0..archive.len() {
            if left_out.contains(&index) {
                continue;
            }
            let entry = archive.by_index_data(index)?;
            let mut record =
                CentralRecord::at(source, entry.central_header_start()).ok_or_else(cut_short)?;
            if record.header.local_header_offset == u32::MAX {
                return Err(NEEDS_ZIP64);
            }
            record.header.local_header_offset.set(self.offset()?);
            self.directory.extend(record.header.as_bytes());
            self.directory.extend(record.tail);
            self.count += 1;

            let start = entry.header_start();
            let next = bounds.partition_point(|&bound| bound <= start);
            self.entries.extend(part(start, *bounds.get(next).ok_or_else(cut_short)?)?);
        }
        Ok(())
    }

    fn offset(&self) -> ZipResult<u32> {
        let offset = self.entries.len().checked_sub(self.origin);
        offset.and_then(|offset| u32::try_from(offset).ok()).ok_or(NEEDS_ZIP64)
    }

    fn finish(mut self, comment: &[u8]) -> ZipResult<Vec<u8>> {
        if self.count >= usize::from(u16::MAX) {
            return Err(NEEDS_ZIP64);
        }
        let end = EndRecord {
            mark: END_MARK,
            disks: [U16::ZERO; 2],
            entries: [U16::new(self.count as u16); 2],
            directory_size: u32::try_from(self.directory.len()).map_err(|_| NEEDS_ZIP64)?.into(),
            directory_offset: self.offset()?.into(),
            comment_length: U16::new(comment.len() as u16),
        };
        self.entries.extend(self.directory);
        self.entries.extend(end.as_bytes());
        self.entries.extend(comment);
        Ok(self.entries)
    }
}
