//! The project's own files.

use std::fs;
use std::path::{Path, PathBuf};

/// Every file under a path from the project's top, in order.
pub fn files_under(folder: &str) -> Vec<PathBuf> {
    let (mut pending, mut files) =
        (vec![Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)], Vec::new());
    while let Some(path) = pending.pop() {
        match fs::read_dir(&path) {
            Ok(entries) => pending.extend(entries.map(|entry| entry.unwrap().path())),
            Err(_) => files.push(path),
        }
    }
    files.sort();
    files
}

/// One of the archives that the tests of `hostfs` describe.
pub fn archive(name: &str) -> Vec<u8> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("hostfs/tests/archives");
    fs::read(folder.join(name)).unwrap()
}
