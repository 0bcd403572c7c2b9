//! Finding a picture that is not where its scene says.
//!
//! Model sites move pictures into a folder of their own, and leave the scene as it was.

use std::path::{Path, PathBuf};

use super::{FileName, Source};
use crate::Result;

/// What such a folder is called, in any letter case.
const FOLDERS: [&str; 5] = ["textures", "texture", "tex", "maps", "images"];

impl Source {
    /// Like [`Self::referenced`], but it tries the usual folders for pictures too.
    pub(crate) fn picture(&self, name: &str) -> Result<Option<Self>> {
        if let Some(file) = self.referenced(name)? {
            return Ok(Some(file));
        }
        let leaf = FileName::leaf_of(name);
        if let Some(file) = self.picture_near(self.folder(), leaf)? {
            return Ok(Some(file));
        }
        // A download may hold `source/model.zip` and `textures`.
        let Some(outer) = self.store().outer() else { return Ok(None) };
        let Some(folder) = outer.inner_path.parent() else { return Ok(None) };
        self.in_store(&outer.store).picture_near(folder, leaf)
    }

    fn picture_near(&self, folder: &Path, leaf: &str) -> Result<Option<Self>> {
        let mut places = vec![folder.to_owned()];
        places.extend(self.picture_folders_in(folder));
        // On disk, any other folder's neighbours may belong to another model.
        let is_called_source = folder.file_name().is_some_and(|n| n.eq_ignore_ascii_case("source"));
        if (is_called_source || !self.is_on_disk())
            && let Some(parent) = folder.parent()
        {
            places.extend(self.picture_folders_in(parent));
        }
        for spelling in spellings(leaf) {
            for place in &places {
                if let Some(path) = self.follow(place, &[&spelling]) {
                    return self.open_beside(&path).map(Some);
                }
            }
        }
        Ok(None)
    }

    fn picture_folders_in(&self, folder: &Path) -> Vec<PathBuf> {
        let mut found = Vec::new();
        for name in FOLDERS {
            found.extend(self.search(folder, name.as_ref()));
        }
        found.retain(|path| self.store().is_folder(path));
        found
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

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn on_disk_only_a_folder_called_source_shares_its_neighbours_pictures() {
        let scratch = tempfile::tempdir().unwrap();
        for name in ["source/a.obj", "boat/a.obj", "boat/Maps/hull.png", "textures/wood.jpeg"] {
            let path = scratch.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, name).unwrap();
        }
        let found = |scene: &str, name: &str| {
            let file = Source::open(&scratch.path().join(scene)).unwrap().picture(name).unwrap()?;
            String::from_utf8(file.bytes().to_vec()).ok()
        };
        assert_eq!(found("source/a.obj", r"C:\art\Wood.JPG").unwrap(), "textures/wood.jpeg");
        assert_eq!(found("boat/a.obj", "hull.png").unwrap(), "boat/Maps/hull.png");
        assert_eq!(found("boat/a.obj", "wood.jpeg"), None);
    }
}
