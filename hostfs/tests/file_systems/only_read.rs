//! DIM images, big directories and hard disks.

use std::fs;
use std::path::Path;

use sceneferry_hostfs::{Batch, DiskSize, SharedFolder, Volume};

use crate::built::{self, SECTOR_SIZES, TABLES, atari_entry, pot, swapped, unpacked};
use crate::support::{Image, assert_fails, noise};

const SAIL: &[u8] = b"v 0 0 0\nv 2 0 0\nv 0 3 0\nf 1 2 3\n";

fn disk(bytes: Vec<u8>) -> Image {
    Image { name: "disk", bytes }
}

#[test]
fn a_dim_is_read_with_every_sector_or_only_the_used_ones() {
    assert_eq!(disk(built::DIM.to_vec()).read("sail.obj").unwrap(), SAIL);
    let mut used = disk(built::dim_of_used_sectors());
    assert_eq!(used.open().damage(), [""; 0]);
    assert!(used.read("POT").unwrap() == pot(b'A', 512));
    used.bytes.truncate(used.bytes.len() - 512);
    assert_fails(used.read("POT"), "missing from the image");
}

#[test]
fn a_big_directory_is_read_and_checked() {
    let mut image = disk(unpacked(built::E_PLUS));
    assert_eq!(image.open().damage(), [""; 0]);
    assert_eq!(image.read("Sail").unwrap(), SAIL);
    image.set(0x83c, b"M");
    assert!(image.open().damage()[0].contains("check byte"));
    assert_eq!(image.read("Mail").unwrap(), SAIL);
    // The count of entries.
    image.set(0x810, &[0xff; 4]);
    assert!(image.open().damage()[0].contains("lie outside it"));
}

#[test]
fn a_root_directory_that_has_moved_is_found_by_the_map() {
    let mut image = disk(unpacked(built::F_PLUS));
    // The boot block's address of it is out of date.
    image.set(0xdcc, &[0, 9, 0, 0]);
    assert_eq!(image.open().damage(), [""; 0]);
    assert_eq!(image.read("AVeryLongNameOfScene99.wrl").unwrap(), b"99");
}

#[test]
fn a_risc_os_hard_disc_is_read_with_or_without_its_offset() {
    for (packed, files) in [(built::HARD_DISC, 1), (built::BIG_HARD_DISC, 101)] {
        for start in [0, 512] {
            let image = disk(unpacked(packed)[start..].to_vec());
            assert_eq!(image.open().damage(), [""; 0]);
            assert_eq!(image.paths().len(), files);
            assert_eq!(image.read("Car/points,8000-801c").unwrap(), SAIL);
        }
    }
    let big = disk(unpacked(built::BIG_HARD_DISC));
    assert_eq!(big.read("Car/AVeryLongNameOfScene99.wrl,b29").unwrap(), b"99");
}

#[test]
fn partitions_of_either_form_and_byte_order_are_folders() {
    let mut icd = built::atari_disk();
    icd[0x1d2..0x1de].copy_from_slice(&atari_entry(b"BGM", TABLES[1] + 1));
    icd[0x156..0x162].copy_from_slice(&atari_entry(b"BGM", TABLES[2] + 1));
    for bytes in [built::atari_disk(), built::pc_disk(), icd] {
        for image in [disk(swapped(bytes.clone())), disk(bytes)] {
            assert_eq!(image.open().damage(), [""; 0]);
            assert_eq!(image.paths(), ["C/SUB/POT", "D/SUB/POT", "E/SUB/POT"]);
            for (mark, size) in (b'C'..).zip(SECTOR_SIZES) {
                let path = format!("{}:/sub/pot", char::from(mark));
                assert!(image.read(&path).unwrap() == pot(mark, size));
            }
        }
    }
}

#[test]
fn a_disk_of_one_partition_or_none_has_its_files_at_the_top() {
    let mut single = built::atari_disk();
    single[0x1d2] = 0;
    let bare = built::partition(b'C', 16384);
    for (bytes, size) in [(single, 512), (swapped(bare.clone()), 16384), (bare, 16384)] {
        assert!(disk(bytes).read("SUB/POT").unwrap() == pot(b'C', size));
    }
}

