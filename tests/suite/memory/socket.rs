//! `dump` against a server that behaves as rpcemu-extended's debug socket does.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc;
use std::time::Duration;

use serde_json::json;

use super::desktop::{Desktop, Fault, Kernel};
use super::risc_os::{Machine, POINTS, PRIMITIVES, assert_image};
use super::tasks;
use crate::support::{Run, Scratch};

#[derive(Clone, Copy, PartialEq)]
enum Quirk {
    None,
    CannotSave,
    TalksNonsense,
    /// Takes this many seconds to save.
    SavesSlowly(u64),
    /// Is still saving when the client hangs up.
    NeverSaves,
    /// Takes three seconds to save, and meanwhile the client is sent Ctrl-C.
    #[cfg(unix)]
    Interrupts,
}

/// What the emulator runs.
enum Guest {
    Bare(Machine),
    Desktop(Desktop),
}

impl Guest {
    fn snapshot(&self) -> Vec<u8> {
        match self {
            Self::Bare(machine) => machine.snapshot(),
            Self::Desktop(desktop) => desktop.snapshot(),
        }
    }

    fn read(&self, address: u32, length: usize, is_physical: bool) -> Vec<u8> {
        match self {
            Self::Bare(machine) if is_physical => machine.physical(address, length),
            Self::Bare(machine) => machine.logical(address, length),
            Self::Desktop(desktop) if is_physical => desktop.physical(address, length),
            Self::Desktop(desktop) => desktop.logical(address, length),
        }
    }
}

struct Server {
    guest: Guest,
    /// What the guest becomes once it has run on.
    next_guest: Option<Guest>,
    saves_asked: usize,
    quirk: Quirk,
    is_paused: bool,
    /// How many more requests until a pause takes effect.
    pause_in: Option<u32>,
    read_while_running: bool,
    pages_read: usize,
}

impl Server {
    fn new(quirk: Quirk) -> Self {
        Self {
            guest: Guest::Bare(Machine::with_scene(true)),
            next_guest: None,
            saves_asked: 0,
            quirk,
            is_paused: false,
            pause_in: None,
            read_while_running: false,
            pages_read: 0,
        }
    }

    #[cfg_attr(not(unix), allow(unused_variables))]
    fn answer(&mut self, request: &str, client: u32) -> String {
        self.is_paused |= self.pause_in == Some(0);
        self.pause_in = self.pause_in.and_then(|left| left.checked_sub(1));
        let words: Vec<&str> = request.split(' ').collect();
        self.read_while_running |= ["mem", "state"].contains(&words[0]) && !self.is_paused;
        self.saves_asked += usize::from(words[0] == "state");
        if request == "resume"
            && let Some(guest) = self.next_guest.take()
        {
            self.guest = guest;
        }
        let reply = match (&words[..], self.quirk) {
            (["status"], _) => {
                json!({"ok": true, "paused": self.is_paused, "pause_requested": self.pause_in.is_some()})
            }
            (["pause" | "resume"], _) => {
                self.is_paused = false;
                self.pause_in = if request == "pause" { Some(3) } else { None };
                json!({"ok": true, "paused": false})
            }
            (["state", ..], Quirk::TalksNonsense) => return "<html>\n".into(),
            (["state", "save", ..], quirk) if quirk != Quirk::CannotSave => {
                #[cfg(unix)]
                if quirk == Quirk::Interrupts {
                    Run::of(Command::new("sh").args(["-c", &format!("kill -INT {client}")])).ok();
                    std::thread::sleep(Duration::from_secs(3));
                }
                if let Quirk::SavesSlowly(seconds) = quirk {
                    std::thread::sleep(Duration::from_secs(seconds));
                }
                // The path is the rest of the line.
                let path = &request["state save ".len()..];
                json!({"ok": std::fs::write(path, self.guest.snapshot()).is_ok(), "saved": true})
            }
            (["mem", address, length, mode @ ..], _) => {
                self.pages_read += 1;
                let data = self.guest.read(
                    u32::from_str_radix(address, 16).unwrap(),
                    length.parse::<usize>().unwrap().min(4096),
                    mode == ["phys"],
                );
                json!({"ok": true, "addr": address, "len": data.len(), "data": hex::encode(data)})
            }
            _ => json!({"ok": false, "error": "unknown verb"}),
        };
        format!("{reply}\n")
    }

