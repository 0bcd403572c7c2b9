//! FIFOs and Unix sockets, and waiting for the emulator at their other end, but not for ever and
//! not past Ctrl-C. All of `memory` that depends on the host is here.

use std::io::{Read, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::sleep;
use std::time::{Duration, Instant};

use crate::{Error, ErrorKind, Result};

/// How long to wait for each answer, and a flag that ends all waiting.
#[derive(Clone, Debug)]
pub(super) struct Patience {
    pub(super) timeout: Duration,
    pub(super) interrupted: Arc<AtomicBool>,
}

impl Patience {
    /// Tries `attempt` until it gives something; `None` once the time is up.
    pub(super) fn wait_for<T>(
        &self,
        mut attempt: impl FnMut() -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        let started = Instant::now();
        loop {
            if self.interrupted.load(Ordering::Relaxed) {
                return Err(Error::new(ErrorKind::Io, "interrupted"));
            }
            match attempt()? {
                None if started.elapsed() < self.timeout => sleep(Duration::from_millis(1)),
                outcome => return Ok(outcome),
            }
        }
    }

    /// The error for an emulator that did not answer in time.
    pub(super) fn timed_out(&self, emulator: &str) -> Error {
        let seconds = self.timeout.as_secs_f32();
        Error::new(ErrorKind::Io, format!("{emulator} did not answer within {seconds} s"))
    }
}

/// What a path is, where that decides how to read it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(unix), allow(dead_code))]
pub(super) enum Channel {
    Fifo,
    Socket,
}

/// A connection whose reads time out.
pub(super) trait Stream: Read + Write {}

impl<T: Read + Write> Stream for T {}

pub(super) use host::{channel_at, connect, make_pipe, open_fifo};

#[cfg(unix)]
mod host {
    use std::fs::File;
    use std::io;
    use std::os::unix::fs::FileTypeExt;
    use std::os::unix::net::UnixStream;
    use std::path::Path;
    use std::time::Duration;

    use nix::fcntl::{OFlag, open};
    use nix::sys::stat::Mode;

    use super::{Channel, Stream};

    pub(crate) fn channel_at(path: &Path) -> Option<Channel> {
        let kind = path.metadata().ok()?.file_type();
        if kind.is_fifo() {
            Some(Channel::Fifo)
        } else if kind.is_socket() {
            Some(Channel::Socket)
        } else {
            None
        }
    }

    pub(crate) fn connect(path: &Path, timeout: Duration) -> io::Result<Box<dyn Stream>> {
        let stream = UnixStream::connect(path)?;
        stream.set_read_timeout(Some(timeout))?;
        Ok(Box::new(stream))
    }

    /// Opens a FIFO for writing, or gives `None` if nobody reads it.
    pub(crate) fn open_fifo(path: &Path) -> io::Result<Option<File>> {
        match open(path, OFlag::O_WRONLY | OFlag::O_NONBLOCK | OFlag::O_CLOEXEC, Mode::empty()) {
            Err(nix::errno::Errno::ENXIO) => Ok(None),
            opened => Ok(Some(opened?.into())),
        }
    }

    /// Makes a FIFO and holds both of its ends, so that neither we nor its reader wait to open it.
    pub(crate) fn make_pipe(path: &Path) -> io::Result<File> {
        nix::unistd::mkfifo(path, Mode::S_IRUSR | Mode::S_IWUSR)?;
        File::options().read(true).write(true).open(path)
    }
}

#[cfg(not(unix))]
mod host {
    use std::fs::File;
    use std::io;
    use std::path::Path;
    use std::time::Duration;

    use super::{Channel, Stream};

    fn absent<T>() -> io::Result<T> {
        Err(io::Error::other(
            "this host has no FIFOs or Unix sockets; use a snapshot, or tcp:PORT for RPCEmu",
        ))
    }

    pub(crate) fn channel_at(_: &Path) -> Option<Channel> {
        None
    }

    pub(crate) fn connect(_: &Path, _: Duration) -> io::Result<Box<dyn Stream>> {
        absent()
    }

    pub(crate) fn open_fifo(_: &Path) -> io::Result<Option<File>> {
        absent()
    }

    pub(crate) fn make_pipe(_: &Path) -> io::Result<File> {
        absent()
    }
}
