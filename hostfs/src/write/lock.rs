//! Keeping other writers out of a folder.

use std::fs::File;
use std::io;
use std::path::Path;

use crate::Result;
use crate::error::Context;

/// Stands in for the folder where that cannot be locked itself.
const LOCK_FILE: &str = ".sceneferry-lock";

/// Sole use of a folder, until it is dropped or the process ends.
pub(super) struct Lock {
    _file: File,
    #[cfg(not(windows))]
    to_remove: Option<std::path::PathBuf>,
}

impl Lock {
    /// Waits until no other writer is at work in `folder`.
    pub(super) fn take(folder: &Path) -> Result<Self> {
        Self::wait_for(folder).doing("keep other writers out of it", folder)
    }

    /// Windows locks no folder, but lets one program have a file to itself.
    #[cfg(windows)]
    fn wait_for(folder: &Path) -> io::Result<Self> {
        use std::os::windows::fs::OpenOptionsExt;
        use std::time::Duration;

        const DELETE_ON_CLOSE: u32 = 0x0400_0000;
        const SHARING_VIOLATION: i32 = 32;
        const PAUSE: Duration = Duration::from_millis(5);
        const MOST_DENIALS: u32 = 400;

        let mut options = File::options();
        options.write(true).create(true).share_mode(0).custom_flags(DELETE_ON_CLOSE);
        let mut denials = 0;
        loop {
            match options.open(folder.join(LOCK_FILE)) {
                Ok(file) => return Ok(Self { _file: file }),
                Err(error) if error.raw_os_error() == Some(SHARING_VIOLATION) => denials = 0,
                // Access is denied for a moment while the last holder's file is being deleted.
                Err(error)
                    if error.kind() == io::ErrorKind::PermissionDenied
                        && denials < MOST_DENIALS =>
                {
                    denials += 1;
                }
                Err(error) => return Err(error),
            }
            std::thread::sleep(PAUSE);
        }
    }

    #[cfg(not(windows))]
    fn wait_for(folder: &Path) -> io::Result<Self> {
        if let Ok(file) = File::open(folder)
            && file.lock().is_ok()
        {
            return Ok(Self { _file: file, to_remove: None });
        }
        // Network file systems lock only files that are open for writing.
        Self::wait_for_file(&folder.join(LOCK_FILE))
    }

    #[cfg(not(windows))]
    fn wait_for_file(path: &Path) -> io::Result<Self> {
        use same_file::Handle;

        if path.is_symlink() {
            return Err(io::Error::other(format!("{LOCK_FILE} is a link")));
        }
        loop {
            let file = File::options().write(true).create(true).truncate(false).open(path)?;
            file.lock()?;
            // The last holder removes the file, and a lock on a removed file keeps nobody out.
            let locked = Handle::from_file(file.try_clone()?)?;
            if Handle::from_path(path).is_ok_and(|current| current == locked) {
                return Ok(Self { _file: file, to_remove: Some(path.to_owned()) });
            }
        }
    }
}

#[cfg(not(windows))]
impl Drop for Lock {
    fn drop(&mut self) {
        if let Some(path) = &self.to_remove {
            let _ = std::fs::remove_file(path);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::{fs, thread};

    use super::*;

    /// Has four threads add to a number in a file, which loses counts unless `take` excludes.
    fn count_under(take: fn(&Path) -> Lock) {
        let scratch = tempfile::tempdir().unwrap();
        let counter = scratch.path().join("counter");
        fs::write(&counter, [0]).unwrap();
        thread::scope(|scope| {
            for _ in 0..4 {
                scope.spawn(|| {
                    for _ in 0..25 {
                        let _lock = take(scratch.path());
                        let count = fs::read(&counter).unwrap()[0];
                        thread::yield_now();
                        fs::write(&counter, [count + 1]).unwrap();
                    }
                });
            }
        });
        assert_eq!(fs::read(&counter).unwrap(), [100]);
        assert_eq!(fs::read_dir(scratch.path()).unwrap().count(), 1);
    }

    #[test]
    fn writers_take_turns_and_leave_nothing_behind() {
        count_under(|folder| Lock::take(folder).unwrap());
        #[cfg(not(windows))]
        count_under(|folder| Lock::wait_for_file(&folder.join(LOCK_FILE)).unwrap());
    }

    #[test]
    fn a_lock_that_cannot_be_had_is_an_error() {
        let scratch = tempfile::tempdir().unwrap();
        assert!(Lock::take(&scratch.path().join("missing")).is_err());
    }
}
