//! Formatting a new E or F disc.

use zerocopy::IntoBytes;

use super::directory::{self, stored_name};
use super::map::{Fragment, Map, SYSTEM, UNUSABLE};
use super::record::{BOOT_BLOCK, DiscRecord, RECORD_IN_BOOT_BLOCK, ZONE_HEADER};
use crate::volume::kind::DiskSize;

/// The filetype of a FileCore floppy disc.
const FILECORE_FLOPPY: u32 = 0xfce;

fn record_for(size: DiskSize) -> DiscRecord {
    let e_format = DiscRecord {
        log2_sector_size: 10,
        sectors_per_track: 5,
        heads: 2,
        density: 2,
        id_length: 15,
        log2_bytes_per_bit: 7,
        skew: 1,
        zones: 1,
        zone_spare: 1312.into(),
        root: 0x203.into(),
        disc_size: (800 * 1024).into(),
        ..DiscRecord::default()
    };
    match size {
        DiskSize::Double => e_format,
        DiskSize::High => DiscRecord {
            sectors_per_track: 10,
            density: 4,
            log2_bytes_per_bit: 6,
            zones: 4,
            zone_spare: 1600.into(),
            root: 0x209.into(),
            disc_size: (1600 * 1024).into(),
            ..e_format
        },
    }
}

pub(in crate::volume) fn blank(size: DiskSize, serial: u32) -> Vec<u8> {
    let mut record = record_for(size);
    let mut image = vec![0; record.size()];
    if record.zones() > 1 {
        write_boot_block(&mut image, &record);
    }
    // RISC OS cannot tell two discs of one name apart.
    record.disc_name = stored_name(&format!("Disc{:06X}", serial & 0xff_ffff));
    record.disc_id.set(serial as u16);
    record.disc_type.set(FILECORE_FLOPPY);

    let [first, copy] = record.map_places();
    let root = copy.end..copy.end + directory::NEW_SIZE;
    image[root.clone()].copy_from_slice(&directory::empty("$", record.root.get() as usize));

    let sectors = &mut image[first.clone()];
    sectors[ZONE_HEADER..][..size_of::<DiscRecord>()].copy_from_slice(record.as_bytes());
    // The cross-check bytes of all zones together must give &FF.
    sectors[(record.zones() - 1) * record.sector_size() + ZONE_HEADER - 1] = 0xff;
    empty_map(record, root.end).write(sectors);
    image.copy_within(first, copy.start);
    image
}

fn empty_map(record: DiscRecord, end_of_root: usize) -> Map {
    let mut zones = Vec::new();
    for zone in 0..record.zones() {
        let (start, end) = (record.zone_start(zone), record.zone_start(zone + 1));
        let first_free = if zone == record.zones() / 2 {
            end_of_root
        } else if zone == 0 {
            record.fragment_size_for(BOOT_BLOCK.end)
        } else {
            start
        };
        let end_of_free = end.min(record.size());
        let mut fragments = vec![
            Fragment { place: start..first_free, owner: Some(SYSTEM) },
            Fragment { place: first_free..end_of_free, owner: None },
            Fragment { place: end_of_free..end, owner: Some(UNUSABLE) },
        ];
        fragments.retain(|fragment| !fragment.place.is_empty());
        zones.push(fragments);
    }
    Map { record, zones }
}

fn write_boot_block(image: &mut [u8], record: &DiscRecord) {
    const NO_MORE_DEFECTS: u32 = 0x2000_0000;
    image[BOOT_BLOCK.start..][..4].copy_from_slice(&NO_MORE_DEFECTS.to_le_bytes());
    image[RECORD_IN_BOOT_BLOCK..][..size_of::<DiscRecord>()].copy_from_slice(record.as_bytes());
    // The last byte is the sum of the others, added from the end with carry.
    let mut sum = 0u16;
    for &byte in image[BOOT_BLOCK.start..BOOT_BLOCK.end - 1].iter().rev() {
        sum = (sum & 0xff) + (sum >> 8) + u16::from(byte);
    }
    image[BOOT_BLOCK.end - 1] = sum as u8;
}
