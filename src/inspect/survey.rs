//! Finding every scene under a folder.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::files::{Access, Source, Store};
use crate::{Error, ErrorKind, Format, Input, Result};

/// The files under a folder that may be scenes, to be opened one at a time, on any thread.
#[derive(Debug)]
pub struct Survey {
    candidates: Vec<Result<PathBuf>>,
    is_folder: bool,
    store: Arc<Store>,
}

/// Lists what is under `path` in name order; a file or a TopModel image stands for itself.
/// Links to folders are not followed.
pub fn survey(path: impl AsRef<Path>) -> Survey {
    let path = path.as_ref();
    let mut survey = Survey {
        candidates: Vec::new(),
        is_folder: path.is_dir(),
        store: Store::disk(Access::Ordinary),
    };
    if !survey.is_folder || Input::open(path).is_ok() {
        return Survey { candidates: vec![Ok(path.to_owned())], is_folder: false, ..survey };
    }
    let mut pending = vec![path.to_owned()];
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            let entries = fs::read_dir(&path)
                .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
            let mut below: Vec<PathBuf> = entries.unwrap_or_else(|cause| {
                survey.candidates.push(Err(Error::io("list it", &path, &cause)));
                Vec::new()
            });
            let is_hidden = |path: &Path| {
                path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
            };
            below.retain(|path| {
                !is_hidden(path) && (path.is_file() || !path.is_symlink() && path.is_dir())
            });
            below.sort_unstable_by(|a, b| b.cmp(a));
            pending.extend(below);
        }
        survey.candidates.push(Ok(path));
    }
    survey
}

impl Survey {
    /// How many files and folders there are to try.
    pub fn candidates(&self) -> usize {
        self.candidates.len()
    }

    /// The candidate of this number, unless it is no scene or only a part of one.
    pub fn open(&self, number: usize) -> Option<Result<Input>> {
        let path = match self.candidates.get(number)? {
            Ok(path) => path,
            Err(error) => return Some(Err(error.clone())),
        };
        let opened =
            Source::open_in(self.store.clone(), path).and_then(|source| Input::new(source, None));
        let is_scene = match &opened {
            _ if !self.is_folder => true,
            Ok(input) => stands_alone(input),
            Err(error) if error.kind() == ErrorKind::Unsupported => false,
            Err(error) => {
                error.kind() != ErrorKind::Invalid
                    || path.is_dir()
                    || Format::of_path(path).is_some()
            }
        };
        is_scene.then_some(opened)
    }
}

fn stands_alone(input: &Input) -> bool {
    match input.format() {
        Format::Pov => false,
        Format::Json => input.is_evident(),
        Format::Ebo => !matches!(input.source.paired("ebs"), Ok(Some(_))),
        _ => true,
    }
}