#[test]
fn loops_end() {
    let mut image = disk(built::atari_disk());
    image.set(TABLES[2] * 512 + 0x1d2, &atari_entry(b"XGM", 0));
    assert_eq!(image.open().damage(), ["its chain of partition tables loops"]);
    assert_eq!(image.paths().len(), 3);

    // POT's last cluster leads back to its first, in both FATs.
    let mut image = disk(built::atari_disk());
    for fat in [2 * 512, 12 * 512] {
        image.set(fat + 2 * 3, &[5, 0]);
    }
    assert_eq!(
        image.open().damage(),
        ["drive C: POT: its chain in the FAT loops back to cluster 5"]
    );

    // Sail becomes a directory, at the root's own address.
    let mut image = disk(unpacked(built::E_PLUS));
    image.set(0x82c, &[1, 3, 0, 0, 8]);
    assert!(image.open().damage().iter().any(|damage| damage.contains("cross-linked with $")));
}

#[test]
fn a_partition_of_another_system_keeps_its_letter_and_is_no_damage() {
    let mut image = disk(built::pc_disk());
    image.set((TABLES[1] + 1) * 512 + 17, &[0; 7]);
    assert_eq!(image.paths(), ["C/SUB/POT", "E/SUB/POT"]);
    assert_eq!(image.open().damage(), [""; 0]);
    assert_eq!(image.open().passed_over(), ["drive D: it is FAT32, which is not read"]);
}

#[test]
fn a_hard_disk_is_read_in_its_file_by_the_guests_paths() {
    let scratch = tempfile::tempdir().unwrap();
    let path = scratch.path().join("disk");
    fs::write(&path, swapped(built::atari_disk())).unwrap();
    assert!(Volume::is_hard_disk(&path));
    let folder = SharedFolder::disk(&path, DiskSize::Double).unwrap();
    let top = folder.list("").unwrap();
    assert_eq!((&*top.path, &*top.entries[0].guest), ("C:", "SUB"));
    assert_eq!(top.remarks, ["there is also a drive D:", "there is also a drive E:"]);
    for spelling in [r"d:\sub\pot", "D/SUB/POT"] {
        assert_eq!(folder.find(spelling).unwrap().host, path.join("D/SUB/POT"));
    }
    let volume = folder.volume().unwrap().unwrap();
    assert!(volume.read(Path::new("D/SUB/POT")).unwrap() == pot(b'D', 8192));
    assert_eq!(volume.read_start(Path::new("D/SUB/POT"), 3).unwrap(), b"D\x01\0");
}

#[test]
fn none_of_them_is_written_or_made() {
    let scratch = tempfile::tempdir().unwrap();
    for (name, bytes) in built::all() {
        let path = scratch.path().join(name);
        fs::write(&path, &bytes).unwrap();
        let folder = SharedFolder::disk(&path, DiskSize::Double).unwrap();
        let mut batch = Batch::new(&path, folder.guest());
        batch.put("ALongNameForANewFile", b"new");
        assert_fails(folder.commit(&batch, &|_| true), "which is only read");
        assert!(fs::read(&path).unwrap() == bytes);
    }
    for name in ["new.dim", "new.hdf"] {
        assert_fails(Volume::blank(Path::new(name), DiskSize::Double), "must end in .st");
    }
}

#[test]
fn other_data_in_place_of_a_directory_is_not_listed() {
    let sound = Image::holding("a.st", DiskSize::Double, &[("POT", b"pot")]);
    let text = b"Greetings to all our friends, and none to the lamers! ".repeat(200);
    for junk in (0..20).map(|seed| noise(8192, seed)).chain([text]) {
        // A zero would end the directory, and make it an empty one.
        let junk: Vec<u8> = junk.iter().map(|&byte| byte.max(1)).collect();
        let mut image = sound.clone();
        image.set(512, &junk);
        assert_fails(image.try_open(), "its root directory holds other data");

        let mut image = sound.clone();
        image.set(7 * 512 + 32, &junk[..640]);
        assert_eq!(image.read("POT").unwrap(), b"pot");
        assert!(image.open().damage()[0].contains("other data lies over"));
        assert!(image.paths().len() <= 2, "{:?}", image.paths());
    }
}
