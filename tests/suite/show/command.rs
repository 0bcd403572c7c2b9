//! What `show` refuses, and what it leaves alone.

use std::fs;

use crate::support::{Run, Scratch, wavy_grid};

#[test]
fn a_missing_hatari_comes_with_advice() {
    let scratch = Scratch::with_ferry();
    scratch.run("show ferry.obj --emulator no/where").fails("Hatari is not there");
    // Other hosts have usual places, which cannot be hidden.
    if cfg!(target_os = "linux") {
        let mut command = scratch.sceneferry();
        Run::of(command.args(["show", "ferry.obj"]).env("PATH", "")).fails("apt install hatari");
    }
}

#[test]
fn a_rom_is_checked_before_hatari_starts() {
    let scratch = Scratch::with_ferry();
    scratch.run("show ferry.obj --machine falcon").fails("without a ROM").warns("--tos");
    scratch.run("show ferry.obj --tos missing.img").fails("missing.img: cannot read it");
    scratch.run("show ferry.obj --tos ferry.mtl").fails("expected a TOS or EmuTOS image");
}

#[test]
fn options_that_contradict_it_are_wrong_usage() {
    let scratch = Scratch::with_ferry();
    for options in ["--to glb", "--watch --screenshot a.png", "--watch --record a.gif"] {
        assert_eq!(scratch.run(&format!("show ferry.obj {options}")).status, Some(2));
    }
}

#[test]
fn inject_offers_a_viewer_with_the_faces_that_it_holds() {
    let scratch = Scratch::new();
    scratch.write("big.obj", wavy_grid(60));
    for (folder, faces) in [("--hatari st", "--faces 5000"), ("--rpcemu hostfs", "--faces 2000")] {
        let advice = format!("For that, inject it with {faces}");
        scratch.run(&format!("inject big.obj {folder}")).ok().says(&advice);
        let fitted = scratch.run(&format!("inject big.obj {folder} {faces} --name few")).ok();
        assert!(fitted.stdout.ends_with("installs a viewer.\n"), "{}", fitted.stdout);
    }
    scratch
        .run("inject st/BIG.EBS --hatari copy")
        .ok()
        .says("too large, inject it with --faces 5000");
}

#[test]
#[ignore = "needs hatari"]
fn the_users_settings_are_not_used_and_nothing_is_left_behind() {
    let scratch = Scratch::with_ferry();
    scratch.run("show ferry.obj --screenshot plain.png").ok();
    assert_eq!(scratch.list(""), ["ferry.mtl", "ferry.obj", "plain.png"]);

    let settings = "[Screen]\nnMaxWidth = 320\nnMaxHeight = 200\n";
    scratch.write(".config/hatari/hatari.cfg", settings);
    fs::create_dir(scratch.path("my temp")).unwrap();
    let mut command = scratch.sceneferry();
    command.args(["show", "ferry.obj", "--screenshot", "my shot.png"]);
    Run::of(command.env("TMPDIR", scratch.path("my temp"))).ok();
    assert!(scratch.read("my shot.png") == scratch.read("plain.png"));
    assert_eq!(scratch.list(".config/hatari"), ["hatari.cfg"]);
    assert_eq!(scratch.text(".config/hatari/hatari.cfg"), settings);
    assert_eq!(scratch.list("my temp"), [""; 0]);
}

#[test]
#[ignore = "needs hatari"]
fn a_screenshot_replaces_nothing_unasked_and_never_an_input() {
    let scratch = Scratch::with_ferry();
    scratch.write("old.png", "old");
    scratch.run("show ferry.obj --screenshot old.png").fails("--force");
    scratch.run("show ferry.obj --screenshot old.png --force").ok();
    assert!(scratch.read("old.png").starts_with(b"\x89PNG"));
    scratch.run("show ferry.obj --screenshot ferry.mtl --force").fails("this is the input");
}

#[test]
#[ignore = "needs hatari"]
fn a_screenshot_named_as_a_jpeg_is_warned_of() {
    let scratch = Scratch::with_ferry();
    scratch.run("show ferry.obj --screenshot atari.jpg").ok().warns("the picture is a PNG");
}

#[test]
#[ignore = "needs hatari"]
fn a_rom_that_hatari_rejects_is_an_error_without_the_wait() {
    let scratch = Scratch::with_ferry();
    scratch.write("junk.img", vec![0x55; 192 << 10]);
    scratch.run("show ferry.obj --tos junk.img").fails("cannot start the Atari").warns("TOS");
}

#[test]
#[ignore = "needs hatari"]
fn the_ataris_message_becomes_the_error() {
    let scratch = Scratch::new();
    scratch.write("dot.obj", "v 1 2 3\nv 1 2 3\nv 1 2 3\nf 1 2 3\n");
    scratch.run("show dot.obj --scale 1 --screenshot dot.png").fails("nothing visible to draw");
    assert_eq!(scratch.list(""), ["dot.obj"]);
}
