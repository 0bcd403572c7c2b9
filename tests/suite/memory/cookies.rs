//! `cookies` on dumps and snapshots of our own making.

use serde_json::json;

use super::atari::{BLOCK, JAR, gzip, id, put, ram, snapshot};
use crate::support::Scratch;

#[test]
fn every_stored_source_gives_the_same_jar() {
    let scratch = Scratch::new();
    let ram = ram(Some(0xa000), 8);
    let mut overwritten = ram.clone();
    overwritten[0x400..0x5a0].fill(0x55);
    scratch.write("folder/low,0-0", &ram[..0x9004]);
    scratch.write("folder/high,9004-0", &ram[0x9004..]);
    scratch.write("plain", &ram);
    scratch.write("late", &ram[0x400..]);
    scratch.write("later,500-0", &ram[0x500..]);
    scratch.write("unnamed", &ram[0x500..]);
    scratch.write("snapshot", snapshot(&ram, &[]));
    scratch.write("game.sav", gzip(&snapshot(&overwritten, &[])));
    for source in
        ["plain", "late", "later,500-0", "unnamed --base $500", "folder", "snapshot", "game.sav"]
    {
        let jar = scratch.run(&format!("cookies {source} --json")).json();
        assert_eq!(
            [&jar["jar"], &jar["slots"], &jar["cookies"][0]["value"]],
            [JAR, 8, 30],
            "{source}"
        );
        assert_eq!(
            jar["ebpo"],
            json!({"address": 0xa000, "version": "2.70", "date": "1996-03-05"}),
            "{source}"
        );
    }
    scratch
        .run("cookies plain")
        .ok()
        .says("processor: 68030")
        .says("machine: Falcon")
        .says("version 2.70");
}

#[test]
fn every_member_of_a_gzip_file_is_read() {
    let scratch = Scratch::new();
    let ram = ram(Some(0xa000), 8);
    let (low, high) = ram.split_at(0x8000);
    let padding = vec![0; 100];
    scratch.write("joined.gz", [gzip(low), gzip(high), padding].concat());
    assert_eq!(scratch.run("cookies joined.gz --json").json()["ebpo"]["version"], "2.70");
}

#[test]
fn a_block_in_tt_ram_is_reached_through_a_snapshot_only() {
    let scratch = Scratch::new();
    let mut ram = ram(Some(0x100_0010), 8);
    put(&mut ram, 0x5a4, &[0x100_1000, 0x1357_bd13]);
    scratch.write("tt.sav", snapshot(&ram, &[&[0; 16], &BLOCK[..], &[0; 4072]].concat()));
    assert_eq!(scratch.run("cookies tt.sav --json").json()["ebpo"]["version"], "2.70");
    scratch.write("st", ram);
    scratch.run("cookies st").fails("TT-RAM").says("_MCH");
}

#[test]
fn no_jar_is_an_answer_and_a_bad_pointer_is_named() {
    let scratch = Scratch::new();
    let with_jar_at = |address| {
        let mut ram = ram(None, 8);
        ram[0x7_0000..].fill(b'A');
        put(&mut ram, 0x5a0, &[address]);
        ram
    };
    scratch.write("ram", with_jar_at(0));
    let none = scratch.run("cookies ram --json").json();
    assert!(none["jar"].is_null() && none["ebpo"].is_null() && none["cookies"] == json!([]));
    for (bytes, words) in [
        (with_jar_at(0x9001), "address error"),
        (with_jar_at(0x8_0000), "outside RAM"),
        (with_jar_at(0x7_0000), "no end"),
        (with_jar_at(0x7_fff0), "no end"),
        (ram(None, 0), "no end"),
        (ram(Some(0xa001), 8), "address error"),
        (ram(Some(0x7_fffc), 8), "outside RAM"),
        (snapshot(&ram(None, 8), &[])[..100_000].to_vec(), "no whole RAM"),
        (gzip(&ram(None, 8))[..200].to_vec(), "gzip"),
    ] {
        scratch.write("ram", bytes);
        scratch.run("cookies ram").fails(words);
    }
}

