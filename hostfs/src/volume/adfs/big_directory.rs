//! Big directories: a header, entries, a heap of their names, and a tail.

use zerocopy::little_endian::U32;
use zerocopy::{FromBytes, Immutable, KnownLayout};

use super::directory::{ENDS_DIFFER, WRONG_CHECK_BYTE, sum_of};

const SMALLEST: usize = 2048;
const LARGEST: usize = 4 << 20;
const LONGEST_NAME: usize = 255;
/// `oven`, the sequence number again, two zeros and the check byte.
const TAIL: usize = 8;

/// The directory's own name follows, with a carriage return, up to the next word.
#[derive(FromBytes, KnownLayout, Immutable)]
#[repr(C)]
struct Header {
    sequence: u8,
    version: [u8; 3],
    mark: [u8; 4],
    name_length: U32,
    size: U32,
    entries: U32,
    heap_size: U32,
    parent: U32,
}

#[derive(FromBytes, KnownLayout, Immutable)]
#[repr(C)]
pub(super) struct Entry {
    pub(super) load: U32,
    pub(super) exec: U32,
    pub(super) size: U32,
    pub(super) address: U32,
    pub(super) attributes: U32,
    name_length: U32,
    /// From the start of the heap.
    name_offset: U32,
}

pub(super) const HEADER: usize = size_of::<Header>();
const _: () = assert!(HEADER == 28 && size_of::<Entry>() == 28);

/// The size of the big directory that starts with `bytes`, if one does.
pub(super) fn size(bytes: &[u8]) -> Option<usize> {
    let (header, _) = Header::ref_from_prefix(bytes).ok()?;
    let size = header.size.get() as usize;
    if header.mark == *b"SBPr" && (SMALLEST..=LARGEST).contains(&size) { Some(size) } else { None }
}

pub(super) struct Directory<'a> {
    pub(super) entries: &'a [Entry],
    heap: &'a [u8],
    /// Why RISC OS would call it broken, if it would.
    pub(super) flaw: Option<&'static str>,
}

impl<'a> Directory<'a> {
    /// `None` if its entries or their names would not fit in it.
    pub(super) fn read(bytes: &'a [u8]) -> Option<Self> {
        let (body, tail) = bytes.split_last_chunk::<TAIL>()?;
        let (header, rest) = Header::ref_from_prefix(body).ok()?;
        let rest = rest.get((header.name_length.get() as usize | 3).checked_add(1)?..)?;
        let count = header.entries.get() as usize;
        let (entries, rest) = <[Entry]>::ref_from_prefix_with_elems(rest, count).ok()?;
        let (heap, unused) = rest.split_at_checked(header.heap_size.get() as usize)?;

        let flaw = if !tail.starts_with(b"oven") || tail[4] != header.sequence {
            Some(ENDS_DIFFER)
        } else if tail[TAIL - 1] != sum_of([&body[..body.len() - unused.len()], &tail[..TAIL - 1]])
        {
            Some(WRONG_CHECK_BYTE)
        } else {
            None
        };
        Some(Self { entries, heap, flaw })
    }

    /// In Latin-1.
    pub(super) fn name(&self, entry: &Entry) -> Option<&'a [u8]> {
        let length = entry.name_length.get() as usize;
        if !(1..=LONGEST_NAME).contains(&length) {
            return None;
        }
        self.heap.get(entry.name_offset.get() as usize..)?.get(..length)
    }
}
