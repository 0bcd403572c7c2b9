//! A file's bytes while they are being made.
//!
//! Fresh memory for a large file costs more time than making its bytes does. So on Linux they go
//! straight to a file without a name, on the disk where they are wanted, and delivering them only
//! gives that file a name. Nobody can see it before then, and it vanishes if the program dies.

use std::fs::File;
use std::io::Write;
use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Image;
use crate::{Error, Result};

/// Bytes go to disk in runs of at least this many. A smaller file stays in memory.
const RUN: usize = 1 << 19;

/// Collects a file's bytes, in memory or on disk.
pub(crate) struct Spool {
    /// The bytes that are not on disk.
    tail: Vec<u8>,
    /// How long the tail may grow before it goes there.
    longest_tail: usize,
    /// The folder that the file is meant for.
    folder: PathBuf,
    file: Option<File>,
    /// The first write that failed. It is reported once, by [`Self::finish`].
    failure: Option<std::io::Error>,
}

impl Spool {
    /// A spool for a file that is meant for `folder`. Without one, all stays in memory.
    pub(super) fn new(folder: Option<&Path>) -> Self {
        let longest_tail = if folder.is_some() { RUN } else { usize::MAX };
        // The folder of a bare file name is empty, which an error could not show.
        let folder = match folder {
            Some(folder) if !folder.as_os_str().is_empty() => folder.to_owned(),
            _ => PathBuf::from("."),
        };
        Self { tail: Vec::new(), longest_tail, folder, file: None, failure: None }
    }

    /// Makes room for `bytes` more, in case they stay in memory.
    pub(crate) fn reserve(&mut self, bytes: usize) {
        self.tail.reserve(bytes);
    }

    /// The end of the file, to append a little to. What it holds already is not to be relied on.
    #[inline]
    pub(crate) fn tail(&mut self) -> &mut Vec<u8> {
        if self.tail.len() >= self.longest_tail {
            self.empty_tail();
        }
        &mut self.tail
    }

    /// Appends any number of bytes.
    pub(crate) fn push(&mut self, bytes: &[u8]) {
        if bytes.len() >= self.longest_tail {
            self.empty_tail();
            if self.file.is_some() {
                self.write(bytes);
                return;
            }
        }
        self.tail().extend_from_slice(bytes);
    }

    /// Appends `bytes`, and finishes. They never take memory twice.
    pub(crate) fn finish_with(mut self, mut bytes: Vec<u8>) -> Result<Bytes> {
        if bytes.len() >= self.longest_tail {
            self.empty_tail();
        }
        if self.file.is_some() {
            self.push(&bytes);
            return self.finish();
        }
        bytes.splice(..0, self.tail);
        Ok(bytes.into())
    }

    pub(crate) fn finish(mut self) -> Result<Bytes> {
        if self.file.is_some() {
            self.empty_tail();
        }
        let Some(file) = self.file else { return Ok(self.tail.into()) };
        let failed = |cause| Error::io("write in it", &self.folder, cause);
        if let Some(cause) = self.failure {
            return Err(failed(cause));
        }
        let image = Image::map_file(&file).map_err(failed)?;
        Ok(Bytes::OnDisk(Arc::new(Spooled { file, image })))
    }

    #[cold]
    fn empty_tail(&mut self) {
        if self.file.is_none() {
            self.file = nameless_file_near(&self.folder);
        }
        if self.file.is_none() {
            self.longest_tail = usize::MAX;
            return;
        }
        let mut tail = std::mem::take(&mut self.tail);
        self.write(&tail);
        tail.clear();
        self.tail = tail;
    }

    fn write(&mut self, bytes: &[u8]) {
        if let Some(file) = &mut self.file
            && self.failure.is_none()
        {
            self.failure = file.write_all(bytes).err();
        }
    }
}

