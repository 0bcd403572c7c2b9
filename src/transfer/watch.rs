//! Injecting again whenever an input is saved.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher};

use super::{Delivery, Injector};
use crate::files::{Access, Source, Stamps, Store};
use crate::{ErrorKind, Result, Warnings};

/// Network folders and containers send no events, so files are looked at this often as well.
const PATIENCE: Duration = Duration::from_millis(250);
/// How long to wait before trying again what the system refused.
const RETRY: Duration = Duration::from_secs(1);

/// An input, and the state of the files that it was last read from.
struct Watched<'a> {
    path: &'a Path,
    last_read: Option<Stamps>,
    /// Whether it has yet to use up the request's leave to replace files.
    may_force: bool,
    /// What the system last refused, and when. That may pass, as when a file was held open.
    setback: Option<(String, Instant)>,
}

impl Watched<'_> {
    fn is_due(&self) -> bool {
        let Some(stamps) = &self.last_read else { return true };
        let has_waited = self.setback.as_ref().is_some_and(|(_, when)| when.elapsed() >= RETRY);
        // A file that is missing is in the middle of a save by renaming.
        Stamps::can_be_taken(self.path) && (has_waited || stamps.is_outdated())
    }

    /// Takes note of a result, and says whether it is news.
    fn note(&mut self, result: &Result<Delivery>) -> bool {
        let earlier = self.setback.take();
        match result {
            Err(error) if error.kind() == ErrorKind::Io => {
                let message = error.to_string();
                let is_news = earlier.is_none_or(|(earlier, _)| earlier != message);
                self.setback = Some((message, Instant::now()));
                is_news
            }
            _ => {
                self.may_force = false;
                true
            }
        }
    }
}

impl Injector {
    /// Injects each of `paths` now and whenever it or a file that it refers to changes, until
    /// `report` breaks. A failure is reported, and the guest keeps the last good copy. What the
    /// system refused, such as replacing a file that is held open, is tried again every second.
    ///
    /// [`Request::force`](super::Request::force) holds for the first round only: a file that the
    /// guest has saved since is never replaced, and a floppy waits while an emulator has it.
    pub fn watch(
        &mut self,
        paths: &[PathBuf],
        mut report: impl FnMut(&Path, Result<Delivery>, Warnings) -> ControlFlow<()>,
    ) {
        let (sender, events) = mpsc::channel();
        let _watcher = watch_folders_of(paths, sender);
        self.history.keep_digests();
        let may_force = self.request.force;
        let watched = |path| Watched { path, last_read: None, may_force, setback: None };
        let mut inputs: Vec<_> = paths.iter().map(PathBuf::as_path).map(watched).collect();
        loop {
            for input in &mut inputs {
                if !input.is_due() {
                    continue;
                }
                let mut warnings = Warnings::new();
                self.request.force = input.may_force;
                let result = self.follow(input, &mut warnings);
                self.request.force = false;
                if input.note(&result) && report(input.path, result, warnings).is_break() {
                    return;
                }
            }
            if let Err(RecvTimeoutError::Disconnected) = events.recv_timeout(PATIENCE) {
                std::thread::sleep(PATIENCE);
            }
            // One look at the files serves all the events that have come meanwhile.
            while events.try_recv().is_ok() {}
        }
    }

    fn follow(&mut self, input: &mut Watched<'_>, warnings: &mut Warnings) -> Result<Delivery> {
        input.last_read = Some(Stamps::of_path(input.path));
        let source = Source::open_in(Store::disk(Access::Shared), input.path)?;
        let result = self.inject_source(&source, warnings);
        input.last_read = Some(source.stamps());
        result
    }
}

/// Editors save by renaming, which only a watch on the folder survives. A watch that cannot be
/// had costs no more than a short delay.
fn watch_folders_of(paths: &[PathBuf], sender: Sender<()>) -> Option<RecommendedWatcher> {
    let wake = move |event: notify::Result<Event>| {
        // Looking at the files is an event too, and must not set off another look.
        if !event.is_ok_and(|event| event.kind.is_access()) {
            let _ = sender.send(());
        }
    };
    let mut watcher = notify::recommended_watcher(wake).ok()?;
    for path in paths {
        if let Ok(path) = std::path::absolute(path)
            && let Some(folder) = path.parent()
        {
            let _ = watcher.watch(folder, RecursiveMode::NonRecursive);
        }
    }
    Some(watcher)
}
