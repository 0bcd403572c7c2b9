//! Atari floppies.

use std::path::Path;

use sceneferry_hostfs::{DiskSize, Fault, Volume};

use crate::support::{Image, assert_fails, noise};

// Where things are on `atari_disk`.
const FATS: [usize; 2] = [512, 6 * 512];
const ROOT: usize = 11 * 512;
const DATA: usize = 15 * 512;

fn cluster(number: usize) -> usize {
    DATA + (number - 2) * 1024
}

fn link(image: &mut Image, cluster: usize, next: u16) {
    for fat in FATS {
        let at = fat + cluster * 3 / 2;
        let old = u16::from_le_bytes([image.bytes[at], image.bytes[at + 1]]);
        let new =
            if cluster.is_multiple_of(2) { old & 0xf000 | next } else { old & 0xf | next << 4 };
        image.set(at, &new.to_le_bytes());
    }
}

fn entry(name: &[u8; 11], attributes: u8, cluster: u16, size: u32) -> Vec<u8> {
    [name, &[attributes][..], &[0; 14], &cluster.to_le_bytes(), &size.to_le_bytes()].concat()
}

/// A single-sided disk of 82 tracks of 10 sectors, with 64 root entries and none of a PC's marks.
/// POT.EBS lies in clusters 3 and 2, SUB in 4, its BÅT in 5, and a deleted file in 6.
fn atari_disk() -> Image {
    let mut image = Image { name: "old.st", bytes: vec![0xe5; 820 * 512] };
    image.bytes[..DATA].fill(0);
    image.set(0, b"\x60\x38Loader\x12\x34\x56\x00\x02\x02\x01\x00\x02\x40\x00\x34\x03\xf8\x05\x00\x0a\x00\x01\x00");
    image.set(0x40, b"boot code");
    for (cluster, next) in [(0, 0xff7), (1, 0xfff), (3, 2), (2, 0xfff), (4, 0xfff), (5, 0xfff)] {
        link(&mut image, cluster, next);
    }
    image.set(ROOT, &entry(b"MY DISK    ", 0x08, 0, 0));
    image.set(ROOT + 32, &entry(b"POT     EBS", 0, 3, 1500));
    image.set(ROOT + 64, &entry(b"\xe5OST    TXT", 0, 6, 4));
    image.set(ROOT + 96, &entry(b"SUB        ", 0x10, 4, 0));
    image.set(cluster(3), &noise(1500, 1)[..1024]);
    image.set(cluster(2), &noise(1500, 1)[1024..]);
    image.set(cluster(4), &[0; 1024]);
    image.set(cluster(4), &entry(b"B\x8fT        ", 0, 5, 4));
    image.set(cluster(5), b"boat");
    image.set(cluster(6), b"lost");
    image
}

/// `atari_disk` as an MSA with raw tracks, and with a junk second side if `sides` is 2.
fn as_msa(sides: u8) -> Image {
    let mut bytes = vec![0x0e, 0x0f, 0, 10, 0, sides - 1, 0, 0, 0, 81];
    for track in atari_disk().bytes.chunks(5120) {
        bytes.extend([0x14, 0]);
        bytes.extend(track);
        if sides == 2 {
            bytes.extend([0, 4, 0xe5, 0x4e, 0x14, 0]);
        }
    }
    Image { name: "old.msa", bytes }
}

#[test]
fn a_disk_without_a_pcs_marks_is_read_however_it_was_imaged() {
    let mut both_sides = Image { name: "old.st", bytes: Vec::new() };
    for track in atari_disk().bytes.chunks(5120) {
        both_sides.bytes.extend([track, &[0x4e; 5120]].concat());
    }
    for mut image in [atari_disk(), both_sides, as_msa(1), as_msa(2)] {
        assert!(Volume::recognises(Path::new("nameless"), &image.bytes));
        assert_eq!(image.paths(), ["POT.EBS", "SUB/B\u{c5}T"]);
        image.put(&[("sub/new.dat", &noise(20_000, 2))]).unwrap();
        assert_eq!(image.read("pot.ebs").unwrap(), noise(1500, 1));
        assert_eq!(image.read("sub/ba\u{30a}t").unwrap(), b"boat");
        assert_eq!(image.read("SUB/NEW.DAT").unwrap(), noise(20_000, 2));
    }
}

#[test]
fn a_new_file_changes_only_its_entry_its_chain_and_its_clusters() {
    let mut image = atari_disk();
    image.put(&[("new.txt", b"new")]).unwrap();

    // The deleted file's entry and cluster are passed over.
    let mut expected = atari_disk();
    expected.set(ROOT + 128, &entry(b"NEW     TXT", 0x20, 7, 3));
    expected.set(ROOT + 128 + 22, image.at(ROOT + 128 + 22, 4));
    link(&mut expected, 7, 0xfff);
    expected.set(cluster(7), &[0; 1024]);
    expected.set(cluster(7), b"new");
    assert!(image.bytes == expected.bytes);
}

