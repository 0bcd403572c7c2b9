//! Files that are not ours, and so not in the repository.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

/// A path in the folder that `SCENEFERRY_CORPUS` names.
#[track_caller]
pub fn corpus(name: impl AsRef<Path>) -> PathBuf {
    let root = std::env::var_os("SCENEFERRY_CORPUS").expect("SCENEFERRY_CORPUS names the corpus");
    Path::new(&root).join(name).canonicalize().expect("the corpus has this path")
}

/// The rows of one of the corpus's tables, by column name. There is at least one.
#[track_caller]
pub fn corpus_table(name: &str) -> Vec<HashMap<String, String>> {
    let text = std::fs::read_to_string(corpus(name)).unwrap();
    let mut lines = text.lines().filter(|line| !line.is_empty() && !line.starts_with("# "));
    let columns: Vec<_> = lines.next().unwrap().split('\t').map(str::to_owned).collect();
    let row =
        |line: &str| columns.iter().cloned().zip(line.split('\t').map(str::to_owned)).collect();
    let rows: Vec<_> = lines.map(row).collect();
    assert!(!rows.is_empty());
    rows
}

/// A path among Debian's `assimp-testmodels`.
#[track_caller]
pub fn test_model(name: &str) -> PathBuf {
    Path::new("/usr/share/assimp/models")
        .join(name)
        .canonicalize()
        .expect("assimp-testmodels is installed")
}
