//! Writing files that belong together: all or none, and hiding nothing unasked.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{fs, io};

use flate2::Crc;

use super::changes::{Changes, Destination};
use super::item::{Item, leaf};
use super::journal::Journal;
use super::listings::Listings;
use super::mark::Mark;
use super::pending;
use crate::error::Context;
use crate::{Error, Fault, Guest, Result, follow_links};

/// Files to write under one folder. They appear in the order given.
#[derive(Debug)]
pub struct Batch<'a> {
    pub(crate) folder: PathBuf,
    guest: Guest,
    pub(crate) items: Vec<Item<'a>>,
    pub(crate) is_ejected: bool,
    pub(crate) makes_bootable: bool,
    pub(crate) time: Option<SystemTime>,
}

/// What a [`Batch`] did, by host path.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Outcome {
    /// Where each file that was put now is, in order.
    pub files: Vec<PathBuf>,
    /// Whether any of them was not there already.
    pub changed: bool,
    /// Files that were replaced or removed.
    pub replaced: Vec<PathBuf>,
    /// Files of an earlier, interrupted batch, which was finished first.
    pub recovered: Vec<PathBuf>,
    /// Files that were saved after an earlier batch was interrupted. They were left as they are,
    /// and that batch was given up.
    pub left: Vec<PathBuf>,
    /// Whether a floppy was changed while a Hatari runs that may have been given it since it started.
    pub may_be_in_drive: bool,
}

impl<'a> Batch<'a> {
    /// An empty batch for `folder`, which is made if it is missing.
    pub fn new(folder: impl AsRef<Path>, guest: Guest) -> Self {
        let folder = folder.as_ref();
        let folder = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
        let (folder, items) = (folder.to_owned(), Vec::new());
        Self { folder, guest, items, is_ejected: false, makes_bootable: false, time: None }
    }

    /// Adds a file by its host path from the folder.
    pub fn put(&mut self, path: impl Into<PathBuf>, bytes: &'a [u8]) -> &mut Self {
        self.add(path.into(), Some(bytes))
    }

    /// Requires that nothing is left which the guest takes for `path`.
    pub fn remove(&mut self, path: impl Into<PathBuf>) -> &mut Self {
        self.add(path.into(), None)
    }

    fn add(&mut self, path: PathBuf, bytes: Option<&'a [u8]>) -> &mut Self {
        self.items.push(Item { path, bytes, ready: None, modified: None, guest: self.guest });
        self
    }

    /// Says that `file` holds the bytes of the file that was added last. If it was made without a
    /// name on the same disk, with Linux's `O_TMPFILE`, it is put in place and nothing is copied.
    pub fn ready_in(&mut self, file: Option<&'a File>) -> &mut Self {
        if let Some(item) = self.items.last_mut() {
            item.ready = file;
        }
        self
    }

    /// Gives the file that was added last this time instead of the present.
    pub fn dated(&mut self, modified: Option<SystemTime>) -> &mut Self {
        if let Some(item) = self.items.last_mut() {
            item.modified = modified;
        }
        self
    }

    /// Has `guest` judge which names are the same as the one that was added last.
    pub fn seen_by(&mut self, guest: Guest) -> &mut Self {
        if let Some(item) = self.items.last_mut() {
            item.guest = guest;
        }
        self
    }

    /// Says whether the image that this batch changes is known to be in no emulator's drive.
    /// Otherwise one that a running emulator seems to have is refused, as [`Fault::InDrive`].
    pub fn ejected(&mut self, is_ejected: bool) -> &mut Self {
        self.is_ejected = is_ejected;
        self
    }

    /// Has the floppy that this batch changes [boot from its files](crate::Volume::boots_from_files).
    /// That switches off any program in an Atari's boot sector.
    pub fn make_bootable(&mut self) -> &mut Self {
        self.makes_bootable = true;
        self
    }

    /// Has an image take `time` for the present, so that no clock is asked.
    pub fn written_at(&mut self, time: SystemTime) -> &mut Self {
        self.time = Some(time);
        self
    }

    /// Different disks need different serial numbers, and the same input must give the same image.
    pub(crate) fn serial(&self) -> u32 {
        let mut checksum = Crc::new();
        for item in &self.items {
            checksum.update(leaf(&item.path).as_encoded_bytes());
            checksum.update(item.bytes.unwrap_or_default());
        }
        checksum.sum()
    }

    /// Writes the files. Nothing is written unless `may_replace` allows every file with other
    /// content that would be replaced, hidden from the guest or removed.
    ///
    /// A write-protected file is never replaced, nor a link, nor a file that has hard links.
    pub fn commit(&self, may_replace: &dyn Fn(&Path) -> bool) -> Result<Outcome> {
        self.commit_with(&Listings::default(), may_replace)
    }

