//! ZIP archives.

use std::io::{Cursor, Write};

use sceneferry_hostfs::DiskSize;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use crate::support::{Image, assert_fails, noise, some_time};

/// An archive as any other program might write it.
fn ordinary(files: &[(&str, &[u8])]) -> Image {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    writer.set_comment("kept").unwrap();
    for (name, bytes) in files {
        let options = SimpleFileOptions::default().compression_method(CompressionMethod::Deflated);
        writer.start_file(name, options).unwrap();
        writer.write_all(bytes).unwrap();
    }
    Image { name: "a.zip", bytes: writer.finish().unwrap().into_inner() }
}

fn positions(image: &Image, wanted: &[u8]) -> Vec<usize> {
    (0..image.bytes.len()).filter(|&at| image.bytes[at..].starts_with(wanted)).collect()
}

#[test]
fn a_new_entry_has_the_acorn_field_in_both_headers_and_no_suffix() {
    let image = Image::holding("a.zip", DiskSize::Double, &[("b\u{e5}t.wrl,b29", b"vrml")]);
    let name_and_field = b"b\xe5t.wrlAC\x14\0ARC0\x47\x29\xfb\xff\0\x72\x4c\xcc\x13\0\0\0\0\0\0\0";
    assert_eq!(positions(&image, name_and_field).len(), 2);
    let host_system = image.bytes[positions(&image, b"PK\x01\x02")[0] + 5];
    assert_eq!(host_system, 13);
    assert_eq!(image.paths(), ["b\u{e5}t.wrl,b29"]);
    assert_eq!(image.open().files()[0].modified, Some(some_time()));
}

#[test]
fn an_accent_that_comes_apart_from_its_letter_is_kept() {
    let image = Image::holding("a.zip", DiskSize::Double, &[("the\u{301}/ba\u{30a}t", b"boat")]);
    assert_eq!(image.paths(), ["th\u{e9}/b\u{e5}t"]);
}

#[test]
fn an_archive_from_the_web_keeps_its_names() {
    let image = ordinary(&[
        ("/", b""),
        ("./model/scene.gltf", b"{}"),
        ("model\\\u{65e5}\u{672c} #1.png", b"png"),
        ("__MACOSX/model/._scene.gltf", b"junk"),
    ]);
    assert_eq!(image.paths(), ["model/scene.gltf", "model/\u{65e5}\u{672c} #1.png"]);
    assert_eq!(image.read("model/../MODEL/Scene.GLTF").unwrap(), b"{}");
}

#[test]
fn an_archive_with_suffixes_gets_more_of_them() {
    let mut image = ordinary(&[("Car/points,00008000,00008000", b"old")]);
    image.put(&[("car/points,8000-8000", b"old"), ("car/Model,b29", b"new")]).unwrap();
    assert_eq!(image.paths(), ["Car/Model,b29", "Car/points,00008000,00008000"]);
    assert_eq!(
        (positions(&image, b"Car/Model,b29").len(), positions(&image, b"ARC0").len()),
        (2, 0)
    );
}

#[test]
fn other_entries_stay_byte_for_byte() {
    let (first, last) = (noise(500, 1), noise(500, 2));
    let mut image = ordinary(&[("first", &first), ("middle", b"goes"), ("last", &last)]);
    image.put(&[("middle", b"changed"), ("new", b"")]).unwrap();
    image.remove("middle").unwrap();
    image.remove("new").unwrap();
    assert_eq!(image.bytes, ordinary(&[("first", &first), ("last", &last)]).bytes);
}

#[test]
fn an_entry_that_a_copy_would_spoil_stops_the_change() {
    let mut image = ordinary(&[("old", b"content")]);
    let central = positions(&image, b"PK\x01\x02")[0];
    // Imploded, with the large dictionary and three trees.
    image.set(central + 8, &[6, 0, 6, 0]);
    assert_fails(image.put(&[("new", b"")]), "another method");
    image.put(&[("old", b"replaced")]).unwrap();
}

#[test]
fn there_is_nothing_to_remove_under_a_name_that_the_guest_cannot_have() {
    let before = ordinary(&[("first", b"first")]);
    let mut image = before.clone();
    image.remove("50%").unwrap();
    image.remove("50%/file").unwrap();
    assert_eq!(image.bytes, before.bytes);
    assert_fails(image.put(&[("50%/file", b"")]), "RISC OS cannot have this name");
}

#[test]
fn a_program_before_the_archive_stays() {
    let mut image = ordinary(&[("first", b"first")]);
    image.bytes.splice(..0, *b"an unpacker");
    image.put(&[("second", b"second")]).unwrap();
    assert!(image.bytes.starts_with(b"an unpacker"));
    assert_eq!(
        [image.read("first").unwrap(), image.read("second").unwrap()],
        [&b"first"[..], b"second"]
    );
}

#[test]
fn names_that_lead_out_are_refused() {
    for name in ["../x", "a/../../x", "a\\..\\x", "/etc/x", "\\x", "C:/x", "c:\\x"] {
        assert_fails(
            ordinary(&[("fine", b""), (name, b"")]).try_open(),
            "leads out of the archive",
        );
    }
    assert_fails(ordinary(&[(&"a/".repeat(600), b"")]).try_open(), "longer than 1,024 bytes");
}

#[test]
fn nothing_is_unpacked_beyond_its_stated_size_or_the_limit() {
    let honest = ordinary(&[("zeros", &[0; 100_000]), ("fine", b"fine")]);
    let size_field = positions(&honest, b"PK\x01\x02")[0] + 24;
    let claiming = |size: u32| {
        let mut image = honest.clone();
        image.set(size_field, &size.to_le_bytes());
        image
    };
    assert_fails(claiming(70 << 20).try_open(), "beyond the limit of 64 MiB");
    for size in [10, 200_000] {
        assert_fails(claiming(size).read("zeros"), "does not unpack");
        assert_eq!(claiming(size).read("fine").unwrap(), b"fine");
    }
}

#[test]
fn entries_that_cannot_be_had_say_why() {
    let sound = ordinary(&[("file", b"content")]);
    let central = positions(&sound, b"PK\x01\x02")[0];
    for (offset, byte, words) in [
        (8, 1, "encrypted"),
        (10, 6, "another method"),
        (16, 0, "does not unpack"),
        (41, 0xa1, "symbolic link"),
    ] {
        let mut image = sound.clone();
        image.bytes[central + 5] = 3;
        image.bytes[central + offset] = byte;
        assert_fails(image.read("file"), words);
    }
    let mut short = sound;
    short.bytes.truncate(central);
    assert_fails(short.try_open(), "cut short");
}
