//! Injecting again whenever an input is saved.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;

use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher};

use super::{Delivery, Injector};
use crate::files::{Access, Snapshot, Source, Store};
use crate::{Result, Warnings};

/// Network folders and containers send no events, so files are looked at this often as well.
const PATIENCE: Duration = Duration::from_millis(250);

/// An input, and the state of the files that it was last read from.
struct Watched<'a> {
    path: &'a Path,
    last_read: Option<Snapshot>,
}

impl Watched<'_> {
    fn has_changed(&self) -> bool {
        match &self.last_read {
            None => true,
            // A file that is missing is in the middle of a save by renaming.
            Some(snapshot) => self.path.exists() && snapshot.is_outdated(),
        }
    }
}

impl Injector {
    /// Injects each of `paths` now and whenever it or a file that it refers to changes, until
    /// `report` breaks. A failure is reported, and the guest keeps the last good copy.
    ///
    /// [`Request::force`](super::Request::force) holds for the first round only: a file that the
    /// guest has saved since is never replaced.
    pub fn watch(
        &mut self,
        paths: &[PathBuf],
        mut report: impl FnMut(&Path, Result<Delivery>, Warnings) -> ControlFlow<()>,
    ) {
        let (sender, events) = mpsc::channel();
        let _watcher = watch_folders_of(paths, sender);
        self.keeps_digests = true;
        let mut inputs: Vec<_> =
            paths.iter().map(|path| Watched { path, last_read: None }).collect();
        loop {
            for input in &mut inputs {
                if !input.has_changed() {
                    continue;
                }
                let mut warnings = Warnings::new();
                let result = self.follow(input, &mut warnings);
                if report(input.path, result, warnings).is_break() {
                    return;
                }
            }
            self.request.force = false;
            if let Err(RecvTimeoutError::Disconnected) = events.recv_timeout(PATIENCE) {
                std::thread::sleep(PATIENCE);
            }
            // One look at the files serves all the events that have come meanwhile.
            while events.try_recv().is_ok() {}
        }
    }

    fn follow(&mut self, input: &mut Watched<'_>, warnings: &mut Warnings) -> Result<Delivery> {
        input.last_read = Some(Snapshot::of_path(input.path));
        let source = Source::open_in(Store::disk(Access::Shared), input.path)?;
        let result = self.inject_source(&source, warnings);
        input.last_read = Some(source.snapshot());
        result
    }
}

/// Editors save by renaming, which only a watch on the folder survives. A watch that cannot be
/// had costs no more than a short delay.
fn watch_folders_of(
    paths: &[PathBuf],
    sender: Sender<notify::Result<Event>>,
) -> Option<RecommendedWatcher> {
    let mut watcher = notify::recommended_watcher(sender).ok()?;
    for path in paths {
        if let Ok(path) = std::path::absolute(path)
            && let Some(folder) = path.parent()
        {
            let _ = watcher.watch(folder, RecursiveMode::NonRecursive);
        }
    }
    Some(watcher)
}
