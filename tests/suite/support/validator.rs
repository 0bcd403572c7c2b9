//! Khronos's glTF validator.

use std::path::{self, Path};

use super::{Run, Scratch};

/// Expects no error in any of the glTF or GLB files at `paths`, of which there is at least one.
#[track_caller]
pub fn assert_valid_gltf(paths: &[impl AsRef<Path>]) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("scripts/gltf-validator");
    assert!(
        folder.join("node_modules/gltf-validator").is_dir(),
        "the glTF validator is not installed: run `npm install` in {}",
        folder.display()
    );
    let paths = paths.iter().map(|path| path::absolute(path).unwrap());
    let run = Run::of(Scratch::new().outside("node").arg(folder.join("validate.js")).args(paths));
    assert_eq!(run.status, Some(0), "{}{}", run.stdout, run.stderr);
}
