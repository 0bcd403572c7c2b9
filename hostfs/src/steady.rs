//! Reading a file that a guest may be writing.

use std::fs::{self, Metadata};
use std::path::Path;
use std::thread::sleep;
use std::time::{Duration, Instant, SystemTime};

use crate::error::Context;
use crate::open_files::has_writer;
use crate::{Error, Fault, Result, Volume};

/// Not every host tells that a file is open, so one counts as finished only once it has been left
/// alone this long.
const QUIET: Duration = Duration::from_millis(100);
const ATTEMPTS: u32 = 20;
/// How far a file server's clock may be ahead of ours.
const CLOCKS_DIFFER: Duration = Duration::from_secs(60);
/// A program that leaves an open file alone this long is taken to be just holding it.
const LONGEST_PAUSE: Duration = Duration::from_secs(3);
/// How long to wait for a guest that neither writes nor closes a file.
const PATIENCE: Duration = Duration::from_secs(10);
/// How long to wait for one that goes on writing.
const LONGEST_SAVE: Duration = Duration::from_secs(60);
const POLL: Duration = Duration::from_millis(20);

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

/// Copies the file at `path` once it holds still and no other program has it open for writing, and
/// gives the stamp that the copy belongs to.
///
/// An emulator may keep a floppy image open for as long as it is in the drive, so for an image
/// [`wait_for_writer`] is enough.
pub fn read_steady(path: &Path) -> Result<(Vec<u8>, Stamp)> {
    if Volume::recognises_name(path) {
        return read_image(path);
    }
    read_between_waits(path, wait_until_closed, sleep)
}

pub(crate) fn read_image(path: &Path) -> Result<(Vec<u8>, Stamp)> {
    read_between_waits(path, wait_for_writer, sleep)
}

fn read_between_waits(
    path: &Path,
    wait_for_save: fn(&Path) -> Result<()>,
    mut wait: impl FnMut(Duration),
) -> Result<(Vec<u8>, Stamp)> {
    for _ in 0..ATTEMPTS {
        let before = Stamp::of(path)?;
        let bytes = fs::read(path).doing("read it", path)?;
        wait(time_to_wait(&fs::metadata(path).doing("read it", path)?));
        wait_for_save(path)?;
        if Stamp::of(path)? == before && bytes.len() as u64 == before.size {
            return Ok((bytes, before));
        }
    }
    Err(Error::new(path, Fault::Unsteady))
}

/// Waits while another program has the file at `path` open for writing and has written to it in the
/// last three seconds. It fails if that goes on for a minute.
pub fn wait_for_writer(path: &Path) -> Result<()> {
    wait_while_open(path, |unchanged_for, stamp| {
        let age = stamp.modified.and_then(|time| time.elapsed().ok()).unwrap_or_default();
        Ok(unchanged_for.max(age) < LONGEST_PAUSE)
    })
}

fn wait_until_closed(path: &Path) -> Result<()> {
    wait_while_open(path, |unchanged_for, _| {
        if unchanged_for < PATIENCE { Ok(true) } else { Err(Error::new(path, Fault::Unfinished)) }
    })
}

/// `waits_on` is told for how long the file has been seen to stay as it is, and its stamp.
fn wait_while_open(path: &Path, waits_on: impl Fn(Duration, Stamp) -> Result<bool>) -> Result<()> {
    if !has_writer(path) {
        return Ok(());
    }
    let started = Instant::now();
    let (mut stamp, mut changed) = (Stamp::of(path)?, started);
    while has_writer(path) && waits_on(changed.elapsed(), stamp)? {
        if started.elapsed() > LONGEST_SAVE {
            return Err(Error::new(path, Fault::Unfinished));
        }
        sleep(POLL);
        let now = Stamp::of(path)?;
        if now != stamp {
            (stamp, changed) = (now, Instant::now());
        }
    }
    Ok(())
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
        assert_eq!(
            read_between_waits(&path, |_| Ok(()), write_on).unwrap().0,
            b"a third, another, the last"
        );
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
