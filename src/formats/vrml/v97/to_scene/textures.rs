//! The pictures of `ImageTexture` and `PixelTexture`, each loaded once.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use rustc_hash::FxHashMap;

use crate::files::Source;
use crate::formats::vrml::appearance::{self, Picture};
use crate::formats::vrml::fields::Fields;
use crate::formats::vrml::v97::library::{MOST_URLS, file_names};
use crate::formats::vrml::v97::node::{Node, Notes, address};
use crate::formats::vrml::v97::schema::Kind;
use crate::scene::picture_files::{self, Pictures};
use crate::scene::{Scene, Texture};
use crate::{Error, Result, Warning, WarningKind};

pub(super) struct Textures<'a> {
    main_file: &'a Source,
    pictures: Pictures,
    /// By the address of the `url` or `image` field, which a prototype's instances share.
    by_field: FxHashMap<usize, Option<Picture>>,
    by_texture: FxHashMap<usize, Picture>,
}

impl<'a> Textures<'a> {
    pub(super) fn new(main_file: &'a Source) -> Self {
        Self {
            main_file,
            pictures: Pictures::default(),
            by_field: FxHashMap::default(),
            by_texture: FxHashMap::default(),
        }
    }

    /// The picture of a texture node, if it has one that can be had.
    pub(super) fn get(
        &mut self,
        node: &Node,
        scene: &mut Scene,
        notes: &mut Notes,
    ) -> Option<Picture> {
        if node.kind == Kind::MovieTexture {
            let problem = "films are left out of the materials that show them";
            notes.warnings.warn(WarningKind::Colour, problem);
        }
        let field = if node.kind == Kind::PixelTexture { "image" } else { "url" };
        let key = address(node.value(field)?);
        if let Some(&known) = self.by_field.get(&key) {
            return known;
        }
        let loaded = match node.kind {
            Kind::PixelTexture => {
                appearance::add_inline(node.name(), node.integers("image"), scene)
            }
            _ => self.of_urls(node, scene, notes),
        };
        let picture = match loaded {
            Ok(picture) => picture,
            Err(why) => {
                notes.warnings.add(Warning::because(
                    WarningKind::MissingPicture,
                    "an inline texture left out",
                    &why,
                ));
                None
            }
        };
        self.by_field.insert(key, picture);
        picture
    }

    fn of_urls(
        &mut self,
        node: &Node,
        scene: &mut Scene,
        notes: &mut Notes,
    ) -> Result<Option<Picture>> {
        let mut name = None;
        for url in node.texts("url").iter().take(MOST_URLS) {
            if url.trim().is_empty() {
                continue;
            }
            if let Some(data) = url.strip_prefix("data:") {
                scene.textures.push(of_data(data)?);
                return Ok(Some(self.describe(scene.textures.len() - 1, scene)));
            }
            if let Some(found) = self.find(url, &node.location.file) {
                name = Some(found);
                break;
            }
            // Where none is found, the first is the one to warn of.
            if name.is_none() {
                name = Some(url.clone());
            }
        }
        let Some(name) = name else { return Ok(None) };
        let texture = self.pictures.load(self.main_file, &name, scene, &mut notes.warnings);
        Ok(texture.map(|texture| self.describe(texture, scene)))
    }

    /// What the main file would call the picture that `file` calls `url`, if it is there.
    fn find(&self, url: &str, file: &Source) -> Option<String> {
        for name in file_names(url) {
            let Ok(Some(found)) = file.picture(&name) else { continue };
            if file.folder() == self.main_file.folder() {
                return Some(name);
            }
            let path = found.path().strip_prefix(self.main_file.folder()).unwrap_or(found.path());
            return Some(path.to_string_lossy().replace('\\', "/"));
        }
        None
    }

    fn describe(&mut self, texture: usize, scene: &Scene) -> Picture {
        *self.by_texture.entry(texture).or_insert_with(|| Picture::of_file(texture, scene))
    }
}

/// The picture in what follows `data:`.
fn of_data(data: &str) -> Result<Texture> {
    let not_base64 = || Error::invalid("expected a picture in base64");
    let (_, letters) = data.split_once(";base64,").ok_or_else(not_base64)?;
    let letters: String = letters.split_whitespace().collect();
    let bytes = STANDARD.decode(letters).map_err(|_| not_base64())?;
    picture_files::texture("texture", &Source::in_memory("texture", [("texture", bytes)])?)
}
