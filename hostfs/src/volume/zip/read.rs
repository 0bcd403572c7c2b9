//! Reading the central directory.

use std::fmt::Display;

use jiff::tz::TimeZone;
use zip::read::{ZipArchiveMetadata, ZipFileEntry};
use zip::{CompressionMethod, System};

use super::change::Style;
use super::records::CentralRecord;
use crate::riscos::{Catalogue, split_suffix};
use crate::volume::contents::{Contents, ENCRYPTED, Item, SYMBOLIC_LINK, decode_name};
use crate::volume::dos_time::DosTime;
use crate::{Fault, Guest};

pub(super) fn broken_directory(cause: impl Display) -> Fault {
    Fault::Damaged(format!("its ZIP directory cannot be read ({cause}); it may be cut short"))
}

pub(super) fn read(
    archive: &[u8],
    directory: &ZipArchiveMetadata,
) -> Result<(Contents, Style), Fault> {
    let zone = TimeZone::system();
    let mut contents = Contents::new(Guest::RiscOs, archive.len());
    let (mut has_acorn_fields, mut has_suffixes) = (false, false);
    let mut packed_size = 0u64;
    for index in 0..directory.len() {
        let entry = directory.entry(index).map_err(broken_directory)?;
        let item = item(archive, &entry, &zone)?;
        has_acorn_fields |= item.catalogue.is_some();
        has_suffixes |= split_suffix(item.path.as_bytes()).1.is_some();
        packed_size = packed_size.saturating_add(entry.compressed_size());
        contents.add(index, item)?;
    }
    contents.check_packed_size(packed_size)?;
    if directory.has_duplicate_names() {
        let why = "it holds several files of one name, of which only the last is read";
        contents.tree.damage.push(why.to_owned());
    }
    let style = if has_suffixes && !has_acorn_fields { Style::Suffixes } else { Style::AcornField };
    Ok((contents, style))
}

fn item(archive: &[u8], entry: &ZipFileEntry<'_>, zone: &TimeZone) -> Result<Item, Fault> {
    let record = CentralRecord::at(archive, entry.central_header_start())
        .ok_or_else(|| broken_directory("an entry runs past the end"))?;
    let catalogue = record.acorn_catalogue();
    let local_time = DosTime { date: record.header.date.get(), time: record.header.time.get() };
    let exact_time = catalogue.and_then(Catalogue::modified).or(record.unix_time());

    let is_from_risc_os = catalogue.is_some() || entry.system() == System::AcornRisc;
    let path = if is_from_risc_os || str::from_utf8(entry.name_raw()).is_ok() {
        decode_name(entry.name_raw(), char::from)
    } else {
        entry.name().map_err(broken_directory)?.into_owned()
    };
    Ok(Item {
        is_folder: path.is_empty() || path.ends_with(['/', '\\']),
        path,
        size: entry.size(),
        modified: exact_time.or_else(|| local_time.to_system_time(zone)),
        catalogue,
        trouble: trouble(entry),
    })
}

fn trouble(entry: &ZipFileEntry<'_>) -> Option<String> {
    let method = entry.compression();
    if entry.encrypted() {
        Some(ENCRYPTED.to_owned())
    } else if entry.is_symlink() {
        Some(SYMBOLIC_LINK.to_owned())
    } else if ![CompressionMethod::Stored, CompressionMethod::Deflated].contains(&method) {
        Some(format!(
            "it is packed by another method than deflate ({method}); unpack the archive first"
        ))
    } else {
        None
    }
}