#[test]
fn what_lies_beyond_the_end_of_a_directory_does_not_come_to_life() {
    let mut image = atari_disk();
    image.set(ROOT + 160, &entry(b"GHOST      ", 0, 3, 9));
    image.put(&[("NEW", b"")]).unwrap();
    assert_eq!(image.paths(), ["NEW", "POT.EBS", "SUB/B\u{c5}T"]);
}

#[test]
fn a_long_name_is_the_hosts_and_goes_with_its_file() {
    let mut part = [0xff; 32];
    (part[0], part[11], part[12], part[26], part[27]) = (0x41, 0x0f, 0, 0, 0);
    part[13] = b"POT     EBS".iter().fold(0u8, |sum, &byte| sum.rotate_right(1).wrapping_add(byte));
    for (at, letter) in
        [1, 3, 5, 7, 9, 14, 16, 18, 20, 22, 24, 28, 30].into_iter().zip("Tea pot 1.ebs".bytes())
    {
        (part[at], part[at + 1]) = (letter, 0);
    }
    let mut image = atari_disk();
    image.set(ROOT, &part);
    image.put(&[("POT.EBS", b"other")]).unwrap();
    assert_eq!(image.paths()[1], "Tea pot 1.ebs");
    assert_eq!(image.read("tea pot 1.EBS").unwrap(), image.read("POT.EBS").unwrap());

    // TOS renames a file without touching its long name, which then no longer counts.
    let mut renamed = image.clone();
    renamed.set(ROOT + 32, b"PAN");
    assert_eq!(renamed.paths()[0], "PAN.EBS");

    image.remove("POT.EBS").unwrap();
    assert_eq!([image.bytes[ROOT], image.bytes[ROOT + 32]], [0xe5, 0xe5]);
}

#[test]
fn a_full_root_says_so_and_other_folders_grow() {
    let names: Vec<String> = (0..70).map(|number| format!("F{number}")).collect();
    let mut files: Vec<(&str, &[u8])> =
        names.iter().map(|name| (&**name, name.as_bytes())).collect();
    let mut image = atari_disk();
    assert!(matches!(
        image.put(&files).unwrap_err().fault,
        Fault::FolderFull { needed: 70, free: 61 }
    ));
    files.truncate(61);
    image.put(&files).unwrap();

    for folder in ["SUB", "NEW/DEEP"] {
        let paths: Vec<String> = names.iter().map(|name| format!("{folder}/{name}")).collect();
        let files: Vec<(&str, &[u8])> =
            paths.iter().map(|path| (&**path, path.as_bytes())).collect();
        let mut image = atari_disk();
        image.put(&files).unwrap();
        assert_eq!(image.paths().len(), 72);
        assert_eq!(image.read(&paths[69]).unwrap(), paths[69].as_bytes());
    }
}

#[test]
fn a_damaged_file_is_refused_and_the_others_are_read() {
    type Harm = fn(&mut Image);
    let cases: [(Harm, &str); 5] = [
        (|image| link(image, 2, 3), "loops back to cluster 3"),
        (|image| link(image, 3, 0xfff), "ends after 1 of 2 clusters"),
        (|image| link(image, 3, 0xff0), "ends after 1 of 2 clusters"),
        (|image| link(image, 3, 4), "cross-linked with SUB"),
        (|image| image.set(ROOT + 60, &[0xff; 4]), "ends after 2 of 4194304 clusters"),
    ];
    for (harm, words) in cases {
        let mut image = atari_disk();
        harm(&mut image);
        assert_fails(image.read("POT.EBS"), words);
        assert_eq!(image.read("SUB/B\u{c5}T").unwrap(), b"boat");
        assert_fails(image.put(&[("NEW", b"")]), words);
    }
}

#[test]
fn two_files_that_share_a_cluster_are_both_refused() {
    let mut image = atari_disk();
    link(&mut image, 3, 5);
    assert_fails(image.read("POT.EBS"), "cross-linked with B\u{c5}T");
    assert_fails(image.read("SUB/B\u{c5}T"), "cross-linked with POT.EBS");
}

#[test]
fn a_folder_that_holds_itself_is_entered_once() {
    let mut image = atari_disk();
    image.set(cluster(4) + 32, &entry(b"AGAIN      ", 0x10, 4, 0));
    assert_eq!(image.paths().len(), 2);
    assert_eq!(image.open().damage(), ["AGAIN: it is cross-linked with SUB at cluster 4"]);
}

