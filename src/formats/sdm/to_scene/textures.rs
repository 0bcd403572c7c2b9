//! The pictures of the patterns that are used, each loaded once.

use rustc_hash::{FxHashMap, FxHashSet};

use super::files::Files;
use crate::files::Identity;
use crate::formats::sdm::model::Unused;
use crate::formats::sdm::paths;
use crate::scene::Scene;
use crate::scene::picture;
use crate::scene::picture_files;
use crate::{Result, Warnings, limits};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct PatternId {
    /// An index into [`Files::list`].
    pub(super) file: usize,
    pub(super) number: i32,
}

pub(super) struct Textures<'a> {
    files: &'a Files,
    by_pattern: FxHashMap<PatternId, Option<usize>>,
    by_file: FxHashMap<Identity, Option<usize>>,
    bytes: usize,
}

impl<'a> Textures<'a> {
    pub(super) fn new(files: &'a Files) -> Self {
        Self { files, by_pattern: FxHashMap::default(), by_file: FxHashMap::default(), bytes: 0 }
    }

    /// The scene's texture for a pattern. A picture that cannot be used is a warning.
    pub(super) fn load(
        &mut self,
        id: PatternId,
        scene: &mut Scene,
        unused: &mut Unused,
        warnings: &mut Warnings,
    ) -> Option<usize> {
        if let Some(&known) = self.by_pattern.get(&id) {
            return known;
        }
        let pattern = self.files.list[id.file].model.patterns.get(&id.number)?;
        unused.add(&pattern.unused);
        let mut texture = None;
        if let Some(name) = &pattern.picture {
            match self.load_picture(name, id.file, scene, warnings) {
                Ok(loaded) => texture = loaded,
                Err(why) => warnings.warn_of_picture(name, &why),
            }
        }
        self.by_pattern.insert(id, texture);
        texture
    }

    fn load_picture(
        &mut self,
        name: &str,
        from: usize,
        scene: &mut Scene,
        warnings: &mut Warnings,
    ) -> Result<Option<usize>> {
        limits::DECODED_BYTES.check(self.bytes)?;
        let (from, main) = (&self.files.list[from].source, &self.files.list[0].source);
        let Some(file) = paths::PICTURE.find(name, from, main, warnings)? else { return Ok(None) };
        let identity = file.identity();
        if let Some(&known) = self.by_file.get(&identity) {
            return Ok(known);
        }
        // If it is no picture, it is not tried again under another name.
        self.by_file.insert(identity.clone(), None);
        let texture = picture_files::texture_or_placeholder(name, &file)?;
        self.bytes += texture.bytes.len();
        let index = scene.textures.len();
        scene.textures.push(texture);
        self.by_file.insert(identity, Some(index));
        Ok(Some(index))
    }
}

/// Warns of pictures on faces whose alpha channel another program might show as holes.
pub(super) fn warn_of_alpha(scene: &Scene, warnings: &mut Warnings) {
    let used: FxHashSet<usize> = scene.materials.iter().filter_map(|one| one.texture).collect();
    let with_alpha =
        used.into_iter().filter(|&index| picture::has_clear_pixels(&scene.textures[index]));
    let fate = "read as opaque, since SDM gives an alpha channel no meaning";
    warnings.tally(with_alpha.count(), "picture", fate);
}
