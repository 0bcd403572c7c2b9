//! Floppies that a running emulator has.

use std::fs::{self, File};
use std::os::unix::fs::symlink;
use std::process::Stdio;

use crate::support::{Child, Scratch, wait_until};

/// A shell that is called `name`, has the `arguments` of an emulator, and waits for its input.
fn pretend(scratch: &Scratch, name: &str, first: &str, arguments: &str) -> Child {
    let (program, ready) = (scratch.path(name), scratch.path("ready"));
    let _ = (symlink("/bin/sh", &program), fs::remove_file(&ready));
    let mut command = scratch.command(program);
    command.arg("-ec").arg(format!("{first} : >ready; read -r _")).arg(name);
    let child = Child::spawn(command.args(arguments.split_whitespace()).stdin(Stdio::piped()));
    wait_until(|| ready.exists());
    child
}

fn with_floppy(name: &str) -> Scratch {
    let scratch = Scratch::with_ferry();
    scratch.run(&format!("inject ferry.obj --disk {name}")).ok();
    scratch
}

#[test]
fn a_floppy_that_hatari_was_started_with_is_changed_only_with_force() {
    let scratch = with_floppy("a.st");
    symlink("a.st", scratch.path("link.st")).unwrap();
    scratch.write("own.cfg", "[Floppy]\nszDiskBFileName = a.st\n");
    let before = scratch.read("a.st");
    for arguments in ["--disk-a a.st -w", "--disk-b link.st", "./a.st", "-c own.cfg"] {
        let _hatari = pretend(&scratch, "hatari", "", arguments);
        for line in ["inject ferry.obj --name new --disk a.st", "guest --disk link.st"] {
            scratch.run(line).fails("was started with it").warns("eject").warns("--force");
        }
        scratch.run("inject ferry.obj --disk a.st").ok().says("already there");
        assert!(scratch.read("a.st") == before);
    }
    scratch.write(".config/hatari/hatari.cfg", scratch.read("own.cfg"));
    let hatari = pretend(&scratch, "hatari", "", "");
    let both = scratch.run("inject ferry.obj --disk a.st --scale 2").fails("was started with it");
    both.warns("a.st/FERRY.EBO and a.st/FERRY.EBS have other content");
    scratch.run("guest --disk a.st --force").ok();
    scratch.run("inject a.st/FERRY.EBS --name copy --disk a.st --force").ok();
    drop(hatari);
    scratch.run("inject ferry.obj --name new --disk a.st").ok();
}

#[test]
fn where_hatari_runs_with_another_floppy_it_is_said_that_we_cannot_tell() {
    let scratch = with_floppy("a.st");
    scratch.write("elsewhere/a.st", scratch.read("a.st"));
    let _hatari = pretend(&scratch, "hatari", "", "--disk-a elsewhere/a.st");
    scratch.run("inject ferry.obj --name new --disk a.st").ok().warns("cannot tell");
    for disk in ["new.st", "a.adf", "a.adf --name new"] {
        assert_eq!(scratch.run(&format!("inject ferry.obj --disk {disk}")).ok().stderr, "");
    }
}

#[test]
fn a_disc_that_is_held_open_is_read_but_not_changed() {
    let scratch = with_floppy("a.adf");
    let long_ago = std::time::UNIX_EPOCH;
    File::options()
        .write(true)
        .open(scratch.path("a.adf"))
        .unwrap()
        .set_modified(long_ago)
        .unwrap();
    for (name, opening, words) in [
        ("rpcemu", "exec 3<a.adf;", "rpcemu (process"),
        ("unheard-of", "exec 3<>a.adf;", "another program has it open"),
    ] {
        let _emulator = pretend(&scratch, name, opening, "");
        scratch.run("inject ferry.obj --name new --disk a.adf").fails(words);
        scratch.run("extract ferry back.glb --disk a.adf").ok();
    }
}

#[test]
fn a_watched_change_waits_until_the_emulator_has_gone() {
    let scratch = with_floppy("a.st");
    let hatari = pretend(&scratch, "hatari", "", "a.st");
    let mut watch = scratch.outside(env!("CARGO_BIN_EXE_sceneferry"));
    watch.args("inject ferry.obj --name new --disk a.st --watch".split(' ')).stdout(Stdio::null());
    let _watch = Child::spawn(watch.stderr(File::create(scratch.path("err")).unwrap()));
    wait_until(|| scratch.text("err").contains("quit it and the change will come through"));
    assert!(!scratch.run("ls --disk a.st").ok().stdout.contains("NEW.EBS"));
    drop(hatari);
    wait_until(|| scratch.run("ls --disk a.st").stdout.contains("NEW.EBS"));
}

#[test]
#[ignore = "needs hatari"]
fn the_real_hatari_is_recognised() {
    let scratch = with_floppy("a.st");
    let mut command = scratch.hatari();
    command.args(["--cmd-fifo", "fifo", "a.st"]).stdout(Stdio::null()).stderr(Stdio::null());
    let _hatari = Child::spawn(&mut command);
    wait_until(|| scratch.path("fifo").exists());
    scratch.run("inject ferry.obj --name new --disk a.st").fails("hatari (process");
}
