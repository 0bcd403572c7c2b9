//! Writing again and again into a folder that is not ours alone.
//!
//! A hidden file lists what was written, as `sha256sum` would. A file is ours only while it has the
//! content that is listed. Its line is added before it appears, so an interrupted run loses track of
//! nothing. A [`hostfs::Batch`] would not do: it lists the folder for each write.

use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;
use sha2::{Digest, Sha256};

use super::names::{Names, Naming};
use super::{Access, Identity, disk};
use crate::{Error, Remedy, Result};

const NAME: &str = ".sceneferry-written";
const HEADING: &str = "# What sceneferry wrote in this folder, and so may replace or remove\n";

/// In lower-case hex.
pub(crate) fn sha256(bytes: &[u8]) -> String {
    hex::encode(Sha256::digest(bytes))
}

/// A folder, and what we have written in it. Names are plain paths from there, with `/`.
pub(crate) struct Ledger {
    folder: PathBuf,
    identity: Identity,
    record: Mutex<Record>,
}

struct Record {
    /// Locked for as long as it is open.
    file: File,
    /// For each name, every content that we have given it.
    sums: FxHashMap<String, Vec<String>>,
}

/// What has some name in the folder.
#[derive(PartialEq)]
enum Holder {
    Nothing,
    /// A file of ours with this SHA-256.
    Ours(String),
    Other,
}

