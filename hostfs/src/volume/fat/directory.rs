//! Directory entries, and the long names that a PC puts before them.

use zerocopy::little_endian::{U16, U32};
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout};

use super::boot::{Layout, SECTOR};
use super::sectors::Sectors;
use crate::Fault;
use crate::atari::{decode, decode_byte, encode_char, short_name};

/// As the first byte of a name: this entry and all after it were never used.
pub(super) const UNUSED: u8 = 0;
/// As the first byte of a name.
pub(super) const DELETED: u8 = 0xe5;
/// Stands for a first byte that really is $E5.
const ESCAPED_E5: u8 = 0x05;

pub(super) const LABEL: u8 = 0x08;
pub(super) const FOLDER: u8 = 0x10;
pub(super) const ARCHIVE: u8 = 0x20;
pub(super) const PART_OF_LONG_NAME: u8 = 0x0f;
/// The bits that mean nothing.
const NO_ATTRIBUTES: u8 = 0xc0;

pub(super) const ENTRY_SIZE: usize = 32;

#[derive(Clone, Copy, Default, FromBytes, IntoBytes, KnownLayout, Immutable)]
#[repr(C)]
pub(super) struct Entry {
    /// Eight bytes and three, each padded with spaces.
    pub(super) name: [u8; 11],
    pub(super) attributes: u8,
    pub(super) reserved: [u8; 10],
    pub(super) time: U16,
    pub(super) date: U16,
    pub(super) first_cluster: U16,
    pub(super) size: U32,
}

const _: () = assert!(size_of::<Entry>() == ENTRY_SIZE);

impl Entry {
    pub(super) fn is_folder(&self) -> bool {
        self.attributes & FOLDER != 0
    }

    /// Whether these bytes never were an entry. One wrong field may be damage, or decoration.
    pub(super) fn is_garbage(&self, layout: &Layout) -> bool {
        let size = u64::from(self.size.get());
        if size == 0 && !self.is_folder() {
            return false;
        }
        let wrong = [
            self.name.iter().any(|&byte| byte < b' '),
            self.attributes & NO_ATTRIBUTES != 0,
            !layout.clusters.contains(&self.first_cluster.get().into()),
            size > layout.sectors as u64 * SECTOR as u64,
        ];
        wrong.into_iter().filter(|&is_wrong| is_wrong).count() > 1
    }

    /// `POT.EBS`, as TOS shows it.
    pub(super) fn shown_name(&self) -> String {
        let mut name = self.name;
        if name[0] == ESCAPED_E5 {
            name[0] = DELETED;
        }
        let text = |part: &[u8]| {
            let padded: String = part.iter().copied().map(decode_byte).collect();
            padded.trim_end_matches([' ', '\0']).to_owned()
        };
        let (stem, extension) = (text(&name[..8]), text(&name[8..]));
        if extension.is_empty() { stem } else { format!("{stem}.{extension}") }
    }
}

/// What TOS makes of the name `host`.
pub(super) fn guest_name(host: &str) -> Result<String, Fault> {
    let name = decode(&short_name(host.as_bytes(), true));
    // Spaces pad a name on the disk, so it cannot end in any.
    let (stem, extension) = name.split_once('.').unwrap_or((&name, ""));
    match (stem.trim_end_matches(' '), extension.trim_end_matches(' ')) {
        ("", _) => Err(Fault::Unusable("TOS cannot have this name".to_owned())),
        (stem, "") => Ok(stem.to_owned()),
        (stem, extension) => Ok(format!("{stem}.{extension}")),
    }
}

/// The name field for `shown`, which is an 8.3 name in the Atari's characters.
pub(super) fn stored_name(shown: &str) -> [u8; 11] {
    let (stem, extension) = shown.split_once('.').unwrap_or((shown, ""));
    let mut name = [b' '; 11];
    let (stem_field, extension_field) = name.split_at_mut(8);
    for (field, text) in [(stem_field, stem), (extension_field, extension)] {
        for (byte, character) in field.iter_mut().zip(text.chars()) {
            *byte = encode_char(character).unwrap_or(b'_');
        }
    }
    if name[0] == DELETED {
        name[0] = ESCAPED_E5;
    }
    name
}

/// Where an entry lies.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Slot {
    pub(super) sector: usize,
    pub(super) offset: usize,
}

impl Slot {
    pub(super) fn all_in(sector: usize) -> impl Iterator<Item = Self> {
        (0..SECTOR).step_by(ENTRY_SIZE).map(move |offset| Self { sector, offset })
    }

    pub(super) fn read(self, sectors: &Sectors) -> Option<Entry> {
        self.read_from(sectors.get(self.sector)?)
    }

    /// The entry, given the bytes of its sector.
    pub(super) fn read_from(self, sector: &[u8]) -> Option<Entry> {
        let (entry, _) = Entry::read_from_prefix(sector.get(self.offset..)?).ok()?;
        Some(entry)
    }

    pub(super) fn bytes_mut(self, sectors: &mut Sectors) -> &mut [u8] {
        &mut sectors.get_mut(self.sector)[self.offset..][..ENTRY_SIZE]
    }
}

/// The parts of a long name that have been passed on the way to its entry. The last comes first.
#[derive(Default)]
pub(super) struct LongName {
    parts: Vec<Entry>,
    pub(super) slots: Vec<Slot>,
}

impl LongName {
    const IS_LAST_PART: u8 = 0x40;
    const MOST_PARTS: usize = 20;
    const CHECKSUM_AT: usize = 13;
    const CHARACTERS_AT: [usize; 13] = [1, 3, 5, 7, 9, 14, 16, 18, 20, 22, 24, 28, 30];

    pub(super) fn push(&mut self, slot: Slot, part: Entry) {
        if part.name[0] & Self::IS_LAST_PART != 0 || self.parts.len() > Self::MOST_PARTS {
            *self = Self::default();
        }
        self.parts.push(part);
        self.slots.push(slot);
    }

    /// The name, if it is whole and belongs to `entry`. TOS knows nothing of long names, and
    /// leaves them behind when it renames or deletes a file.
    pub(super) fn text_for(&self, entry: &Entry) -> Option<String> {
        let first = self.parts.first()?;
        if first.name[0] & Self::IS_LAST_PART == 0 || self.parts.len() > Self::MOST_PARTS {
            return None;
        }
        let mut checksum = 0u8;
        for byte in entry.name {
            checksum = checksum.rotate_right(1).wrapping_add(byte);
        }
        let mut units = Vec::new();
        for (index, part) in self.parts.iter().rev().enumerate() {
            let bytes = part.as_bytes();
            let number = usize::from(bytes[0] & !Self::IS_LAST_PART);
            if number != index + 1 || bytes[Self::CHECKSUM_AT] != checksum {
                return None;
            }
            for at in Self::CHARACTERS_AT {
                units.push(u16::from_le_bytes([bytes[at], bytes[at + 1]]));
            }
        }
        let end = units.iter().position(|&unit| unit == 0).unwrap_or(units.len());
        String::from_utf16(&units[..end]).ok()
    }
}
