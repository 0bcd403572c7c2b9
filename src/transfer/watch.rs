//! Injecting again whenever an input is saved.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::Duration;

use hostfs::Stamp;
use notify::{RecursiveMode, Watcher};

use super::{Delivery, Injector};
use crate::files::{Access, Source, Store};
use crate::{Result, Warnings};

/// Network folders and containers send no events, so files are looked at this often as well.
const PATIENCE: Duration = Duration::from_millis(250);

/// An input, and the state of each file that it was last read from.
struct Watched {
    path: PathBuf,
    stamps: Vec<(PathBuf, Option<Stamp>)>,
}

impl Watched {
    /// A file that is missing is in the middle of a save by renaming.
    fn has_changed(&self) -> bool {
        let changed = |(path, stamp): &(PathBuf, Option<Stamp>)| Stamp::of(path).ok() != *stamp;
        self.stamps.is_empty() || self.path.exists() && self.stamps.iter().any(changed)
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
        let mut watcher = notify::recommended_watcher(sender).ok();
        // Editors save by renaming, which only a watch on the folder survives.
        let folders = paths
            .iter()
            .filter_map(|path| Some(std::path::absolute(path).ok()?.parent()?.to_owned()));
        for folder in folders {
            let _ =
                watcher.as_mut().map(|watcher| watcher.watch(&folder, RecursiveMode::NonRecursive));
        }
        self.keeps_digests = true;
        let mut inputs: Vec<_> =
            paths.iter().map(|path| Watched { path: path.clone(), stamps: Vec::new() }).collect();
        loop {
            for input in inputs.iter_mut().filter(|input| input.has_changed()) {
                let mut warnings = Warnings::new();
                let result = self.follow(input, &mut warnings);
                if report(&input.path, result, warnings).is_break() {
                    return;
                }
            }
            self.request.force = false;
            if events.recv_timeout(PATIENCE).err() == Some(mpsc::RecvTimeoutError::Disconnected) {
                std::thread::sleep(PATIENCE);
            }
            events.try_iter().for_each(drop);
        }
    }

    fn follow(&mut self, input: &mut Watched, warnings: &mut Warnings) -> Result<Delivery> {
        input.stamps = vec![(input.path.clone(), Stamp::of(&input.path).ok())];
        let source = Source::open_in(Store::disk(Access::Shared), &input.path)?;
        let result = self.inject_source(&source, warnings);
        input.stamps.retain(|_| source.is_folder());
        input.stamps.extend(source.stamps());
        result
    }
}
