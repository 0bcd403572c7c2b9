//! Finding a scene's pictures, and which of them it may have.
//!
//! Model sites move pictures into a folder of their own, and leave the scene as it was.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::{FileName, Identity, Source};
use crate::{Error, Result};

/// What such a folder is called, in any letter case.
const FOLDERS: [&str; 5] = ["textures", "texture", "tex", "maps", "images"];
/// Those that belong to a scene even from one level up. People keep their own in `images`.
const NEIGHBOURS: [&str; 4] = ["textures", "texture", "tex", "maps"];

impl Source {
    /// Like [`Self::referenced`], but it tries the usual folders for pictures too. One that the
    /// scene may have comes before one that it may not.
    pub(crate) fn picture(&self, name: &str) -> Result<Option<Self>> {
        let leaf = FileName::leaf_of(name);
        let moved = std::iter::once_with(|| self.moved_pictures(self.folder(), leaf)).flatten();
        let mut outside = None;
        for path in self.places_for(self.folder(), name).chain(moved) {
            if self.may_have_picture(&path) {
                return self.open_beside(&path).map(Some);
            }
            outside.get_or_insert(path);
        }
        if let Some(path) = outside {
            return self.open_beside(&path).map(Some);
        }
        // A download may hold `source/model.zip` and `textures`.
        let Some(outer) = self.store().outer() else { return Ok(None) };
        let Some(folder) = outer.inner_path.parent() else { return Ok(None) };
        let outer = self.in_store(&outer.store);
        outer.moved_pictures(folder, leaf).first().map(|path| outer.open_beside(path)).transpose()
    }

    /// The one picture whose name DOS, or a format made for it, would have cut down to `name`.
    pub(crate) fn picture_by_cut_name(&self, name: &str) -> Result<Option<Self>> {
        let cut = FileName::fold(FileName::leaf_of(name).as_ref());
        let start = cut.split(['.', '~']).next().unwrap_or_default();
        for folder in self.picture_folders(self.folder()) {
            let mut found = self.store().names_starting(&folder, start);
            found.retain(|path| {
                let whole = FileName::fold(path.file_name().unwrap_or_default());
                is_cut_from(&cut, &whole) && self.has_file(path)
            });
            match &found[..] {
                [] => {}
                [only] => return self.open_beside(only).map(Some),
                [first, second, ..] => {
                    let (first, second) = (first.display(), second.display());
                    let message = format!("its name was cut short, and fits {first} and {second}");
                    return Err(Error::invalid(message).hint("give the right one that name"));
                }
            }
        }
        Ok(None)
    }

    /// The files that this scene may have and that might be its picture: those whose names start
    /// as its own does, and all in a folder that is not crowded.
    pub(crate) fn files_nearby(&self) -> Vec<PathBuf> {
        const CROWD: usize = 64;
        let start = FileName::fold(&self.name().stem);
        let mut files = Vec::new();
        for folder in self.picture_folders(self.folder()) {
            for separator in ['.', '_', '-', ' '] {
                files.extend(self.store().names_starting(&folder, &format!("{start}{separator}")));
            }
            files.extend(self.store().names_if_few(&folder, CROWD));
        }
        files.retain(|path| self.has_file(path) && self.may_have_picture(path));
        // A folder may have been reached by two ways.
        let mut seen = FxHashSet::default();
        files.retain(|path| seen.insert(self.store().identity(path)));
        files
    }

    /// Whether this file lies where the scene may take pictures from.
    pub(crate) fn is_own_picture(&self) -> bool {
        self.may_have_picture(self.path())
    }

    fn may_have_picture(&self, path: &Path) -> bool {
        if self.owns(path) {
            return true;
        }
        let (file, home) = (Identity::on_disk(path), Identity::on_disk(&self.homes()[0]));
        let Ok(from_above) = file.folder().strip_prefix(home.folder()) else { return false };
        let neighbour = from_above.iter().next().unwrap_or_default();
        NEIGHBOURS.iter().any(|name| neighbour.eq_ignore_ascii_case(name))
    }

    /// The files called `leaf` in the places where the pictures of a scene in `folder` end up.
    fn moved_pictures(&self, folder: &Path, leaf: &str) -> Vec<PathBuf> {
        let folders = self.picture_folders(folder);
        let mut found = Vec::new();
        for spelling in spellings(leaf) {
            found.extend(folders.iter().filter_map(|folder| self.follow(folder, &[&spelling])));
        }
        found
    }

    fn picture_folders(&self, folder: &Path) -> Vec<PathBuf> {
        let mut folders = vec![folder.to_owned()];
        for parent in [folder.to_owned(), folder.join("..")] {
            for name in FOLDERS {
                let found = self.search(&parent, name.as_ref());
                folders.extend(found.into_iter().filter(|path| self.store().is_folder(path)));
            }
        }
        folders.extend_from_slice(&self.homes()[1..]);
        folders
    }
}

/// `leaf`, and for a JPEG its other extension.
fn spellings(leaf: &str) -> Vec<String> {
    let mut spellings = vec![leaf.to_owned()];
    if let Some((stem, extension)) = leaf.rsplit_once('.') {
        match &*extension.to_lowercase() {
            "jpg" => spellings.push(format!("{stem}.jpeg")),
            "jpeg" => spellings.push(format!("{stem}.jpg")),
            _ => {}
        }
    }
    spellings
}

/// Whether `whole`, such as `red_brick_wall.png`, becomes `cut` in one of the usual ways:
/// `red_bric.png`, `red_br~1.png` or `red_brick_wa`.
fn is_cut_from(cut: &str, whole: &str) -> bool {
    if cut.chars().count() == 12 && whole.starts_with(cut) {
        return true;
    }
    let (Some((cut_stem, cut_extension)), Some((stem, extension))) =
        (cut.rsplit_once('.'), whole.rsplit_once('.'))
    else {
        return false;
    };
    let is_same_kind =
        extension.get(..3) == Some(cut_extension) || (extension, cut_extension) == ("jpeg", "jpg");
    let is_same_start = match cut_stem.split_once('~') {
        Some((start, _)) => stem.starts_with(start),
        None => stem.chars().take(8).eq(cut_stem.chars()),
    };
    is_same_kind && is_same_start
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_cut_as_dos_windows_and_blender_cut_them() {
        for cut in ["red_bric.png", "red_br~1.png", "red_brick_wa"] {
            assert!(is_cut_from(cut, "red_brick_wall.png"), "{cut}");
        }
        assert!(
            is_cut_from("wall.tif", "wall.tiff") && is_cut_from("brick_wa.jpg", "brick_wall.jpeg")
        );
        for cut in ["red.png", "red_bric.jpg", "red_brick.png"] {
            assert!(!is_cut_from(cut, "red_brick_wall.png"), "{cut}");
        }
    }
}
