//! Reading a file that a guest may be writing.

use std::fs::{self, Metadata};
use std::path::Path;
use std::thread::sleep;
use std::time::{Duration, SystemTime};

use crate::error::Context;
use crate::{Error, Fault, Result};

/// A guest saves in many small writes with no lock, so a file counts as finished only once it
/// has been left alone this long.
const QUIET: Duration = Duration::from_millis(100);
const ATTEMPTS: u32 = 20;
/// How far a file server's clock may be ahead of ours.
const CLOCKS_DIFFER: Duration = Duration::from_secs(60);

/// A file's size and time, which change when it is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp {
    size: u64,
    modified: Option<SystemTime>,
}

impl Stamp {
    /// The stamp that the file at `path` has now.
    pub fn of(path: &Path) -> Result<Self> {
        let metadata = fs::metadata(path).doing("read it", path)?;
        Ok(Self { size: metadata.len(), modified: metadata.modified().ok() })
    }

    /// The file's length in bytes.
    pub fn size(self) -> u64 {
        self.size
    }
}

/// Copies the file at `path` once it holds still, and gives the stamp that the copy belongs to.
pub fn read_steady(path: &Path) -> Result<(Vec<u8>, Stamp)> {
    read_between_waits(path, sleep)
}

fn read_between_waits(path: &Path, mut wait: impl FnMut(Duration)) -> Result<(Vec<u8>, Stamp)> {
    for _ in 0..ATTEMPTS {
        let before = Stamp::of(path)?;
        let bytes = fs::read(path).doing("read it", path)?;
        wait(time_to_wait(&fs::metadata(path).doing("read it", path)?));
        if Stamp::of(path)? == before && bytes.len() as u64 == before.size {
            return Ok((bytes, before));
        }
    }
    Err(Error::new(path, Fault::Unsteady))
}

/// How much longer a file must be left alone to count as finished.
fn time_to_wait(metadata: &Metadata) -> Duration {
    // A save starts by emptying the file, and the host changes its time only after that.
    if metadata.len() == 0 {
        return QUIET;
    }
    let Ok(modified) = metadata.modified() else { return QUIET };
    match modified.elapsed() {
        Ok(age) => QUIET.saturating_sub(age),
        // Writing dates a file by the host's clock, so this date was set once the writing was over.
        Err(ahead) if ahead.duration() > CLOCKS_DIFFER => Duration::ZERO,
        Err(_) => QUIET,
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn a_file_that_is_being_written_is_read_when_it_is_whole() {
        let mut file = tempfile::NamedTempFile::new().unwrap();
        let path = file.path().to_owned();
        file.write_all(b"a third,").unwrap();
        let mut parts = [" another,", " the last"].into_iter();
        let write_on = |_| file.write_all(parts.next().unwrap_or("").as_bytes()).unwrap();
        assert_eq!(read_between_waits(&path, write_on).unwrap().0, b"a third, another, the last");
    }

    #[test]
    fn only_a_file_that_may_just_have_been_written_is_waited_for() {
        let mut file = tempfile::tempfile().unwrap();
        assert_eq!(time_to_wait(&file.metadata().unwrap()), QUIET);
        file.write_all(b"scene").unwrap();
        let (now, day) = (SystemTime::now(), Duration::from_secs(86_400));
        for (time, wait) in
            [(now - day, Duration::ZERO), (now + day, Duration::ZERO), (now + CLOCKS_DIFFER, QUIET)]
        {
            file.set_modified(time).unwrap();
            assert_eq!(time_to_wait(&file.metadata().unwrap()), wait);
        }
    }
}
