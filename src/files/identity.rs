//! Telling one file under many spellings, and where it really lies.

use std::path::{Component, Path, PathBuf};

/// What makes a file the one it is, however its path is spelled.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Identity(PathBuf);

impl Identity {
    /// For a path on disk. Links are followed, and the empty path is the current folder.
    pub(crate) fn on_disk(path: &Path) -> Self {
        let whole = Path::new(".").join(path);
        // The end of the path may not exist yet, or may lie inside an image.
        for start in whole.ancestors() {
            if let Ok(real) = start.canonicalize() {
                return Self::by_spelling(&real.join(whole.strip_prefix(start).unwrap_or(&whole)));
            }
        }
        Self::by_spelling(&whole)
    }

    /// For a path in a place that has no links.
    pub(super) fn by_spelling(path: &Path) -> Self {
        Self(without_dots(path))
    }

    /// Whether it is `folder`, or lies in it or below.
    pub(crate) fn is_under(&self, folder: &Self) -> bool {
        self.path_from(folder).is_some()
    }

    /// Its path from `folder`, if that leads only downwards.
    pub(super) fn path_from(&self, folder: &Self) -> Option<&Path> {
        let rest = self.0.strip_prefix(&folder.0).ok()?;
        let leads_down = rest.components().all(|step| matches!(step, Component::Normal(_)));
        if leads_down { Some(rest) } else { None }
    }

    /// The folder that really holds it.
    pub(crate) fn folder(&self) -> &Path {
        self.0.parent().unwrap_or(&self.0)
    }

    /// The last step of its real path.
    pub(crate) fn leaf(&self) -> &Path {
        self.0.file_name().unwrap_or_default().as_ref()
    }
}

/// `path` with each `.` left out, and each `..` taken together with the step before it.
pub(super) fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for step in path.components() {
        match step {
            Component::CurDir => {}
            Component::ParentDir if plain.file_name().is_some() => {
                plain.pop();
            }
            _ => plain.push(step),
        }
    }
    plain
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_that_climbs_out_is_not_under_its_folder() {
        let is_under = |path: &str, folder: &str| {
            Identity::by_spelling(path.as_ref()).is_under(&Identity::by_spelling(folder.as_ref()))
        };
        assert!(is_under("m/a/../b", "m") && is_under("./b", ""));
        assert!(!is_under("m/../b", "m") && !is_under("../b", "") && !is_under("/b", ""));
    }
}
