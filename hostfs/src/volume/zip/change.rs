//! Adding and removing entries. All others are copied without being unpacked.

use std::collections::HashSet;
use std::io::{Cursor, Write};

use jiff::tz::TimeZone;
use unicode_normalization::UnicodeNormalization;
use zip::result::{ZipError, ZipResult};
use zip::write::FullFileOptions;
use zip::{CompressionMethod, DateTime, System, ZipArchive, ZipWriter};

use super::records::{ACORN_FIELD, END_MARK, acorn_field};
use crate::Fault;
use crate::riscos::{Catalogue, split_suffix};
use crate::volume::contents::EntryPart;
use crate::volume::dos_time::DosTime;
use crate::volume::file_system::{Addition, Plan};
use crate::volume::tree::{Id, ROOT};

/// How an archive records the types of its files.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Style {
    AcornField,
    Suffixes,
}

pub(in crate::volume) fn blank() -> Vec<u8> {
    // The rest of the end record counts the entries, and says where their directory is.
    [&END_MARK[..], &[0; 18]].concat()
}

pub(super) fn apply(
    old: &[u8],
    parts: &[EntryPart],
    style: Style,
    plan: &Plan<'_>,
) -> Result<Vec<u8>, Fault> {
    rebuild(old, parts, style, plan)
        .map_err(|cause| Fault::Unusable(format!("it cannot be changed ({cause})")))
}

fn rebuild(old: &[u8], parts: &[EntryPart], style: Style, plan: &Plan<'_>) -> ZipResult<Vec<u8>> {
    let mut archive = ZipArchive::new(Cursor::new(old))?;
    if archive.has_overlapping_entries()? {
        return Err(ZipError::InvalidArchive("its entries overlap".into()));
    }

    let mut bytes = Cursor::new(Vec::new());
    bytes.write_all(unpacker(old, &archive)?)?;
    let mut writer = ZipWriter::new(bytes);
    writer.set_raw_comment(archive.comment().into())?;
    let removed: HashSet<usize> = plan.removed.iter().map(|&file| parts[file].index).collect();
    for index in 0..archive.len() {
        if removed.contains(&index) {
            continue;
        }
        let entry = archive.by_index_raw(index)?;
        // For other methods the copy would lose flags that unpacking needs, or ask for a newer
        // unpacker than the guest has.
        if ![CompressionMethod::Stored, CompressionMethod::Deflated].contains(&entry.compression())
        {
            let why = "a file in it is packed by another method than deflate, so use a new archive";
            return Err(ZipError::UnsupportedArchive(why));
        }
        writer.raw_copy_file(entry)?;
    }

    let mut new_paths: Vec<Vec<u8>> = Vec::new();
    for addition in &plan.added {
        // Ids after the tree's last stand for the folders that this plan adds.
        let mut path = match addition.parent.checked_sub(parts.len()) {
            Some(added) => new_paths[added].clone(),
            None => path_of_folder(&archive, parts, addition.parent)?,
        };
        append_name(&mut path, addition, style);
        writer.start_file_with_options(options(addition, style)?.name(&path))?;
        writer.write_all(addition.bytes.unwrap_or_default())?;
        new_paths.push(path);
    }
    Ok(writer.finish()?.into_inner())
}

/// What comes before the first entry, which is a program in an archive that unpacks itself.
fn unpacker<'a>(old: &'a [u8], archive: &ZipArchive<Cursor<&[u8]>>) -> ZipResult<&'a [u8]> {
    let mut end = archive.central_directory_start();
    for index in 0..archive.len() {
        end = end.min(archive.by_index_data(index)?.header_start());
    }
    Ok(old.get(..end as usize).unwrap_or_default())
}

/// The folder's path just as the archive spells it, with the last separator.
fn path_of_folder(
    archive: &ZipArchive<Cursor<&[u8]>>,
    parts: &[EntryPart],
    folder: Id,
) -> ZipResult<Vec<u8>> {
    if folder == ROOT {
        return Ok(Vec::new());
    }
    let EntryPart { index, depth } = parts[folder];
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
