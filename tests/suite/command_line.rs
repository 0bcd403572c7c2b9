//! What every command keeps: help, exit status, streams, and a terminal that is safe from files.

use std::process::Stdio;

use crate::support::{Run, Scratch};

#[test]
fn every_command_has_an_example_a_man_page_and_completions() {
    let scratch = Scratch::new();
    let (manual, script) =
        (scratch.run("man").ok().stdout, scratch.run("completions bash").ok().stdout);
    for command in
        "show inject extract ls guest convert verify info explain diff render cookies dump"
            .split(' ')
    {
        scratch
            .run(&format!("{command} --help"))
            .ok()
            .says(&format!("Example:\n  sceneferry {command} "));
        scratch.run(&format!("man {command}")).ok().says(".TH");
        assert!(manual.contains(command) && script.contains(command), "{command}");
    }
}

#[test]
fn help_has_each_heading_once() {
    for line in ["--help", "inject --help", "render -h"] {
        let help = Scratch::new().run(line).ok().stdout;
        assert_eq!(help.matches("Options:").count(), 1, "{help}");
        assert!(help.find("--json").unwrap() < help.find("--help").unwrap(), "{help}");
    }
}

#[test]
fn short_help_is_short_and_formats_are_offered_only_where_they_work() {
    let scratch = Scratch::new();
    let [short, long] =
        ["-h", "--help"].map(|flag| scratch.run(&format!("convert {flag}")).ok().stdout);
    assert!(short.contains("--faces") && !short.contains("--byte-order"), "{short}");
    assert!(long.contains("NeoN BDY:\n      --byte-order"), "{long}");
    let offered = |option: &str| {
        let after = long.split(&format!("{option} <FORMAT>")).nth(1).unwrap();
        after.split("possible values: ").nth(1).unwrap().split(']').next().unwrap()
    };
    assert!(offered("--from").contains("ply") && !offered("--from").contains("pov"));
    assert!(offered("--to").contains("pov") && !offered("--to").contains("ply"));
}

/// A Unix shell does this itself.
#[test]
#[cfg(windows)]
fn a_wildcard_is_expanded() {
    let scratch = Scratch::with_ferry();
    scratch.write("other.obj", scratch.read("ferry.obj"));
    scratch.run(r"inject .\*.obj --hatari st").ok().says("FERRY.EBS").says("OTHER.EBS");
}

#[test]
fn wrong_usage_is_status_2_and_writes_nothing() {
    let scratch = Scratch::with_ferry();
    for line in [
        "",
        "convert ferry.obj",
        "convert ferry.obj out.xyz",
        "convert ferry.obj out.stl --scale 0",
        "convert ferry.obj out.stl --scale 2 --fit 2",
        "convert ferry.obj out --to topmodel --base 8000h",
        "inject ferry.obj --hatari a --rpcemu b",
        "inject ferry.obj --hatari a --raw --fit 2",
    ] {
        let run = scratch.run(line);
        assert_eq!((run.status, &*run.stdout), (Some(2), ""), "{line}");
    }
    assert_eq!(scratch.list(""), ["ferry.mtl", "ferry.obj"]);
}

#[test]
fn scale_and_fit_change_the_size() {
    let scratch = Scratch::with_ferry();
    for (option, length) in [("--scale 0.5", 99.5), ("--fit 10", 10.0)] {
        scratch.run(&format!("convert ferry.obj out.stl --force {option}")).ok();
        let bounds = &scratch.run("info out.stl --json").json()["bounds"];
        assert!(
            (bounds["max"][0].as_f64().unwrap() - bounds["min"][0].as_f64().unwrap() - length)
                .abs()
                < 1e-4
        );
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    let scratch = Scratch::with_ferry();
    scratch.run("convert ferry.obj ferry.ebs").ok();
    for line in ["explain ferry.ebs", "info ferry.ebs --json", "verify ferry.ebs"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert_eq!(
            Run::of(
                scratch.sceneferry().args(line.split(' ')).stdout(writer).stderr(Stdio::piped())
            )
            .ok()
            .stderr,
            ""
        );
    }
}

#[test]
#[cfg(unix)]
fn control_bytes_never_reach_the_terminal() {
    let scratch = Scratch::new();
    let hostile = "a\x1b[2J\u{9b}\x07\x7f";
    scratch.write(
        format!("{hostile}.obj"),
        format!("mtllib {hostile}\no {hostile}\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"),
    );
    for line in [
        "info {}.obj",
        "verify .",
        "ls --hatari .",
        "ls --rpcemu .",
        "convert {}.obj {}.ebs",
        "explain {}.ebs",
        "info {}",
        "{}",
    ] {
        for ending in ["", " --json"] {
            let run = scratch.run(&(line.replace("{}", hostile) + ending));
            let printed = run.stdout + &run.stderr;
            assert!(
                !printed.is_empty() && !printed.contains(|c: char| c.is_control() && c != '\n'),
                "{line}: {printed:?}"
            );
        }
    }
}

/// What sceneferry prints on a terminal, which `script` provides.
fn on_a_terminal(scratch: &Scratch, prefix: &str, args: &str) -> String {
    let line = format!("stty cols 80 rows 24; {prefix} \"$SCENEFERRY\" {args}");
    let mut command = scratch.outside("script");
    command
        .env("SCENEFERRY", env!("CARGO_BIN_EXE_sceneferry"))
        .env("TERM", "xterm")
        .env_remove("NO_COLOR");
    Run::of(command.args(["-qc", &line, "/dev/null"])).stdout
}

#[test]
#[ignore = "needs script and mkfifo"]
fn colour_and_progress_show_on_a_terminal_only() {
    let scratch = Scratch::new();
    assert!(on_a_terminal(&scratch, "", "info missing").contains("\x1b[31m"));
    assert!(!on_a_terminal(&scratch, "NO_COLOR=1", "info missing").contains('\x1b'));
    Run::of(scratch.outside("mkfifo").arg("fifo")).ok();
    let slow = "cookies fifo --timeout 12";
    assert!(on_a_terminal(&scratch, "", slow).contains("<=>"));
    assert_eq!(
        scratch.run(slow).fails("nobody listens").stderr.matches(['\n', '\r', '\x1b']).count(),
        1
    );
}

#[test]
fn a_format_that_is_only_read_is_named_with_those_that_are_written() {
    let scratch = Scratch::with_ferry();
    let run = scratch.run("convert ferry.obj out.ply").fails("PLY is read only").fails("glb");
    assert!(!run.stderr.contains("ferry.obj"), "{}", run.stderr);
    let run = scratch.run("convert ferry.obj out.json").fails("no JSON form");
    assert!(!run.stderr.contains("ebo"), "{}", run.stderr);
}
