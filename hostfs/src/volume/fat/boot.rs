//! The boot sector, which says where everything else is.

use std::ops::Range;

use zerocopy::little_endian::{U16, U32};
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout};

use crate::volume::kind::{DiskSize, LARGEST_FLOPPY};

pub(super) const SECTOR: usize = 512;
pub(super) const FIRST_CLUSTER: usize = 2;
/// With more clusters than this, a FAT has entries of 16 bits.
const MOST_CLUSTERS: usize = 4084;
const LARGEST_CLUSTER: usize = 64 << 10;
/// The entries of a FAT16 from this one up are marks.
const END_OF_CLUSTERS: usize = 0xfff7;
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
    hidden_sectors: U32,
    /// On a hard disk, where `sectors` is 0.
    many_sectors: U32,
}

const _: () = assert!(size_of::<Parameters>() == 36);

/// How long the entries of a FAT are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Width {
    Fat12,
    Fat16,
}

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
    pub(super) width: Width,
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
        let mut readings = vec![Self::of_floppy(&for_tos)?];
        if (1..=2).contains(&boot.fats)
            && let Ok(as_stated) = Self::of_floppy(&boot)
            && as_stated.fats != readings[0].fats
        {
            readings.push(as_stated);
        }
        Ok(readings)
    }

    /// The same for a partition of a hard disk. With few clusters a PC takes FAT12, while the
    /// Atari's drivers always take FAT16.
    pub(super) fn readings_of_partition(start: &[u8]) -> Result<Vec<Self>, String> {
        let (boot, _) = Parameters::read_from_prefix(start).map_err(|_| "it has no boot sector")?;
        // TOS counts sectors in 16 bits, so a large partition has large ones.
        let sector_size = usize::from(boot.bytes_per_sector.get());
        if sector_size < SECTOR || !sector_size.is_power_of_two() {
            return wrong(11, sector_size, "bytes a sector", "a power of two from 512");
        }
        let per_cluster = usize::from(boot.sectors_per_cluster);
        if !per_cluster.is_power_of_two() || per_cluster * sector_size > LARGEST_CLUSTER {
            return wrong(13, per_cluster, "sectors a cluster", "a power of two within 64K");
        }
        if !(1..=2).contains(&boot.fats) {
            return wrong(16, boot.fats.into(), "FATs", "1 or 2");
        }
        if boot.root_entries == 0 && boot.sectors_per_fat == 0 {
            return Err("it is FAT32, which is not read".to_owned());
        }
        if boot.root_entries == 0 {
            return wrong(17, 0, "root entries", "1 or more");
        }
        let sectors_per_fat = usize::from(boot.sectors_per_fat.get());
        if !(1..=1024).contains(&sectors_per_fat) {
            return wrong(22, sectors_per_fat, "sectors a FAT", "1 to 1,024");
        }
        let sectors = match boot.sectors.get() {
            0 => boot.many_sectors.get() as usize,
            sectors => sectors.into(),
        };
        let mut readings = vec![Self::new(&boot, sectors, Width::Fat16)];
        match readings[0].whole_clusters() {
            0 => return wrong(19, sectors, "sectors", "enough for a file"),
            1..=MOST_CLUSTERS => readings.push(Self::new(&boot, sectors, Width::Fat12)),
            _ => {}
        }
        Ok(readings)
    }

    fn of_floppy(boot: &Parameters) -> Result<Self, String> {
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
        let sectors = usize::from(boot.sectors.get());
        let layout = Self::new(boot, sectors, Width::Fat12);
        if !(1..=MOST_CLUSTERS).contains(&layout.whole_clusters()) {
            return wrong(19, sectors, "sectors", "what a floppy has");
        }
        Ok(layout)
    }

    /// `sectors` are of the size that `boot` gives.
    fn new(boot: &Parameters, sectors: usize, width: Width) -> Self {
        let sector_size = usize::from(boot.bytes_per_sector.get());
        let sectors_per_fat = usize::from(boot.sectors_per_fat.get());
        let root_entries = usize::from(boot.root_entries.get());
        let scale = sector_size / SECTOR;
        // Some formatters leave out the boot sector when they count the reserved ones.
        let mut next = usize::from(boot.reserved_sectors.get()).max(1) * scale;
        let mut fats = Vec::new();
        for _ in 0..boot.fats {
            fats.push(next..next + sectors_per_fat * scale);
            next += sectors_per_fat * scale;
        }
        let root = next..next + (root_entries * 32).div_ceil(sector_size) * scale;
        let entries_per_fat = match width {
            Width::Fat12 => sectors_per_fat * sector_size * 2 / 3,
            Width::Fat16 => (sectors_per_fat * sector_size / 2).min(END_OF_CLUSTERS),
        };
        let mut layout = Self {
            geometry: Geometry {
                sectors_per_track: usize::from(boot.sectors_per_track.get()) * scale,
                sides: boot.sides.get().into(),
            },
            width,
            fats,
            root,
            root_entries,
            sectors: sectors.saturating_mul(scale),
            sectors_per_cluster: usize::from(boot.sectors_per_cluster) * scale,
            clusters: FIRST_CLUSTER..entries_per_fat,
        };
        layout.clusters.end = entries_per_fat.min(FIRST_CLUSTER + layout.whole_clusters());
        layout
    }

    /// How many clusters there is room for, whether or not the FAT has entries for all.
    fn whole_clusters(&self) -> usize {
        self.sectors.saturating_sub(self.root.end) / self.sectors_per_cluster
    }

    pub(super) fn cluster_size(&self) -> usize {
        self.sectors_per_cluster * SECTOR
    }

    pub(super) fn sectors_of(&self, cluster: usize) -> Range<usize> {
        let first = self.root.end + (cluster - FIRST_CLUSTER) * self.sectors_per_cluster;
        first..first + self.sectors_per_cluster
    }
}

fn wrong<T>(offset: usize, value: usize, field: &str, expected: &str) -> Result<T, String> {
    Err(format!("byte {offset} of its boot sector gives {value} {field}, not {expected}"))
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
        hidden_sectors: U32::ZERO,
        many_sectors: U32::ZERO,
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
