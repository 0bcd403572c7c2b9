//! LZH archives, as LHarc and LHA write them.

use std::ops::Range;
use std::time::SystemTime;

use delharc::decode::DecoderAny;
use delharc::header::ext::{EXT_HEADER_FILENAME, EXT_HEADER_MULTI_DISC, EXT_HEADER_PATH};
use delharc::{CompressionMethod, LhaDecodeReader, LhaHeader, TimestampResult};
use jiff::tz::TimeZone;

use super::unpack::{
    CUT_SHORT, IN_VOLUMES, Unpack, WRONG_CHECKSUM, broken_header, is_link_mode, span, unix_time,
    unknown_method,
};
use crate::volume::contents::{
    Contents, Item, SYMBOLIC_LINK, broken_file, decode_name, read_stated,
};
use crate::volume::dos_time::DosTime;
use crate::{Fault, atari};

/// Between the steps of a path, beside `/` and `\`.
const SEPARATOR: u8 = 0xff;

pub(super) struct Lzh {
    bytes: Vec<u8>,
    /// Each entry's header and packed content.
    entries: Vec<Range<usize>>,
}

pub(super) fn is_lzh(bytes: &[u8]) -> bool {
    let has_method = matches!(bytes, [_, _, b'-', b'l', b'h' | b'z', _, b'-', ..]);
    has_method && bytes.get(20).is_some_and(|&header_level| header_level <= 3)
}

pub(super) fn open(bytes: Vec<u8>, contents: &mut Contents) -> Result<Lzh, Fault> {
    let zone = TimeZone::system();
    let mut entries = Vec::new();
    let mut start = 0;
    while let Some(mut rest) = bytes.get(start..)
        && !is_end(rest)
    {
        let Ok(Some(header)) = LhaHeader::read(&mut rest) else {
            contents.tree.damage.push(broken_header(start));
            break;
        };
        let end = span((bytes.len() - rest.len()) as u64, header.compressed_size).end;
        let id = contents.add(entries.len(), item(&header, &zone))?;
        if end > bytes.len() {
            contents.tree.mark_damaged(id, CUT_SHORT);
        }
        entries.push(start..end.min(bytes.len()));
        start = end;
    }
    Ok(Lzh { bytes, entries })
}

/// The end mark is a zero, but so is a lost sector. Some archives lack the mark, and a transfer may
/// have added Ctrl-Zs.
fn is_end(rest: &[u8]) -> bool {
    if rest.starts_with(&[0]) {
        return !(0..rest.len()).any(|start| is_lzh(&rest[start..]));
    }
    rest.iter().all(|&byte| byte == 0x1a)
}

fn item(header: &LhaHeader, zone: &TimeZone) -> Item {
    let mode = header.parse_unix_permissions().map_or(0, |mode| mode.bits());
    let is_link = is_link_mode(mode.into());
    let mut path = path(header);
    let trouble = if is_link {
        // Its target follows its name.
        path.truncate(path.find('|').unwrap_or(path.len()));
        Some(SYMBOLIC_LINK.to_owned())
    } else if extra_header(header, EXT_HEADER_MULTI_DISC).is_some() {
        Some(IN_VOLUMES.to_owned())
    } else if !header.compression_method().is_ok_and(is_read) {
        Some(unknown_method(header.compression.escape_ascii()))
    } else {
        None
    };
    Item {
        path,
        is_folder: header.is_directory() && !is_link,
        size: header.original_size,
        modified: modified(header, zone),
        catalogue: None,
        trouble,
    }
}

fn is_read(method: CompressionMethod) -> bool {
    DecoderAny::new_from_compression(method, std::io::empty()).is_supported()
}

fn extra_header(header: &LhaHeader, wanted: u8) -> Option<&[u8]> {
    header.iter_extra().find_map(|extra| extra.strip_prefix(&[wanted]))
}

/// The crate's own version escapes accented letters, and hides steps that lead outside.
fn path(header: &LhaHeader) -> String {
    let mut path = extra_header(header, EXT_HEADER_PATH).unwrap_or_default().to_vec();
    if path.last().is_some_and(|&last| last != SEPARATOR) {
        path.push(SEPARATOR);
    }
    path.extend(extra_header(header, EXT_HEADER_FILENAME).unwrap_or(&header.filename));
    // A comment may follow a zero.
    path.truncate(path.iter().position(|&byte| byte == 0).unwrap_or(path.len()));
    for byte in &mut path {
        if *byte == SEPARATOR {
            *byte = b'/';
        }
    }
    decode_name(&path, atari::decode_byte)
}

fn modified(header: &LhaHeader, zone: &TimeZone) -> Option<SystemTime> {
    match header.parse_last_modified() {
        TimestampResult::Utc(time) => unix_time(time.timestamp().try_into().ok()?),
        _ => DosTime::from_long(header.last_modified).to_system_time(zone),
    }
}

impl Unpack for Lzh {
    fn unpack(&self, index: usize) -> Result<Vec<u8>, Fault> {
        let entry = &self.bytes[self.entries[index].clone()];
        let mut reader = LhaDecodeReader::new(entry).map_err(broken_file)?;
        let size = reader.header().original_size;
        let bytes = read_stated(&mut reader, size)?;
        if reader.crc_is_ok() { Ok(bytes) } else { Err(broken_file(WRONG_CHECKSUM)) }
    }
}
