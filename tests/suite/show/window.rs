//! `show` with a window: how it starts, follows a file and ends.
//!
//! A shell script stands where Hatari would. It either misbehaves, or adds a FIFO to the real one.

use std::fs::{self, File};
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use super::atari::{CAMERA, QUIT, Remote};
use super::picture::{Picture, add_box, yard};
use crate::support::{Child, Run, Scratch, wait_until};

const REAL_HATARI: &str = r#"echo $PPID >"$TEST/parent"; exec hatari --cmd-fifo "$TEST/fifo" "$@""#;

/// `show model.glb` with `script` for its Hatari, and `temp` for its temporary folder.
fn show(scratch: &Scratch, script: &str, options: &str) -> Command {
    scratch.save("model.glb", &yard());
    let script = format!("#!/bin/sh\necho $$ >\"$TEST/pid\"\n{script}\n");
    let path = scratch.write("emulator", script);
    fs::set_permissions(path, fs::Permissions::from_mode(0o755)).unwrap();
    fs::create_dir(scratch.path("temp")).unwrap();
    let mut command = scratch.outside(env!("CARGO_BIN_EXE_sceneferry"));
    command.args(["show", "model.glb", "--emulator", "emulator"]).args(options.split_whitespace());
    command.env("TMPDIR", scratch.path("temp")).env("TEST", scratch.path(""));
    command
}

fn open_window(scratch: &Scratch, options: &str) -> Child {
    let mut command = show(scratch, REAL_HATARI, options);
    command.stdout(File::create(scratch.path("out")).unwrap());
    let child = Child::spawn(command.stderr(File::create(scratch.path("err")).unwrap()));
    wait_until(|| scratch.text("out").contains("showing model.glb"));
    child
}

#[track_caller]
fn assert_nothing_is_left(scratch: &Scratch) {
    assert_eq!(scratch.list("temp"), [""; 0]);
    let probe = format!("kill -0 {}", scratch.text("pid"));
    assert_ne!(Run::of(scratch.command("sh").args(["-c", &probe])).status, Some(0), "Hatari runs");
}

#[test]
fn a_crash_or_silence_is_an_error_that_says_so() {
    for (script, options, words) in [
        ("exec sleep 100", "--timeout 2", "Hatari did not answer within 2 s"),
        (r"printf 'crashed\r\n' >drive/VIEW.LOG; exec sleep 100", "", "the viewer crashed"),
        ("echo 'ERROR: no video' >&2; exit 3", "", "Hatari said \"ERROR: no video\""),
        ("exit 0", "", "Hatari ended before the Atari showed a picture"),
    ] {
        let scratch = Scratch::new();
        Run::of(&mut show(&scratch, script, options)).fails(words);
        assert_nothing_is_left(&scratch);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn without_a_display_it_says_how_to_end_it_and_what_needs_none() {
    let script = r"printf 'shown SCENE.EBS\r\nquit\r\n' >drive/VIEW.LOG; exec sleep 100";
    let scratch = Scratch::new();
    let mut command = show(&scratch, script, "");
    command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env_remove("SDL_VIDEODRIVER");
    let unseen = Run::of(&mut command).ok().warns("Ctrl-C").warns("--screenshot OUT.png");
    assert!(!unseen.stderr.contains("arrow keys"), "{}", unseen.stderr);

    let seen = Run::of(command.env("SDL_VIDEODRIVER", "dummy")).ok().warns("arrow keys");
    assert!(!seen.stderr.contains("no display"), "{}", seen.stderr);
}

#[test]
#[ignore = "needs hatari"]
fn a_bus_error_on_the_atari_is_reported() {
    let scratch = Scratch::new();
    // Soon after its start, the viewer is sent to an address where there is nothing.
    let script = r#"echo 'r pc = $f00000' >bomb.ini
                    echo 'b VBL = 20 :once :trace :file bomb.ini' >>start.ini
                    exec hatari "$@""#;
    Run::of(&mut show(&scratch, script, "")).fails("the viewer crashed");
    assert_nothing_is_left(&scratch);
}

#[test]
#[ignore = "needs hatari"]
fn quitting_the_viewer_or_hatari_ends_the_command() {
    for quit in [|remote: &Remote| remote.press(QUIT), |remote: &Remote| remote.debug("quit 0")] {
        let scratch = Scratch::new();
        let show = open_window(&scratch, "");
        quit(&Remote(&scratch));
        assert_eq!(show.wait(), Some(0));
        assert_nothing_is_left(&scratch);
    }
}

#[test]
fn it_says_that_hatari_runs_fast_unless_a_real_machine_is_named() {
    let script = r"printf 'shown SCENE.EBS\r\nquit\r\n' >drive/VIEW.LOG; exec sleep 100";
    for (options, is_fast) in [("", true), ("--machine st", false)] {
        let scratch = Scratch::new();
        let run = Run::of(&mut show(&scratch, script, options)).ok();
        assert_eq!(run.stderr.contains("faster than a real Atari"), is_fast, "{}", run.stderr);
    }
}

#[test]
#[ignore = "needs hatari"]
fn ending_the_command_ends_hatari() {
    let scratch = Scratch::new();
    let show = open_window(&scratch, "");
    // Only `show` gets the signal, which `timeout` would send to Hatari too.
    Run::of(scratch.command("sh").args(["-c", &format!("kill {}", scratch.text("parent"))])).ok();
    assert_eq!(show.wait(), Some(0));
    assert_nothing_is_left(&scratch);
}

#[test]
#[cfg(target_os = "linux")]
fn no_signal_leaves_hatari_or_its_folder_behind() {
    let script = r#"echo $PPID >"$TEST/parent"
                    printf 'shown SCENE.EBS\r\n' >drive/VIEW.LOG; exec sleep 1000"#;
    for signal in ["QUIT", "KILL", "USR1"] {
        let scratch = Scratch::new();
        let mut command = show(&scratch, script, "");
        command
            .stdout(File::create(scratch.path("out")).unwrap())
            .stderr(std::process::Stdio::null());
        let show = Child::spawn(&mut command);
        wait_until(|| scratch.text("out").contains("showing"));
        let kill = format!("kill -{signal} {}", scratch.text("parent"));
        Run::of(scratch.command("sh").args(["-c", &kill])).ok();
        show.wait();
        // A process that has ended has no program, even if nobody has collected it.
        let program = format!("/proc/{}/exe", scratch.text("pid").trim());
        wait_until(|| fs::read_link(&program).is_err() && scratch.list("temp").is_empty());
    }
}

#[test]
#[ignore = "needs hatari"]
fn a_watched_scene_changes_on_the_atari_and_outlives_a_bad_save() {
    let scratch = Scratch::new();
    let _show = open_window(&scratch, "--watch");
    let log = format!("temp/{}/drive/VIEW.LOG", scratch.list("temp")[0]);
    let remote = Remote(&scratch);
    remote.press(CAMERA);
    wait_until(|| scratch.text(&log).contains("stopped"));

    scratch.write("model.glb", "half a file");
    wait_until(|| scratch.text("err").contains("model.glb"));
    let mut changed = yard();
    add_box(&mut changed, [1.0, 0.1, 1.0], [2.0; 3], [0.5, 1.0, 3.4]);
    scratch.save("new.glb", &changed);
    fs::rename(scratch.path("new.glb"), scratch.path("model.glb")).unwrap();
    wait_until(|| scratch.text(&log).matches("shown").count() > 1);

    let picture = remote.screenshot();
    picture.assert_colours(&Picture::rendered(&scratch, "model.glb"), &changed);
}
