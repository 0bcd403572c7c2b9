//! What holds for every kind of image.

use std::collections::BTreeMap;
use std::error::Error as _;
use std::path::Path;
use std::{fs, io, thread};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use sceneferry_hostfs::riscos::Suffix;
use sceneferry_hostfs::{Batch, DiskSize, Fault, Guest, Outcome, Result, SharedFolder, Volume};

use crate::built;
use crate::support::{Image, assert_fails, noise, seeded, some_time};

const KINDS: [&str; 5] = ["a.st", "a.st.gz", "a.msa", "a.adf", "a.zip"];

fn put(disk: &SharedFolder, path: &str, bytes: &[u8], force: bool) -> Result<Outcome> {
    let (folder, name) = disk.folder_for(path)?;
    let mut batch = Batch::new(&folder.host, disk.guest());
    batch.put(name, bytes).dated(Some(some_time()));
    disk.commit(&batch, &|_| force)
}

#[test]
fn a_disk_is_addressed_by_its_guests_paths() {
    let scratch = tempfile::tempdir().unwrap();
    for (name, path, inner, guest) in [
        ("a.msa", r"a:\scenes\POT", "SCENES/POT", r"A:\SCENES\POT"),
        ("a.adf", "ADFS::0.$.scenes.Pot", "scenes/Pot", "ADFS::0.$.scenes.Pot"),
        ("a.zip", "scenes/Pot", "scenes/Pot", "$.scenes.Pot"),
    ] {
        let image = scratch.path().join(name);
        let disk = SharedFolder::disk(&image, DiskSize::Double).unwrap();
        assert_eq!(put(&disk, path, b"pot", false).unwrap().files, [image.join(inner)]);
        for spelling in [path, guest, "Scenes/pot"] {
            let found = disk.find(spelling).unwrap();
            assert_eq!((found.host, &*found.guest), (image.join(inner), guest));
        }
        let entries = disk.list("SCENES").unwrap().entries;
        assert_eq!((entries.len(), entries[0].size), (1, 3));
        assert!(matches!(disk.find("scenes/pan").unwrap_err().fault, Fault::NotFound(_)));
        assert_fails(disk.list("scenes/pot"), "not a folder");
        assert_fails(put(&disk, "../x", b"", true), "no name inside");
        assert_fails(put(&disk, "scenes/pot/x", b"", true), "a file has the name");
        assert_fails(put(&disk, "scenes", b"", true), "a folder is in the way");
    }
}

#[test]
fn other_content_is_replaced_only_when_allowed() {
    let scratch = tempfile::tempdir().unwrap();
    for name in KINDS {
        let image = scratch.path().join(name);
        let disk = SharedFolder::disk(&image, DiskSize::Double).unwrap();
        assert!(put(&disk, "POT", b"first", false).unwrap().changed);
        let before = fs::read(&image).unwrap();
        assert!(!put(&disk, "pot", b"first", false).unwrap().changed);
        assert!(matches!(put(&disk, "pot", b"other", false).unwrap_err().fault, Fault::Occupied));
        if disk.guest() == Guest::RiscOs {
            assert!(matches!(
                put(&disk, "POT,ffd", b"first", false).unwrap_err().fault,
                Fault::Occupied
            ));
        }
        assert!(fs::read(&image).unwrap() == before);

        assert_eq!(put(&disk, "pot", b"other", true).unwrap().replaced, [image.join("POT")]);
        assert_eq!(disk.volume().unwrap().unwrap().read(Path::new("POT")).unwrap(), b"other");
    }
    assert_eq!(fs::read_dir(scratch.path()).unwrap().count(), KINDS.len());
}

#[test]
fn a_full_disk_says_how_much_is_missing_and_that_much_less_fits() {
    let scratch = tempfile::tempdir().unwrap();
    for (name, size, room) in [
        ("a.st", DiskSize::Double, 713),
        ("b.msa", DiskSize::High, 1427),
        ("a.adf", DiskSize::Double, 796),
        ("b.adf", DiskSize::High, 1586),
    ] {
        let image = scratch.path().join(name);
        let disk = SharedFolder::disk(&image, size).unwrap();
        let error = put(&disk, "BIG", &vec![1; room * 1024 + 1], false).unwrap_err();
        assert!(error.to_string().contains("so 1024 are missing"), "{error}");
        assert!(!image.exists());
        put(&disk, "BIG", &vec![1; room * 1024], false).unwrap();
        put(&disk, "BIG", &vec![2; room * 1024], true).unwrap();
        assert!(matches!(
            put(&disk, "MORE", b"x", false).unwrap_err().fault,
            Fault::Full { free: 0, .. }
        ));
    }
}

