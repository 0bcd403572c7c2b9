//! Waiting for an emulator, but not for ever and not past Ctrl-C.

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
