//! The host's time, kept in a file for the viewer. While Hatari runs ahead, the emulated machine has
//! no other way to turn the model at a steady pace.

use std::fs::File;
use std::io::{Seek, Write};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crate::{Error, ErrorKind, Result};

const TICK: Duration = Duration::from_millis(4);

/// Stops when it is dropped.
#[derive(Debug)]
pub(super) struct Clock {
    stop: Sender<()>,
    thread: Option<JoinHandle<()>>,
}

// Its thread is touched only when it is dropped.
impl UnwindSafe for Clock {}
impl RefUnwindSafe for Clock {}

impl Clock {
    /// Keeps the milliseconds since now in `file`, as a 68000's long word.
    pub(super) fn start(mut file: File) -> Result<Self> {
        let (stop, stopped) = mpsc::channel();
        let started = Instant::now();
        let thread = thread::Builder::new().spawn(move || {
            while stopped.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                let time = started.elapsed().as_millis() as u32;
                // A tick that is lost is made up for by the next.
                let _ = file.rewind().and_then(|()| file.write_all(&time.to_be_bytes()));
            }
        });
        match thread {
            Ok(thread) => Ok(Self { stop, thread: Some(thread) }),
            Err(cause) => {
                let problem = format!("cannot start a thread to keep the Atari's time: {cause}");
                Err(Error::new(ErrorKind::Io, problem).caused_by(cause))
            }
        }
    }
}

impl Drop for Clock {
    /// Windows does not remove the folder while the file is open.
    fn drop(&mut self) {
        let _ = self.stop.send(());
        if let Some(thread) = self.thread.take() {
            let _ = thread.join();
        }
    }
}
