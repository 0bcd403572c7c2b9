//! The boot sector, which says where everything else is.

use std::ops::Range;

use zerocopy::little_endian::U16;
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout};

use crate::volume::kind::{DiskSize, LARGEST_FLOPPY};

pub(super) const SECTOR: usize = 512;
pub(super) const FIRST_CLUSTER: usize = 2;
/// With more clusters than this, a FAT has entries of 16 bits.
const MOST_CLUSTERS: usize = 4084;
/// TOS runs a boot sector whose big-endian words add up to this.
const EXECUTABLE_SUM: u16 = 0x1234;

/// The start of the boot sector. It is little-endian, as on a PC.
#[derive(Clone, Copy, FromBytes, IntoBytes, KnownLayout, Immutable)]
#[repr(C)]
struct Parameters {
    jump: [u8; 3],
    maker: [u8; 5],
    serial: [u8; 3],
    bytes_per_sector: U16,
    sectors_per_cluster: u8,
    reserved_sectors: U16,
    fats: u8,
    root_entries: U16,
    sectors: U16,
    media: u8,
    sectors_per_fat: U16,
    sectors_per_track: U16,
    sides: U16,
}

const _: () = assert!(size_of::<Parameters>() == 28);

/// How sectors are arranged in tracks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Geometry {
    pub(super) sectors_per_track: usize,
    pub(super) sides: usize,
}

/// Where the parts of the file system lie, in sectors of 512 bytes.
#[derive(Clone, Debug)]
pub(super) struct Layout {
    pub(super) geometry: Geometry,
    pub(super) fats: Vec<Range<usize>>,
    pub(super) root: Range<usize>,
    pub(super) root_entries: usize,
    pub(super) sectors: usize,
    sectors_per_cluster: usize,
    /// The numbers that clusters have.
    pub(super) clusters: Range<usize>,
}

impl Layout {
    /// Each way to read the boot sector at the start of `image`, or which field makes no sense.
    ///
    /// TOS takes two FATs after one reserved sector, whatever the boot sector says, and its
    /// reading comes first. A PC goes by the boot sector.
    pub(super) fn readings(image: &[u8]) -> Result<Vec<Self>, String> {
        let (boot, _) = Parameters::read_from_prefix(image).map_err(|_| "it has no boot sector")?;
        let for_tos = Parameters { reserved_sectors: U16::new(1), fats: 2, ..boot };
        let mut readings = vec![Self::new(&for_tos)?];
        if (1..=2).contains(&boot.fats)
            && let Ok(as_stated) = Self::new(&boot)
            && as_stated.fats != readings[0].fats
        {
            readings.push(as_stated);
        }
        Ok(readings)
    }

    fn new(boot: &Parameters) -> Result<Self, String> {
        let wrong = |offset, value: usize, field, expected| {
            Err(format!("byte {offset} of its boot sector gives {value} {field}, not {expected}"))
        };
        let sector_size = usize::from(boot.bytes_per_sector.get());
        if ![512, 1024, 2048].contains(&sector_size) {
            return wrong(11, sector_size, "bytes a sector", "512");
        }
        if !boot.sectors_per_cluster.is_power_of_two() {
            return wrong(13, boot.sectors_per_cluster.into(), "sectors a cluster", "1 or 2");
        }
        let root_entries = usize::from(boot.root_entries.get());
        if !(1..=1024).contains(&root_entries) {
            return wrong(17, root_entries, "root entries", "1 to 1,024");
        }
        let sectors_per_fat = usize::from(boot.sectors_per_fat.get());
        if !(1..=64).contains(&sectors_per_fat) {
            return wrong(22, sectors_per_fat, "sectors a FAT", "1 to 64");
        }

        let scale = sector_size / SECTOR;
        // Some formatters leave out the boot sector when they count the reserved ones.
        let mut next = usize::from(boot.reserved_sectors.get()).max(1) * scale;
        let mut fats = Vec::new();
        for _ in 0..boot.fats {
            fats.push(next..next + sectors_per_fat * scale);
            next += sectors_per_fat * scale;
        }
        let root = next..next + (root_entries * 32).div_ceil(sector_size) * scale;
        let sectors = usize::from(boot.sectors.get()) * scale;
        let sectors_per_cluster = usize::from(boot.sectors_per_cluster) * scale;
        let count = sectors.saturating_sub(root.end) / sectors_per_cluster;
        if !(1..=MOST_CLUSTERS).contains(&count) {
            return wrong(19, boot.sectors.get().into(), "sectors", "what a floppy has");
        }
        // An entry takes a byte and a half.
        let entries_per_fat = sectors_per_fat * sector_size * 2 / 3;
        Ok(Self {
            geometry: Geometry {
                sectors_per_track: usize::from(boot.sectors_per_track.get()) * scale,
                sides: boot.sides.get().into(),
            },
            fats,
            root,
            root_entries,
            sectors,
            sectors_per_cluster,
            clusters: FIRST_CLUSTER..(FIRST_CLUSTER + count).min(entries_per_fat),
        })
    }

