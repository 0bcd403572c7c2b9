//! The debug socket's protocol: a line of text in, a line of JSON out.

use std::io::{self, BufRead, BufReader, ErrorKind as Io, Read, Write};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use serde_json::Value;

use crate::memory::channel::{Patience, Stream};
use crate::text::excerpt;
use crate::{Error, ErrorKind, Remedy, Result};

/// The read time-out that a stream needs, so that Ctrl-C is noticed.
pub(crate) const POLL: Duration = Duration::from_millis(50);
/// The emulator silently cuts a longer read.
const LONGEST_READ: usize = 4096;
const LONGEST_REPLY: u64 = 1 << 16;

const LONGEST_REQUEST: usize = 511;
/// Saving hundreds of megabytes may take this many times as long as any other answer.
const SAVE_TIMEOUTS: u32 = 12;
/// The least time that a busy emulator gets to read our `resume`.
const LEAST_WAIT_TO_RESUME: Duration = Duration::from_secs(10);

/// Which kind of address a read is given.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Logical,
    Physical,
}

/// When the machine is to run on after it has been read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Resume {
    IfItWasRunning,
    Always,
}

/// A connection. A pause outlives it, so whoever pauses must resume.
pub(crate) struct Socket {
    stream: BufReader<Box<dyn Stream>>,
    patience: Patience,
    /// The part of a reply that has come so far.
    line: Vec<u8>,
    /// How many requests have not been answered.
    owed: usize,
    must_resume: bool,
}

fn broken(what: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Io, format!("RPCEmu's debug socket {what}"))
}

fn failed(cause: io::Error) -> Error {
    broken(format_args!("failed: {cause}")).caused_by(cause)
}

impl Socket {
    pub(crate) fn new(stream: Box<dyn Stream>, patience: &Patience) -> Self {
        Self {
            stream: BufReader::new(stream),
            patience: patience.clone(),
            line: Vec::new(),
            owed: 0,
            must_resume: false,
        }
    }

    /// Pauses the machine, unless someone else has. A pause takes effect a little later.
    pub(super) fn pause(&mut self, resume: Resume) -> Result<()> {
        let status = self.demand("status")?;
        let was_running = status["paused"] != true && status["pause_requested"] != true;
        self.must_resume = was_running || resume == Resume::Always;
        if was_running {
            self.demand("pause")?;
        }
        let patience = self.patience.clone();
        let paused = patience.wait_for(|| {
            let is_paused = self.demand("status")?["paused"] == true;
            Ok(if is_paused { Some(()) } else { None })
        })?;
        paused.ok_or_else(|| Error::new(ErrorKind::Io, "RPCEmu did not pause in time"))
    }

    /// Resumes the machine if that is ours to do, and says whether it was. The emulator drops what
    /// it has not read when we hang up, so this waits for its answer, and not even Ctrl-C cuts that
    /// short.
    pub(super) fn resume(&mut self) -> Result<bool> {
        if !std::mem::take(&mut self.must_resume) {
            return Ok(false);
        }
        let timeout = self.patience.timeout.max(LEAST_WAIT_TO_RESUME);
        let steadfast = Patience { timeout, interrupted: Arc::default() };
        let usual = std::mem::replace(&mut self.patience, steadfast);
        let answer = self.demand("resume");
        self.patience = usual;
        answer.map(|_| true)
    }

    /// Has the emulator save a snapshot at `path`, and says whether it did.
    pub(super) fn save_state(&mut self, path: &Path) -> Result<bool> {
        // The path is the rest of the line, so it may hold anything but the end of a line.
        let Some(path) = path.to_str() else { return Ok(false) };
        let request = format!("state save {path}");
        if request.contains(char::is_control) || request.len() >= LONGEST_REQUEST {
            return Ok(false);
        }
        let timeout = self.patience.timeout.saturating_mul(SAVE_TIMEOUTS);
        Ok(self.ask(&request, timeout)?["ok"] == true)
    }

    /// Reads memory. Where nothing is mapped, the emulator makes up zeros.
    pub(super) fn read(&mut self, address: u32, length: usize, mode: Mode) -> Result<Vec<u8>> {
        let ending = if mode == Mode::Physical { " phys" } else { "" };
        let mut bytes = Vec::with_capacity(length);
        while bytes.len() < length {
            let at = address.wrapping_add(bytes.len() as u32);
            let wanted = LONGEST_READ.min(length - bytes.len());
            let reply = self.demand(&format!("mem {at:x} {wanted}{ending}"))?;
            match reply["data"].as_str().map(hex::decode) {
                Some(Ok(data)) if (1..=wanted).contains(&data.len()) => bytes.extend(data),
                _ => return Err(broken(format_args!("gave no {wanted} bytes for &{at:X}"))),
            }
        }
        Ok(bytes)
    }

    /// Sends a request that must succeed.
    fn demand(&mut self, request: &str) -> Result<Value> {
        let reply = self.ask(request, self.patience.timeout)?;
        if reply["ok"] == true {
            Ok(reply)
        } else {
            Err(broken(format_args!("refused '{request}': {}", reply["error"])))
        }
    }

    /// Sends a request and returns its reply, passing over any to requests that were given up.
    fn ask(&mut self, request: &str, timeout: Duration) -> Result<Value> {
        let sent = self.stream.get_mut().write_all(format!("{request}\n").as_bytes());
        sent.map_err(failed)?;
        self.owed += 1;
        let patience = Patience { timeout, ..self.patience.clone() };
        let line = patience.wait_for(|| {
            let line = self.receive()?;
            Ok(if self.owed == 0 { line } else { None })
        })?;
        let line = line.ok_or_else(|| {
            let advice = "close any other debugger that is connected";
            patience.timed_out("RPCEmu").hints([advice.into(), Remedy::WaitLonger])
        })?;
        serde_json::from_slice(&line).map_err(|_| {
            broken(format_args!(
                "answered {}, which is not JSON",
                excerpt(&String::from_utf8_lossy(&line))
            ))
            .hint("check that this is rpcemu-extended's debug socket")
        })
    }

    /// The next whole line, if it has come.
    fn receive(&mut self) -> Result<Option<Vec<u8>>> {
        let room = LONGEST_REPLY - self.line.len() as u64;
        match (&mut self.stream).take(room).read_until(b'\n', &mut self.line) {
            Ok(_) if self.line.ends_with(b"\n") => {
                self.owed -= 1;
                Ok(Some(std::mem::take(&mut self.line)))
            }
            Ok(_) if self.line.len() as u64 == LONGEST_REPLY => {
                Err(broken("sent a line that does not end"))
            }
            Ok(_) => Err(broken("was closed")),
            Err(cause)
                if matches!(cause.kind(), Io::WouldBlock | Io::TimedOut | Io::Interrupted) =>
            {
                Ok(None)
            }
            Err(cause) => Err(failed(cause)),
        }
    }
}
