//! Materials and their pictures.

use std::io::Cursor;

use glam::Vec3;
use gltf::json::extensions::material::{IndexOfRefraction, Ior};
use gltf::json::image::MimeType;
use gltf::json::material::{
    AlphaMode, EmissiveFactor, PbrBaseColorFactor, PbrMetallicRoughness, StrengthFactor,
};
use gltf::json::texture::Info;
use gltf::json::validation::Checked::Valid;
use gltf::json::{self, Index};
use image::ImageReader;

use super::{Document, name};
use crate::formats::gltf::extras::{self, MaterialExtras, Phong, REFRACTION};
use crate::formats::picture;
use crate::scene::{Material, Scene, Texture};
use crate::{Error, Result, Warnings};

impl Document {
    /// Returns, for each material, whether it was written with a texture.
    pub(super) fn add_materials(&mut self, scene: &Scene, warnings: &mut Warnings) -> Vec<bool> {
        let add = |texture: &Texture| {
            let warn = |why| warnings.push(format!("texture '{}' left out: {why}", texture.name));
            self.add_texture(texture).map_err(warn).ok()
        };
        let textures: Vec<_> = scene.textures.iter().map(add).collect();
        let add = |material: &Material| {
            let texture = material.texture.and_then(|texture| textures[texture]);
            self.add_material(material, texture);
            texture.is_some()
        };
        scene.materials.iter().map(add).collect()
    }

    fn add_texture(&mut self, texture: &Texture) -> Result<Index<json::Texture>> {
        let (bytes, media_type) = picture::as_png_or_jpeg(texture)?;
        let reader = ImageReader::new(Cursor::new(&bytes)).with_guessed_format();
        if !reader.is_ok_and(|reader| reader.into_dimensions().is_ok()) {
            return Err(Error::invalid("its picture is damaged"));
        }
        let view = self.add_view(None, |buffer| buffer.extend_from_slice(&bytes));
        let source = self.root.push(json::Image {
            buffer_view: Some(view),
            mime_type: Some(MimeType(media_type.to_owned())),
            name: name(&picture::stem(texture)),
            uri: None,
            extensions: None,
            extras: None,
        });
        let texture =
            json::Texture { name: None, sampler: None, source, extensions: None, extras: None };
        Ok(self.root.push(texture))
    }

    fn add_material(&mut self, material: &Material, texture: Option<Index<json::Texture>>) {
        let share = |colour: Vec3| colour.clamp(Vec3::ZERO, Vec3::ONE);
        let opacity = material.opacity.clamp(0.0, 1.0);
        let info = |index| Info { index, tex_coord: 0, extensions: None, extras: None };
        let phong = Phong {
            ambient: material.ambient.into(),
            specular: material.specular.into(),
            shininess: material.shininess,
            reflection: material.reflection,
        };
        let mut written = json::Material {
            alpha_mode: Valid(if opacity < 1.0 { AlphaMode::Blend } else { AlphaMode::Opaque }),
            double_sided: material.double_sided,
            name: name(&material.name),
            pbr_metallic_roughness: PbrMetallicRoughness {
                base_color_factor: PbrBaseColorFactor(
                    share(material.colour).extend(opacity).into(),
                ),
                base_color_texture: texture.map(info),
                metallic_factor: StrengthFactor(material.reflection.clamp(0.0, 1.0)),
                roughness_factor: StrengthFactor(roughness(material)),
                ..PbrMetallicRoughness::default()
            },
            emissive_factor: EmissiveFactor(share(material.emissive).into()),
            extras: extras::write(&MaterialExtras { phong: Some(phong) }),
            ..json::Material::default()
        };
        if let Some(index) = material.refraction {
            let ior = Ior { ior: IndexOfRefraction(index.max(1.0)), extras: None };
            written.extensions.get_or_insert_default().ior = Some(ior);
            self.use_extension(REFRACTION);
        }
        self.root.push(written);
    }
}

/// The roughness whose highlight is as wide as the Phong exponent's.
fn roughness(material: &Material) -> f32 {
    if material.specular.max_element() > 0.0 {
        (2.0 / (material.shininess.max(0.0) + 2.0)).sqrt().sqrt()
    } else {
        1.0 - material.reflection.clamp(0.0, 1.0)
    }
}
