//! The disc record, which gives the shape of a disc with a new map, and of that map.

use std::ops::Range;

use zerocopy::little_endian::{U16, U32};
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout};

/// A disc of several zones has its map in the middle, and says so in this block.
pub(super) const BOOT_BLOCK: Range<usize> = 0xc00..0xe00;
pub(super) const RECORD_IN_BOOT_BLOCK: usize = 0xdc0;
/// Each sector of the map starts with a check byte, a link and a cross-check byte.
pub(super) const ZONE_HEADER: usize = 4;
/// Enough for the two million objects that the longest ids can tell apart.
const LARGEST_MAP: usize = 8 << 20;

#[derive(Clone, Copy, Default, FromBytes, IntoBytes, KnownLayout, Immutable)]
#[repr(C)]
pub(super) struct DiscRecord {
    pub(super) log2_sector_size: u8,
    pub(super) sectors_per_track: u8,
    pub(super) heads: u8,
    pub(super) density: u8,
    /// How many bits a fragment's id has.
    pub(super) id_length: u8,
    pub(super) log2_bytes_per_bit: u8,
    pub(super) skew: u8,
    pub(super) boot_option: u8,
    pub(super) low_sector: u8,
    pub(super) zones: u8,
    /// The bits of each map sector that stand for no part of the disc.
    pub(super) zone_spare: U16,
    pub(super) root: U32,
    pub(super) disc_size: U32,
    pub(super) disc_id: U16,
    pub(super) disc_name: [u8; 10],
    pub(super) disc_type: U32,
    pub(super) disc_size_high: U32,
    /// Files that share an object start at multiples of this many sectors.
    pub(super) log2_share_size: u8,
    pub(super) is_over_512_megabytes: u8,
    pub(super) zones_high: u8,
    pub(super) unused: u8,
    /// 1 for E+ and F+, whose directories hold long names.
    pub(super) format_version: U32,
    pub(super) reserved: [u8; 12],
}

const _: () = assert!(size_of::<DiscRecord>() == 60);

impl DiscRecord {
    /// The record that says where the map is, given at least the start of an `image`.
    pub(super) fn find(image: &[u8]) -> Option<Self> {
        let at = |offset: usize| {
            let (record, _) = Self::read_from_prefix(image.get(offset..)?).ok()?;
            if record.makes_sense() { Some(record) } else { None }
        };
        // The second place is the copy of a map of one zone.
        for offset in [ZONE_HEADER, 1024 + ZONE_HEADER] {
            if let Some(record) = at(offset)
                && record.zones() == 1
            {
                return Some(record);
            }
        }
        at(RECORD_IN_BOOT_BLOCK)
    }

    /// This record with what only the one in the `map` keeps up to date: a big root directory
    /// moves as it grows.
    pub(super) fn updated_from(self, map: &[u8]) -> Self {
        match Self::read_from_prefix(&map[ZONE_HEADER..]) {
            Ok((Self { root, format_version, .. }, _)) if format_version == 1 => {
                Self { root, format_version, ..self }
            }
            _ => self,
        }
    }

    fn makes_sense(&self) -> bool {
        let fields_are_in_range = (8..=12).contains(&self.log2_sector_size)
            && (self.log2_sector_size + 3..=21).contains(&self.id_length)
            && (5..=20).contains(&self.log2_bytes_per_bit)
            && (1..=LARGEST_MAP).contains(&(self.zones() * self.sector_size()));
        if !fields_are_in_range {
            return false;
        }
        let spare = usize::from(self.zone_spare.get());
        if !(ZONE_HEADER * 8..self.sector_size() * 4).contains(&spare) {
            return false;
        }
        // On a host of 32 bits, places on a large disc cannot be counted.
        let mapped = (self.zones() * self.bits_per_zone()).checked_mul(self.bytes_per_bit());
        mapped.is_some() && (1..=self.zone_start(self.zones())).contains(&self.size())
    }

    pub(super) fn size(&self) -> usize {
        let high = if self.is_over_512_megabytes & 1 != 0 { self.disc_size_high.get() } else { 0 };
        let size = u64::from(high) << 32 | u64::from(self.disc_size.get());
        size.try_into().unwrap_or(usize::MAX)
    }

    pub(super) fn share_size(&self) -> usize {
        self.sector_size() << (self.log2_share_size & 0xf)
    }

    pub(super) fn sector_size(&self) -> usize {
        1 << self.log2_sector_size
    }

    pub(super) fn bytes_per_bit(&self) -> usize {
        1 << self.log2_bytes_per_bit
    }

    pub(super) fn zones(&self) -> usize {
        let high = if self.format_version == 1 { self.zones_high } else { 0 };
        u16::from_le_bytes([self.zones, high]).into()
    }

    fn bits_per_zone(&self) -> usize {
        self.sector_size() * 8 - usize::from(self.zone_spare.get())
    }

    pub(super) fn ids_per_zone(&self) -> usize {
        self.bits_per_zone() / (usize::from(self.id_length) + 1)
    }

    /// The bits of a zone's map sector that stand for parts of the disc. In the first, this
    /// record takes the place of some.
    pub(super) fn bits_of_zone(&self, zone: usize) -> Range<usize> {
        let header = if zone == 0 { ZONE_HEADER + size_of::<Self>() } else { ZONE_HEADER };
        header * 8..ZONE_HEADER * 8 + self.bits_per_zone()
    }

    /// Where on the disc a zone starts.
    pub(super) fn zone_start(&self, zone: usize) -> usize {
        let bits = (zone * self.bits_per_zone()).saturating_sub(size_of::<Self>() * 8);
        bits * self.bytes_per_bit()
    }

    /// Where the map and its copy lie.
    pub(super) fn map_places(&self) -> [Range<usize>; 2] {
        let (start, size) = (self.zone_start(self.zones() / 2), self.zones() * self.sector_size());
        [start..start + size, start + size..start + 2 * size]
    }

    /// `bytes` rounded up to what can be allocated: whole sectors, and enough of the map's bits to
    /// hold an id and an end mark.
    pub(super) fn fragment_size_for(&self, bytes: usize) -> usize {
        let smallest = (usize::from(self.id_length) + 1) * self.bytes_per_bit();
        bytes.max(smallest).next_multiple_of(self.sector_size().max(self.bytes_per_bit()))
    }
}
