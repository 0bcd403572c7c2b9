//! `inject --watch`, followed through what it prints.

use std::fs;
use std::io::{BufRead, BufReader, Lines, PipeReader};

use crate::support::{Child, Scratch, read_scene};

const TRIANGLE: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";

struct Watcher {
    _child: Child,
    lines: Lines<BufReader<PipeReader>>,
}

impl Watcher {
    fn start(scratch: &Scratch, args: &str) -> Self {
        let (reader, writer) = std::io::pipe().unwrap();
        let mut command = if cfg!(unix) {
            scratch.outside(env!("CARGO_BIN_EXE_sceneferry"))
        } else {
            scratch.sceneferry()
        };
        command.args(args.split(' ')).stdout(writer.try_clone().unwrap()).stderr(writer);
        Self { _child: Child::spawn(&mut command), lines: BufReader::new(reader).lines() }
    }

    #[track_caller]
    fn expect(&mut self, words: &str) {
        assert!(
            self.lines.any(|line| line.unwrap().replace('\\', "/").contains(words)),
            "it never said {words:?}"
        );
    }
}

fn faces(scratch: &Scratch) -> serde_json::Value {
    scratch.run("info st/M.EBS --json").json()["faces"].take()
}

#[test]
fn saves_come_through_until_the_guest_saves_too() {
    let scratch = Scratch::new();
    scratch.write("m.obj", TRIANGLE);
    let mut watcher = Watcher::start(&scratch, "inject m.obj --hatari st --watch --force");
    watcher.expect("wrote st/M.EBS");

    fs::rename(scratch.path("m.obj"), scratch.path("m.obj~")).unwrap();
    fs::rename(scratch.write("m.tmp", format!("{TRIANGLE}f 3 2 1\n")), scratch.path("m.obj"))
        .unwrap();
    watcher.expect("wrote st/M.EBS");
    assert_eq!(faces(&scratch), 2);

    scratch.write("m.obj", "v 0 0 0\nv 1 0 0\nf 1 2 3\nv 0");
    watcher.expect("error: m.obj");
    assert_eq!(faces(&scratch), 2);
    scratch.write("m.obj", TRIANGLE);
    watcher.expect("wrote st/M.EBS");
    assert_eq!(faces(&scratch), 1);

    let objects = scratch.read("st/M.EBO");
    scratch.write("st/M.EBS", "saved by the guest");
    scratch.write("m.obj", format!("{TRIANGLE}f 3 2 1\n"));
    watcher.expect("the guest has saved this file");
    assert_eq!(
        (scratch.text("st/M.EBS"), scratch.read("st/M.EBO")),
        ("saved by the guest".into(), objects)
    );
}

#[test]
fn a_change_to_a_material_library_comes_through() {
    let scratch = Scratch::with_ferry();
    let mut watcher = Watcher::start(&scratch, "inject ferry.obj --rpcemu hostfs --watch");
    watcher.expect("Model,b29");
    scratch.write("ferry.mtl", scratch.text("ferry.mtl").replace("0.8 0.15 0.12", "0.2 0.4 0.6"));
    watcher.expect("Model,b29");
    assert!(scratch.text("hostfs/ferry/colours").contains("51, 102, 153"));
}

#[test]
fn a_material_library_that_arrives_late_comes_through() {
    for to in ["ebs", "obj"] {
        let scratch = Scratch::with_ferry();
        fs::rename(scratch.path("ferry.mtl"), scratch.path("later")).unwrap();
        let mut watcher =
            Watcher::start(&scratch, &format!("inject ferry.obj --hatari st --watch --to {to}"));
        let main = format!("FERRY.{}", to.to_uppercase());
        watcher.expect("ferry.mtl");
        watcher.expect(&main);
        fs::rename(scratch.path("later"), scratch.path("FERRY.MTL")).unwrap();
        watcher.expect("wrote");
        assert!(read_scene(scratch.path("st").join(main)).materials.len() > 3);
    }
}

/// On Windows a target that is held open cannot be replaced. Elsewhere, a file where the shared
/// folder's parent should be makes the system refuse.
#[test]
fn what_the_system_refused_is_tried_again() {
    let scratch = Scratch::new();
    scratch.write("m.obj", TRIANGLE);
    #[cfg(not(windows))]
    let obstacle = tempfile::TempPath::try_from_path(scratch.write("drives", "")).unwrap();
    #[cfg(windows)]
    let obstacle = {
        use std::os::windows::fs::OpenOptionsExt;
        let target = scratch.write("drives/st/M.EBS", "old");
        fs::File::options().read(true).share_mode(1).open(target).unwrap()
    };
    let mut watcher = Watcher::start(&scratch, "inject m.obj --hatari drives/st --watch --force");
    watcher.expect("error: ");
    drop(obstacle);
    watcher.expect("wrote drives/st/M.EBS");
}
