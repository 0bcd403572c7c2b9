//! The new map, which divides each zone of the disc into fragments.
//!
//! In the map a fragment is an id, zeros, and a one, with a bit for each 64 bytes or more. A free
//! fragment has the distance to the next free one in place of an id.

use std::collections::{HashMap, HashSet};
use std::mem::offset_of;
use std::ops::Range;

use super::record::{DiscRecord, ZONE_HEADER};

/// Bad sectors, and the part of the last zone that lies beyond the disc.
pub(super) const UNUSABLE: usize = 1;
/// The boot block, the map and the root directory.
pub(super) const SYSTEM: usize = 2;

/// The link to a zone's first free fragment is itself written as a fragment, at this bit.
const FREE_LINK: usize = 8;
const FREE_LINK_LENGTH: usize = 15;
const CROSS_CHECK_AT: usize = 3;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Fragment {
    /// In bytes from the start of the disc.
    pub(super) place: Range<usize>,
    /// `None` if it is free.
    pub(super) owner: Option<usize>,
}

#[derive(Clone)]
pub(super) struct Map {
    pub(super) record: DiscRecord,
    /// The fragments of each zone, in order and without gaps.
    pub(super) zones: Vec<Vec<Fragment>>,
}

/// Whether every check byte of the map `sectors` is right.
pub(super) fn checks_out(record: &DiscRecord, sectors: &[u8]) -> bool {
    let mut cross_check = 0;
    for sector in sectors.chunks(record.sector_size()) {
        if sector[0] != zone_check(sector) {
            return false;
        }
        cross_check ^= sector[CROSS_CHECK_AT];
    }
    cross_check == 0xff
}

/// The words are added from the last to the first, with carry, and without the check byte itself.
fn zone_check(sector: &[u8]) -> u8 {
    let mut sum = 0u64;
    for word in sector.as_chunks().0.iter().rev() {
        sum = (sum & 0xffff_ffff) + (sum >> 32) + u64::from(u32::from_le_bytes(*word));
    }
    let [a, b, c, d] = (sum as u32).wrapping_sub(sector[0].into()).to_le_bytes();
    a ^ b ^ c ^ d
}

fn bit(sector: &[u8], at: usize) -> bool {
    sector.get(at / 8).is_some_and(|byte| byte >> (at % 8) & 1 != 0)
}

fn read_number(sector: &[u8], at: usize, length: usize) -> usize {
    let mut number = 0;
    for index in 0..length {
        number |= usize::from(bit(sector, at + index)) << index;
    }
    number
}

/// Writes a fragment into `bits`: the number, zeros, and a one.
fn write_fragment(sector: &mut [u8], bits: Range<usize>, number: usize) {
    let mut rest = number;
    for at in bits.clone() {
        let is_end_mark = at + 1 == bits.end;
        let mask = 1 << (at % 8);
        if is_end_mark || rest & 1 != 0 {
            sector[at / 8] |= mask;
        } else {
            sector[at / 8] &= !mask;
        }
        rest >>= 1;
    }
}

impl Map {
    /// Decodes the map `sectors` as far as they make sense, and says whether all of them did.
    pub(super) fn read(mut record: DiscRecord, sectors: &[u8]) -> (Self, bool) {
        // The record of a boot block says only where the map is, and has no boot option.
        record.boot_option = sectors[ZONE_HEADER + offset_of!(DiscRecord, boot_option)];
        let mut map = Self { record, zones: Vec::new() };
        let mut is_whole = true;
        for sector in sectors.chunks(record.sector_size()) {
            is_whole &= map.read_zone(sector);
        }
        (map, is_whole)
    }

    /// Adds the next zone, and says whether it made sense to its end.
    fn read_zone(&mut self, sector: &[u8]) -> bool {
        let (record, zone) = (self.record, self.zones.len());
        let bits = record.bits_of_zone(zone);
        let id_length = usize::from(record.id_length);
        let on_disc =
            |at: usize| record.zone_start(zone) + (at - bits.start) * record.bytes_per_bit();
        let follow = |from: usize, link: usize| if link == 0 { None } else { Some(from + link) };

        let mut fragments = Vec::new();
        let mut next_free = follow(FREE_LINK, read_number(sector, FREE_LINK, FREE_LINK_LENGTH));
        let mut at = bits.start;
        while let Some(last) = (at + id_length..bits.end).find(|&index| bit(sector, index)) {
            let number = read_number(sector, at, id_length);
            let mut owner = Some(number);
            if next_free == Some(at) {
                owner = None;
                next_free = follow(at, number % (1 << FREE_LINK_LENGTH));
            }
            fragments.push(Fragment { place: on_disc(at)..on_disc(last + 1), owner });
            at = last + 1;
        }
        self.zones.push(fragments);
        next_free.is_none() && on_disc(at) >= on_disc(bits.end).min(record.size())
    }