#[test]
fn installing_takes_the_last_slot_and_never_adds_twice() {
    let scratch = Scratch::new();
    let mut expected = ram(None, 8);
    scratch.write("ram", &expected);
    scratch.run("cookies ram --install --out once").ok().says("version 2.01, date 1995-03-21");
    assert!(scratch.read("ram") == expected);
    scratch.run("cookies once --install --version 2.7 --date 1996-03-05 --out twice").ok();
    put(&mut expected, JAR + 16, &[id(b"EBPO"), JAR as u32 + 56, 0, 7]);
    expected[JAR + 56..JAR + 64].copy_from_slice(&BLOCK);
    assert!(scratch.read("twice") == expected);

    scratch.write("packed", gzip(&snapshot(&ram(None, 8), &[])));
    scratch.run("cookies packed --install --version 2.70 --date 1996-03-05 --out copy").ok();
    let mut unpacked = Vec::new();
    std::io::Read::read_to_end(
        &mut flate2::read::GzDecoder::new(&scratch.read("copy")[..]),
        &mut unpacked,
    )
    .unwrap();
    assert!(unpacked == snapshot(&expected, &[]));
    scratch.run("cookies ram --install --out ram --force").fails("this is the input");
}

#[test]
fn installing_mends_a_bad_pointer_but_makes_no_room() {
    let scratch = Scratch::new();
    scratch.write("bad", ram(Some(1), 5));
    assert_eq!(
        scratch.run("cookies bad --install --out mended --json").json()["cookies"]
            .as_array()
            .unwrap()
            .len(),
        3
    );
    for stray in [2, 0x5a0, JAR as u32 + 4] {
        scratch.write("stray", ram(Some(stray), 5));
        let mended = scratch.run("cookies stray --install --out mended --force --json").json();
        assert_eq!(mended["ebpo"]["address"], JAR + 32);
    }
    let mut no_jar = ram(None, 8);
    put(&mut no_jar, 0x5a0, &[0]);
    for bytes in [ram(None, 4), ram(None, 3), no_jar] {
        scratch.write("ram", bytes);
        scratch.run("cookies ram --install --out copy").fails("sceneferry guest");
    }
    assert!(!scratch.path("copy").exists());
}

#[test]
fn a_floppy_or_an_archive_is_no_memory_but_may_hold_some() {
    let scratch = Scratch::new();
    scratch.write("ram.st", ram(None, 8));
    scratch.run("cookies ram.st").ok().says("_MCH");
    scratch.write("ram", &ram(None, 8)[..0xb000]);
    for disk in ["a.st", "a.msa", "a.adf", "a.zip"] {
        scratch.run(&format!("inject ram --raw --disk {disk}")).ok();
        scratch.write("renamed", scratch.read(disk));
        for source in [disk, "renamed"] {
            scratch.run(&format!("cookies {source}")).fails(&format!("ls --disk {source}"));
            scratch.run(&format!("dump {source} out")).fails("/NAME");
        }
        scratch.run(&format!("cookies {disk}/RAM")).ok().says("_MCH");
    }
}

#[test]
fn dumps_that_overlap_are_not_passed_over_in_silence() {
    let scratch = Scratch::new();
    let ram = ram(Some(0xa000), 8);
    scratch.write("folder/before,0-0", &ram);
    scratch.write("folder/since,400-0", &ram[0x400..]);
    scratch.run("cookies folder").ok().warns("1 dump: left unread").warns("only 'before'");
}

#[test]
fn a_scene_is_not_mistaken_for_memory() {
    let scratch = Scratch::with_ferry();
    scratch.run("convert ferry.obj FERRY.EBS").ok();
    for line in [
        "cookies ferry.obj",
        "cookies FERRY.EBS",
        "cookies ferry.obj --install --out copy",
        "dump ferry.obj x",
        "dump FERRY.EBS x --base 0x8000",
    ] {
        let run = scratch.run(line).fails("not a machine's memory").fails("sceneferry info");
        assert_eq!(run.stderr.lines().count(), 1, "{}", run.stderr);
    }
}

#[test]
fn a_topmodel_image_is_not_mistaken_for_an_ataris_memory() {
    let scratch = Scratch::with_ferry();
    scratch.run("convert ferry.obj image --to topmodel").ok();
    scratch.run("cookies image").fails("this is a TopModel image").fails("sceneferry info");
}

#[test]
fn a_base_that_the_memory_marks_contradict_is_refused() {
    let scratch = Scratch::new();
    scratch.write("late", &ram(Some(0xa000), 8)[0x400..]);
    assert_eq!(scratch.run("cookies late --base $400").ok().stderr, "");
    scratch.run("cookies late --base 400").fails("does not start at $190; leave out --base");
}
