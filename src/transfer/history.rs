//! What an injector has written, so that it replaces only its own work.

use std::hash::{DefaultHasher, Hasher};
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::files::{Access, Output, Source, Store};
use crate::{Error, ErrorKind};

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

    /// `--force` is no remedy where the file in the way is one that was written here.
    pub(super) fn explain_refusal(&self, error: Error, input: &Path) -> Error {
        if error.kind() != ErrorKind::Refused {
            return error;
        }
        let Some((path, earlier)) = error.file().and_then(|path| self.inputs.get_key_value(path))
        else {
            return error;
        };
        if earlier != input {
            let (earlier, input) = (earlier.display(), input.display());
            return Error::refused(format!("both {earlier} and {input} would get this name"))
                .hint("inject one of them on its own, with --name")
                .in_file(path);
        }
        if self.digests.is_some() {
            return Error::refused("the guest has saved this file since it was injected")
                .hint("extract it or rename it, and the next change will come through")
                .in_file(path);
        }
        error
    }
}

fn digest(bytes: &[u8]) -> u64 {
    let mut hasher = DefaultHasher::new();
    hasher.write(bytes);
    hasher.finish()
}
