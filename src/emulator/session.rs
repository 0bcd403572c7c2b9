//! One run of Hatari.

use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use super::command::{self, HATARI_LOG, Purpose, VIEWER_LOG};
use super::log::{Report, ViewerLog, complaint, has_given_up};
use super::settings::Settings;
use crate::files::Scratch;
use crate::{Error, ErrorKind, Remedy, Result};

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
        let log = ViewerLog::default();
        Ok(Self { hatari, watchdog, log, scratch, settings, started: Instant::now() })
    }

    /// The next event, or `None` after a short wait for one. A crash of either side is an error.
    pub(super) fn poll(&mut self) -> Result<Option<Event>> {
        // The status is taken first, so that the log is whole if Hatari has ended.
        let status = self.status()?;
        match self.log.next_report(&self.scratch.read(VIEWER_LOG).unwrap_or_default()) {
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
                let mut remedies = vec![Remedy::WaitLonger];
                if self.settings.tos.is_some() {
                    remedies.insert(0, "check that the ROM suits the machine".into());
                }
                let error = self.failure(&format!("Hatari did not answer within {seconds} s"));
                return Err(error.hints(remedies));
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
        while !matches!(self.wait()?, Event::Closed) {
            // Each picture of a recording has the whole time.
            self.started = Instant::now();
        }
        if self.settings.is_interrupted() { Err(interrupted()) } else { Ok(()) }
    }

    fn status(&mut self) -> Result<Option<ExitStatus>> {
        let lost = |cause| {
            Error::new(ErrorKind::Io, format!("cannot wait for Hatari: {cause}")).caused_by(cause)
        };
        let status = self.hatari.try_wait().map_err(lost)?;
        if status.is_some() {
            // Hatari's number may now be given to another process.
            self.watchdog = None;
        }
        Ok(status)
    }

    /// What Hatari has printed so far.
    fn output(&self) -> String {
        let bytes = self.scratch.read(HATARI_LOG).unwrap_or_default();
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

/// Ends Hatari and removes its folder if this process is killed before it can do so itself. It
/// stands down when it is dropped.
///
/// A shell waits on a pipe that only we hold, which closes however we end. Linux's own signal for
/// a parent's death would follow the thread and not the process, and would leave the folder.
#[derive(Debug)]
struct Watchdog(Child);

impl Watchdog {
    /// `None` where no shell can be started, as on Windows.
    fn over(hatari: &Child, folder: &Path) -> Option<Self> {
        const SCRIPT: &str = r#"read -r _; kill -KILL "$1"; command -p rm -rf -- "$2""#;

        if !cfg!(unix) {
            return None;
        }
        let mut shell = Command::new("/bin/sh");
        shell.args(["-c", SCRIPT, "watchdog", &hatari.id().to_string()]).arg(folder);
        shell.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
        // A signal for our whole group must not reach it.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut shell, 0);
        shell.spawn().ok().map(Self)
    }
}

impl Drop for Watchdog {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}
