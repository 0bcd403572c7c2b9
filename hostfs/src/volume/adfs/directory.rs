//! Directories: a header, entries sorted by name, and a tail.

use zerocopy::little_endian::U32;
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout};

/// Of D, E and F format.
pub(super) const NEW_SIZE: usize = 2048;
/// Of L, M and S format.
pub(super) const OLD_SIZE: usize = 1280;
pub(super) const MOST_ENTRIES: usize = 77;
const MOST_OLD_ENTRIES: usize = 47;
pub(crate) const LONGEST_NAME: usize = 10;

/// A sequence number, and `Nick` or `Hugo`. Both are repeated at the end, before the check byte.
const HEADER: usize = 5;
const END_OF_NAME: u8 = b'\r';

pub(super) const ENDS_DIFFER: &str = "it is a broken directory, whose start and end do not match";
pub(super) const WRONG_CHECK_BYTE: &str = "it is a broken directory, whose check byte is wrong";

pub(super) const IS_DIRECTORY: u8 = 0x08;
pub(super) const OWNER_WRITES_AND_ALL_READ: u8 = 0x13;

#[derive(Clone, Copy, Default, FromBytes, IntoBytes, KnownLayout, Immutable)]
#[repr(C)]
pub(super) struct Entry {
    /// Ended by a control character or a space, unless it fills the field.
    pub(super) name: [u8; LONGEST_NAME],
    pub(super) load: U32,
    pub(super) exec: U32,
    pub(super) size: U32,
    pub(super) address: [u8; 3],
    pub(super) attributes: u8,
}

#[derive(IntoBytes, Immutable)]
#[repr(C)]
struct Tail {
    /// Ends the entries of a full directory.
    last_mark: u8,
    reserved: [u8; 2],
    parent: [u8; 3],
    title: [u8; 19],
    name: [u8; LONGEST_NAME],
    sequence: u8,
    mark: [u8; 4],
    check: u8,
}

const TAIL_AT: usize = NEW_SIZE - size_of::<Tail>();
const _: () = assert!(HEADER + MOST_ENTRIES * size_of::<Entry>() == TAIL_AT);

impl Entry {
    /// In Latin-1.
    pub(super) fn name(&self) -> &[u8] {
        self.name.split(|&byte| byte <= b' ').next().unwrap_or_default()
    }

    /// With a new map, an object's id times 256, plus one more than the sector that the file
    /// starts at if it shares the object. With an old map, a place on the disc divided by 256.
    pub(super) fn address(&self) -> usize {
        let [low, middle, high] = self.address;
        u32::from_le_bytes([low, middle, high, 0]) as usize
    }

    /// With a new map, the id of the object that holds it.
    pub(super) fn object(&self) -> usize {
        self.address() >> 8
    }

    pub(super) fn is_directory(&self) -> bool {
        self.attributes & IS_DIRECTORY != 0
    }

    /// What the entries are sorted by: their names in capitals.
    pub(super) fn sort_key(&self) -> Vec<u8> {
        let raise = |&byte: &u8| match byte {
            // The small letters of Latin-1.
            0xe0..=0xf6 | 0xf8..=0xfe => byte - 0x20,
            _ => byte.to_ascii_uppercase(),
        };
        self.name().iter().map(raise).collect()
    }
}

pub(super) fn stored_address(address: usize) -> [u8; 3] {
    let [bytes @ .., _] = (address as u32).to_le_bytes();
    bytes
}

/// A name or title field for `text`, which is within Latin-1.
pub(super) fn stored_name<const LENGTH: usize>(text: &str) -> [u8; LENGTH] {
    let mut field = [0; LENGTH];
    let bytes = text.chars().map(|character| character as u8).chain([END_OF_NAME]);
    for (place, byte) in field.iter_mut().zip(bytes) {
        *place = byte;
    }
    field
}

pub(super) fn starts_directory(bytes: &[u8]) -> bool {
    matches!(bytes.get(1..HEADER), Some(b"Nick" | b"Hugo"))
}

/// The entries of the directory `bytes`, which is of either size.
pub(super) fn entries(bytes: &[u8]) -> Vec<Entry> {
    let is_old = bytes.len() == OLD_SIZE;
    let most = if is_old { MOST_OLD_ENTRIES } else { MOST_ENTRIES };
    let mut entries = Vec::new();
    for record in bytes[HEADER..].chunks_exact(size_of::<Entry>()).take(most) {
        let mut entry = Entry::read_from_bytes(record).unwrap_or_default();
        if is_old {
            // The attributes are the top bits of the name, and the last byte is a sequence number.
            entry.attributes = if entry.name[3] & 0x80 != 0 { IS_DIRECTORY } else { 0 };
            entry.name = entry.name.map(|byte| byte & 0x7f);
        }
        if entry.name[0] == 0 {
            break;
        }
        entries.push(entry);
    }
    entries
}

/// Why RISC OS would call this directory broken, if it would.
pub(super) fn flaw(bytes: &[u8], entry_count: usize) -> Option<&'static str> {
    let end = bytes.len() - 1;
    if bytes[..HEADER] != bytes[end - HEADER..end] {
        Some(ENDS_DIFFER)
    } else if bytes.len() == NEW_SIZE && bytes[end] != check_byte(bytes, entry_count) {
        Some(WRONG_CHECK_BYTE)
    } else {
        None
    }
}

fn check_byte(bytes: &[u8], entry_count: usize) -> u8 {
    // The tail counts without its first byte and its last word.
    sum_of([&bytes[..HEADER + entry_count * size_of::<Entry>()], &bytes[TAIL_AT + 1..NEW_SIZE - 4]])
}

/// Sums the parts of a directory that are in use: in words, and singly what is left of each.
pub(super) fn sum_of(parts: [&[u8]; 2]) -> u8 {
    let mut sum = 0u32;
    for part in parts {
        let (words, odd_bytes) = part.as_chunks();
        let words = words.iter().copied().map(u32::from_le_bytes);
        for value in words.chain(odd_bytes.iter().copied().map(u32::from)) {
            sum = sum.rotate_right(13) ^ value;
        }
    }
    let [a, b, c, d] = sum.to_le_bytes();
    a ^ b ^ c ^ d
}

/// An empty directory of the new size.
pub(super) fn empty(name: &str, parent_address: usize) -> Vec<u8> {
    let tail = Tail {
        last_mark: 0,
        reserved: [0; 2],
        parent: stored_address(parent_address),
        title: stored_name(name),
        name: stored_name(name),
        sequence: 0,
        mark: *b"Nick",
        check: 0,
    };
    let mut bytes = vec![0; NEW_SIZE];
    bytes[1..HEADER].copy_from_slice(&tail.mark);
    bytes[TAIL_AT..].copy_from_slice(tail.as_bytes());
    bytes[NEW_SIZE - 1] = check_byte(&bytes, 0);
    bytes
}

/// Gives the directory `bytes` these entries, and counts that as one update.
pub(super) fn set_entries(bytes: &mut [u8], entries: &[Entry]) {
    let end = HEADER + size_of_val(entries);
    bytes[HEADER..end].copy_from_slice(entries.as_bytes());
    bytes[end] = 0;
    bytes[0] = bytes[0].wrapping_add(1);
    bytes[NEW_SIZE - 1 - HEADER] = bytes[0];
    bytes[NEW_SIZE - 1] = check_byte(bytes, entries.len());
}
