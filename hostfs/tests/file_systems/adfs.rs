//! RISC OS floppies.

use sceneferry_hostfs::{Batch, DiskSize, Fault, Guest};

use crate::support::{Image, assert_fails, noise, some_time};

const E_ROOT: usize = 0x800;

fn two_files() -> Image {
    let files: [(&str, &[u8]); 2] = [("Pot,b29", &noise(3000, 1)), ("a b.c,8000-801c", b"saved")];
    Image::holding("e.adf", DiskSize::Double, &files)
}

fn entry(
    name: &[u8; 10],
    load: u32,
    exec: u32,
    size: u32,
    address: u32,
    attributes: u8,
) -> Vec<u8> {
    let words = [load, exec, size, address | u32::from(attributes) << 24].map(u32::to_le_bytes);
    [name, words.as_flattened()].concat()
}

#[test]
fn an_e_disc_is_laid_out_as_filecore_prescribes() {
    let image = two_files();
    assert_eq!(image.bytes.len(), 819_200);
    // The free link, the cross check, and the disc record up to its size.
    let header =
        b"\x40\x82\xff\x0a\x05\x02\x02\x0f\x07\x01\0\0\x01\x20\x05\x03\x02\0\0\0\x80\x0c\0";
    assert_eq!(image.at(1, header.len()), header);
    // Objects 2, 3 and 4, of four, three and two sectors.
    assert_eq!(image.at(0x40, 9), [2, 0, 0, 0x80, 3, 0, 0x80, 4, 0x80]);
    assert_eq!(image.at(0, 0x400), image.at(0x400, 0x400));

    assert_eq!(image.at(E_ROOT, 5), b"\x01Nick");
    assert_eq!(
        image.at(E_ROOT + 5, 26),
        entry(b"a\xa0b/c\r\0\0\0\0", 0x8000, 0x801c, 5, 0x400, 0x13)
    );
    assert_eq!(
        image.at(E_ROOT + 31, 26),
        entry(b"Pot\r\0\0\0\0\0\0", 0xfffb_2947, 0xcc4c_7200, 3000, 0x300, 0x13)
    );
    assert_eq!(image.at(0x1000, 3000), noise(3000, 1));
    assert_eq!(image.paths(), ["Pot,b29", "a b.c,8000-801c"]);
}

#[test]
fn an_f_disc_has_a_boot_block_and_its_map_in_the_middle() {
    let image = Image::holding("f.adf", DiskSize::High, &[("Big", &noise(1_500_000, 1))]);
    assert_eq!(image.bytes.len(), 1_638_400);
    let record = b"\x0a\x0a\x02\x04\x0f\x06\x01\0\0\x04\x40\x06\x09\x02\0\0\0\0\x19\0";
    assert_eq!((image.at(0xdc0, 20), image.at(0xc6804, 20)), (&record[..], &record[..]));
    assert_eq!((image.at(0xc00, 4), image.bytes[0xdff]), (&[0, 0, 0, 0x20][..], 0xbe));
    assert_eq!(image.at(0xc8801, 4), b"Nick");
    assert_eq!(image.read("Big").unwrap(), noise(1_500_000, 1));
}

#[test]
fn names_have_ten_characters_and_a_directory_77() {
    let mut image = two_files();
    assert_fails(image.put(&[("elevenchars,ffd", b"")]), "at most 10 characters");
    assert_fails(image.put(&[("a*b", b"")]), "cannot have this name");
    let names: Vec<String> = (0..76).map(|number| format!("f{number}")).collect();
    let files: Vec<(&str, &[u8])> = names.iter().map(|name| (&**name, name.as_bytes())).collect();
    assert!(matches!(
        image.put(&files).unwrap_err().fault,
        Fault::FolderFull { needed: 76, free: 75 }
    ));
    image.put(&files[1..]).unwrap();
    image.put(&[("POT,ffd", b"a replacement needs no room")]).unwrap();
    assert_eq!(image.paths().len(), 77);
}

/// Rewrites the root's check byte, by trying each.
fn mend_root(image: &mut Image) {
    for check in 0..=255 {
        image.bytes[E_ROOT + 0x7ff] = check;
        if !image.open().damage().iter().any(|damage| damage.contains("check byte")) {
            return;
        }
    }
}

#[test]
fn an_object_that_small_files_share_is_freed_with_the_last() {
    let mut image = two_files();
    // Both files now lie in object 3, in its first and its third sector.
    image.set(E_ROOT + 5 + 22, &[3, 3, 0]);
    image.set(E_ROOT + 31 + 18, &[0, 8, 0, 0, 1, 3, 0]);
    mend_root(&mut image);
    image.remove("Pot").unwrap();
    image.put(&[("New", &[0; 2000])]).unwrap();
    assert_eq!(image.read("a b.c").unwrap(), noise(3000, 1)[2048..2053]);
    image.remove("a b.c").unwrap();
    image.put(&[("Newer", b"newer")]).unwrap();
    assert_eq!(image.at(0x1000, 5), b"newer");
}

