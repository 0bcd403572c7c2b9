//! The picture files that a project names.

use super::document::Document;
use super::project::{Image, Texture};
use crate::Result;

/// Those of its textures, with every side of a cube map, and of its images and backgrounds.
pub(super) fn names(document: &Document<'_>) -> Result<Vec<String>> {
    let mut names = Vec::new();
    for texture in document.root().all::<Texture>("texture")? {
        names.extend(texture.files);
    }
    let mut waiting = vec![document.root()];
    while let Some(chunk) = waiting.pop() {
        for image in chunk.children_called("image") {
            // The film's size is an `image` too, and has no file.
            if let Ok(Image { file, .. }) = image.read() {
                names.push(file);
            }
        }
        waiting.extend(chunk.children());
    }
    names.retain(|name| !name.is_empty());
    Ok(names)
}
