//! FastCopy's images: a header, then every sector or only those in use.

use zerocopy::big_endian::U16;
use zerocopy::{FromBytes, Immutable, KnownLayout};

use super::boot::{FIRST_CLUSTER, Geometry, SECTOR, Width};
use super::msa::LAST_TRACK;
use super::sectors::{Sectors, Table};
use crate::Fault;
use crate::volume::kind::LARGEST_FLOPPY;

#[derive(Clone, Copy, FromBytes, KnownLayout, Immutable)]
#[repr(C)]
struct Header {
    mark: [u8; 2],
    /// Whether the disk's shape was read from its boot sector. If not, every sector is stored.
    has_parameters: u8,
    has_only_used_sectors: u8,
    padding: u8,
    /// One less than the number of sides.
    last_side: U16,
    sectors_per_track: U16,
    first_track: U16,
    last_track: U16,
    is_high_density: u8,
    // The rest is the BIOS's parameter block.
    bytes_per_sector: U16,
    sectors_per_cluster: U16,
    bytes_per_cluster: U16,
    root_sectors: U16,
    sectors_per_fat: U16,
    second_fat: U16,
    first_data_sector: U16,
    clusters: U16,
    flags: U16,
}

const _: () = assert!(size_of::<Header>() == 32);

fn read_header(bytes: &[u8]) -> Result<(Header, &[u8]), &'static str> {
    let (header, rest) = Header::read_from_prefix(bytes).map_err(|_| "it is cut short")?;
    if header.mark != *b"BB" {
        Err("it does not start with FastCopy's 'BB', and other copiers' images are not read")
    } else if header.last_side > 1 {
        Err("the sides, at byte 5, are not one or two")
    } else if !(1..=44).contains(&header.sectors_per_track.get()) {
        Err("the sectors a track, at byte 7, are not 1 to 44")
    } else if header.first_track > header.last_track || header.last_track > LAST_TRACK {
        Err("the tracks, at byte 9, are not within 0 to 86")
    } else {
        Ok((header, rest))
    }
}

pub(in crate::volume) fn is_dim(bytes: &[u8]) -> bool {
    bytes.len() <= LARGEST_FLOPPY
        && read_header(bytes).is_ok_and(|(_, rest)| rest.len().is_multiple_of(SECTOR))
}

pub(super) fn unpack(bytes: &[u8]) -> Result<(Geometry, Sectors), Fault> {
    let (header, stored) = read_header(bytes)
        .map_err(|why| Fault::Unusable(format!("it has no DIM header: {why}")))?;
    if header.first_track != 0 {
        let first = header.first_track;
        let why = format!("it starts at track {first}, so it lacks the disk's directory");
        return Err(Fault::Unusable(why));
    }
    let geometry = Geometry {
        sectors_per_track: header.sectors_per_track.get().into(),
        sides: usize::from(header.last_side.get()) + 1,
    };
    let tracks = (usize::from(header.last_track.get()) + 1) * geometry.sides;
    let size = tracks * geometry.sectors_per_track * SECTOR;
    let mut bytes = stored[..stored.len().min(LARGEST_FLOPPY)].to_vec();
    if header.has_parameters != 0 && header.has_only_used_sectors != 0 && stored.len() < size {
        let why = "the FAT that says which of its sectors are stored cannot be found";
        bytes = spread(&header, stored, size).ok_or_else(|| Fault::Damaged(why.to_owned()))?;
    }
    Ok((geometry, Sectors { bytes, lost: Vec::new(), spacing: None }))
}

/// The disk of `size` bytes, given all before its first cluster and then the clusters that the
/// second FAT has in use. If those run out, the disk ends there.
fn spread(header: &Header, stored: &[u8], size: usize) -> Option<Vec<u8>> {
    let in_bytes = |sectors: U16| usize::from(sectors.get()) * SECTOR;
    let (start, mut rest) = stored.split_at_checked(in_bytes(header.first_data_sector))?;
    let fat = start.get(in_bytes(header.second_fat)..)?.get(..in_bytes(header.sectors_per_fat))?;
    let table = Table { bytes: fat.to_vec(), width: Width::Fat12 };
    let cluster_size = in_bytes(header.sectors_per_cluster);
    let clusters = (size - start.len()).checked_div(cluster_size)?;

    let mut image = start.to_vec();
    for cluster in FIRST_CLUSTER..(FIRST_CLUSTER + clusters).min(fat.len() * 2 / 3) {
        let is_free_or_bad = matches!(table.get(cluster), 0 | 1 | 0xff0..=0xff7);
        if is_free_or_bad {
            image.resize(image.len() + cluster_size, 0);
        } else if let Some((content, after)) = rest.split_at_checked(cluster_size) {
            image.extend_from_slice(content);
            rest = after;
        } else {
            image.extend_from_slice(rest);
            return Some(image);
        }
    }
    image.resize(size, 0);
    Some(image)
}
