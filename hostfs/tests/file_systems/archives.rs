//! The archives that are only read.
//!
//! Those in `tests/archives` were made for these tests. All but `methods.arc` hold [`files`].

use std::io::{Cursor, Write};
use std::path::Path;
use std::time::Duration;

use delharc::crc::Crc16;
use flate2::write::GzEncoder;
use flate2::{Compression, Crc};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use sceneferry_hostfs::{DiskSize, Fault, Guest, Volume};
use tar::{EntryType, Header};

use crate::support::{Image, assert_fails, seeded, some_time};

const BOXES: [&str; 11] = [
    "box.lzh",
    "box.arc",
    "box.spk",
    "box.arcfs",
    "box.7z",
    "box.rar",
    "solid.rar",
    "box.tar",
    "box.tar.gz",
    "box.tar.bz2",
    "box.tar.xz",
];

fn fixture(name: &'static str) -> Image {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/archives");
    Image { name, bytes: std::fs::read(folder.join(name)).unwrap() }
}

const MATERIAL: &[u8] = b"newmtl red\nKd 1 0 0\n";

fn model() -> Vec<u8> {
    let mut text = "mtllib box.mtl\nusemtl red\n".to_owned();
    for i in 0..60 {
        text += &format!("v {i} {} {}\n", i * i % 17, i * 7 % 5);
    }
    (text + "f 1 2 3\n").into_bytes()
}

/// Runs of all lengths, among them of the byte that marks a run in ARC.
fn runs() -> Vec<u8> {
    let short = (0..200).flat_map(|i| vec![0x88 + i as u8 % 16; i * i % 7 + 1]);
    short.chain([0; 600]).collect()
}

