//! Shared folders, as the emulators really treat them.

#![allow(clippy::unwrap_used)]

use std::fs;
use std::path::Path;

use sceneferry_hostfs::riscos::Suffix;
use sceneferry_hostfs::{Guest, SharedFolder};
use tempfile::TempDir;

const ATARI: Guest = Guest::Atari { converts_names: false };

/// A folder with these empty files in it, or folders where a name ends in `/`.
fn holding(names: &[&str], guest: Guest) -> (TempDir, SharedFolder) {
    let scratch = tempfile::tempdir().unwrap();
    for name in names {
        let path = scratch.path().join(name);
        if name.ends_with('/') {
            fs::create_dir_all(path).unwrap();
        } else {
            fs::write(path, "").unwrap();
        }
    }
    let folder = SharedFolder::new(scratch.path(), guest).unwrap();
    (scratch, folder)
}

#[test]
fn no_new_name_is_one_that_windows_cannot_hold() {
    let (_scratch, hostfs) = holding(&[], Guest::RiscOs);
    assert_eq!(hostfs.usable_name("note ", "", Suffix::TEXT), "note_");
    assert_eq!(hostfs.usable_name("nul", "obj", Suffix::TEXT), "nul_.obj");
    assert!(hostfs.folder_for("aux.x").unwrap().0.host.ends_with("aux_"));
    let (_scratch, drive) = holding(&[], ATARI);
    assert_eq!(drive.usable_name("com1", "ebs", Suffix::TEXT), "COM1_.EBS");
    assert_eq!(drive.folder_for(r"con\x").unwrap().0.guest, r"C:\CON_");
}

#[test]
fn only_the_folder_that_the_guest_opens_can_be_written_to() {
    let (_scratch, drive) = holding(&["Atari_Programs/", "Atari_Projects/"], ATARI);
    for entry in drive.list("").unwrap().entries {
        let path = format!("{}/x", entry.host.display());
        match drive.folder_for(&path) {
            Ok((folder, _)) => {
                assert!(entry.trouble.is_none() && folder.host.ends_with(&entry.host))
            }
            Err(error) => {
                assert!(entry.trouble.is_some() && error.to_string().contains("ATARI_PR"))
            }
        }
    }
}

#[test]
fn a_new_folder_is_not_mistaken_for_one_that_starts_alike() {
    let (_scratch, drive) = holding(&["Atari_Programs/", "LONG_NAM/"], ATARI);
    assert!(
        drive.folder_for("Atari_Projects/x").unwrap_err().to_string().contains("Atari_Programs")
    );
    for (path, found) in [
        ("atari_pr/x", "Atari_Programs"),
        ("ATARI_PROGRAMS/x", "Atari_Programs"),
        ("long_name/x", "LONG_NAM"),
    ] {
        assert!(drive.folder_for(path).unwrap().0.host.ends_with(found));
    }
}

#[test]
fn accents_are_found_in_either_case_composed_or_not() {
    for guest in [ATARI, Guest::Atari { converts_names: true }, Guest::RiscOs] {
        let (_scratch, folder) = holding(&["B\u{c5}T", "ne\u{301}e"], guest);
        assert!(folder.find("b\u{e5}t").unwrap().host.ends_with("B\u{c5}T"));
        assert!(folder.find("n\u{e9}e").unwrap().host.ends_with("ne\u{301}e"));
    }
}

#[test]
fn a_decomposed_name_is_listed_if_the_host_finds_it_composed() {
    let (scratch, drive) = holding(&["ne\u{301}e"], ATARI);
    let listing = drive.converting_names(true).list("").unwrap();
    if scratch.path().join("n\u{e9}e").exists() {
        assert_eq!((&*listing.entries[0].guest, &listing.entries[0].trouble), ("N\u{e9}E", &None));
    } else {
        assert!(listing.entries.is_empty() && listing.remarks[0].contains("decomposed"));
    }
}

#[test]
fn name_conversion_can_be_switched_on() {
    let (_scratch, drive) = holding(&["B\u{c5}T"], ATARI);
    assert_eq!(drive.list("").unwrap().entries[0].guest, "B\u{5d1}\u{e0}T");
    assert_eq!(drive.converting_names(true).list("").unwrap().entries[0].guest, "B\u{c5}T");
}

#[test]
fn a_folder_of_dot_files_is_no_drive() {
    for names in [&[".gitkeep"][..], &["x"]] {
        let (_scratch, drive) = holding(names, ATARI);
        assert!(drive.list("").unwrap().remarks[0].contains("no drive"));
        assert!(drive.warnings()[0].contains("start it again"));
    }
    for names in [&[][..], &[".gitkeep", "notes"]] {
        let (_scratch, drive) = holding(names, ATARI);
        assert!(drive.list("").unwrap().remarks.is_empty() && drive.warnings().is_empty());
    }
}

#[test]
fn a_letter_in_both_cases_is_one_drive() {
    let (_scratch, drive) = holding(&["C/", "c/", "d/"], ATARI);
    assert_eq!(drive.list("").unwrap().remarks, ["there is also a drive D:"]);
    assert!(drive.find("c:").unwrap().host.ends_with("C"));
}

#[test]
fn the_emulators_own_folder_and_a_missing_one_are_warned_of() {
    for (names, shared) in [
        (&["hostfs/", "roms/"][..], Path::new("hostfs").to_owned()),
        (&["machines/Risc PC/hostfs/"], Path::new("machines").join("NAME").join("hostfs")),
    ] {
        let (_scratch, own) = holding(names, Guest::RiscOs);
        assert!(own.warnings()[0].ends_with(shared.to_str().unwrap()));
        assert_eq!(own.list("").unwrap().remarks, own.warnings());
    }
    let (scratch, hostfs) = holding(&["machines/", "Apps/"], Guest::RiscOs);
    assert!(hostfs.warnings().is_empty());
    let missing = SharedFolder::rpcemu(scratch.path().join("typo")).unwrap();
    assert!(missing.warnings()[0].contains("so it is made"));
}

#[test]
fn a_suffix_with_two_commas_is_found_but_shown_as_hostfs_shows_it() {
    let (_scratch, hostfs) = holding(&["points,00008000,00008000"], Guest::RiscOs);
    assert!(hostfs.find("POINTS").is_ok());
    let listing = hostfs.list("").unwrap();
    assert_eq!(listing.entries[0].guest, "points,00008000,00008000");
    assert!(listing.remarks[0].contains(",8000-8000"));
}