    /// Like [`Self::commit`], with listings that outlast the batch.
    pub(crate) fn commit_with(
        &self,
        listings: &Listings,
        may_replace: &dyn Fn(&Path) -> bool,
    ) -> Result<Outcome> {
        fs::create_dir_all(&self.folder).doing("make it", &self.folder)?;
        let journal = Journal::hold(&self.folder)?;
        let recovery = journal.recover()?;
        let outcome = self.write(&journal, listings, may_replace)?;
        Ok(Outcome { recovered: recovery.placed, left: recovery.left, ..outcome })
    }

    fn write(
        &self,
        journal: &Journal,
        listings: &Listings,
        may_replace: &dyn Fn(&Path) -> bool,
    ) -> Result<Outcome> {
        let destination =
            Destination { folder: &self.folder, guest: self.guest, listings, may_replace };
        let changes = destination.changes_for(&self.items)?;
        let changed = !changes.old.is_empty() || !changes.new.is_empty();
        if changed {
            self.apply(&changes, journal)?;
            let old = changes.old.iter().map(|file| &file.path);
            let new = changes.new.iter().map(|file| &file.path);
            let names: Vec<_> = old.chain(new).filter_map(|path| path.iter().next()).collect();
            listings.update(&self.folder, &names);
        }
        Ok(Outcome {
            files: changes.files.iter().map(|path| destination.host(path)).collect(),
            changed,
            replaced: changes.old.iter().map(|old| destination.host(&old.path)).collect(),
            ..Outcome::default()
        })
    }

    fn apply(&self, changes: &Changes<'_>, journal: &Journal) -> Result<()> {
        journal.pending.make().doing("write in it", &self.folder)?;
        let steps = pending::fill(&journal.pending, &self.folder, changes);
        let result = steps.and_then(|steps| journal.run(&steps));
        // A plan that could be neither followed nor taken back is left for the next writer.
        if result.is_err() && journal.pending.has_plan() {
            return result;
        }
        let cleared = journal.pending.clear();
        result.and(cleared)
    }
}

/// Replaces the file at `path` with what `change` makes of its bytes, or of `None` if there is no
/// such file. `None` from `change` leaves it alone. No other writer of ours comes in between, and
/// if anyone else does, nothing is written.
pub(crate) fn replace_file(
    path: &Path,
    change: impl FnOnce(Option<Vec<u8>>) -> Result<Option<Vec<u8>>>,
) -> Result<()> {
    // A link to the file should still lead to it afterwards.
    let path = &follow_links(path)?;
    let folder = Batch::new(path.parent().unwrap_or(path), Guest::None).folder;
    fs::create_dir_all(&folder).doing("make it", &folder)?;
    let journal = Journal::hold(&folder)?;
    journal.recover()?;
    let mark = Mark::of(path);
    let old = match fs::read(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        read => Some(read.doing("read it", path)?),
    };
    let Some(new) = change(old)? else { return Ok(()) };
    let mut batch = Batch::new(&folder, Guest::None);
    batch.put(leaf(path), &new);
    let is_as_read = |_: &Path| Mark::of(path) == mark;
    match batch.write(&journal, &Listings::default(), &is_as_read) {
        Err(Error { fault: Fault::Occupied, .. }) => Err(Error::new(path, Fault::Unsteady)),
        written => written.map(drop),
    }
}

#[cfg(test)]
mod tests {
    use std::ffi::OsString;

    use super::*;
    use crate::host::names_in;

    fn listing(folder: &Path) -> Vec<OsString> {
        let mut names = names_in(folder).unwrap();
        names.sort();
        names
    }

    #[test]
    fn a_look_alike_is_not_hidden_unasked_and_nothing_else_is_written() {
        let scratch = tempfile::tempdir().unwrap();
        fs::write(scratch.path().join("teapot_large.ebs"), "theirs").unwrap();
        let mut batch = Batch::new(scratch.path(), Guest::Atari { converts_names: false });
        batch.put("TEAPOT_L.EBO", b"ours").put("TEAPOT_L.EBS", b"ours");
        assert!(matches!(batch.commit(&|_| false).unwrap_err().fault, Fault::Occupied));
        assert_eq!(listing(scratch.path()), ["teapot_large.ebs"]);

        assert_eq!(batch.commit(&|_| true).unwrap().replaced.len(), 1);
        assert_eq!(listing(scratch.path()), ["TEAPOT_L.EBO", "TEAPOT_L.EBS"]);
        assert!(!batch.commit(&|_| false).unwrap().changed);
    }

