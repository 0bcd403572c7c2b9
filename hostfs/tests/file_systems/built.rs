//! Images of the kinds that are only read. The fuzzer starts from these too.

use std::io::Read;

/// The sectors of 512 bytes in each partition that is built here.
pub const PARTITION: usize = 4608;

fn put(image: &mut [u8], offset: usize, bytes: &[u8]) {
    image[offset..offset + bytes.len()].copy_from_slice(bytes);
}

fn entry(name: &[u8; 11], attributes: u8, cluster: u16, size: usize) -> Vec<u8> {
    let size = (size as u32).to_le_bytes();
    [name, &[attributes][..], &[0; 14], &cluster.to_le_bytes(), &size].concat()
}

/// What `SUB\POT` holds on a partition with this `mark` and size of sector.
pub fn pot(mark: u8, sector_size: usize) -> Vec<u8> {
    let mut bytes = vec![0; 2 * sector_size + 3];
    bytes[..2].copy_from_slice(&[mark, 1]);
    bytes[2 * sector_size..].copy_from_slice(b"end");
    bytes
}

/// FAT16 with two sectors to a cluster, and so with as few clusters as a PC would give FAT12. `SUB`
/// is in cluster 2, and its `POT` in clusters 5 and 3.
pub fn partition(mark: u8, sector_size: usize) -> Vec<u8> {
    let mut image = vec![0; PARTITION * 512];
    let sectors = (image.len() / sector_size) as u16;
    let fat_sectors = (usize::from(sectors) + 4).div_ceil(sector_size);
    put(&mut image, 11, &(sector_size as u16).to_le_bytes());
    put(&mut image, 13, &[2, 1, 0, 2]);
    put(&mut image, 17, &(sector_size as u16 / 32).to_le_bytes());
    put(&mut image, 19, &sectors.to_le_bytes());
    put(&mut image, 21, &[0xf8, fat_sectors as u8, 0]);
    let links = [0xfff8, 0xffff, 0xffff, 0xffff, 0, 3].map(u16::to_le_bytes);
    for fat in [1, 1 + fat_sectors] {
        put(&mut image, fat * sector_size, links.as_flattened());
    }
    let root = (1 + 2 * fat_sectors) * sector_size;
    let cluster = |number: usize| root + sector_size + (number - 2) * 2 * sector_size;
    let pot = pot(mark, sector_size);
    put(&mut image, root, &entry(b"SUB        ", 0x10, 2, 0));
    put(&mut image, cluster(2), &entry(b"POT        ", 0, 5, pot.len()));
    put(&mut image, cluster(5), &pot[..2 * sector_size]);
    put(&mut image, cluster(3), &pot[2 * sector_size..]);
    image
}

/// The sizes of sector on the three partitions of a divided disk, whose marks are `C`, `D` and `E`.
pub const SECTOR_SIZES: [usize; 3] = [512, 8192, 2048];
/// The sectors that hold its tables. A partition follows each.
pub const TABLES: [usize; 3] = [0, PARTITION + 1, 2 * (PARTITION + 1)];

fn three_partitions() -> Vec<u8> {
    let mut image = Vec::new();
    for (mark, sector_size) in (b'C'..).zip(SECTOR_SIZES) {
        image.extend([0; 512]);
        image.extend(partition(mark, sector_size));
    }
    image
}

pub fn atari_entry(id: &[u8; 3], start: usize) -> Vec<u8> {
    [&[1], &id[..], &(start as u32).to_be_bytes(), &(PARTITION as u32).to_be_bytes()].concat()
}

/// One primary partition, and two in a chain.
pub fn atari_disk() -> Vec<u8> {
    let mut image = three_partitions();
    for (table, id) in TABLES.into_iter().zip([b"GEM", b"BGM", b"BGM"]) {
        put(&mut image, table * 512 + 0x1c6, &atari_entry(id, 1));
    }
    put(&mut image, 0x1d2, &atari_entry(b"XGM", TABLES[1]));
    put(&mut image, TABLES[1] * 512 + 0x1d2, &atari_entry(b"XGM", TABLES[2] - TABLES[1]));
    image
}

/// The same with a PC's tables.
pub fn pc_disk() -> Vec<u8> {
    let entry = |kind: u8, start: usize| {
        let numbers = [start as u32, PARTITION as u32].map(u32::to_le_bytes);
        [&[0, 0, 0, 0, kind, 0, 0, 0], numbers.as_flattened()].concat()
    };
    let mut image = three_partitions();
    for table in TABLES {
        put(&mut image, table * 512 + 0x1be, &entry(6, 1));
        put(&mut image, table * 512 + 510, &[0x55, 0xaa]);
    }
    put(&mut image, 0x1ce, &entry(5, TABLES[1]));
    put(&mut image, TABLES[1] * 512 + 0x1ce, &entry(5, TABLES[2] - TABLES[1]));
    image
}

pub fn swapped(mut image: Vec<u8>) -> Vec<u8> {
    for word in image.chunks_mut(2) {
        word.reverse();
    }
    image
}

/// A 720K floppy as FastCopy saves its used sectors. `POT` is in clusters 5 and 3, 2 is free and 4
/// is bad.
pub fn dim_of_used_sectors() -> Vec<u8> {
    let mut disk = vec![0; 14 * 512];
    put(&mut disk, 11, b"\x00\x02\x02\x01\x00\x02\x70\x00\xa0\x05\xf9\x03\x00\x09\x00\x02\x00");
    for fat in [512, 4 * 512] {
        put(&mut disk, fat, b"\xf9\xff\xff\x00\xf0\xff\xf7\x3f\x00");
    }
    let pot = pot(b'A', 512);
    put(&mut disk, 7 * 512, &entry(b"POT        ", 0, 5, pot.len()));
    let parameters = [512, 2, 1024, 7, 3, 4, 14, 713, 0].map(u16::to_be_bytes);
    let header = [b"BB\x01\x01\0\0\x01\0\x09\0\0\0\x4f\0", parameters.as_flattened()].concat();
    [&header, &disk, &pot[1024..], &[0; 1021], &pot[..1024]].concat()
}

/// `SAIL.OBJ` on a DIM with every sector.
pub const DIM: &[u8] = include_bytes!("data/sail.dim.gz");
/// `Sail` on an E+ disc.
pub const E_PLUS: &[u8] = include_bytes!("data/sail.adf.gz");
/// Discs of 5 MB from oaknut-disc, which start 512 bytes into their images. Each has `Car.points`.
pub const HARD_DISC: &[u8] = include_bytes!("data/old-directories.hdf.gz");
/// The same with big directories, and 100 long names more in `Car`.
pub const BIG_HARD_DISC: &[u8] = include_bytes!("data/big-directories.hdf.gz");
/// An F+ disc with those names in its root.
pub const F_PLUS: &[u8] = include_bytes!("data/long-names.adf.gz");

pub fn unpacked(gzip: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    flate2::read::GzDecoder::new(gzip).read_to_end(&mut bytes).expect("a fixture unpacks");
    bytes
}

/// One of each, with a name for it.
pub fn all() -> Vec<(&'static str, Vec<u8>)> {
    vec![
        ("all.dim", unpacked(DIM)),
        ("used.dim", dim_of_used_sectors()),
        ("plus.adf", unpacked(E_PLUS)),
        ("atari.img", atari_disk()),
        ("pc.img", swapped(pc_disk())),
        ("bare.img", partition(b'C', 4096)),
        ("old.hdf", unpacked(HARD_DISC)[512..].to_vec()),
        ("long-names.adf", unpacked(F_PLUS)),
        ("big.hdf", unpacked(BIG_HARD_DISC)),
    ]
}
