//! A host that gives the command little memory.

use crate::support::{Run, Scratch, wavy_grid};

/// Runs sceneferry in an address space of this size. Its own code takes about 40 MiB of that.
fn capped(scratch: &Scratch, mebibytes: usize, line: &str) -> Run {
    let mut command = scratch.outside("prlimit");
    command.arg(format!("--as={}", mebibytes << 20)).arg(env!("CARGO_BIN_EXE_sceneferry"));
    Run::of(command.args(line.split(' ')))
}

#[test]
#[ignore = "needs prlimit"]
fn json_is_written_and_read_a_record_at_a_time() {
    let scratch = Scratch::new();
    for (format, side) in [("topmodel", 100), ("3d2", 200), ("ebs", 320), ("bdy", 180)] {
        scratch.write("grid.obj", wavy_grid(side));
        let (original, back) = (format!("a.{format}"), format!("b.{format}"));
        scratch.run(&format!("convert grid.obj {original} --to {format}")).ok();
        capped(&scratch, 96, &format!("convert {original} {format}.json")).ok();
        capped(&scratch, 96, &format!("convert {format}.json {back} --to {format}")).ok();
        scratch.run(&format!("diff {original} {back}")).ok();
    }
}

#[test]
#[ignore = "needs prlimit"]
fn diff_keeps_only_what_may_differ() {
    let scratch = Scratch::new();
    let grid = wavy_grid(250);
    scratch.write("a/grid.obj", &grid);
    scratch.write("b/grid.obj", grid.replace("v 0 0 0\n", "v 0 0.5 0\n"));
    for format in ["an8", "sdm", "ebs", "3d2", "topmodel"] {
        for side in ["a", "b"] {
            scratch.run(&format!("convert {side}/grid.obj {side}/m.{format} --to {format}")).ok();
        }
        let run = capped(&scratch, 112, &format!("diff a/m.{format} b/m.{format}"));
        assert_eq!(run.says(" -> ").status, Some(1));
    }
}

#[test]
#[ignore = "needs prlimit"]
fn running_out_is_one_line_and_leaves_the_old_file() {
    let scratch = Scratch::with_ferry();
    scratch.write("out/a.png", "old");
    let run = capped(&scratch, 96, "render ferry.obj out/a.png --size 8192 --force");
    assert_eq!(run.fails("error: out of memory").stderr.lines().count(), 1);
    assert_eq!(
        (scratch.list("out"), scratch.text("out/a.png")),
        (vec!["a.png".into()], "old".into())
    );
}

#[test]
#[ignore = "needs prlimit"]
fn many_threads_do_not_take_the_room_that_the_work_needs() {
    let scratch = Scratch::new();
    scratch.write("grid.obj", wavy_grid(400));
    let mut command = scratch.outside("prlimit");
    command.env("RAYON_NUM_THREADS", "32").arg(format!("--as={}", 160 << 20));
    command.arg(env!("CARGO_BIN_EXE_sceneferry")).args(["convert", "grid.obj", "grid.glb"]);
    Run::of(&mut command).ok();
}