#[test]
fn the_same_files_give_the_same_image_and_others_another_serial_number() {
    let scratch = tempfile::tempdir().unwrap();
    let image = |folder: &str, name: &str, bytes: &[u8]| {
        let path = scratch.path().join(folder).join(format!("{folder}{name}"));
        put(&SharedFolder::disk(&path, DiskSize::Double).unwrap(), "POT", bytes, false).unwrap();
        fs::read(path).unwrap()
    };
    for name in KINDS {
        assert!(image("one", name, b"pot") == image("two", name, b"pot"), "{name}");
    }
    assert_ne!(image("one", "a.st", b"pot")[8..11], image("three", "a.st", b"pan")[8..11]);
}

#[test]
fn writers_at_the_same_time_lose_nothing() {
    let scratch = tempfile::tempdir().unwrap();
    let image = &scratch.path().join("a.zip");
    thread::scope(|scope| {
        for writer in 0..4 {
            scope.spawn(move || {
                let disk = SharedFolder::disk(image, DiskSize::Double).unwrap();
                for number in 0..5 {
                    put(&disk, &format!("f{writer}{number}"), b"", false).unwrap();
                }
            });
        }
    });
    assert_eq!(
        SharedFolder::disk(image, DiskSize::Double).unwrap().list("").unwrap().entries.len(),
        20
    );
}

#[test]
fn a_write_protected_image_is_left_alone() {
    let scratch = tempfile::tempdir().unwrap();
    let image = scratch.path().join("a.msa");
    let disk = SharedFolder::disk(&image, DiskSize::Double).unwrap();
    put(&disk, "POT", b"pot", false).unwrap();
    let writable = fs::metadata(&image).unwrap().permissions();
    let mut protected = writable.clone();
    protected.set_readonly(true);
    fs::set_permissions(&image, protected).unwrap();
    assert_fails(put(&disk, "PAN", b"pan", true), "write-protected");
    fs::set_permissions(&image, writable).unwrap();
}

#[test]
fn the_wrong_kind_of_path_has_a_fault_of_its_own() {
    let scratch = tempfile::tempdir().unwrap();
    let disk = |name: &str| SharedFolder::disk(scratch.path().join(name), DiskSize::Double);
    assert!(matches!(disk("").unwrap_err().fault, Fault::IsAFolder));
    assert_fails(disk("new.img"), "must end in .st");
    let as_folder = SharedFolder::rpcemu(scratch.path().join("new.adf"));
    assert!(matches!(as_folder.unwrap_err().fault, Fault::IsAnImage(_)));

    let missing = disk("new.st").unwrap().list("").unwrap_err();
    let cause = missing.source().unwrap().downcast_ref::<io::Error>().unwrap();
    assert_eq!(cause.kind(), io::ErrorKind::NotFound);
}

#[test]
fn other_formats_are_named() {
    for (name, bytes, words) in [
        ("a.st", &b"RSY\0\x03\0"[..], "STX"),
        ("a.DIM", b"BB", "DIM"),
        ("a", b"HXCPICFE", "HFE"),
        ("a.adf", b"DOS\0", "Amiga"),
        ("a.msa", b"\x0e\x0f\0\x09\0\x02\0\0\0\x4f", "the sides, at byte 4"),
        ("a.st.gz", b"\x1f\x8b\x08", "gzip cannot unpack it"),
    ] {
        assert!(Volume::recognises(Path::new(name), bytes));
        assert_fails(Volume::from_bytes(Path::new(name), bytes.to_vec()), words);
    }
    for (name, bytes) in
        [("a.stl", vec![0; 1024]), ("a.wrl.gz", b"\x1f\x8b".to_vec()), ("st", noise(4096, 1))]
    {
        assert!(!Volume::recognises(Path::new(name), &bytes));
    }
}

#[test]
fn usable_names_fit_the_disk() {
    let scratch = tempfile::tempdir().unwrap();
    for (image, name) in
        [("a.st", "TEAPOT_L.OBJ"), ("a.adf", "teapot.obj,ffd"), ("a.zip", "teapot large.obj,ffd")]
    {
        let disk = SharedFolder::disk(scratch.path().join(image), DiskSize::Double).unwrap();
        assert_eq!(disk.usable_name("teapot large", "obj", Suffix::Filetype(0xffd)), name);
    }
}

