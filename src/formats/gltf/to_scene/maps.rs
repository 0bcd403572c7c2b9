//! The maps of a material, and which UVs they use.

use glam::Affine2;
use gltf::json;
use gltf::json::extensions::material::PbrSpecularGlossiness;
use gltf::json::extensions::texture::TextureTransform;
use gltf::json::texture::Info;
use serde::Deserialize;

use crate::formats::gltf::extras::TEXTURE_TRANSFORM;

/// A set of UVs, and what is done to them before a picture is looked up.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Mapping {
    pub(super) uv_set: u32,
    pub(super) transform: Affine2,
}

impl Mapping {
    pub(super) fn of_map(map: &Info) -> Self {
        let transform = map.extensions.as_ref().and_then(|e| e.texture_transform.as_ref());
        Self::new(map.tex_coord, transform)
    }

    /// A mesh of the scene has one set of UVs, so the material's most telling map chooses it.
    pub(super) fn of_material(material: &json::Material) -> Self {
        let roughness_map = material.pbr_metallic_roughness.metallic_roughness_texture.as_ref();
        if let Some(map) =
            base_map(material).or(material.emissive_texture.as_ref()).or(roughness_map)
        {
            return Self::of_map(map);
        }
        // Quantised UVs need their transform even where the map itself is left out.
        let Some(map) = &material.normal_texture else { return Self::default() };
        let transform = map.extensions.as_ref().and_then(|e| e.others.get(TEXTURE_TRANSFORM));
        let transform = transform.and_then(|value| TextureTransform::deserialize(value).ok());
        Self::new(map.tex_coord, transform.as_ref())
    }

    fn new(uv_set: u32, transform: Option<&TextureTransform>) -> Self {
        let Some(TextureTransform { offset, rotation, scale, tex_coord, .. }) = transform else {
            return Self { uv_set, transform: Affine2::IDENTITY };
        };
        Self {
            uv_set: tex_coord.unwrap_or(uv_set),
            transform: Affine2::from_scale_angle_translation(
                scale.0.into(),
                -rotation.0,
                offset.0.into(),
            ),
        }
    }
}

/// The older way of describing a surface, which takes the place of metalness and roughness.
pub(super) fn glossy(material: &json::Material) -> Option<&PbrSpecularGlossiness> {
    material.extensions.as_ref()?.pbr_specular_glossiness.as_ref()
}

/// The picture that gives the surface its colour.
pub(super) fn base_map(material: &json::Material) -> Option<&Info> {
    let diffuse = glossy(material).and_then(|glossy| glossy.diffuse_texture.as_ref());
    diffuse.or(material.pbr_metallic_roughness.base_color_texture.as_ref())
}