    /// Answers one connection. Like the emulator, it drops what it has not yet answered when the
    /// client hangs up.
    fn serve(&mut self, requests: impl Read + Send, mut replies: impl Write, client: u32) {
        let (has_hung_up, (sender, lines)) = (&AtomicBool::new(false), mpsc::channel());
        std::thread::scope(|scope| {
            scope.spawn(move || {
                for line in BufReader::new(requests).lines().map_while(Result::ok) {
                    sender.send(line).unwrap();
                }
                has_hung_up.store(true, Ordering::SeqCst);
            });
            let mut is_stuck = false;
            for request in lines {
                assert!(request.len() <= 511);
                is_stuck |= self.quirk == Quirk::NeverSaves && request.starts_with("state");
                if !is_stuck && !has_hung_up.load(Ordering::SeqCst) {
                    let _ = replies.write_all(self.answer(&request, client).as_bytes());
                }
            }
        });
        assert!(!self.read_while_running);
    }

    /// Runs `dump` with these options against a port on loopback.
    fn dump_with(&mut self, mut sceneferry: Command, options: &str) -> Run {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let source = format!("tcp:{}", listener.local_addr().unwrap().port());
        let client = start(sceneferry.args(["dump", &source, "out"]).args(options.split(' ')));
        let (stream, _) = listener.accept().unwrap();
        stream.set_nodelay(true).unwrap();
        self.serve(&stream, &stream, client.id());
        client.wait_with_output().unwrap().into()
    }

    fn dump(&mut self, scratch: &Scratch) -> Run {
        self.dump_with(scratch.sceneferry(), "--timeout 60")
    }

    fn is_running(&self) -> bool {
        !self.is_paused && self.pause_in.is_none()
    }
}

