//! The sectors of an image, by the numbers that the file system gives them, and the table that
//! chains them into files.

use std::ops::Range;

use super::boot::{Geometry, SECTOR, Width};
use crate::Fault;
use crate::volume::medium::Medium;

/// A floppy or a partition, to be read.
pub(super) trait ReadSectors {
    /// How many bytes of the sector the image has.
    fn present(&self, number: usize) -> usize;

    /// Adds to `bytes` as much of these sectors as the image has.
    fn append(&self, numbers: Range<usize>, bytes: &mut Vec<u8>) -> Result<(), Fault>;

    /// The sectors, if all of them are whole.
    fn read(&self, numbers: Range<usize>) -> Option<Vec<u8>> {
        let (size, mut bytes) = (numbers.len() * SECTOR, Vec::new());
        self.append(numbers, &mut bytes).ok()?;
        if bytes.len() == size { Some(bytes) } else { None }
    }
}

impl ReadSectors for Medium<'_> {
    fn present(&self, number: usize) -> usize {
        self.size().saturating_sub(number as u64 * SECTOR as u64).min(SECTOR as u64) as usize
    }

    fn append(&self, numbers: Range<usize>, bytes: &mut Vec<u8>) -> Result<(), Fault> {
        Medium::append(self, numbers.start as u64 * SECTOR as u64, numbers.len() * SECTOR, bytes)
    }
}

impl ReadSectors for Sectors {
    fn present(&self, number: usize) -> usize {
        self.part(number).len()
    }

    fn append(&self, numbers: Range<usize>, bytes: &mut Vec<u8>) -> Result<(), Fault> {
        for number in numbers {
            bytes.extend_from_slice(self.part(number));
        }
        Ok(())
    }
}

/// A floppy in memory.
#[derive(Clone)]
pub(super) struct Sectors {
    /// Every track of the image in order, with the sides alternating.
    pub(super) bytes: Vec<u8>,
    /// The parts of `bytes` that the image did not yield.
    pub(super) lost: Vec<Range<usize>>,
    pub(super) spacing: Option<Spacing>,
}

/// A disk that was imaged with more sides or sectors than its file system uses.
#[derive(Clone, Copy)]
pub(super) struct Spacing {
    used: Geometry,
    imaged: Geometry,
}

impl Spacing {
    pub(super) fn between(used: Geometry, imaged: Geometry) -> Option<Self> {
        let fits = (1..=imaged.sides).contains(&used.sides)
            && (1..=imaged.sectors_per_track).contains(&used.sectors_per_track);
        if fits && used != imaged { Some(Self { used, imaged }) } else { None }
    }
}

impl Sectors {
    pub(super) fn place(&self, mut number: usize) -> Range<usize> {
        if let Some(Spacing { used, imaged }) = self.spacing {
            let (track, sector) =
                (number / used.sectors_per_track, number % used.sectors_per_track);
            let (cylinder, side) = (track / used.sides, track % used.sides);
            number = (cylinder * imaged.sides + side) * imaged.sectors_per_track + sector;
        }
        number * SECTOR..(number + 1) * SECTOR
    }

    /// As much of the sector as the image has.
    pub(super) fn part(&self, number: usize) -> &[u8] {
        let place = self.place(number);
        if self.lost.iter().any(|lost| lost.contains(&place.start)) {
            return &[];
        }
        self.bytes.get(place.start..place.end.min(self.bytes.len())).unwrap_or_default()
    }

    /// The sector, unless it is lost or reaches beyond the end of the image.
    pub(super) fn get(&self, number: usize) -> Option<&[u8]> {
        let part = self.part(number);
        if part.len() == SECTOR { Some(part) } else { None }
    }

    /// Only whole images are changed, so the sector is there.
    pub(super) fn get_mut(&mut self, number: usize) -> &mut [u8] {
        let place = self.place(number);
        &mut self.bytes[place]
    }

    /// Fills the sectors with `bytes`, and with zeros after them.
    pub(super) fn write(&mut self, numbers: Range<usize>, bytes: &[u8]) {
        let mut chunks = bytes.chunks(SECTOR);
        for number in numbers {
            let chunk = chunks.next().unwrap_or_default();
            let sector = self.get_mut(number);
            sector[..chunk.len()].copy_from_slice(chunk);
            sector[chunk.len()..].fill(0);
        }
    }
}

pub(super) const FREE: usize = 0;
pub(super) const END_OF_CHAIN: usize = 0xfff;

/// The file allocation table: for each cluster, the number of the next.
#[derive(Clone)]
pub(super) struct Table {
    pub(super) bytes: Vec<u8>,
    pub(super) width: Width,
}

impl Table {
    pub(super) fn get(&self, cluster: usize) -> usize {
        let word =
            |at: usize| usize::from(u16::from_le_bytes([self.bytes[at], self.bytes[at + 1]]));
        match self.width {
            Width::Fat12 if cluster.is_multiple_of(2) => word(cluster * 3 / 2) & 0xfff,
            Width::Fat12 => word(cluster * 3 / 2) >> 4,
            Width::Fat16 => word(cluster * 2),
        }
    }

    pub(super) fn ends_chain(&self, entry: usize) -> bool {
        match self.width {
            Width::Fat12 => entry >= 0xff8,
            Width::Fat16 => entry >= 0xfff8,
        }
    }

    /// Only floppies are changed, so this is a FAT12.
    pub(super) fn set(&mut self, cluster: usize, entry: usize) {
        let at = cluster * 3 / 2;
        let old = u16::from_le_bytes([self.bytes[at], self.bytes[at + 1]]);
        let entry = entry as u16;
        let new =
            if cluster.is_multiple_of(2) { old & 0xf000 | entry } else { old & 0xf | entry << 4 };
        self.bytes[at..at + 2].copy_from_slice(&new.to_le_bytes());
    }
}
