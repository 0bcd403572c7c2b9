//! A Hatari that runs the viewer from the folder `st`, and is worked through its FIFO.

use std::fs::{self, File};
use std::io::Write;
use std::process::Stdio;

use super::picture::{Picture, yard};
use crate::support::{Child, Scratch, wait_until};

// Scancodes.
pub const LEFT: u8 = 0x4b;
pub const RIGHT: u8 = 0x4d;
pub const UP: u8 = 0x48;
pub const DOWN: u8 = 0x50;
pub const PLUS: u8 = 0x4e;
pub const MINUS: u8 = 0x4a;
pub const SPACE: u8 = 0x39;
pub const CAMERA: u8 = 0x2e;
pub const WIREFRAME: u8 = 0x11;
pub const NEXT: u8 = 0x31;
pub const HELP: u8 = 0x23;
pub const QUIT: u8 = 0x01;

/// The FIFO `fifo` of a running Hatari.
pub struct Remote<'a>(pub &'a Scratch);

impl Remote<'_> {
    fn send(&self, line: &str) {
        let mut fifo = File::options().write(true).open(self.0.path("fifo")).unwrap();
        fifo.write_all(format!("{line}\n").as_bytes()).unwrap();
    }

    pub fn debug(&self, command: &str) {
        self.send(&format!("hatari-debug {command}"));
    }

    pub fn press(&self, scancode: u8) {
        self.send(&format!("hatari-event keypress {scancode:#04x}"));
    }

    pub fn screenshot(&self) -> Picture {
        let [part, whole] = ["part.png", "whole.png"].map(|name| self.0.path(name));
        let (part_name, whole_name) = (part.display(), whole.display());
        self.debug(&format!(
            "screenshot {part_name}\nhatari-debug rename {part_name} {whole_name}"
        ));
        wait_until(|| whole.exists());
        let picture = Picture::decode(&fs::read(&whole).unwrap());
        fs::remove_file(whole).unwrap();
        picture
    }
}

/// The viewer and its log in the folder `st`.
pub fn drive() -> Scratch {
    let scratch = Scratch::new();
    scratch.run("guest --hatari st").ok();
    scratch.write("st/VIEW.LOG", "");
    scratch
}

/// The same, with the yard as `YARD.EBS`.
pub fn drive_with_yard() -> Scratch {
    let scratch = drive();
    scratch.save("yard.glb", &yard());
    scratch.run("inject yard.glb --hatari st --fit 400").ok();
    scratch
}

/// Options that make Hatari fast, and its screenshots bare.
pub const PLAIN: &str = "--memsize 1 --fast-forward on --fast-boot on --frameskips 0 \
                         --borders off --statusbar off --drive-led off --dsp none --mic off";

pub struct Atari<'a> {
    pub remote: Remote<'a>,
    hatari: Child,
    lines_read: usize,
}

impl<'a> Atari<'a> {
    /// A 1 MB ST with no ROM, unless `options` say otherwise.
    pub fn start(scratch: &'a Scratch, options: &[&str]) -> Self {
        let mut command = scratch.hatari();
        command.args(PLAIN.split_whitespace()).args(["--cmd-fifo", "fifo"]);
        command.args(options).arg("st/VIEW.PRG").stdout(Stdio::null()).stderr(Stdio::null());
        Self { remote: Remote(scratch), hatari: Child::spawn(&mut command), lines_read: 0 }
    }

    /// The next line of the viewer's log that starts with one of `words`.
    #[track_caller]
    pub fn wait_for(&mut self, words: &[&str]) -> String {
        let mut found = None;
        wait_until(|| {
            let log = self.remote.0.text("st/VIEW.LOG");
            assert!(!log.contains("crashed"), "{log}");
            for line in log.split_inclusive('\n').skip(self.lines_read) {
                let Some(line) = line.strip_suffix("\r\n") else { break };
                self.lines_read += 1;
                if words.iter().any(|word| line.starts_with(word)) {
                    found = Some(line.to_owned());
                    break;
                }
            }
            found.is_some()
        });
        found.unwrap()
    }

    /// What the viewer says of the next scene that it reads.
    #[track_caller]
    pub fn outcome(&mut self) -> String {
        self.wait_for(&["shown", "failed"])
    }

    #[track_caller]
    pub fn next_scene(&mut self) -> String {
        self.remote.press(NEXT);
        self.outcome()
    }

    /// The screen once a key that stops the turning has had its effect.
    #[track_caller]
    pub fn after(&mut self, scancode: u8) -> Picture {
        self.remote.press(scancode);
        self.wait_for(&["stopped"]);
        self.remote.screenshot()
    }

    pub fn exit_status(self) -> Option<i32> {
        self.hatari.wait()
    }
}