impl Ledger {
    /// Makes the folder if it is missing.
    pub(crate) fn open(folder: &Path) -> Result<Self> {
        fs::create_dir_all(folder).map_err(|cause| Error::io("make it", folder, cause))?;
        let path = folder.join(NAME);
        let failed = |cause| Error::io("write it", &path, cause);
        let not_ours = || Error::refused("sceneferry needs this name").hint("move it away");
        if path.symlink_metadata().is_ok_and(|found| !found.is_file()) {
            return Err(not_ours().in_file(&path));
        }
        let mut file = File::options()
            .read(true)
            .write(true)
            .create(true)
            .truncate(false)
            .open(&path)
            .map_err(failed)?;
        // Some file systems have no locks, and there one run at a time is up to the user.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            let error = Error::refused("another run of sceneferry is writing here");
            return Err(error.hint("try again when it has ended").in_file(folder));
        }
        let mut text = String::new();
        file.read_to_string(&mut text).map_err(failed)?;
        if text.is_empty() {
            file.write_all(HEADING.as_bytes()).map_err(failed)?;
        } else if !text.starts_with(HEADING) {
            return Err(not_ours().in_file(&path));
        }
        let mut sums = FxHashMap::<String, Vec<String>>::default();
        for line in text.lines() {
            if let Some((sum, name)) = line.split_once("  ")
                && is_plain(name)
            {
                sums.entry(name.to_owned()).or_default().push(sum.to_owned());
            }
        }
        let record = Mutex::new(Record { file, sums });
        Ok(Self { folder: folder.to_owned(), identity: Identity::on_disk(folder), record })
    }

    fn record(&self) -> MutexGuard<'_, Record> {
        self.record.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Whether we once wrote the file at the host's `path`, however that is spelled.
    pub(crate) fn lists(&self, path: &Path) -> bool {
        let file = Identity::on_disk(path);
        let Some(within) = file.path_from(&self.identity) else { return false };
        self.record().sums.contains_key(&within.to_string_lossy().replace('\\', "/"))
    }

    fn holder(&self, name: &str) -> Holder {
        let path = self.folder.join(name);
        let Ok(found) = path.symlink_metadata() else { return Holder::Nothing };
        let listed = self.record().sums.get(name).cloned().unwrap_or_default();
        if found.is_file()
            && !listed.is_empty()
            && let Ok((bytes, _)) = disk::read(&path, Access::Ordinary)
            && let sum = sha256(&bytes)
            && listed.contains(&sum)
        {
            return Holder::Ours(sum);
        }
        Holder::Other
    }

    /// Whether `name` is still the file that we wrote with this SHA-256.
    pub(crate) fn holds(&self, name: &str, sum: &str) -> bool {
        matches!(self.holder(name), Holder::Ours(found) if found == sum)
    }

    /// The content of `name`, if that is ours.
    pub(crate) fn read(&self, name: &str) -> Option<Vec<u8>> {
        let Holder::Ours(_) = self.holder(name) else { return None };
        fs::read(self.folder.join(name)).ok()
    }

    /// Fails if any of `names` is taken by what is not ours.
    pub(crate) fn check_are_free(&self, names: &[&str]) -> Result<()> {
        let mut taken = Vec::new();
        for name in names {
            if self.holder(name) == Holder::Other {
                taken.push(*name);
            }
        }
        if taken.is_empty() {
            return Ok(());
        }
        let message = format!("it holds {}, not as sceneferry wrote it", taken.join(" and "));
        let remedies = ["name another folder".into(), Remedy::Replace(taken.len())];
        Err(Error::refused(message).hints(remedies).in_file(&self.folder))
    }

    /// Gives `name` this content. What is not ours is replaced only by `force`.
    pub(crate) fn replace(&self, name: &str, bytes: &[u8], force: bool) -> Result<()> {
        let sum = sha256(bytes);
        if self.holds(name, &sum) {
            return Ok(());
        }
        if !force {
            self.check_are_free(&[name])?;
        }
        let path = self.folder.join(name);
        let written = self.prepare(name, bytes, &sum).and_then(|file| Ok(file.persist(&path)?));
        written.map(drop).map_err(|cause| Error::io("write it", &path, cause))
    }

    /// Writes `bytes`, whose SHA-256 is `sum`, in the subfolder `within` under a free name like
    /// `stem.extension`, and returns that name.
    pub(crate) fn add(
        &self,
        [within, stem, extension]: [&str; 3],
        bytes: &[u8],
        sum: &str,
    ) -> Result<String> {
        let folder = self.folder.join(within);
        fs::create_dir_all(&folder).map_err(|cause| Error::io("make it", &folder, cause))?;
        let mut names = Names::new("".as_ref(), Naming::Host);
        let mut name = format!("{within}/{}", names.plain(stem, extension));
        loop {
            let path = self.folder.join(&name);
            match self.holder(&name) {
                Holder::Ours(found) if found == sum => return Ok(name),
                Holder::Nothing => {
                    let ready = self.prepare(&name, bytes, sum);
                    match ready.and_then(|file| Ok(file.persist_noclobber(&path)?)) {
                        Ok(_) => return Ok(name),
                        // Another thread came first, perhaps with the same bytes.
                        Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => {}
                        Err(cause) => return Err(Error::io("write it", &path, cause)),
                    }
                }
                _ => name = format!("{within}/{}", names.plain(stem, extension)),
            }
        }
    }

    /// Lists `name`, and puts its content in a hidden file beside where it is to be.
    fn prepare(&self, name: &str, bytes: &[u8], sum: &str) -> io::Result<tempfile::NamedTempFile> {
        let path = self.folder.join(name);
        // The usual temporary file could be read by its owner alone.
        let mut file = tempfile::Builder::new()
            .make_in(path.parent().unwrap_or(&self.folder), |path| File::create_new(path))?;
        file.write_all(bytes)?;
        let mut record = self.record();
        record.file.write_all(format!("{sum}  {name}\n").as_bytes())?;
        record.sums.entry(name.to_owned()).or_default().push(sum.to_owned());
        Ok(file)
    }

    /// Removes every file of ours but those that are `kept`, which are names with their SHA-256.
    pub(crate) fn close(self, kept: &FxHashMap<&str, &str>) -> Result<()> {
        let mut names: Vec<String> = self.record().sums.keys().cloned().collect();
        names.sort_unstable();
        let mut text = HEADING.to_owned();
        for name in names {
            if let Some(sum) = kept.get(&*name) {
                text += &format!("{sum}  {name}\n");
            } else if let Holder::Ours(_) = self.holder(&name) {
                let path = self.folder.join(name);
                fs::remove_file(&path).map_err(|cause| Error::io("remove it", &path, cause))?;
            }
        }
        rewrite(&mut self.record().file, &text)
            .map_err(|cause| Error::io("write it", &self.folder.join(NAME), cause))
    }
}

/// In place, since the lock belongs to this very file.
fn rewrite(file: &mut File, text: &str) -> io::Result<()> {
    let mut old = String::new();
    file.rewind()?;
    file.read_to_string(&mut old)?;
    if old != text {
        file.rewind()?;
        file.write_all(text.as_bytes())?;
        file.set_len(text.len() as u64)?;
    }
    Ok(())
}

/// Whether `name` is such as we write, and so leads nowhere else.
fn is_plain(name: &str) -> bool {
    let is_harmless = |c: char| c.is_ascii_alphanumeric() || "-_.".contains(c);
    name.split('/')
        .all(|step| !step.is_empty() && !step.starts_with('.') && step.chars().all(is_harmless))
}
