//! `dump` against a server that behaves as rpcemu-extended's debug socket does.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::os::unix::net::UnixListener;
use std::process::Stdio;

use serde_json::json;

use super::risc_os::{Machine, POINTS, PRIMITIVES, assert_image};
use crate::support::{Run, Scratch};

#[derive(Clone, Copy, PartialEq)]
enum Quirk {
    None,
    CannotSave,
    TalksNonsense,
    /// Stalls on the first big request, while the client is sent Ctrl-C.
    Interrupts,
}

struct Server {
    machine: Machine,
    quirk: Quirk,
    is_paused: bool,
    /// How many more requests until a pause takes effect.
    pause_in: Option<u32>,
    read_while_running: bool,
}

impl Server {
    fn new(quirk: Quirk) -> Self {
        Self {
            machine: Machine::with_scene(true),
            quirk,
            is_paused: false,
            pause_in: None,
            read_while_running: false,
        }
    }

    fn answer(&mut self, request: &str, client: u32) -> String {
        self.is_paused |= self.pause_in == Some(0);
        self.pause_in = self.pause_in.and_then(|left| left.checked_sub(1));
        let words: Vec<&str> = request.split(' ').collect();
        self.read_while_running |= ["mem", "state"].contains(&words[0]) && !self.is_paused;
        let reply = match (&words[..], self.quirk) {
            (["status"], _) => {
                json!({"ok": true, "paused": self.is_paused, "pause_requested": self.pause_in.is_some()})
            }
            (["pause" | "resume"], _) => {
                (self.is_paused, self.pause_in) = (false, (request == "pause").then_some(3));
                json!({"ok": true, "paused": false})
            }
            (["state", ..], Quirk::TalksNonsense) => return "<html>\n".into(),
            (["state", ..], Quirk::Interrupts) => {
                Run::of(
                    std::process::Command::new("sh").args(["-c", &format!("kill -INT {client}")]),
                )
                .ok();
                return String::new();
            }
            (["state", "save", path], Quirk::None) => {
                json!({"ok": true, "saved": std::fs::write(path, self.machine.snapshot()).is_ok()})
            }
            (["mem", address, length, mode @ ..], _) => {
                let read = if mode == ["phys"] { Machine::physical } else { Machine::logical };
                let data = read(
                    &self.machine,
                    u32::from_str_radix(address, 16).unwrap(),
                    length.parse::<usize>().unwrap().min(4096),
                );
                json!({"ok": true, "addr": address, "len": data.len(), "data": hex::encode(data)})
            }
            _ => json!({"ok": false, "error": "unknown verb"}),
        };
        format!("{reply}\n")
    }

    /// Runs `dump` on `source`, and serves the one connection that `accept` gives.
    fn serve<S>(&mut self, scratch: &Scratch, source: &str, accept: impl FnOnce() -> S) -> Run
    where
        for<'a> &'a S: Read + Write,
    {
        let mut command = scratch.sceneferry();
        let client = command
            .args(["dump", source, "out", "--timeout", "60"])
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let stream = accept();
        for request in BufReader::new(&stream).lines().map_while(Result::ok) {
            assert!(request.len() <= 511);
            let _ = (&stream).write_all(self.answer(&request, client.id()).as_bytes());
        }
        assert!(!self.read_while_running);
        client.wait_with_output().unwrap().into()
    }

    fn dump(&mut self, scratch: &Scratch) -> Run {
        let listener = UnixListener::bind(scratch.path("debug.sock")).unwrap();
        self.serve(scratch, "debug.sock", || listener.accept().unwrap().0)
    }
}

#[test]
fn the_machine_is_paused_read_and_left_as_it_was() {
    for (quirk, was_paused) in
        [(Quirk::None, false), (Quirk::None, true), (Quirk::CannotSave, false)]
    {
        let (scratch, mut server) =
            (Scratch::new(), Server { is_paused: was_paused, ..Server::new(quirk) });
        server.dump(&scratch).ok();
        assert_image(&scratch, "out", POINTS, PRIMITIVES);
        assert_eq!((server.is_paused, server.pause_in), (was_paused, None));
    }
}

#[test]
fn a_port_on_loopback_works_too() {
    let (scratch, listener) = (Scratch::new(), TcpListener::bind("127.0.0.1:0").unwrap());
    let source = format!("tcp:{}", listener.local_addr().unwrap().port());
    Server::new(Quirk::None).serve(&scratch, &source, || listener.accept().unwrap().0).ok();
    assert_image(&scratch, "out", POINTS, PRIMITIVES);
    scratch.run("dump tcp:no-port out").fails("loopback");
}

#[test]
fn the_zeros_of_an_unmapped_page_do_not_pass_for_data() {
    for quirk in [Quirk::None, Quirk::CannotSave] {
        let (scratch, mut server) = (Scratch::new(), Server::new(quirk));
        server.machine.unmap(POINTS);
        server.dump(&scratch).fails("not all mapped");
    }
}

#[test]
fn the_machine_runs_on_after_an_error_or_ctrl_c() {
    for (quirk, words) in [(Quirk::TalksNonsense, "not JSON"), (Quirk::Interrupts, "interrupted")] {
        let (scratch, mut server) = (Scratch::new(), Server::new(quirk));
        server.dump(&scratch).fails(words);
        assert_eq!((server.is_paused, server.pause_in), (false, None));
    }
}

#[test]
fn a_socket_that_is_dead_or_dumb_is_named() {
    let scratch = Scratch::new();
    let listener = UnixListener::bind(scratch.path("debug.sock")).unwrap();
    scratch.run("dump debug.sock out --timeout 0.2").fails("did not answer");
    drop(listener);
    scratch.run("dump debug.sock out --timeout 0.2").fails("debug.sock");
}