fn start(command: &mut Command) -> std::process::Child {
    command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

#[test]
fn the_machine_is_paused_read_and_left_as_it_was() {
    for (quirk, was_paused) in
        [(Quirk::None, false), (Quirk::None, true), (Quirk::CannotSave, false)]
    {
        let scratch = Scratch::new();
        let mut server = Server { is_paused: was_paused, ..Server::new(quirk) };
        let run = server.dump(&scratch).ok();
        assert_eq!(run.stderr.contains("page by page"), quirk == Quirk::CannotSave);
        assert_image(&scratch, "out", POINTS, PRIMITIVES);
        assert_eq!(server.is_running(), !was_paused);
    }
    Scratch::new().run("dump tcp:no-port out").fails("loopback");
}

#[test]
fn a_temporary_folder_with_spaces_and_accents_still_takes_the_snapshot() {
    let (scratch, mut server) = (Scratch::new(), Server::new(Quirk::None));
    let file = scratch.write("Ren\u{e9} Smith/keep", "");
    let mut sceneferry = scratch.sceneferry();
    sceneferry.env("TMPDIR", file.parent().unwrap()).env("TMP", file.parent().unwrap());
    assert_eq!(server.dump_with(sceneferry, "--timeout 60").ok().stderr, "");
    assert_eq!(server.pages_read, 0);
    assert_eq!(scratch.list("Ren\u{e9} Smith"), ["keep"]);
}

#[test]
fn the_zeros_of_an_unmapped_page_do_not_pass_for_data() {
    for quirk in [Quirk::None, Quirk::CannotSave] {
        let mut machine = Machine::with_scene(true);
        machine.unmap(POINTS);
        let mut server = Server { guest: Guest::Bare(machine), ..Server::new(quirk) };
        server.dump(&Scratch::new()).fails("not all mapped");
    }
}

/// A desktop of 16 MiB whose one task is idle.
fn idle_task(kernel: Kernel, fault: Option<Fault>) -> Guest {
    let mut plan = tasks::plan(kernel, vec![tasks::scene(0)], None);
    plan.bank_size = 8 << 20;
    plan.dead.push(vec![1; 4 << 20]);
    let mut desktop = plan.build();
    if let Some(fault) = fault {
        desktop.spoil(fault);
    }
    Guest::Desktop(desktop)
}

#[test]
fn an_idle_task_is_read_in_one_pause_and_free_pages_are_not() {
    for kernel in [Kernel::Inline, Kernel::Pool] {
        for (quirk, most_pages) in [(Quirk::None, 0), (Quirk::CannotSave, 400)] {
            let scratch = Scratch::new();
            let mut server = Server { guest: idle_task(kernel, None), ..Server::new(quirk) };
            server.dump(&scratch).ok().says("in task 1");
            assert_image(&scratch, "out", tasks::POINTS, tasks::PRIMITIVES);
            assert!(server.is_running() && server.saves_asked == 1);
            assert!(server.pages_read <= most_pages, "{}", server.pages_read);
        }
    }
}

#[test]
fn a_machine_caught_in_mid_change_is_tried_again() {
    for (quirk, fault) in [(Quirk::None, Fault::BackLink), (Quirk::CannotSave, Fault::DeadPage)] {
        let (scratch, mut server) = (Scratch::new(), Server::new(quirk));
        server.guest = idle_task(Kernel::Pool, Some(fault));
        server.next_guest = Some(idle_task(Kernel::Pool, None));
        assert!(!server.dump(&scratch).ok().stderr.contains("missed"));
        assert_image(&scratch, "out", tasks::POINTS, tasks::PRIMITIVES);
        assert!(server.is_running() && server.saves_asked == 2);
    }
}

#[test]
fn trying_again_has_an_end_and_starts_no_paused_machine() {
    for (is_paused, tries) in [(false, 3), (true, 1)] {
        let guest = idle_task(Kernel::Inline, Some(Fault::DeadPage));
        let mut server = Server { guest, is_paused, ..Server::new(Quirk::None) };
        server.dump(&Scratch::new()).fails("task 1's list of pages");
        assert_eq!((server.saves_asked, server.is_running()), (tries, !is_paused));
    }
}

#[test]
fn the_machine_runs_on_after_an_error() {
    let (scratch, mut server) = (Scratch::new(), Server::new(Quirk::TalksNonsense));
    server.dump(&scratch).fails("not JSON");
    assert!(server.is_running());
}

#[test]
#[cfg(unix)]
fn the_machine_runs_on_after_ctrl_c_during_a_slow_save() {
    let (scratch, mut server) = (Scratch::new(), Server::new(Quirk::Interrupts));
    let run = server.dump(&scratch).fails("interrupted");
    assert!(server.is_running() && !run.stderr.contains("paused"));
}

#[test]
fn a_save_may_take_longer_than_other_answers() {
    let (scratch, mut server) = (Scratch::new(), Server::new(Quirk::SavesSlowly(4)));
    server.dump_with(scratch.sceneferry(), "--timeout 3").ok();
    assert!(server.is_running());
}

#[test]
fn a_machine_that_could_not_be_resumed_is_said_to_be_paused_and_the_advice_works() {
    let (scratch, mut server) = (Scratch::new(), Server::new(Quirk::NeverSaves));
    let run = server.dump_with(scratch.sceneferry(), "--timeout 1");
    run.fails("did not answer").warns("still paused").warns("--resume");
    assert!(server.is_paused);
    server.quirk = Quirk::None;
    server.dump_with(scratch.sceneferry(), "--timeout 60 --resume").ok();
    assert!(server.is_running());
}

#[test]
fn a_socket_that_is_dead_or_dumb_is_named() {
    let (scratch, listener) = (Scratch::new(), TcpListener::bind("127.0.0.1:0").unwrap());
    let source = format!("tcp:{}", listener.local_addr().unwrap().port());
    scratch.run(&format!("dump {source} out --timeout 0.2")).fails("did not answer");
    #[cfg(unix)]
    {
        drop(std::os::unix::net::UnixListener::bind(scratch.path("debug.sock")).unwrap());
        scratch.run("dump debug.sock out --timeout 0.2").fails("debug.sock");
    }
}

#[test]
#[cfg(unix)]
fn a_unix_socket_is_waited_for_and_read() {
    let scratch = Scratch::new();
    let mut client =
        start(scratch.sceneferry().args("dump debug.sock out --timeout 60".split(' ')));
    let mut note = String::new();
    BufReader::new(client.stderr.as_mut().unwrap()).read_line(&mut note).unwrap();
    assert!(note.contains("waiting for an emulator"), "{note}");
    let listener = std::os::unix::net::UnixListener::bind(scratch.path("new.sock")).unwrap();
    std::fs::rename(scratch.path("new.sock"), scratch.path("debug.sock")).unwrap();
    let (stream, _) = listener.accept().unwrap();
    Server::new(Quirk::None).serve(&stream, &stream, client.id());
    Run::from(client.wait_with_output().unwrap()).ok();
    assert_image(&scratch, "out", POINTS, PRIMITIVES);
}