#[test]
fn damage_stops_changes_but_not_the_reading_of_whole_files() {
    let mut bad_map = two_files();
    bad_map.bytes[0x44] ^= 4;
    let mut bad_root = two_files();
    bad_root.bytes[E_ROOT] = 9;
    let mut too_long = two_files();
    too_long.set(E_ROOT + 5 + 18, &[0, 0, 1, 0]);
    mend_root(&mut too_long);
    assert_fails(too_long.read("a b.c"), "less space for it than its length");
    for (mut image, words) in
        [(bad_map, "its map"), (bad_root, "broken directory"), (too_long, "less space")]
    {
        assert_eq!(image.read("Pot").unwrap(), noise(3000, 1));
        assert_fails(image.put(&[("New", b"")]), words);
    }

    let mut crossed = two_files();
    crossed.set(E_ROOT + 5 + 22, &[0, 3, 0]);
    assert_fails(crossed.read("Pot"), "cross-linked");
}

#[test]
fn an_image_may_stop_after_its_last_file() {
    let mut image = two_files();
    image.bytes.truncate(0x2000);
    image.put(&[("New", &noise(9000, 2))]).unwrap();
    assert_eq!((image.bytes.len(), image.read("a b.c").unwrap()), (819_200, b"saved".to_vec()));
}

/// An L disc with its tracks in order. `Dir` is on the second track, and its `Far` on the second
/// side. Attributes are the top bits of a name.
fn l_disc() -> Image {
    let mut image = Image { name: "l.adf", bytes: vec![0; 655_360] };
    image.set(0xfc, &[0, 0x0a, 0]);
    for directory in [0x200, 0x1000] {
        image.set(directory + 1, b"Hugo");
        image.set(directory + 0x4fb, b"Hugo");
    }
    image.set(0x205, &entry(b"\xc4i\xf2\x8d\0\0\0\0\0\0", 0, 0, 0x500, 0x10, 1));
    image.set(0x1005, &entry(b"\xc6\xe1r\r\0\0\0\0\0\0", 0x1900, 0x8023, 5000, 0x50f, 8));
    image.set(0x50f00, &noise(5000, 1));
    image
}

#[test]
fn an_l_disc_is_read_with_its_sides_in_order_or_alternating() {
    let in_order = l_disc();
    let mut alternating = Image { name: "l.adl", bytes: Vec::new() };
    for track in 0..80 {
        alternating.bytes.extend(in_order.at(track * 4096, 4096));
        alternating.bytes.extend(in_order.at((80 + track) * 4096, 4096));
    }
    for mut image in [in_order, alternating.clone()] {
        assert_eq!(image.paths(), ["Dir/Far,1900-8023"]);
        assert_eq!(image.read("dir/far").unwrap(), noise(5000, 1));
        assert_fails(image.put(&[("New", b"")]), "only read");
    }

    // A map may cover only the start of the disc, and an image may be cut short.
    alternating.set(0xfc, &[0, 4, 0]);
    assert_eq!(alternating.read("dir/far").unwrap(), noise(5000, 1));
    alternating.bytes.truncate(400_000);
    assert_fails(alternating.read("dir/far"), "missing from the image");
}

/// The id in the first copy of the map, which must be the same in the second.
fn disc_id(image: &Image) -> Vec<u8> {
    let [first, copy] = if image.bytes.len() == 819_200 { [0, 0x400] } else { [0xc6800, 0xc7800] };
    assert_eq!(image.at(first + 24, 2), image.at(copy + 24, 2));
    assert!(image.open().damage().is_empty());
    image.at(first + 24, 2).to_vec()
}

#[test]
fn every_change_gives_the_disc_another_id() {
    for size in [DiskSize::Double, DiskSize::High] {
        let mut image = Image::holding("a.adf", size, &[("A", b"a")]);
        let mut ids = vec![disc_id(&image)];
        for bytes in [b"b", b"c", b"b"] {
            image.put(&[("B", bytes)]).unwrap();
            ids.push(disc_id(&image));
        }
        image.remove("B").unwrap();
        ids.push(disc_id(&image));
        image.put(&[("A", b"a")]).unwrap();
        assert_eq!(disc_id(&image), ids[4]);
        ids.sort();
        ids.dedup();
        assert_eq!(ids.len(), 5);
    }
}

#[test]
fn the_id_follows_from_the_content_and_not_from_the_time() {
    let start = Image::holding("a.adf", DiskSize::Double, &[("A", b"a")]);
    let id_with = |bytes: &[u8], time| {
        let mut batch = Batch::new(start.name, Guest::RiscOs);
        batch.put("B", bytes).dated(time);
        let bytes = start.open().with(&batch, &|_| false).unwrap().0.unwrap();
        disc_id(&Image { bytes, ..start })
    };
    assert_eq!(id_with(b"b", None), id_with(b"b", Some(some_time())));
    assert_ne!(id_with(b"b", None), id_with(b"c", None));

    // Two discs that share an id, but not their files, part ways even by the same change.
    let (mut one, mut other) = (start.clone(), start.clone());
    other.set(0x1000, b"z");
    assert_eq!(other.read("A").unwrap(), b"z");
    one.put(&[("B", b"b")]).unwrap();
    other.put(&[("B", b"b")]).unwrap();
    assert_ne!(disc_id(&one), disc_id(&other));
}
