//! ArcFS archives: a table of entries, and then their content, packed by ARC's methods.

use zerocopy::little_endian::{U16, U32};
use zerocopy::{FromBytes, Immutable, KnownLayout};

use super::arc::{Archive, Entry, FROM_RISC_OS, risc_os_name};
use super::arc_methods::Method;
use super::unpack::{CUT_SHORT, broken_header, span, unknown_method};
use crate::Fault;
use crate::riscos::Catalogue;
use crate::volume::contents::{Contents, Item};

pub(super) const MARK: &[u8] = b"Archive\0";

/// In place of a method.
const END_OF_FOLDER: u8 = 0;
const DELETED: u8 = 1;
/// In an entry's offset.
const IS_FOLDER: u32 = 1 << 31;

#[derive(FromBytes, KnownLayout, Immutable)]
#[repr(C)]
struct Header {
    mark: [u8; 8],
    table_length: U32,
    content_start: U32,
    versions_and_reserved: [u8; 80],
}

#[derive(FromBytes, KnownLayout, Immutable)]
#[repr(C)]
struct Row {
    method: u8,
    name: [u8; 11],
    size: U32,
    load: U32,
    exec: U32,
    attributes: u8,
    widest_code: u8,
    /// 0 if none was worked out.
    checksum: U16,
    packed_size: U32,
    /// From the start of all content.
    offset: U32,
}

const _: () = assert!(size_of::<Header>() == 96 && size_of::<Row>() == 36);

pub(super) fn open(bytes: Vec<u8>, contents: &mut Contents) -> Result<Archive, Fault> {
    let header = match Header::ref_from_prefix(&bytes) {
        Ok((header, _)) if header.mark == MARK => header,
        _ => return Err(Fault::Damaged(broken_header(0))),
    };
    let mut entries = Vec::new();
    let mut folders: Vec<String> = Vec::new();
    let mut packed_size = 0;
    for number in 0..header.table_length.get() as usize / size_of::<Row>() {
        let start = size_of::<Header>() + number * size_of::<Row>();
        let Ok((row, _)) = Row::ref_from_prefix(&bytes[start..]) else {
            contents.tree.damage.push(broken_header(start));
            break;
        };
        if row.method == END_OF_FOLDER {
            folders.pop();
        }
        if row.method == END_OF_FOLDER || row.method == DELETED {
            continue;
        }

        let path = folders.last().cloned().unwrap_or_default() + &risc_os_name(&row.name);
        let catalogue = Catalogue::from_words(row.load.get(), row.exec.get());
        let mut item = Item { path, modified: catalogue.modified(), ..Item::default() };
        if row.offset.get() & IS_FOLDER != 0 {
            folders.push(format!("{}/", item.path));
            contents.add(entries.len(), Item { is_folder: true, ..item })?;
            continue;
        }

        let entry = entry(header, row);
        let is_whole = entry.content.end <= bytes.len();
        item.size = entry.size.into();
        item.catalogue = Some(catalogue);
        if entry.method.is_none() && is_whole {
            item.trouble = Some(unknown_method(row.method & !FROM_RISC_OS));
        }
        let id = contents.add(entries.len(), item)?;
        if is_whole {
            packed_size += entry.content.len() as u64;
        } else {
            contents.tree.mark_damaged(id, CUT_SHORT);
        }
        entries.push(entry);
    }
    contents.check_packed_size(packed_size)?;
    Ok(Archive { bytes, entries })
}

fn entry(header: &Header, row: &Row) -> Entry {
    let start = u64::from(header.content_start.get()) + u64::from(row.offset.get());
    Entry {
        method: Method::numbered(row.method & !FROM_RISC_OS, Some(row.widest_code)),
        content: span(start, row.packed_size.get().into()),
        size: row.size.get(),
        checksum: if row.checksum == 0 { None } else { Some(row.checksum.get()) },
    }
}