    #[test]
    fn a_folder_is_found_in_any_case_and_keeps_its_other_files() {
        let scratch = tempfile::tempdir().unwrap();
        let folder = scratch.path().join("CAR");
        fs::create_dir(&folder).unwrap();
        for name in ["Points,8000-8000", "tables,0-0", "Notes"] {
            fs::write(folder.join(name), "same").unwrap();
        }
        let mut batch = Batch::new(scratch.path(), Guest::RiscOs);
        batch.put("car/points,9000-9000", b"same");
        assert!(batch.commit(&|_| false).is_err());
        batch.remove("car/tables").commit(&|_| true).unwrap();
        assert_eq!(listing(&folder), ["Notes", "points,9000-9000"]);
    }

    #[test]
    fn the_same_content_under_another_spelling_stays() {
        let scratch = tempfile::tempdir().unwrap();
        let theirs = scratch.path().join("notes.txt");
        fs::write(&theirs, "same").unwrap();
        let mut batch = Batch::new(scratch.path(), Guest::Atari { converts_names: false });
        let outcome = batch.put("NOTES.TXT", b"same").commit(&|_| true).unwrap();
        assert_eq!((outcome.changed, outcome.files), (false, vec![theirs]));
    }

    #[test]
    fn a_file_saved_after_the_check_is_not_replaced() {
        for late in ["A", "B"] {
            let scratch = tempfile::tempdir().unwrap();
            fs::write(scratch.path().join("B"), "old").unwrap();
            let mut batch = Batch::new(scratch.path(), Guest::None);
            batch.put("A", b"ours").put("B", b"ours");
            let save_meanwhile = |_: &Path| fs::write(scratch.path().join(late), "theirs").is_ok();
            assert!(matches!(batch.commit(&save_meanwhile).unwrap_err().fault, Fault::Occupied));
            assert_eq!(fs::read(scratch.path().join(late)).unwrap(), b"theirs");
            assert_eq!(listing(scratch.path()).last().unwrap(), "B");
            assert_ne!(fs::read(scratch.path().join("B")).unwrap(), b"ours");
        }
    }

    #[test]
    #[cfg(unix)]
    fn a_replaced_file_stays_private() {
        use std::os::unix::fs::PermissionsExt;

        let scratch = tempfile::tempdir().unwrap();
        let path = scratch.path().join("A");
        fs::write(&path, "old").unwrap();
        fs::set_permissions(&path, fs::Permissions::from_mode(0o600)).unwrap();
        Batch::new(scratch.path(), Guest::None).put("A", b"new").commit(&|_| true).unwrap();
        assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, 0o600);
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn a_ready_file_is_put_in_place_once_and_copied_after_that() {
        use std::io::Write;
        use std::os::unix::fs::{MetadataExt, PermissionsExt};

        let scratch = tempfile::tempdir().unwrap();
        let [first, second] = ["A", "B"].map(|name| scratch.path().join(name));
        fs::write(&first, "old").unwrap();
        fs::set_permissions(&first, fs::Permissions::from_mode(0o640)).unwrap();
        let mut ready = tempfile::tempfile_in(scratch.path()).unwrap();
        ready.write_all(b"new").unwrap();

        let mut batch = Batch::new(scratch.path(), Guest::None);
        batch.put("A", b"new").ready_in(Some(&ready)).put("B", b"new").ready_in(Some(&ready));
        batch.commit(&|_| true).unwrap();
        assert_eq!([&first, &second].map(|path| fs::read(path).unwrap()), [b"new"; 2]);
        let [first, second] = [first, second].map(|path| path.metadata().unwrap());
        assert_eq!(first.mode() & 0o777, 0o640);
        assert_ne!(first.ino(), second.ino());
    }

    #[test]
    fn kept_listings_know_what_earlier_batches_wrote() {
        let scratch = tempfile::tempdir().unwrap();
        let listings = Listings::default();
        for number in 0..300 {
            for (name, bytes) in
                [(format!("n{number}"), b"first"), (format!("N{number}"), b"later")]
            {
                let mut batch = Batch::new(scratch.path(), Guest::RiscOs);
                let outcome = batch.put(name, bytes).commit_with(&listings, &|_| false);
                assert_eq!(outcome.is_ok(), bytes == b"first");
            }
        }
    }

    #[test]
    fn no_path_leads_out() {
        let scratch = tempfile::tempdir().unwrap();
        let outside = scratch.path().join("x");
        for path in [Path::new("../x"), &outside, Path::new("a/../../x"), Path::new("")] {
            let mut batch = Batch::new(scratch.path().join("inner"), Guest::None);
            assert!(batch.put(path, b"").commit(&|_| true).is_err(), "{path:?}");
        }
        assert_eq!(listing(scratch.path()), ["inner"]);
    }
}