    /// Encodes the fragments into the map `sectors`, whose headers are kept.
    pub(super) fn write(&self, sectors: &mut [u8]) {
        for (zone, sector) in sectors.chunks_mut(self.record.sector_size()).enumerate() {
            let first_bit = self.record.bits_of_zone(zone).start;
            let in_map = |place: usize| {
                first_bit + (place - self.record.zone_start(zone)) / self.record.bytes_per_bit()
            };
            // Going backwards, the next free fragment is known when its link is written.
            let mut next_free: Option<usize> = None;
            for fragment in self.zones[zone].iter().rev() {
                let bits = in_map(fragment.place.start)..in_map(fragment.place.end);
                let link = next_free.map_or(0, |next| next - bits.start);
                if fragment.owner.is_none() {
                    next_free = Some(bits.start);
                }
                write_fragment(sector, bits, fragment.owner.unwrap_or(link));
            }
            let link = next_free.map_or(0, |first| first - FREE_LINK);
            write_fragment(sector, FREE_LINK..FREE_LINK + FREE_LINK_LENGTH + 1, link);
            sector[0] = 0;
            sector[0] = zone_check(sector);
        }
    }

    /// The parts of each object in their order, which starts in the zone that its id belongs to
    /// and wraps round.
    pub(super) fn objects(&self) -> HashMap<usize, Vec<Range<usize>>> {
        let mut objects = HashMap::<usize, Vec<Range<usize>>>::new();
        for fragment in self.zones.iter().flatten() {
            if let Some(id) = fragment.owner {
                let parts = objects.entry(id).or_insert_with(|| Vec::with_capacity(1));
                parts.push(fragment.place.clone());
            }
        }
        for (&id, parts) in &mut objects {
            let zone =
                if id == SYSTEM { self.zones.len() / 2 } else { id / self.record.ids_per_zone() };
            let zone = zone.min(self.zones.len());
            let before = parts.partition_point(|part| part.start < self.record.zone_start(zone));
            parts.rotate_left(before);
        }
        objects
    }

    fn free_fragments(&self) -> impl Iterator<Item = &Fragment> {
        self.zones.iter().flatten().filter(|fragment| fragment.owner.is_none())
    }

    pub(super) fn free_bytes(&self) -> usize {
        self.free_fragments().map(|fragment| fragment.place.len()).sum()
    }

    /// Frees the object `id`, and joins the free fragments that then touch.
    pub(super) fn release(&mut self, id: usize) {
        for zone in &mut self.zones {
            let mut fragments: Vec<Fragment> = Vec::new();
            for mut fragment in zone.drain(..) {
                if fragment.owner == Some(id) {
                    fragment.owner = None;
                }
                match fragments.last_mut() {
                    Some(last) if last.owner.is_none() && fragment.owner.is_none() => {
                        last.place.end = fragment.place.end;
                    }
                    _ => fragments.push(fragment),
                }
            }
            *zone = fragments;
        }
    }

    /// Makes an object of at least `size` bytes, in one piece if possible, and returns its id.
    pub(super) fn allocate(&mut self, size: usize) -> Option<usize> {
        let record = self.record;
        let fits_in_one = self.free_fragments().any(|free| free.place.len() >= size);
        let least = if fits_in_one { size } else { 0 };
        let is_usable =
            |fragment: &Fragment| fragment.owner.is_none() && fragment.place.len() >= least;
        let first_zone = self.zones.iter().position(|zone| zone.iter().any(is_usable))?;
        let id = self.unused_id(first_zone)?;

        let mut left = size;
        for zone in &mut self.zones {
            while let Some(index) = zone.iter().position(is_usable) {
                let place = zone[index].place.clone();
                zone[index].owner = Some(id);
                // What is left over must be large enough to be a fragment itself.
                let end = place.start + record.fragment_size_for(left);
                if end + record.fragment_size_for(0) <= place.end {
                    zone[index].place.end = end;
                    zone.insert(index + 1, Fragment { place: end..place.end, owner: None });
                }
                if place.len() >= left {
                    return Some(id);
                }
                left -= place.len();
            }
        }
        None
    }

    /// An id for an object whose first fragment is in `zone`.
    fn unused_id(&self, zone: usize) -> Option<usize> {
        let used: HashSet<usize> =
            self.zones.iter().flatten().filter_map(|fragment| fragment.owner).collect();
        let count = self.record.ids_per_zone();
        let end = ((zone + 1) * count).min(1 << self.record.id_length);
        (zone * count..end).find(|id| *id > SYSTEM && !used.contains(id))
    }
}

/// Where `size` bytes lie that start `skip` bytes into the object made of `parts`.
pub(super) fn extents(
    parts: &[Range<usize>],
    mut skip: usize,
    mut size: usize,
) -> Option<Vec<Range<usize>>> {
    let mut extents = Vec::with_capacity(1);
    for part in parts {
        if size == 0 {
            break;
        }
        let skipped = skip.min(part.len());
        let taken = size.min(part.len() - skipped);
        if taken > 0 {
            extents.push(part.start + skipped..part.start + skipped + taken);
        }
        skip -= skipped;
        size -= taken;
    }
    if size == 0 { Some(extents) } else { None }
}