fn sizes() -> impl Strategy<Value = DiskSize> {
    select(&[DiskSize::Double, DiskSize::High][..])
}

proptest! {
    #![proptest_config(seeded(24))]

    /// Files come and go until the free space is in pieces, and the disk is sometimes full.
    #[test]
    fn a_disk_holds_what_a_model_of_it_holds(
        name in select(&["a.st", "a.adf"][..]),
        size in sizes(),
        steps in vec((select(&["A", "B", "C", "D/A", "D/B", "D/E/A"][..]), proptest::option::weighted(0.8, prop_oneof![0..3000usize, 0..500_000usize])), 1..16),
    ) {
        let mut image = Image::holding(name, size, &[("A", b"")]);
        let mut model = BTreeMap::from([("A", Vec::new())]);
        for (seed, (path, length)) in steps.into_iter().enumerate() {
            let Some(length) = length else {
                image.remove(path).unwrap();
                model.remove(path);
                continue;
            };
            let bytes = noise(length, seed as u32);
            match image.put(&[(path, &bytes)]) {
                Ok(()) => drop(model.insert(path, bytes)),
                Err(error) => prop_assert!(matches!(error.fault, Fault::Full { .. }), "{error}"),
            }
        }
        prop_assert!(image.open().damage().is_empty());
        prop_assert_eq!(image.paths(), model.keys().copied().collect::<Vec<_>>());
        for (path, bytes) in model {
            prop_assert!(image.read(path).unwrap() == bytes);
        }
    }
}

/// The offsets that matter in an image: those at or near a byte that is not zero.
fn offsets_in_use(bytes: &[u8]) -> Vec<usize> {
    let mut offsets = Vec::new();
    for (index, chunk) in bytes.chunks(32).enumerate() {
        if chunk != &[0; 32][..chunk.len()] {
            offsets.extend(index * 32..index * 32 + chunk.len());
        }
    }
    offsets
}

#[test]
fn damage_never_panics_and_a_change_never_harms_another_file() {
    let files: [(&str, &[u8]); 3] = [("A", &[0; 2500]), ("D/B,ffd", b"b"), ("D/E/C", b"")];
    let harms = vec(
        (any::<Index>(), prop_oneof![any::<u8>(), select(&[0, 1, 2, 0x80, 0xe5, 0xff][..])]),
        1..4,
    );
    let cut = proptest::option::weighted(0.1, any::<Index>());
    let mut images = Vec::new();
    for (name, bytes) in built::all() {
        images.push((Image { name, bytes }, 100));
    }
    for (name, size, cases) in [
        ("a.st", DiskSize::Double, 300),
        ("a.st.gz", DiskSize::Double, 30),
        ("a.msa", DiskSize::Double, 100),
        ("a.adf", DiskSize::Double, 300),
        ("a.adf", DiskSize::High, 200),
        ("a.zip", DiskSize::Double, 500),
    ] {
        images.push((Image::holding(name, size, &files), cases));
    }
    for (sound, cases) in images {
        let offsets = offsets_in_use(&sound.bytes);
        proptest!(seeded(cases), |(harms in &harms, cut in &cut)| {
            let mut image = sound.clone();
            for (at, byte) in harms {
                image.bytes[*at.get(&offsets)] = byte;
            }
            if let Some(at) = cut {
                image.bytes.truncate(*at.get(&offsets));
            }
            read_all_and_change(image);
        });
    }
}

fn read_all_and_change(mut image: Image) {
    let Ok(before) = image.try_open() else { return };
    let mut readable = Vec::new();
    for file in before.files() {
        if let Ok(bytes) = before.read(&file.path) {
            assert_eq!(bytes.len() as u64, file.size);
            readable.push((file.path, bytes));
        }
    }
    if image.put(&[("NEW/FILE", &[9; 3000])]).is_ok() {
        let after = image.open();
        assert!(after.damage().is_empty(), "{:?}", after.damage());
        assert_eq!(after.read(Path::new("NEW/FILE")).unwrap(), [9; 3000]);
        for (path, bytes) in readable {
            // Look-alikes are told apart by a number, which the new entries may shift.
            if !path.to_string_lossy().contains('~') {
                assert_eq!(after.read(&path).unwrap(), bytes, "{path:?}");
            }
        }
    }
}
