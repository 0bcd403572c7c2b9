//! Reading a file that a guest may be writing.

use std::fs;
use std::path::Path;
use std::thread::sleep;
use std::time::{Duration, SystemTime};

use crate::error::Context;
use crate::{Error, Fault, Result};

/// A guest saves in many small writes with no lock, so a file counts as finished only once it
/// has been left alone this long.
const QUIET: Duration = Duration::from_millis(100);
const ATTEMPTS: u32 = 20;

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

    /// How much longer the file must be left alone to count as finished.
    fn unrest(self) -> Duration {
        // A save starts by emptying the file, and the host changes its time only after that.
        let age =
            self.modified.and_then(|modified| modified.elapsed().ok()).filter(|_| self.size > 0);
        QUIET.saturating_sub(age.unwrap_or_default())
    }
}

/// Copies the file at `path` once it holds still, and gives the stamp that the copy belongs to.
pub fn read_steady(path: &Path) -> Result<(Vec<u8>, Stamp)> {
    for _ in 0..ATTEMPTS {
        let before = Stamp::of(path)?;
        let bytes = fs::read(path).doing("read it", path)?;
        sleep(before.unrest());
        if Stamp::of(path)? == before && bytes.len() as u64 == before.size {
            return Ok((bytes, before));
        }
    }
    Err(Error::new(path, Fault::Unsteady))
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn a_file_that_is_being_written_is_read_when_it_is_whole() {
        let mut file = tempfile::NamedTempFile::new().unwrap();
        let path = file.path().to_owned();
        file.write_all(b"half").unwrap();
        let reader = std::thread::spawn(move || read_steady(&path).unwrap().0);
        file.write_all(b" and half").unwrap();
        assert_eq!(reader.join().unwrap(), b"half and half");
    }
}
