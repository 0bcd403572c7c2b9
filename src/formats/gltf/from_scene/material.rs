//! Materials.

use glam::Vec3;
use gltf::json::extensions::material::{IndexOfRefraction, Ior, Unlit};
use gltf::json::material::{
    AlphaCutoff, AlphaMode, EmissiveFactor, NormalTexture, PbrBaseColorFactor,
    PbrMetallicRoughness, StrengthFactor,
};
use gltf::json::texture::Info;
use gltf::json::validation::Checked::Valid;
use gltf::json::{self, Index};

use super::document::{Document, name};
use super::picture::{Form, Textures};
use crate::Warnings;
use crate::formats::gltf::extras::{self, MaterialExtras, Phong, REFRACTION, UNLIT};
use crate::scene::colour;
use crate::scene::{Alpha, Material, Scene};

/// The textures of one material that could be written.
struct Maps {
    base: Option<Index<json::Texture>>,
    emissive: Option<Index<json::Texture>>,
    normal: Option<Index<json::Texture>>,
}

impl Document {
    /// Returns, for each material, whether it was written with a texture.
    pub(super) fn add_materials(&mut self, scene: &Scene, warnings: &mut Warnings) -> Vec<bool> {
        let mut textures = Textures::new(&scene.textures);
        let mut is_textured = Vec::new();
        for material in &scene.materials {
            let hides_alpha = material.opacity < 1.0 && material.alpha == Alpha::Ignored;
            let base_form = if hides_alpha { Form::Opaque } else { Form::Unchanged };
            let mut add = |picture: Option<usize>, form| {
                textures.get(self, picture?, form, material.wrap, warnings)
            };
            let maps = Maps {
                base: add(material.texture, base_form),
                emissive: add(material.emissive_texture, Form::Unchanged),
                normal: add(material.bump_texture, Form::Normals),
            };
            is_textured.push(maps.base.or(maps.emissive).or(maps.normal).is_some());
            self.add_material(material, &maps);
        }
        is_textured
    }

    fn add_material(&mut self, material: &Material, maps: &Maps) {
        let opacity = material.opacity.clamp(0.0, 1.0);
        let (alpha_mode, alpha_cutoff) = match material.alpha {
            _ if opacity < 1.0 => (AlphaMode::Blend, None),
            Alpha::Ignored => (AlphaMode::Opaque, None),
            Alpha::Blend => (AlphaMode::Blend, None),
            Alpha::Cut(least) => (AlphaMode::Mask, Some(AlphaCutoff(least.max(0.0)))),
        };
        // Without the picture that confines it, the glow would cover the whole surface.
        let lost_its_map = material.emissive_texture.is_some() && maps.emissive.is_none();
        let emissive = if lost_its_map { Vec3::ZERO } else { material.emissive };
        let info = |index| Info { index, tex_coord: 0, extensions: None, extras: None };
        let phong = Phong {
            ambient: material.ambient.into(),
            specular: material.specular.into(),
            shininess: material.shininess,
            reflection: material.reflection,
        };
        let base_colour = colour::to_factor(material.colour).extend(opacity);
        let mut written = json::Material {
            alpha_mode: Valid(alpha_mode),
            alpha_cutoff,
            double_sided: material.double_sided,
            name: name(&material.name),
            pbr_metallic_roughness: PbrMetallicRoughness {
                base_color_factor: PbrBaseColorFactor(base_colour.into()),
                base_color_texture: maps.base.map(info),
                metallic_factor: StrengthFactor(material.reflection.clamp(0.0, 1.0)),
                roughness_factor: StrengthFactor(roughness(material)),
                ..PbrMetallicRoughness::default()
            },
            emissive_factor: EmissiveFactor(colour::to_factor(emissive).into()),
            emissive_texture: maps.emissive.map(info),
            normal_texture: maps.normal.map(|index| NormalTexture {
                index,
                scale: material.bump_strength,
                tex_coord: 0,
                extensions: None,
                extras: None,
            }),
            extras: extras::write(&MaterialExtras { phong: Some(phong) }),
            ..json::Material::default()
        };
        // glTF forbids the two together, and a surface that ignores light does not bend it.
        if material.unlit {
            written.extensions.get_or_insert_default().unlit = Some(Unlit {});
            self.use_extension(UNLIT);
        } else if let Some(index) = material.refraction {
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