/// A new file on the disk that holds `folder`, which need not exist yet.
#[cfg(target_os = "linux")]
fn nameless_file_near(folder: &Path) -> Option<File> {
    use std::os::unix::fs::OpenOptionsExt;

    let folder = std::path::absolute(folder).ok()?;
    let nearest = folder.ancestors().find(|above| above.exists())?;
    let file = File::options()
        .read(true)
        .write(true)
        .custom_flags(nix::libc::O_TMPFILE)
        .open(nearest)
        .ok()?;
    // Some network folders cannot be mapped, and it would be too late to learn that at the end.
    Image::map_file(&file).ok()?;
    Some(file)
}

/// Other hosts cannot give such a file a name later.
#[cfg(not(target_os = "linux"))]
fn nameless_file_near(_: &Path) -> Option<File> {
    None
}

/// The bytes of a finished file.
#[derive(Clone, Debug)]
pub(crate) enum Bytes {
    InMemory(Vec<u8>),
    OnDisk(Arc<Spooled>),
}

/// A file without a name, and its bytes. They take no memory unless they are read.
#[derive(Debug)]
pub(crate) struct Spooled {
    file: File,
    image: Image,
}

impl Bytes {
    /// The file without a name that holds them, if there is one.
    pub(crate) fn file(&self) -> Option<&File> {
        match self {
            Self::InMemory(_) => None,
            Self::OnDisk(spooled) => Some(&spooled.file),
        }
    }

    pub(super) fn into_vec(self) -> Vec<u8> {
        match self {
            Self::InMemory(bytes) => bytes,
            Self::OnDisk(spooled) => spooled.image.to_vec(),
        }
    }
}

impl<T: Into<Vec<u8>>> From<T> for Bytes {
    fn from(bytes: T) -> Self {
        Self::InMemory(bytes.into())
    }
}

impl Deref for Bytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Self::InMemory(bytes) => bytes,
            Self::OnDisk(spooled) => &spooled.image,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Pushes of sizes on both sides of a run, each with its own byte.
    fn filled(mut spool: Spool) -> (Bytes, Vec<u8>) {
        let mut expected = Vec::new();
        for (byte, size) in (1..).zip([3, RUN - 4, 0, 1, 1, RUN, 5, 2 * RUN + 1, RUN - 1, 2]) {
            spool.push(&vec![byte; size]);
            spool.tail().push(0);
            expected.resize(expected.len() + size, byte);
            expected.push(0);
        }
        expected.extend([8, 9]);
        (spool.finish_with(vec![8, 9]).unwrap(), expected)
    }

    #[test]
    fn bytes_keep_their_order_wherever_they_wait_and_leave_no_trace() {
        let scratch = tempfile::tempdir().unwrap();
        let (bytes, expected) = filled(Spool::new(Some(&scratch.path().join("not/made/yet"))));
        assert!(*bytes == expected);
        assert_eq!(bytes.file().is_some(), nameless_file_near(scratch.path()).is_some());
        assert_eq!(scratch.path().read_dir().unwrap().count(), 0);

        let (bytes, expected) = filled(Spool::new(None));
        assert!(*bytes == expected && bytes.file().is_none());
    }

    #[test]
    fn where_no_file_can_be_made_all_stays_in_memory() {
        let not_a_folder = tempfile::NamedTempFile::new().unwrap();
        let (bytes, expected) = filled(Spool::new(Some(not_a_folder.path())));
        assert!(*bytes == expected && bytes.file().is_none());
    }

    #[test]
    fn a_failed_write_names_even_the_current_folder() {
        let scratch = tempfile::NamedTempFile::new().unwrap();
        let read_only = File::open(scratch.path()).unwrap();
        let spool = Spool { file: Some(read_only), ..Spool::new(Some(Path::new(""))) };
        let message = spool.finish_with(vec![7; RUN]).unwrap_err().to_string();
        assert!(message.starts_with(".: cannot write in it"), "{message}");
    }

    #[test]
    fn a_small_file_stays_in_memory() {
        let scratch = tempfile::tempdir().unwrap();
        let bytes = Spool::new(Some(scratch.path())).finish_with(vec![7; RUN - 1]).unwrap();
        assert!(bytes.len() == RUN - 1 && bytes.file().is_none());
    }
}
