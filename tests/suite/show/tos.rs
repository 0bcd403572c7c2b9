//! The viewer under the ROM that `SCENEFERRY_TOS` names. It must be one that boots all four
//! machines, such as the 1024 kB EmuTOS.

use std::path;

use super::atari::*;
use super::picture::{Picture, yard};
use crate::support::{Run, Scratch, wait_until};

fn rom() -> String {
    let path = std::env::var_os("SCENEFERRY_TOS").expect("SCENEFERRY_TOS should name a ROM");
    path::absolute(path).unwrap().to_str().unwrap().to_owned()
}

fn program_that_ends_at_once() -> Vec<u8> {
    let header = [&[0x60, 0x1a, 0, 0, 0, 4][..], &[0; 22]].concat();
    // clr.w -(sp); trap #1
    let code = [0x42, 0x67, 0x4e, 0x41];
    let relocations = [0; 4];
    [&header[..], &code, &relocations].concat()
}

/// The desktop of a machine that has never run the viewer.
fn untouched_desktop(scratch: &Scratch, options: &[&str]) -> Picture {
    scratch.write("shot.ini", "screenshot desktop.png\nquit 0\n");
    scratch.write("start.ini", "b VBL = 500 :once :trace :file shot.ini\n");
    // Hatari sets the desktop up in a way of its own when it is to start a program.
    scratch.write("bare/VIEW.PRG", program_that_ends_at_once());
    let mut hatari = scratch.hatari();
    hatari.args(PLAIN.split_whitespace()).args(options);
    Run::of(hatari.args(["--parse", "start.ini", "bare/VIEW.PRG"])).ok();
    Picture::decode(&scratch.read("desktop.png"))
}

#[test]
#[ignore = "needs a TOS ROM and hatari"]
fn each_machine_and_monitor_shows_the_scene_and_gets_its_desktop_back() {
    let rom = rom();
    for (machine, monitor) in [
        ("st", "rgb"),
        ("st", "mono"),
        ("ste", "rgb"),
        ("tt", "vga"),
        ("tt", "mono"),
        ("falcon", "rgb"),
        ("falcon", "vga"),
        ("falcon", "mono"),
    ] {
        let scratch = drive_with_yard();
        let memory = if machine == "st" { "1" } else { "4" };
        let options =
            ["--tos", &rom, "--machine", machine, "--monitor", monitor, "--memsize", memory];
        let desktop = untouched_desktop(&scratch, &options);
        let mut atari = Atari::start(&scratch, &options);
        assert_eq!(atari.outcome(), "shown YARD.EBS", "{machine} {monitor}");
        let overlap = atari.after(CAMERA).overlap(&Picture::rendered(&scratch, "st/YARD.EBS"));
        // The TT's large screen has other proportions.
        assert!(overlap > 0.75, "{machine} {monitor}: {overlap}");

        atari.remote.press(QUIT);
        atari.wait_for(&["quit"]);
        wait_until(|| atari.remote.screenshot() == desktop);
    }
}

#[test]
#[ignore = "needs a TOS ROM and hatari"]
fn show_boots_the_rom_on_each_machine() {
    let scratch = Scratch::new();
    scratch.save("yard.glb", &yard());
    scratch.run("convert yard.glb YARD.EBS --fit 400").ok();
    let (rom, rendered) = (rom(), Picture::rendered(&scratch, "YARD.EBS"));
    for machine in ["st", "ste", "tt", "falcon"] {
        let options = ["--screenshot", "atari.png", "--force", "--tos", &rom, "--machine", machine];
        scratch.run_with(["show", "YARD.EBS"].iter().chain(&options)).ok();
        Picture::decode(&scratch.read("atari.png")).assert_colours(&rendered, &yard());
    }
}

#[test]
#[ignore = "needs a TOS ROM, hatari and mtools"]
fn it_runs_from_a_floppy() {
    let scratch = drive_with_yard();
    Run::of(scratch.outside("mformat").args(["-C", "-f", "720", "-i", "disk.st", "::"])).ok();
    let files = ["st/VIEW.PRG", "st/YARD.EBS", "st/YARD.EBO"];
    Run::of(scratch.outside("mcopy").args(["-i", "disk.st"]).args(files).arg("::")).ok();
    scratch.write("shot.ini", "screenshot atari.png\nquit 0\n");
    scratch.write("start.ini", "b d0 = $53484f54 && d1 = $56494557 :once :trace :file shot.ini\n");
    let mut hatari = scratch.hatari();
    hatari.args(PLAIN.split_whitespace()).args(["--tos", &rom(), "--parse", "start.ini"]);
    Run::of(hatari.args(["--disk-a", "disk.st", "--auto", r"A:\VIEW.PRG"])).ok();
    let rendered = Picture::rendered(&scratch, "st/YARD.EBS");
    Picture::decode(&scratch.read("atari.png")).assert_colours(&rendered, &yard());
}

#[test]
#[ignore = "needs a TOS ROM and hatari"]
fn a_boot_floppy_shows_one_scene_after_another_with_no_key_pressed() {
    let scratch = Scratch::with_ferry();
    scratch.save("yard.glb", &yard());
    scratch.run("inject ferry.obj yard.glb --disk demo.st --boot").ok();
    let at_picture =
        |file: &str| format!("b d0 = $53484f54 && d1 = $56494557 :once :trace :file {file}\n");
    scratch.write("start.ini", at_picture("first.ini"));
    scratch.write("first.ini", "screenshot first.png\nb d0 = 0 :once :trace :file again.ini\n");
    scratch.write("again.ini", at_picture("second.ini"));
    scratch.write("second.ini", "screenshot second.png\nquit 0\n");
    let mut hatari = scratch.hatari();
    hatari.args(PLAIN.split_whitespace()).args(["--tos", &rom(), "--parse", "start.ini"]);
    Run::of(hatari.args(["--machine", "st", "--disk-a", "demo.st"])).ok();
    for (shot, model) in [("first.png", "ferry.obj"), ("second.png", "yard.glb")] {
        let overlap =
            Picture::decode(&scratch.read(shot)).overlap(&Picture::rendered(&scratch, model));
        assert!(overlap > 0.9, "{model}: {overlap}");
    }
}
