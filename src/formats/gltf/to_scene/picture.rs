//! Textures: their pictures, and how those wrap.

use gltf::json::texture::WrappingMode;
use gltf::json::validation::Checked::{self, Valid};
use gltf::json::{self, Index};
use percent_encoding::percent_decode_str;
use rustc_hash::FxHashMap;

use crate::files::FileName;
use crate::formats::gltf::extras::{GENERATOR, WEBP};
use crate::formats::gltf::file::{self, File};
use crate::scene::picture::Kind;
use crate::scene::picture_files::Pictures;
use crate::scene::{Scene, Texture, Wrap};
use crate::{Error, Result, Warning, WarningKind, Warnings};

/// Adds the document's images to the scene, each once, as materials ask for them.
#[derive(Default)]
pub(super) struct Images {
    /// `None` for an image that was left out.
    numbers: FxHashMap<Index<json::Image>, Option<usize>>,
    files: Pictures,
}

impl Images {
    /// The scene's number for the picture of a texture. One that cannot be used is a warning.
    pub(super) fn load(
        &mut self,
        file: &File<'_>,
        texture: Index<json::Texture>,
        scene: &mut Scene,
        warnings: &mut Warnings,
    ) -> Result<Option<usize>> {
        let image = image_of(file, file.get(texture, "texture")?);
        if let Some(&known) = self.numbers.get(&image) {
            return Ok(known);
        }
        let number = self.add(file, image, scene, warnings).unwrap_or_else(|why| {
            warnings.add(Warning::because(
                WarningKind::MissingPicture,
                format_args!("texture {texture} left out"),
                &why,
            ));
            None
        });
        self.numbers.insert(image, number);
        Ok(number)
    }

    /// A file that is missing or no picture has been warned of when this gives `None`.
    fn add(
        &mut self,
        file: &File<'_>,
        index: Index<json::Image>,
        scene: &mut Scene,
        warnings: &mut Warnings,
    ) -> Result<Option<usize>> {
        let no_picture = || Error::unsupported("it has no PNG, JPEG or WebP picture");
        let image = file.root.get(index).ok_or_else(no_picture)?;
        let name = embedded_name(file, image, index);
        let texture = match (&image.uri, image.buffer_view) {
            (Some(uri), _) => match file::data_in_uri(uri)? {
                Some(bytes) => Texture::new(name, bytes),
                None => {
                    // Some programs write a name as it is, without escapes.
                    let mut name = percent_decode_str(uri).decode_utf8_lossy();
                    if name != *uri && matches!(file.source.referenced(uri), Ok(Some(_))) {
                        name = uri.into();
                    }
                    return Ok(self.files.load(file.source, &name, scene, warnings));
                }
            },
            (None, Some(view)) => Texture::new(name, file.view(view)?),
            (None, None) => return Err(no_picture()),
        };
        if Kind::of(&texture).is_none() {
            return Err(no_picture());
        }
        scene.textures.push(texture);
        Ok(Some(scene.textures.len() - 1))
    }
}

/// An embedded picture may become a file, in a folder that other models' pictures go to as well.
/// Exporters give them names such as `Image_0`, so the model's name goes in front.
fn embedded_name(file: &File<'_>, image: &json::Image, index: Index<json::Image>) -> String {
    let is_ours = file.root.asset.generator.as_deref() == Some(GENERATOR);
    // The name is later taken apart as a file's is, and must not lose its start or end to that.
    let model = file.source.stem().replace(['.', ':', '\\'], "_");
    match &image.name {
        Some(name) if is_ours => name.clone(),
        Some(name) => format!("{model}_{}", FileName::leaf_of(name)),
        None => format!("{model}_{index}"),
    }
}

/// A texture with a WebP picture may have a PNG or JPEG too, which more formats can take.
fn image_of(file: &File<'_>, texture: &json::Texture) -> Index<json::Image> {
    if file.root.get(texture.source).is_none()
        && let Some(webp) = texture.extensions.as_ref().and_then(|e| e.others.get(WEBP))
        && let Some(number) = webp["source"].as_u64()
        && let Ok(number) = u32::try_from(number)
    {
        return Index::new(number);
    }
    texture.source
}

/// What the texture shows beyond its edges, along U and along V.
pub(super) fn wrap(file: &File<'_>, texture: Index<json::Texture>) -> [Wrap; 2] {
    let sampler = file.root.get(texture).and_then(|texture| file.root.get(texture.sampler?));
    let Some(sampler) = sampler else { return [Wrap::Repeat; 2] };
    [sampler.wrap_s, sampler.wrap_t].map(|mode| match mode {
        Valid(WrappingMode::ClampToEdge) => Wrap::Clamp,
        Valid(WrappingMode::MirroredRepeat) => Wrap::Mirror,
        Valid(WrappingMode::Repeat) | Checked::Invalid => Wrap::Repeat,
    })
}
