//! A floppy image or an archive as a file on the host.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use crate::emulators::{Whereabouts, whereabouts};
use crate::error::Context;
use crate::steady::{read_image, wait_for_writer};
use crate::volume::{DiskSize, Kind, Volume};
use crate::write::replace_file;
use crate::{Batch, Error, Fault, Guest, Outcome, Result, Stamp};

#[derive(Debug)]
pub(super) struct Disk {
    path: PathBuf,
    pub(super) kind: Kind,
    size_if_new: DiskSize,
    last_read: Mutex<Option<LastRead>>,
}

/// An image, and the stamp that its file had when it was read.
#[derive(Debug)]
struct LastRead {
    stamp: Stamp,
    volume: Arc<Volume>,
}

impl LastRead {
    fn of(path: &Path) -> Result<Self> {
        // Reading a pipe or a device might never end.
        if path.exists() && !path.is_file() {
            return Err(Error::unusable(path, "an image must be an ordinary file"));
        }
        if Volume::is_hard_disk(path) {
            wait_for_writer(path)?;
            let stamp = Stamp::of(path)?;
            if let Some(volume) = Volume::open_hard_disk(path)? {
                return Ok(Self { stamp, volume: Arc::new(volume) });
            }
        }
        let (bytes, stamp) = read_image(path)?;
        Ok(Self { stamp, volume: Arc::new(Volume::from_bytes(path, bytes)?) })
    }
}

/// An empty file, as programs make to reserve a name, counts as no image yet.
fn is_new(path: &Path) -> bool {
    match fs::metadata(path) {
        Ok(metadata) => metadata.is_file() && metadata.len() == 0,
        Err(cause) => cause.kind() == ErrorKind::NotFound,
    }
}

/// The image or archive that `path` leads into, if it does.
pub(super) fn image_around(path: &Path) -> Option<&Path> {
    path.ancestors().skip(1).find(|outer| Volume::recognises_name(outer) && outer.is_file())
}

impl Disk {
    pub(super) fn open(path: &Path, size_if_new: DiskSize) -> Result<Self> {
        if path.is_dir() {
            return Err(Error::new(path, Fault::IsAFolder));
        }
        if let Some(outer) = image_around(path) {
            return Err(Error::new(path, Fault::Nested(outer.to_owned())));
        }
        let (kind, last_read) = if is_new(path) {
            (Volume::kind_for_new(path)?, None)
        } else {
            let read = LastRead::of(path)?;
            (read.volume.kind(), Some(read))
        };
        Ok(Self { path: path.to_owned(), kind, size_if_new, last_read: Mutex::new(last_read) })
    }

    /// The image as it is now. It is read again only when it has changed.
    pub(super) fn volume(&self) -> Result<Arc<Volume>> {
        let mut last_read = self.last_read.lock().unwrap_or_else(PoisonError::into_inner);
        let now = Stamp::of(&self.path)?;
        let read = match last_read.take() {
            Some(read) if read.stamp == now => read,
            _ => LastRead::of(&self.path)?,
        };
        Ok(Arc::clone(&last_read.insert(read).volume))
    }

    /// This comes before the whole image is read for a change.
    fn check_is_written(&self) -> Result<()> {
        self.kind.check_is_written().map_err(|fault| Error::new(&self.path, fault))
    }

    /// The image without waiting for it to hold still, or a blank one. It serves to choose names;
    /// [`Self::commit`] reads it again under the lock.
    pub(super) fn glance(&self) -> Result<Volume> {
        self.check_is_written()?;
        if is_new(&self.path) {
            return Volume::blank(&self.path, self.size_if_new);
        }
        Volume::from_bytes(&self.path, fs::read(&self.path).doing("read it", &self.path)?)
    }

    pub(super) fn commit(
        &self,
        batch: &Batch<'_>,
        may_replace: &dyn Fn(&Path) -> bool,
    ) -> Result<Outcome> {
        self.check_is_written()?;
        let mut outcome = Outcome::default();
        let result = replace_file(&self.path, |old| {
            let old = old.filter(|bytes| !bytes.is_empty());
            let is_new = old.is_none();
            let volume = match old {
                Some(bytes) => Volume::from_bytes(&self.path, bytes)?,
                None => Volume::blank_for(&self.path, self.size_if_new, batch)?,
            };
            let (image, in_the_way) = match volume.with(batch, may_replace) {
                Ok((image, planned)) => {
                    outcome = planned;
                    (image, Vec::new())
                }
                // One refusal is to name all that stands in the way, so this one waits.
                Err(Error { fault: Fault::Occupied, in_the_way, .. }) => (None, in_the_way),
                Err(error) => return Err(error),
            };
            if image.is_none() && in_the_way.is_empty() {
                return Ok(None);
            }
            match whereabouts(&self.path) {
                Whereabouts::InDrive(holder) if !batch.is_ejected => {
                    let error = Error::new(&self.path, Fault::InDrive(holder));
                    return Err(Error { in_the_way, ..error });
                }
                Whereabouts::Unknown => {
                    outcome.may_be_in_drive = !is_new && self.kind.guest() != Guest::RiscOs;
                }
                Whereabouts::InDrive(_) | Whereabouts::Free => {}
            }
            Error::if_occupied(in_the_way)?;
            Ok(image)
        });
        // The new file may have the old one's size and, by a coarse clock, its time.
        *self.last_read.lock().unwrap_or_else(PoisonError::into_inner) = None;
        result?;
        Ok(outcome)
    }
}
