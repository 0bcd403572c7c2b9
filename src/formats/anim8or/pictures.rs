//! The picture files that a project names.

use super::document::Document;
use super::project::Image;
use super::syntax::FilePath;

/// Those of its textures, with every side of a cube map, and of its images and backgrounds.
pub(super) fn names(document: &Document<'_>) -> Vec<String> {
    let mut names = Vec::new();
    for texture in document.root().children_called("texture") {
        for file in texture.children_called("file") {
            // One that is damaged names nothing, and must not cost the others.
            if let Ok(FilePath(path)) = file.read() {
                names.push(path);
            }
        }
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
    names
}
