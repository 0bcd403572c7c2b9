//! What an injector has written, so that it replaces only its own work.

use std::hash::{DefaultHasher, Hasher};
use std::path::{Path, PathBuf};

use hostfs::Fault;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::files::{Access, Output, Source, Store};
use crate::{Error, ErrorKind, Remedy, Result};

#[derive(Debug, Default)]
pub(super) struct History {
    /// For each host file written, the input that it came from.
    inputs: FxHashMap<PathBuf, PathBuf>,
    /// A digest of each file's bytes, kept only while inputs are watched.
    digests: Option<FxHashSet<u64>>,
}

impl History {
    pub(super) fn keep_digests(&mut self) {
        self.digests.get_or_insert_default();
    }

    /// Taken before the files are delivered, since from then on the guest can change them.
    pub(super) fn digests_of(&self, output: &Output) -> Vec<u64> {
        if self.digests.is_none() {
            return Vec::new();
        }
        output.parts().map(|(_, bytes)| digest(bytes)).collect()
    }

    pub(super) fn record(&mut self, input: &Path, files: &[PathBuf], new_digests: Vec<u64>) {
        for path in files {
            self.inputs.insert(path.clone(), input.to_owned());
        }
        if let Some(digests) = &mut self.digests {
            digests.extend(new_digests);
        }
    }

    /// Whether `input` may replace the file at `path`, if what has been written settles that.
    pub(super) fn allows(&self, input: &Path, path: &Path) -> Option<bool> {
        if self.inputs.get(path)? != input {
            return Some(false);
        }
        let digests = self.digests.as_ref()?;
        let file = Source::open_in(Store::disk(Access::Shared), path);
        Some(file.is_ok_and(|file| digests.contains(&digest(file.bytes()))))
    }

    /// Fails in better words where force is no remedy for `refusal`: a file in the way is one
    /// that was written here, or inputs are watched and the refusal may pass.
    pub(super) fn check_refusal(&self, refusal: &hostfs::Error, input: &Path) -> Result<()> {
        let is_watching = self.digests.is_some();
        for path in &refusal.in_the_way {
            let Some(earlier) = self.inputs.get(path) else { continue };
            if earlier != input {
                let (earlier, input) = (earlier.display(), input.display());
                return Err(Error::refused(format!(
                    "both {earlier} and {input} would get this name, so one must go on its own"
                ))
                .hint(Remedy::ChooseName)
                .in_file(path));
            }
            if is_watching {
                return Err(Error::refused("the guest has saved this file since it was injected")
                    .hint("extract it or rename it, and the next change will come through")
                    .in_file(path));
            }
        }
        if is_watching
            && refusal.in_the_way.is_empty()
            && matches!(refusal.fault, Fault::InDrive(_))
        {
            // An error of this kind is tried again.
            return Err(Error::new(ErrorKind::Io, refusal.message())
                .hints([
                    "quit it and the change will come through".into(),
                    Remedy::Eject { replaces: 0 },
                ])
                .in_file(&refusal.path));
        }
        Ok(())
    }
}

fn digest(bytes: &[u8]) -> u64 {
    let mut hasher = DefaultHasher::new();
    hasher.write(bytes);
    hasher.finish()
}