#[test]
fn the_better_of_two_fats_is_used_for_reading() {
    for fat in FATS {
        let mut image = atari_disk();
        image.set(fat, &[0; 512]);
        assert_eq!(image.read("POT.EBS").unwrap(), noise(1500, 1));
        assert_fails(image.put(&[("NEW", b"")]), "FATs differ");
    }
}

#[test]
fn files_outside_missing_tracks_are_read() {
    let mut short = atari_disk();
    short.bytes.truncate(cluster(5));
    assert_eq!(short.read("POT.EBS").unwrap(), noise(1500, 1));
    assert_fails(short.read("SUB/B\u{c5}T"), "missing from the image");
    assert_fails(short.put(&[("NEW", b"")]), "799 of its 820 sectors are missing");

    // NEW starts in the third track, and FAR lies well beyond the fourth, which is spoiled.
    let mut packed = as_msa(1);
    packed.put(&[("NEW", &[7; 20_000]), ("FAR", b"far")]).unwrap();
    let run_of_sevens = [0, 4, 0xe5, 7, 0x14, 0];
    let track = packed.bytes.windows(6).position(|window| window == run_of_sevens).unwrap();
    packed.bytes[track + 5] = 1;
    assert_fails(packed.read("NEW"), "missing from the image");
    assert_eq!(packed.read("FAR").unwrap(), b"far");
}

#[test]
fn an_image_that_stops_after_its_last_file_grows_when_it_is_changed() {
    let mut three_tracks = as_msa(1);
    three_tracks.bytes.truncate(10 + 3 * 5122);
    three_tracks.set(9, &[2]);
    let cut = |length| Image { bytes: atari_disk().bytes[..length].to_vec(), ..atari_disk() };
    for mut image in [cut(cluster(6)), cut(cluster(5) + 4), three_tracks] {
        assert!(image.open().damage().is_empty());
        image.put(&[("NEW", &noise(20_000, 2))]).unwrap();
        assert_eq!(image.read("NEW").unwrap(), noise(20_000, 2));
        assert_eq!(image.read("POT.EBS").unwrap(), noise(1500, 1));
        assert_eq!(image.read("SUB/B\u{c5}T").unwrap(), b"boat");
        assert!(image.bytes.len() == 820 * 512 || image.name == "old.msa" && image.bytes[9] == 81);
    }
    assert_fails(cut(cluster(5) + 3).put(&[("NEW", b"")]), "missing from the image");
}

#[test]
fn miscounted_fats_and_reserved_sectors_are_taken_as_tos_takes_them() {
    let mut empty = atari_disk();
    empty.set(ROOT, &[0; 512]);
    for mut sound in [atari_disk(), empty] {
        let before = sound.clone();
        sound.put(&[("NEW", b"new")]).unwrap();
        for (offset, count) in [(16, 0), (16, 1), (16, 3), (16, 0xe5), (14, 0), (14, 2), (15, 0xff)]
        {
            let mut image = before.clone();
            image.set(offset, &[count]);
            assert_eq!(image.paths(), before.paths(), "{count} at {offset}");
            image.put(&[("NEW", b"new")]).unwrap();
            assert_eq!(image.bytes[offset], count);
            assert!(image.bytes[512..] == sound.bytes[512..], "{count} at {offset}");
        }
    }
}

#[test]
fn a_pcs_disk_that_really_has_one_fat_is_taken_at_its_word() {
    let mut image = atari_disk();
    image.bytes.drain(FATS[1]..ROOT);
    image.bytes.resize(820 * 512, 0);
    image.set(16, &[1]);
    image.put(&[("NEW", b"new")]).unwrap();
    assert_eq!(image.read("POT.EBS").unwrap(), noise(1500, 1));
    assert_eq!(image.at(FATS[1] + 128, 11), b"NEW        ");
}

#[test]
fn a_disk_with_no_file_system_names_the_field() {
    let mut image = atari_disk();
    image.set(11, &[0x4e, 0x71]);
    assert_fails(image.try_open(), "byte 11 of its boot sector gives 29006 bytes a sector");
    assert_fails(image.try_open(), "copy-protected");
}

#[test]
fn new_disks_have_the_usual_geometry() {
    for (size, length, parameters) in [
        (
            DiskSize::Double,
            737_280,
            b"\x00\x02\x02\x01\x00\x02\x70\x00\xa0\x05\xf9\x03\x00\x09\x00\x02\x00",
        ),
        (
            DiskSize::High,
            1_474_560,
            b"\x00\x02\x02\x01\x00\x02\xe0\x00\x40\x0b\xf0\x05\x00\x12\x00\x02\x00",
        ),
    ] {
        let image = Image::holding("new.st", size, &[("A", b"")]);
        assert_eq!((image.bytes.len(), image.at(11, 17)), (length, &parameters[..]));
    }
}
