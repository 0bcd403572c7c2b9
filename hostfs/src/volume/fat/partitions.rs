//! The tables that divide a hard disk, in the Atari's form and in the PC's.

use std::ops::Range;

use zerocopy::{FromBytes, Immutable, KnownLayout, big_endian, little_endian};

use super::boot::SECTOR;
use crate::volume::medium::Medium;

/// There are no more drives than C: to Z:.
const MOST_PARTITIONS: usize = 24;

#[derive(Clone, Copy, FromBytes, KnownLayout, Immutable)]
#[repr(C)]
struct AtariEntry {
    /// Bit 0 says that the partition exists.
    flags: u8,
    /// `GEM` or `BGM` for FAT, and `XGM` for a further table.
    id: [u8; 3],
    start: big_endian::U32,
    sectors: big_endian::U32,
}

#[derive(FromBytes, KnownLayout, Immutable)]
#[repr(C)]
struct AtariSector {
    code: [u8; 0x156],
    /// ICD's and Supra's drivers keep partitions 5 to 12 here. Others have code.
    more: [AtariEntry; 8],
    geometry: [u8; 12],
    disk_sectors: big_endian::U32,
    entries: [AtariEntry; 4],
    bad_sector_list: [big_endian::U32; 2],
    checksum: big_endian::U16,
}

#[derive(Clone, Copy, FromBytes, KnownLayout, Immutable)]
#[repr(C)]
struct PcEntry {
    flags: u8,
    first_track: [u8; 3],
    kind: u8,
    last_track: [u8; 3],
    start: little_endian::U32,
    sectors: little_endian::U32,
}

#[derive(FromBytes, KnownLayout, Immutable)]
#[repr(C)]
struct PcSector {
    code: [u8; 0x1be],
    entries: [PcEntry; 4],
    mark: [u8; 2],
}

const _: () = assert!(size_of::<AtariSector>() == SECTOR && size_of::<PcSector>() == SECTOR);

#[derive(Clone, Copy)]
pub(super) enum Scheme {
    Atari,
    Pc,
}

/// An entry of either form, in bytes.
struct Entry {
    start: u64,
    size: u64,
    /// Whether it leads to a further table.
    is_link: bool,
}

impl Entry {
    fn new(start: u32, sectors: u32, is_link: bool) -> Self {
        let in_bytes = |sectors| u64::from(sectors) * SECTOR as u64;
        Self { start: in_bytes(start), size: in_bytes(sectors), is_link }
    }
}

impl Scheme {
    /// The entries that are in use, if `sector` is a table.
    fn entries(self, sector: &[u8]) -> Option<Vec<Entry>> {
        let mut entries = Vec::new();
        match self {
            Self::Atari => {
                let table = AtariSector::ref_from_bytes(sector).ok()?;
                let is_fat = |entry: &&AtariEntry| matches!(&entry.id, b"GEM" | b"BGM");
                for entry in table.entries.iter().chain(table.more.iter().filter(is_fat)) {
                    if entry.flags & 1 != 0 && entry.id.iter().all(u8::is_ascii_alphanumeric) {
                        let is_link = entry.id == *b"XGM";
                        entries.push(Entry::new(entry.start.get(), entry.sectors.get(), is_link));
                    }
                }
            }
            Self::Pc => {
                let table = PcSector::ref_from_bytes(sector).ok()?;
                if table.mark != [0x55, 0xaa] {
                    return None;
                }
                for entry in table.entries {
                    if entry.kind != 0 && entry.flags & 0x7f == 0 {
                        let is_link = matches!(entry.kind, 0x05 | 0x0f);
                        entries.push(Entry::new(entry.start.get(), entry.sectors.get(), is_link));
                    }
                }
            }
        }
        entries.retain(|entry| entry.is_link || entry.start > 0 && entry.size > 0);
        Some(entries)
    }
}

/// The partitions of a disk, in the order of their drives.
#[derive(Default)]
pub(super) struct Partitions {
    /// In bytes.
    pub(super) places: Vec<Range<u64>>,
    pub(super) damage: Vec<String>,
}

impl Partitions {
    /// Empty if the disk has no table of this `scheme`.
    pub(super) fn read(disk: &Medium<'_>, scheme: Scheme) -> Self {
        let mut partitions = Self::default();
        let entries = disk.get(0, SECTOR).and_then(|sector| scheme.entries(&sector));
        for entry in entries.unwrap_or_default() {
            if !entry.is_link {
                partitions.add(0, &entry);
            } else if let Err(why) = partitions.follow(disk, scheme, entry.start) {
                partitions.damage.push(format!("its chain of partition tables {why}"));
            }
        }
        if partitions.places.len() > MOST_PARTITIONS {
            partitions.places.truncate(MOST_PARTITIONS);
            partitions.damage.push("it has more partitions than there are drives".to_owned());
        }
        partitions
    }

    /// Each further table has a partition, counted from itself, and a link, counted from the `first`.
    fn follow(
        &mut self,
        disk: &Medium<'_>,
        scheme: Scheme,
        first: u64,
    ) -> Result<(), &'static str> {
        let mut seen = vec![0];
        let mut next = Some(first);
        while let Some(at) = next.take() {
            if seen.contains(&at) {
                return Err("loops");
            }
            if seen.len() > 2 * MOST_PARTITIONS {
                return Err("is too long");
            }
            seen.push(at);
            let sector = disk.get(at, SECTOR).ok_or("leads out of the image")?;
            let entries = scheme.entries(&sector).ok_or("leads to something else")?;
            // These tables may hold stale copies of other entries after their own.
            if let Some(partition) = entries.iter().find(|entry| !entry.is_link) {
                self.add(at, partition);
            }
            next = entries.iter().find(|entry| entry.is_link).map(|link| first + link.start);
        }
        Ok(())
    }

    fn add(&mut self, table: u64, entry: &Entry) {
        let start = table + entry.start;
        if !self.places.iter().any(|place| place.start == start) {
            self.places.push(start..start + entry.size);
        }
    }
}
