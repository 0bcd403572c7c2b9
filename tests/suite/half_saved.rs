//! Files that another program is still writing.

use std::fs::File;
use std::io::Write;
use std::thread;
use std::time::Duration;

use crate::support::{Run, Scratch, read_scene, wavy_grid};

/// Runs `line` while `file` is saved again, with a pause after its first half.
fn run_during_save(scratch: &Scratch, file: &str, line: &str) -> Run {
    let bytes = scratch.read(file);
    let mut saving = File::create(scratch.path(file)).unwrap();
    let (first, rest) = bytes.split_at(bytes.len().min(20_000) / 2);
    saving.write_all(first).unwrap();
    thread::scope(|scope| {
        scope.spawn(move || {
            thread::sleep(Duration::from_secs(1));
            saving.write_all(rest).unwrap();
        });
        scratch.run(line)
    })
}

#[test]
fn a_save_that_pauses_is_waited_for() {
    let scratch = Scratch::with_ferry();
    scratch.run("inject ferry.obj --hatari st --to obj").ok();
    scratch.run("inject ferry.obj --disk a.st --to obj").ok();
    for (file, line) in [
        ("st/FERRY.OBJ", "extract ferry.obj OUT.glb --hatari st"),
        ("st/FERRY.OBJ", "extract ferry.obj OUT.bin --raw --hatari st"),
        ("st/FERRY.OBJ", "convert st/FERRY.OBJ OUT.glb"),
        ("st/FERRY.MTL", "extract ferry.obj OUT.glb --hatari st"),
        ("a.st", "extract ferry.obj OUT.glb --disk a.st"),
    ] {
        // The second run is refused unless it gives the same bytes.
        let out = format!("out{}", scratch.list("").len());
        let line = line.replace("OUT", &out);
        scratch.run(&line).ok();
        run_during_save(&scratch, file, &line).ok().says("already there");
    }
}

#[test]
fn a_scene_is_read_again_if_it_is_saved_while_its_companion_is_waited_for() {
    let scratch = Scratch::with_ferry();
    scratch.run("inject ferry.obj --hatari st").ok();
    scratch.write("grid.obj", wavy_grid(4));
    scratch.run("convert grid.obj NEW.EBS").ok();
    let mut objects = File::create(scratch.path("st/FERRY.EBO")).unwrap();
    thread::scope(|scope| {
        let scratch = &scratch;
        scope.spawn(move || {
            thread::sleep(Duration::from_secs(1));
            scratch.write("st/FERRY.EBS", scratch.read("NEW.EBS"));
            objects.write_all(&scratch.read("NEW.EBO")).unwrap();
        });
        scratch.run("extract ferry BACK.EBS --hatari st").ok();
    });
    assert_eq!(read_scene(scratch.path("BACK.EBS")), read_scene(scratch.path("NEW.EBS")));
}

#[test]
fn a_file_that_is_never_closed_ends_the_wait_with_an_error() {
    thread::scope(|scope| {
        for file in ["FERRY.OBJ", "FERRY.MTL"] {
            scope.spawn(move || {
                let scratch = Scratch::with_ferry();
                scratch.run("inject ferry.obj --hatari st --to obj").ok();
                let _open =
                    File::options().append(true).open(scratch.path("st").join(file)).unwrap();
                let run = scratch.run("extract ferry.obj out.glb --hatari st");
                // Windows finds a file by the model's spelling of its name.
                let run = run.fails(": another program still has it open for writing");
                assert!(run.stderr.to_uppercase().contains(file));
                assert!(!scratch.path("out.glb").exists());
            });
        }
    });
}

/// A writer that arrives while a lease is held sets off a signal, which would end this test.
#[test]
#[cfg(target_os = "linux")]
fn asking_does_not_get_a_program_killed_nor_make_it_wait_for_itself() {
    use sceneferry::hostfs::{read_steady, wait_for_writer};

    let scratch = Scratch::new();
    let path = scratch.write("file", "whole");
    thread::scope(|scope| {
        let writer = scope.spawn(|| {
            for _ in 0..20_000 {
                File::options().append(true).open(&path).unwrap();
            }
        });
        while !writer.is_finished() {
            wait_for_writer(&path).unwrap();
        }
    });
    let _own = File::options().append(true).open(&path).unwrap();
    assert_eq!(read_steady(&path).unwrap().0, b"whole");
}
