//! The cookie jar in the real Hatari: live, from its files, and through our guest programs.

use std::fs::{self, File};
use std::io::Write;
use std::process::Stdio;

use serde_json::{Value, json};

use crate::support::{Child, GUEST_SUCCESS, Run, Scratch, wait_until};

/// Starts a guest that builds a jar, and ends with success once it finds version 2.70 in it.
fn start(scratch: &Scratch, options: &str) -> Child {
    scratch.assemble("tests/guest/await_cookie.s", "st/AWAIT.TOS");
    let mut hatari = scratch.hatari();
    hatari.args(options.split_whitespace()).arg("st/AWAIT.TOS");
    Child::spawn(hatari.stdout(Stdio::null()).stderr(File::create(scratch.path("log")).unwrap()))
}

fn debug(scratch: &Scratch, command: &str) {
    let lines = format!("hatari-debug {command}\nhatari-debug rename question answer\n");
    scratch.write("question", "");
    File::options()
        .write(true)
        .open(scratch.path("fifo"))
        .unwrap()
        .write_all(lines.as_bytes())
        .unwrap();
    wait_until(|| fs::remove_file(scratch.path("answer")).is_ok());
}

fn jar(scratch: &Scratch, source: &str) -> Value {
    scratch.run(&format!("cookies {source} --json --timeout 60")).json()
}

#[test]
#[ignore = "needs hatari and the 68000 assembler"]
fn live_snapshot_and_dump_agree_with_hatari_and_the_guest_sees_our_cookie() {
    let scratch = Scratch::new();
    let hatari = start(&scratch, "--cmd-fifo fifo");
    // The first question comes before Hatari has made its FIFO, or the guest its jar.
    assert!(jar(&scratch, "fifo")["jar"].is_u64());
    debug(&scratch, "setopt hex");
    let live = jar(&scratch, "fifo --install");
    assert_eq!([&live["ebpo"]["version"], &live["slots"]], [&json!("2.01"), &json!(7)]);

    for command in ["info cookiejar", "statesave state", "savebin ram $0 $100000"] {
        debug(&scratch, command);
    }
    assert_eq!(
        [jar(&scratch, "fifo"), jar(&scratch, "state"), jar(&scratch, "ram")],
        [(); 3].map(|()| live.clone())
    );
    let log = scratch.text("log");
    let listed = log.lines().filter_map(|line| line.split_once(" = 0x"));
    let listed: Vec<_> = listed
        .map(|(id, value)| json!([id, u32::from_str_radix(&value[..8], 16).unwrap()]))
        .collect();
    assert_eq!(
        listed,
        live["cookies"]
            .as_array()
            .unwrap()
            .iter()
            .map(|c| json!([c["id"], c["value"]]))
            .collect::<Vec<_>>()
    );

    scratch.run("cookies state --install --version 2.70 --out patched").ok();
    assert_eq!(jar(&scratch, "fifo --install --version 2.70")["cookies"], live["cookies"]);
    assert_eq!(hatari.wait(), Some(GUEST_SUCCESS));
    assert_eq!(start(&scratch, "--memstate patched").wait(), Some(GUEST_SUCCESS));
}

#[test]
#[ignore = "needs hatari and the 68000 assembler"]
fn a_block_in_tt_ram_is_read_live_and_from_a_snapshot() {
    let scratch = Scratch::new();
    let _hatari = start(&scratch, "--cmd-fifo fifo --machine tt --addr24 off --ttram 4");
    let marker = jar(&scratch, "fifo")["jar"].as_u64().unwrap() + 16;
    debug(&scratch, "w l $1000192 $02900024 $00121996");
    debug(&scratch, &format!("w l ${marker:x} $4542504f $1000192 0 8"));
    debug(&scratch, "statesave state");
    for source in ["fifo", "state"] {
        assert_eq!(
            jar(&scratch, source)["ebpo"],
            json!({"address": 0x100_0192, "version": "2.90", "date": "1996-12-24"})
        );
    }
}

#[test]
#[ignore = "needs mkfifo"]
fn a_fifo_that_nobody_reads_or_answers_is_named() {
    let scratch = Scratch::new();
    Run::of(scratch.outside("mkfifo").arg("fifo")).ok();
    scratch.run("cookies fifo --timeout 0.5").fails("nobody listens");
    let _reader = File::options().read(true).write(true).open(scratch.path("fifo")).unwrap();
    scratch.run("cookies fifo --timeout 0.2").fails("Hatari did not answer");
}

/// Runs EBPO.PRG and then SAVEJAR.TOS on a machine with `jar`, and says whether the first stayed resident.
fn boot(scratch: &Scratch, jar: &[u32]) -> bool {
    scratch.run("guest --hatari st").ok();
    scratch.write("jar.bin", jar.iter().flat_map(|long| long.to_be_bytes()).collect::<Vec<_>>());
    scratch.assemble("tests/guest/boot.s", "st/BOOT.TOS");
    scratch
        .run_in_hatari("st/BOOT.TOS")
        .ok()
        .says("Saved JAR.DAT")
        .stdout
        .contains("EBPO cookie installed")
}

#[test]
#[ignore = "needs hatari and the 68000 assembler"]
fn the_guest_programs_install_the_cookie_and_save_the_jar() {
    let cpu = u32::from_be_bytes(*b"_CPU");
    for (before, cookies, slots) in
        [(&[][..], 1, 16), (&[cpu, 30, 0, 3, 0, 0], 2, 3), (&[cpu, 30, 0, 2], 2, 17)]
    {
        let scratch = Scratch::new();
        assert!(boot(&scratch, before));
        let after = jar(&scratch, "st/JAR.DAT");
        assert_eq!(
            (after["cookies"].as_array().unwrap().len(), &after["slots"]),
            (cookies, &json!(slots))
        );
        assert_eq!([&after["ebpo"]["version"], &after["ebpo"]["date"]], ["2.01", "1995-03-21"]);
        assert!(before.is_empty() || after["cookies"][0]["value"] == 30);
    }
    let scratch = Scratch::new();
    assert!(!boot(&scratch, &[u32::from_be_bytes(*b"EBPO"), 0x1001, 0, 8]));
    scratch.run("cookies st/JAR.DAT").fails("odd address").says("1 of 8 slots");
}
