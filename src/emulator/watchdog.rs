//! Ending Hatari and removing its folder if this process is killed before it can do so itself.
//!
//! A shell waits on a pipe that only we hold, which closes however we end. Linux's own signal for
//! a parent's death would follow the thread and not the process, and would leave the folder.

use std::path::Path;
use std::process::{Child, Command, Stdio};

const SCRIPT: &str = r#"read -r _; kill -KILL "$1"; command -p rm -rf -- "$2""#;

/// It stands down when it is dropped.
#[derive(Debug)]
pub(super) struct Watchdog(Child);

impl Watchdog {
    /// `None` where no shell can be started, as on Windows.
    pub(super) fn over(hatari: &Child, folder: &Path) -> Option<Self> {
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