fn files() -> [(&'static str, Vec<u8>); 4] {
    [
        ("empty", Vec::new()),
        ("model/box.mtl", MATERIAL.to_vec()),
        ("model/box.obj", model()),
        ("runs", runs()),
    ]
}

fn position(image: &Image, wanted: &[u8]) -> usize {
    image.bytes.windows(wanted.len()).position(|window| window == wanted).unwrap()
}

/// Stored files under headers of level 0.
fn lzh(files: &[(&[u8], &[u8])]) -> Image {
    let mut bytes = Vec::new();
    for (name, content) in files {
        let mut checksum = Crc16::default();
        checksum.digest(content);
        let size = (content.len() as u32).to_le_bytes();
        let rest = [0, 0, 0, 0, 0x20, 0, name.len() as u8];
        let header = [b"-lh0-", &size[..], &size, &rest, name, &checksum.sum16().to_le_bytes()];
        let header = header.concat();
        bytes.extend([header.len() as u8, 0]);
        bytes.extend(header);
        let start = bytes.len() - name.len() - 24;
        seal_lzh(&mut bytes[start..]);
        bytes.extend(*content);
    }
    Image { name: "a.lzh", bytes }
}

fn seal_lzh(header: &mut [u8]) {
    let summed = &header[2..2 + usize::from(header[0])];
    header[1] = summed.iter().fold(0, |sum, &byte| sum.wrapping_add(byte));
}

/// One stored file, which claims to have `size` bytes, in the form of RAR 2.
fn rar(name: &str, size: u32) -> Image {
    let mut bytes = b"Rar!\x1a\x07\0\xcf\x90\x73\0\0\x0d\0\0\0\0\0\0\0".to_vec();
    let length = name.len() as u8;
    let start = [0x74, 0, 0x80, 32 + length, 0, 0, 0, 0, 0];
    let rest = [20, 0x30, length, 0, 0x20, 0, 0, 0];
    let header = [&start[..], &size.to_le_bytes(), &[0; 9], &rest, name.as_bytes()].concat();
    let mut checksum = Crc::new();
    checksum.update(&header);
    bytes.extend(&checksum.sum().to_le_bytes()[..2]);
    bytes.extend(header);
    Image { name: "a.rar", bytes }
}

fn tar_header(kind: EntryType, name: &str, size: u64) -> Header {
    let mut header = Header::new_gnu();
    header.as_old_mut().name[..name.len()].copy_from_slice(name.as_bytes());
    header.set_entry_type(kind);
    header.set_size(size);
    header.set_cksum();
    header
}

/// For a link, the text is its target.
fn tar(entries: &[(EntryType, &str, &str)]) -> Image {
    let mut builder = tar::Builder::new(Vec::new());
    for &(kind, name, text) in entries {
        if kind.is_hard_link() || kind.is_symlink() {
            builder.append_link(&mut tar_header(kind, name, 0), name, text).unwrap();
        } else {
            builder.append(&tar_header(kind, name, text.len() as u64), Cursor::new(text)).unwrap();
        }
    }
    Image { name: "a.tar", bytes: builder.into_inner().unwrap() }
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn every_kind_is_known_by_its_content_and_gives_its_files_and_their_dates() {
    for name in BOXES {
        let mut image = Image { name: "nameless", ..fixture(name) };
        assert!(Volume::recognises_content(&image.bytes), "{name}");
        assert!(Volume::recognises_name(name.as_ref()), "{name}");
        let volume = image.open();
        assert_eq!(volume.damage(), [""; 0], "{name}");
        assert_eq!(volume.files().len(), 4, "{name}");
        for (path, bytes) in files().into_iter().rev() {
            assert!(volume.read(path.as_ref()).unwrap() == bytes, "{name}: {path}");
        }
        // Noon, which in some of them is local time.
        let modified = volume.find("model/box.obj".as_ref()).unwrap().modified.unwrap();
        let since = modified.duration_since(some_time() - Duration::from_secs(3 * 3600)).unwrap();
        assert!(since < Duration::from_secs(28 * 3600), "{name}");
        let is_for_atari = matches!(name, "box.lzh" | "box.arc");
        assert_eq!(volume.guest() != Guest::RiscOs, is_for_atari, "{name}");

        assert_fails(image.put(&[("runs", b"other")]), "archive can only be read");
        assert_fails(Volume::blank(name.as_ref(), DiskSize::Double), "a new one must end in");
    }
}

#[test]
fn every_method_of_arc_is_read() {
    let image = fixture("methods.arc");
    for method in 1..=9 {
        assert!(image.read(&format!("method{method}")).unwrap() == [runs(), model()].concat());
    }
}

#[test]
fn risc_os_archives_keep_types_and_addresses() {
    for name in ["box.spk", "box.arcfs"] {
        let paths = ["EMPTY,ffd", "MODEL/BOX.MTL", "MODEL/BOX.OBJ", "RUNS,8000-801c"];
        assert_eq!(fixture(name).paths(), paths);
        let modified = fixture(name).open().files()[0].modified;
        assert_eq!(modified, Some(some_time() + Duration::from_secs(12 * 3600)));
    }
}

#[test]
fn spark_takes_another_kind_of_archive_for_a_file() {
    let mut image = fixture("box.spk");
    image.set(position(&image, b"BOX/MTL") - 2, b"PK");
    assert_eq!(image.paths(), ["EMPTY,ffd", "MODEL,ddc", "RUNS,8000-801c"]);
}

#[test]
fn names_are_in_the_atari_s_letters_and_may_be_cut() {
    let image = lzh(&[(b"SC\x90NES\\TH\x90I\x9aRE.EBS", b"pot"), (b"LONGNAME.OBJ\0note", b"obj")]);
    assert_eq!(image.paths(), ["LONGNAME.OBJ", "SC\u{c9}NES/TH\u{c9}I\u{dc}RE.EBS"]);
    assert_eq!(image.read("longname_in_full.obj").unwrap(), b"obj");
}

#[test]
fn padding_from_a_transfer_is_no_damage() {
    for name in BOXES {
        for padding in [0, 0x1a] {
            // The first has no end mark, and the format of the second allows only zeros.
            if name == "box.rar" || name == "box.tar.xz" && padding != 0 {
                continue;
            }
            let mut image = fixture(name);
            image.bytes.extend([padding; 100]);
            assert_eq!(image.open().damage(), [""; 0], "{name}");
            assert!(image.read("runs").unwrap() == runs());
        }
    }
}

#[test]
fn a_wrong_checksum_spoils_only_its_own_file() {
    for name in ["box.lzh", "box.arc", "box.spk", "box.arcfs", "part1.rar"] {
        let mut image = fixture(name);
        image.set(position(&image, MATERIAL), b"N");
        assert_fails(image.read("model/box.mtl"), "its checksum is wrong");
        assert_eq!(image.read("empty").unwrap(), b"");
        assert!(name == "part1.rar" || image.read("runs").unwrap() == runs());
    }
    let mut image = fixture("box.tar.gz");
    let checksum = image.bytes.len() - 8;
    image.bytes[checksum] ^= 1;
    assert_fails(image.try_open(), "does not unpack");
}

#[test]
fn a_solid_archive_gives_the_files_before_the_damage() {
    let mut image = fixture("solid.rar");
    let in_the_model = position(&image, b"BOX.OBJ") + 100;
    image.bytes[in_the_model] ^= 1;
    assert_eq!(image.read("model/box.mtl").unwrap(), MATERIAL);
    assert_fails(image.read("model/box.obj"), "does not unpack");
    assert_fails(image.read("runs"), "in one piece with a damaged file");
}

#[test]
fn an_archive_that_is_cut_short_gives_the_files_before_the_cut() {
    for (name, cut) in
        [("box.lzh", 20), ("box.arc", 20), ("box.spk", 20), ("box.arcfs", 20), ("box.tar", 2000)]
    {
        let mut image = fixture(name);
        image.bytes.truncate(image.bytes.len() - cut);
        assert!(image.open().damage().iter().any(|why| why.starts_with("RUNS")), "{name}");
        assert_fails(image.read("runs"), "the archive ends before it does");
        assert!(image.read("model/box.obj").unwrap() == model());
    }
    let mut image = fixture("box.lzh");
    image.set(position(&image, b"-lz5-") - 2, &[0; 64]);
    assert!(image.open().damage()[0].contains("any later files are lost"));
    // Inside a folder.
    let mut image = fixture("box.spk");
    image.bytes.truncate(position(&image, b"BOX/OBJ") + 100);
    assert_eq!(image.read("model/box.mtl").unwrap(), MATERIAL);
    for name in ["box.7z", "box.rar", "box.tar.gz", "box.tar.bz2", "box.tar.xz"] {
        let mut image = fixture(name);
        image.bytes.truncate(image.bytes.len() - 40);
        let fault = image.try_open().unwrap_err().fault;
        assert!(matches!(fault, Fault::Damaged(_)), "{name}: {fault}");
    }
}

#[test]
fn files_that_cannot_be_had_say_why_and_leave_the_others() {
    let mut arc = fixture("box.arc");
    arc.set(position(&arc, b"BOX.OBJ") - 1, &[10]);
    let mut arcfs = fixture("box.arcfs");
    arcfs.set(position(&arcfs, b"BOX/OBJ") - 1, &[0x8a]);
    let mut lzh = lzh(&[(b"MODEL\\BOX.OBJ", b""), (b"MODEL\\BOX.MTL", MATERIAL)]);
    lzh.set(2, b"-lh3-");
    seal_lzh(&mut lzh.bytes);
    for (image, words) in [
        (arc, "a method that is not read (10)"),
        (arcfs, "a method that is not read (10)"),
        (lzh, "a method that is not read (-lh3-)"),
        (fixture("part1.rar"), "in another volume"),
    ] {
        assert_fails(image.read("model/box.obj"), words);
        assert_eq!(image.read("model/box.mtl").unwrap(), MATERIAL);
    }
    assert_fails(fixture("encrypted.rar").read("runs"), "it is encrypted");
}

#[test]
fn tar_follows_hard_links_only_and_prefers_what_was_appended() {
    let image = tar(&[
        (EntryType::XGlobalHeader, "pax_global_header", "13 comment=a\n"),
        (EntryType::Regular, "./a.obj", "old"),
        (EntryType::Link, "hard", "./a.obj"),
        (EntryType::Link, "lost", "b.obj"),
        (EntryType::Symlink, "soft", "a.obj"),
        (EntryType::XHeader, "pax", "22 GNU.sparse.major=1\n"),
        (EntryType::Regular, "holes", "map"),
        (EntryType::Regular, "./a.obj", "new"),
    ]);
    assert_eq!(image.paths(), ["a.obj", "a~6.obj", "hard", "holes", "lost", "soft"]);
    assert_eq!([image.read("a.obj").unwrap(), image.read("hard").unwrap()], [b"new", b"old"]);
    assert_fails(image.read("lost"), "a file that the archive lacks");
    assert_fails(image.read("soft"), "symbolic link");
    assert_fails(image.read("holes"), "sparse");
}

#[test]
fn a_gzipped_tar_may_be_larger_than_a_floppy_and_come_in_parts() {
    let plain = tar(&[(EntryType::Regular, "large", &"x".repeat(5 << 20))]).bytes;
    let (first, second) = plain.split_at(1000);
    let image = Image { name: "a.tgz", bytes: [gzip(first), gzip(second)].concat() };
    assert_eq!(image.read("large").unwrap().len(), 5 << 20);
}

#[test]
fn names_that_lead_out_are_refused() {
    for name in ["../x", "a/../../x", "a\\..\\x", "/etc/x", "\\x", "C:\\x"] {
        let mut arc = fixture("box.arc");
        arc.set(2, format!("{name}\0").as_bytes());
        let tar = tar(&[(EntryType::Regular, name, "")]);
        for image in [lzh(&[(name.as_bytes(), b"")]), arc, rar(name, 0), tar] {
            assert_fails(image.try_open(), "leads out of the archive");
        }
    }
    assert_fails(lzh(&[(b"..\xffx", b"")]).try_open(), "leads out of the archive");
    for name in ["box.spk", "box.arcfs"] {
        let mut image = fixture(name);
        image.set(position(&image, b"MODEL"), b"//\0");
        assert_fails(image.try_open(), "leads out of the archive");
    }
}

#[test]
fn the_limits_hold_before_anything_is_unpacked() {
    const LARGE: u32 = 70 << 20;
    let claiming = |mut image: Image, offset| {
        image.set(offset, &LARGE.to_le_bytes());
        image
    };
    let mut large_lzh = claiming(lzh(&[(b"A", b"")]), 11);
    seal_lzh(&mut large_lzh.bytes);
    let header = tar_header(EntryType::Regular, "a", LARGE.into());
    for image in [
        large_lzh,
        claiming(fixture("box.arc"), 25),
        claiming(fixture("box.spk"), 25),
        claiming(fixture("box.arcfs"), 96 + 12),
        rar("a", LARGE),
        Image { name: "a.tgz", bytes: gzip(header.as_bytes()) },
    ] {
        assert_fails(image.try_open(), "beyond the limit of 64 MiB");
    }
    let many = vec![(&b"A\\"[..], &b""[..]); 200_001];
    assert_fails(lzh(&many).try_open(), "more than 200,000");

    let mut nested = Vec::new();
    for _ in 0..600 {
        let size = (nested.len() as u32).to_le_bytes();
        nested = [b"\x1a\x1eA", &[0; 12][..], &size, &[0; 6], &size, &nested].concat();
    }
    assert_fails(Image { name: "a.arc", bytes: nested }.try_open(), "longer than 1,024 bytes");
}

#[test]
fn damage_never_panics_and_never_gives_wrong_content() {
    let byte = prop_oneof![any::<u8>(), select(&[0, 1, 2, 0x1a, 0x80, 0x90, 0xff][..])];
    let harms = vec((any::<Index>(), byte), 1..4);
    let cut = proptest::option::weighted(0.1, any::<Index>());
    let mut sound_contents = files().map(|(_, bytes)| bytes).to_vec();
    sound_contents.push([runs(), model()].concat());
    for name in BOXES.into_iter().chain(["methods.arc"]) {
        let sound = fixture(name);
        proptest!(seeded(400), |(harms in &harms, cut in &cut)| {
            let mut image = sound.clone();
            for (at, byte) in harms {
                *at.get_mut(&mut image.bytes) = byte;
            }
            if let Some(at) = cut {
                image.bytes.truncate(at.index(image.bytes.len()));
            }
            let Ok(volume) = image.try_open() else { return Ok(()) };
            for file in volume.files() {
                let Ok(bytes) = volume.read(&file.path) else { continue };
                prop_assert_eq!(bytes.len() as u64, file.size);
                // Plain tar has no checksum of a file's content, and a folder may become a file.
                if name != "box.tar" && !file.path.to_string_lossy().starts_with("MODEL,") {
                    prop_assert!(sound_contents.contains(&bytes), "{}", name);
                }
            }
        });
    }
}