    pub(super) fn cluster_size(&self) -> usize {
        self.sectors_per_cluster * SECTOR
    }

    pub(super) fn sectors_of(&self, cluster: usize) -> Range<usize> {
        let first = self.root.end + (cluster - FIRST_CLUSTER) * self.sectors_per_cluster;
        first..first + self.sectors_per_cluster
    }
}

/// A `.st` image has no mark, so it is known by a boot sector that makes sense.
pub(in crate::volume) fn is_st(bytes: &[u8]) -> bool {
    if bytes.len() > LARGEST_FLOPPY || !bytes.len().is_multiple_of(SECTOR) {
        return false;
    }
    let fits = |layout: &Layout| {
        (1..=2).contains(&layout.geometry.sides) && layout.root.end * SECTOR <= bytes.len()
    };
    Layout::readings(bytes).is_ok_and(|layouts| layouts.iter().any(fits))
}

pub(super) fn geometry_of_new(size: DiskSize) -> Geometry {
    let sectors_per_track = match size {
        DiskSize::Double => 9,
        DiskSize::High => 18,
    };
    Geometry { sectors_per_track, sides: 2 }
}

/// A formatted disk of 80 tracks, with the marks that let a PC read it too.
pub(in crate::volume) fn blank_st(size: DiskSize, serial: u32) -> Vec<u8> {
    struct Usual {
        root_entries: u16,
        media: u8,
        sectors_per_fat: u16,
    }
    let Usual { root_entries, media, sectors_per_fat } = match size {
        DiskSize::Double => Usual { root_entries: 112, media: 0xf9, sectors_per_fat: 3 },
        DiskSize::High => Usual { root_entries: 224, media: 0xf0, sectors_per_fat: 5 },
    };
    let geometry = geometry_of_new(size);
    let sectors = 80 * geometry.sides * geometry.sectors_per_track;
    let [serial @ .., _] = serial.to_le_bytes();
    let boot = Parameters {
        jump: [0xeb, 0x3c, 0x90],
        maker: *b"     ",
        serial,
        bytes_per_sector: U16::new(SECTOR as u16),
        sectors_per_cluster: 2,
        reserved_sectors: U16::new(1),
        fats: 2,
        root_entries: U16::new(root_entries),
        sectors: U16::new(sectors as u16),
        media,
        sectors_per_fat: U16::new(sectors_per_fat),
        sectors_per_track: U16::new(geometry.sectors_per_track as u16),
        sides: U16::new(geometry.sides as u16),
    };
    let mut image = vec![0; sectors * SECTOR];
    image[..size_of::<Parameters>()].copy_from_slice(boot.as_bytes());
    // Where the jump lands, a PC that boots the disk is told to try its next drive.
    image[0x3e..0x40].copy_from_slice(&[0xcd, 0x18]);
    image[SECTOR - 2..SECTOR].copy_from_slice(&[0x55, 0xaa]);
    // TOS must not take it for a program.
    switch_off(&mut image[..SECTOR]);
    for fat in [1, 1 + usize::from(sectors_per_fat)] {
        image[fat * SECTOR..][..3].copy_from_slice(&[media, 0xff, 0xff]);
    }
    image
}

pub(super) fn is_executable(boot_sector: &[u8]) -> bool {
    sum_of_words(boot_sector) == EXECUTABLE_SUM
}

/// Spoils the sum by one bit, and leaves the mark that a PC looks for in the last two bytes.
pub(super) fn switch_off(boot_sector: &mut [u8]) {
    if is_executable(boot_sector) {
        boot_sector[SECTOR - 3] ^= 1;
    }
}

fn sum_of_words(sector: &[u8]) -> u16 {
    let mut sum = 0u16;
    for word in sector.as_chunks().0 {
        sum = sum.wrapping_add(u16::from_be_bytes(*word));
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_serial_number_that_would_make_a_new_disk_boot_does_not() {
        let sum = |serial| sum_of_words(&blank_st(DiskSize::Double, serial)[..SECTOR]);
        // The serial's first two bytes are one of the words that are summed.
        let unlucky = EXECUTABLE_SUM.wrapping_sub(sum(0)).swap_bytes();
        assert_eq!(sum(unlucky.into()), EXECUTABLE_SUM + 1);
    }
}
