//! One run of Hatari.

use std::fs;
use std::path::Path;
use std::process::{Child, ExitStatus};
use std::thread::sleep;
use std::time::{Duration, Instant};

use super::command::{self, Purpose};
use super::log::{Report, ViewerLog, complaint, has_given_up};
use super::scratch::{HATARI_LOG, Scratch, VIEWER_LOG};
use super::settings::Settings;
use super::watchdog::Watchdog;
use crate::{Error, ErrorKind, Result};

const PAUSE: Duration = Duration::from_millis(20);

/// What has happened since the last look.
#[derive(Debug)]
pub(super) enum Event {
    Shown,
    /// The viewer shows this message in place of the scene.
    Failed(String),
    /// The user has closed the viewer or Hatari.
    Closed,
}

/// A Hatari that runs the viewer, and is ended when this is dropped.
#[derive(Debug)]
pub(super) struct Session<'a> {
    hatari: Child,
    watchdog: Option<Watchdog>,
    log: ViewerLog,
    scratch: &'a Scratch,
    settings: &'a Settings,
    started: Instant,
}

impl<'a> Session<'a> {
    pub(super) fn start(
        program: &Path,
        scratch: &'a Scratch,
        settings: &'a Settings,
        purpose: Purpose,
    ) -> Result<Self> {
        scratch.write(VIEWER_LOG, "")?;
        let mut command = command::prepare(program, scratch, settings, purpose)?;
        let hatari = command.spawn().map_err(|cause| Error::io("start it", program, cause))?;
        let watchdog = Watchdog::over(&hatari, scratch.root());
        let log = ViewerLog::new(scratch.path(VIEWER_LOG));
        Ok(Self { hatari, watchdog, log, scratch, settings, started: Instant::now() })
    }

    /// The next event, or `None` after a short wait for one. A crash of either side is an error.
    pub(super) fn poll(&mut self) -> Result<Option<Event>> {
        // The status is taken first, so that the log is whole if Hatari has ended.
        let status = self.status()?;
        match self.log.next_report() {
            Some(Report::Shown) => return Ok(Some(Event::Shown)),
            Some(Report::Failed(message)) => return Ok(Some(Event::Failed(message))),
            Some(Report::Quit) => return Ok(Some(Event::Closed)),
            Some(Report::Crashed) => return Err(self.failure("the viewer crashed on the Atari")),
            None => {}
        }
        if self.settings.is_interrupted() {
            return Ok(Some(Event::Closed));
        }
        match status {
            Some(status) if status.success() => Ok(Some(Event::Closed)),
            Some(status) => Err(self.failure(&format!("Hatari failed with {status}"))),
            None => {
                sleep(PAUSE);
                Ok(None)
            }
        }
    }

    /// Like [`Self::poll`], but waits for as long as the settings allow from the start.
    fn wait(&mut self) -> Result<Event> {
        loop {
            if let Some(event) = self.poll()? {
                return Ok(event);
            }
            if has_given_up(&self.output()) {
                return Err(self.failure("Hatari cannot start the Atari"));
            }
            if self.started.elapsed() > self.settings.timeout {
                let seconds = self.settings.timeout.as_secs_f32();
                let advice = match self.settings.tos {
                    Some(_) => "check that the ROM suits the machine, or raise --timeout",
                    None => "for a large scene, raise --timeout",
                };
                let error = self.failure(&format!("Hatari did not answer within {seconds} s"));
                return Err(error.hint(advice));
            }
        }
    }

    pub(super) fn wait_for_picture(&mut self) -> Result<()> {
        match self.wait()? {
            Event::Shown => Ok(()),
            Event::Failed(message) => Err(Error::unsupported(refusal(&message))),
            Event::Closed if self.settings.is_interrupted() => Err(interrupted()),
            Event::Closed => Err(self.failure("Hatari ended before the Atari showed a picture")),
        }
    }

    pub(super) fn wait_for_end(&mut self) -> Result<()> {
        while !matches!(self.wait()?, Event::Closed) {}
        if self.settings.is_interrupted() { Err(interrupted()) } else { Ok(()) }
    }

    fn status(&mut self) -> Result<Option<ExitStatus>> {
        let lost = |cause| Error::new(ErrorKind::Io, format!("cannot wait for Hatari: {cause}"));
        let status = self.hatari.try_wait().map_err(lost)?;
        if status.is_some() {
            // Hatari's number may now be given to another process.
            self.watchdog = None;
        }
        Ok(status)
    }

    /// What Hatari has printed so far.
    fn output(&self) -> String {
        let bytes = fs::read(self.scratch.path(HATARI_LOG)).unwrap_or_default();
        String::from_utf8_lossy(&bytes).into_owned()
    }

    /// An error that says `what` happened, and what Hatari made of it.
    pub(super) fn failure(&self, what: &str) -> Error {
        let message = match complaint(&self.output()) {
            Some(line) => format!("{what}; Hatari said \"{line}\""),
            None => what.to_owned(),
        };
        Error::new(ErrorKind::Io, message)
    }
}

impl Drop for Session<'_> {
    /// Hatari holds nothing that must be saved. It may have ended already.
    fn drop(&mut self) {
        let _ = self.hatari.kill();
        self.watchdog = None;
        let _ = self.hatari.wait();
    }
}

/// The viewer's `message`, as the host words it.
pub(super) fn refusal(message: &str) -> String {
    format!("the Atari cannot show it, and says \"{message}\"")
}

fn interrupted() -> Error {
    Error::new(ErrorKind::Io, "interrupted before the Atari showed a picture")
}
