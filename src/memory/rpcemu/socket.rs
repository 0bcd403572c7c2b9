//! The debug socket's protocol: a line of text in, a line of JSON out.

use std::io::{BufRead, BufReader, ErrorKind as Io, Read, Write};
use std::sync::Arc;
use std::time::Duration;

use serde_json::Value;

use crate::memory::channel::Stream;
use crate::memory::patience::Patience;
use crate::text::excerpt;
use crate::{Error, ErrorKind, Result};

/// The read time-out that a stream needs, so that Ctrl-C is noticed.
pub(crate) const POLL: Duration = Duration::from_millis(50);
/// The emulator silently cuts a longer read.
const LONGEST_READ: usize = 4096;
const LONGEST_REPLY: u64 = 1 << 16;

/// A connection. If it has paused the machine, dropping it resumes.
pub(crate) struct Socket {
    stream: BufReader<Box<dyn Stream>>,
    patience: Patience,
    /// The reply so far, and how many are owed.
    line: Vec<u8>,
    owed: usize,
    must_resume: bool,
}

fn broken(what: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Io, format!("RPCEmu's debug socket {what}"))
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
    pub(super) fn pause(&mut self) -> Result<()> {
        let status = self.demand("status")?;
        if status["paused"] != true && status["pause_requested"] != true {
            self.must_resume = true;
            self.demand("pause")?;
        }
        let patience = self.patience.clone();
        let paused =
            patience.wait_for(|| Ok((self.demand("status")?["paused"] == true).then_some(())))?;
        paused.ok_or_else(|| Error::new(ErrorKind::Io, "RPCEmu did not pause in time"))
    }

    /// Resumes the machine if this connection paused it. Not even Ctrl-C cuts this short.
    pub(super) fn resume(&mut self) -> Result<()> {
        if !std::mem::take(&mut self.must_resume) {
            return Ok(());
        }
        self.patience = Patience {
            timeout: self.patience.timeout.min(Duration::from_secs(2)),
            interrupted: Arc::default(),
        };
        self.demand("resume")
            .map(drop)
            .map_err(|error| error.hint("the machine may still be paused"))
    }

    /// Reads logical or physical memory. Where nothing is mapped, the emulator makes up zeros.
    pub(super) fn read(
        &mut self,
        address: u32,
        length: usize,
        is_physical: bool,
    ) -> Result<Vec<u8>> {
        let mut bytes = Vec::with_capacity(length);
        while bytes.len() < length {
            let (at, wanted) =
                (address.wrapping_add(bytes.len() as u32), LONGEST_READ.min(length - bytes.len()));
            let reply = self.demand(&format!(
                "mem {at:x} {wanted}{}",
                if is_physical { " phys" } else { "" }
            ))?;
            let data = reply["data"].as_str().and_then(|data| hex::decode(data).ok());
            let data = data.filter(|data| (1..=wanted).contains(&data.len()));
            bytes.extend(
                data.ok_or_else(|| broken(format_args!("gave no {wanted} bytes for &{at:X}")))?,
            );
        }
        Ok(bytes)
    }

    fn demand(&mut self, request: &str) -> Result<Value> {
        let reply = self.ask(request)?;
        if reply["ok"] == true {
            Ok(reply)
        } else {
            Err(broken(format_args!("refused '{request}': {}", reply["error"])))
        }
    }

    /// Sends a request and returns its reply, passing over any to requests that were given up.
    pub(super) fn ask(&mut self, request: &str) -> Result<Value> {
        let sent = self.stream.get_mut().write_all(format!("{request}\n").as_bytes());
        sent.map_err(|cause| broken(format_args!("failed: {cause}")))?;
        self.owed += 1;
        let patience = self.patience.clone();
        let line = patience.wait_for(|| Ok(self.receive()?.filter(|_| self.owed == 0)))?;
        let line = line.ok_or_else(|| {
            patience.lost("RPCEmu").hint("close any other debugger that is connected")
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
            Err(cause) if matches!(cause.kind(), Io::WouldBlock | Io::TimedOut) => Ok(None),
            Err(cause) => Err(broken(format_args!("failed: {cause}"))),
        }
    }
}

impl Drop for Socket {
    fn drop(&mut self) {
        // Only a failure gets here unresumed, and that failure is the one to report.
        let _ = self.resume();
    }
}
