//! Magic Shadow Archiver images: a header, then each track with its runs packed.

use zerocopy::big_endian::U16;
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout};

use super::boot::{Geometry, SECTOR};
use super::sectors::Sectors;
use crate::Fault;

pub(super) const LAST_TRACK: u16 = 86;
const MARK: u16 = 0x0e0f;
/// Starts a run: this byte, the byte to repeat, and a count.
const RUN: u8 = 0xe5;
const RUN_SIZE: usize = 4;

#[derive(Clone, Copy, FromBytes, IntoBytes, KnownLayout, Immutable)]
#[repr(C)]
struct Header {
    mark: U16,
    sectors_per_track: U16,
    /// One less than the number of sides.
    last_side: U16,
    first_track: U16,
    last_track: U16,
}

const _: () = assert!(size_of::<Header>() == 10);

fn read_header(bytes: &[u8]) -> Result<(Header, &[u8]), &'static str> {
    let (header, rest) = Header::read_from_prefix(bytes).map_err(|_| "it is cut short")?;
    if header.mark != MARK {
        Err("it does not start with $0E0F")
    } else if !(1..=44).contains(&header.sectors_per_track.get()) {
        Err("the sectors a track, at byte 2, are not 1 to 44")
    } else if header.last_side > 1 {
        Err("the sides, at byte 4, are not one or two")
    } else if header.first_track > header.last_track || header.last_track > LAST_TRACK {
        Err("the tracks, at byte 6, are not within 0 to 86")
    } else {
        Ok((header, rest))
    }
}

pub(in crate::volume) fn is_msa(bytes: &[u8]) -> bool {
    read_header(bytes).is_ok()
}

/// What is needed to pack the sectors again.
pub(super) struct Msa {
    pub(super) geometry: Geometry,
    /// Whatever followed the last track.
    pub(super) trailer: Vec<u8>,
}

impl Msa {
    /// A track that does not unpack is marked as lost, and the others can still be read.
    pub(super) fn unpack(bytes: &[u8]) -> Result<(Self, Sectors), Fault> {
        let (header, mut rest) = read_header(bytes)
            .map_err(|why| Fault::Damaged(format!("its MSA header is wrong: {why}")))?;
        if header.first_track != 0 {
            let first = header.first_track;
            let why = format!("it starts at track {first}, so it lacks the disk's directory");
            return Err(Fault::Unusable(why));
        }
        let geometry = Geometry {
            sectors_per_track: header.sectors_per_track.get().into(),
            sides: usize::from(header.last_side.get()) + 1,
        };
        let track_size = geometry.sectors_per_track * SECTOR;
        let tracks = (usize::from(header.last_track.get()) + 1) * geometry.sides;
        let mut sectors =
            Sectors { bytes: vec![0; tracks * track_size], lost: Vec::new(), spacing: None };
        for (index, track) in sectors.bytes.chunks_mut(track_size).enumerate() {
            let start = index * track_size;
            let Some(packed) = next_track(&mut rest) else {
                sectors.lost.push(start..tracks * track_size);
                break;
            };
            if unpack_track(packed, track).is_none() {
                sectors.lost.push(start..start + track_size);
            }
        }
        Ok((Self { geometry, trailer: rest.to_vec() }, sectors))
    }

    /// The bytes of one track on every side.
    pub(super) fn cylinder_size(&self) -> usize {
        self.geometry.sectors_per_track * self.geometry.sides * SECTOR
    }

    /// The bytes of as many tracks as an MSA can have.
    pub(super) fn largest_size(&self) -> usize {
        usize::from(LAST_TRACK + 1) * self.cylinder_size()
    }

    pub(super) fn pack(&self, image: &[u8]) -> Vec<u8> {
        let Geometry { sectors_per_track, sides } = self.geometry;
        let tracks = image.chunks(sectors_per_track * SECTOR);
        let header = Header {
            mark: U16::new(MARK),
            sectors_per_track: U16::new(sectors_per_track as u16),
            last_side: U16::new(sides as u16 - 1),
            first_track: U16::ZERO,
            last_track: U16::new((tracks.len() / sides - 1) as u16),
        };
        let mut bytes = header.as_bytes().to_vec();
        for track in tracks {
            let packed = pack_track(track);
            let shorter = if packed.len() < track.len() { &packed } else { track };
            bytes.extend((shorter.len() as u16).to_be_bytes());
            bytes.extend(shorter);
        }
        bytes.extend(&self.trailer);
        bytes
    }
}

fn next_track<'a>(rest: &mut &'a [u8]) -> Option<&'a [u8]> {
    let (length, after) = U16::read_from_prefix(rest).ok()?;
    let (track, after) = after.split_at_checked(length.get().into())?;
    *rest = after;
    Some(track)
}

/// Fails unless `packed` fills `track` exactly.
fn unpack_track(mut packed: &[u8], track: &mut [u8]) -> Option<()> {
    if packed.len() == track.len() {
        track.copy_from_slice(packed);
        return Some(());
    }
    let mut filled = 0;
    while !packed.is_empty() {
        if packed[0] == RUN {
            let (&[_, byte, high, low], rest) = packed.split_first_chunk::<RUN_SIZE>()?;
            let count = usize::from(u16::from_be_bytes([high, low]));
            track.get_mut(filled..filled + count)?.fill(byte);
            filled += count;
            packed = rest;
        } else {
            let count = packed.iter().position(|&byte| byte == RUN).unwrap_or(packed.len());
            let (literal, rest) = packed.split_at(count);
            track.get_mut(filled..filled + count)?.copy_from_slice(literal);
            filled += count;
            packed = rest;
        }
    }
    if filled == track.len() { Some(()) } else { None }
}

fn pack_track(track: &[u8]) -> Vec<u8> {
    let mut packed = Vec::new();
    for run in track.chunk_by(|a, b| a == b) {
        if run.len() > RUN_SIZE || run[0] == RUN {
            packed.extend([RUN, run[0]]);
            packed.extend((run.len() as u16).to_be_bytes());
        } else {
            packed.extend(run);
        }
    }
    packed
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runs_and_the_run_mark_itself_are_packed() {
        let track = [1, 2, 2, 0xe5, 7, 7, 7, 7, 7, 7, 7, 7, 7];
        let packed = [1, 2, 2, 0xe5, 0xe5, 0, 1, 0xe5, 7, 0, 9];
        assert_eq!(pack_track(&track), packed);
        let mut unpacked = [0; 13];
        assert_eq!(unpack_track(&packed, &mut unpacked), Some(()));
        assert_eq!(unpacked, track);
        assert_eq!(unpack_track(&packed, &mut [0; 12]), None);
        assert_eq!(unpack_track(&packed, &mut [0; 14]), None);
    }
}
