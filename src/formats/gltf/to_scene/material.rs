//! Materials and their pictures.

use glam::{Affine2, Vec3, Vec4};
use gltf::json;
use gltf::json::material::AlphaMode;
use gltf::json::texture::Info;
use gltf::json::validation::Checked::Valid;
use percent_encoding::percent_decode_str;
use rustc_hash::FxHashMap;

use crate::formats::gltf::extras::{self, MaterialExtras, Phong};
use crate::formats::gltf::file::{File, each, resolve};
use crate::formats::picture::Pictures;
use crate::scene::{Material, Scene, Texture};
use crate::{Error, Result, Warnings};

/// The share of light that a surface other than metal reflects straight back.
const DIELECTRIC: f32 = 0.04;
const MOST_SHININESS: f32 = 1000.0;

pub(super) fn add_all(file: &File<'_>, scene: &mut Scene, warnings: &mut Warnings) -> Result<()> {
    let mut textures = FxHashMap::default();
    let mut pictures = Pictures::default();
    let mut other_maps = 0;
    each("materials", &file.root.materials, |source| {
        let mut material = convert(source);
        if let Some(info) = diffuse_map(source) {
            let image = file.get(info.index, "texture")?.source;
            material.texture = *textures.entry(image).or_insert_with(|| {
                load(file, image, &mut pictures, scene, warnings).unwrap_or_else(|why| {
                    warnings.push(format!("texture {} left out: {why}", info.index));
                    None
                })
            });
        }
        let maps = [
            source.normal_texture.is_some(),
            source.occlusion_texture.is_some(),
            source.emissive_texture.is_some(),
            source.pbr_metallic_roughness.metallic_roughness_texture.is_some(),
        ];
        other_maps += maps.into_iter().filter(|&has| has).count();
        Ok(scene.add_material(material))
    })?;
    warnings.tally(other_maps, "texture map", "left out, since only the base colour's is read");
    Ok(())
}

/// Adds the picture to the scene. A missing file has been warned of when this gives `None`.
fn load(
    file: &File<'_>,
    index: json::Index<json::Image>,
    pictures: &mut Pictures,
    scene: &mut Scene,
    warnings: &mut Warnings,
) -> Result<Option<usize>> {
    let no_picture = || Error::unsupported("it has no PNG or JPEG picture");
    let image = file.root.get(index).ok_or_else(no_picture)?;
    let name = image.name.clone().unwrap_or_else(|| format!("image{index}"));
    let texture = match (&image.uri, image.buffer_view) {
        (Some(uri), _) if uri.starts_with("data:") => {
            Texture::new(name, resolve(file.source, uri)?.bytes())
        }
        (Some(uri), _) => {
            let is_unescaped = matches!(file.source.referenced(uri), Ok(Some(_)));
            let name =
                if is_unescaped { uri.into() } else { percent_decode_str(uri).decode_utf8_lossy() };
            return Ok(pictures.load(file.source, &name, scene, warnings));
        }
        (None, Some(view)) => Texture::new(name, file.view(view)?),
        (None, None) => return Err(no_picture()),
    };
    image::guess_format(&texture.bytes).map_err(|_| no_picture())?;
    scene.textures.push(texture);
    Ok(Some(scene.textures.len() - 1))
}

fn glossy(source: &json::Material) -> Option<&json::extensions::material::PbrSpecularGlossiness> {
    source.extensions.as_ref()?.pbr_specular_glossiness.as_ref()
}

fn diffuse_map(source: &json::Material) -> Option<&Info> {
    let base = source.pbr_metallic_roughness.base_color_texture.as_ref();
    glossy(source).and_then(|glossy| glossy.diffuse_texture.as_ref()).or(base)
}

/// Which set of UVs the material's picture uses, and how it transforms them.
pub(super) fn mapping(source: Option<&json::Material>) -> (u32, Affine2) {
    let Some(info) = source.and_then(diffuse_map) else { return (0, Affine2::IDENTITY) };
    match info.extensions.as_ref().and_then(|extensions| extensions.texture_transform.as_ref()) {
        Some(it) => (
            it.tex_coord.unwrap_or(info.tex_coord),
            Affine2::from_scale_angle_translation(
                it.scale.0.into(),
                -it.rotation.0,
                it.offset.0.into(),
            ),
        ),
        None => (info.tex_coord, Affine2::IDENTITY),
    }
}

fn convert(source: &json::Material) -> Material {
    let metal = &source.pbr_metallic_roughness;
    let base = Vec4::from(glossy(source).map_or(metal.base_color_factor.0, |g| g.diffuse_factor.0));
    let phong = extras::read::<MaterialExtras>(&source.extras).phong;
    let phong = phong.unwrap_or_else(|| match glossy(source) {
        Some(g) => finish(g.specular_factor.0.into(), 0.0, 1.0 - g.glossiness_factor.0),
        // With a map, the factors are only upper bounds; a plain surface is the likelier guess.
        None if metal.metallic_roughness_texture.is_some() => finish(Vec3::ZERO, 0.0, 1.0),
        None => {
            let metalness = metal.metallic_factor.0.clamp(0.0, 1.0);
            let specular = Vec3::splat(DIELECTRIC).lerp(base.truncate(), metalness);
            finish(specular, metalness, metal.roughness_factor.0)
        }
    });
    Material {
        opacity: if source.alpha_mode == Valid(AlphaMode::Blend) { base.w } else { 1.0 },
        ambient: phong.ambient.into(),
        specular: phong.specular.into(),
        shininess: phong.shininess,
        emissive: source.emissive_factor.0.into(),
        reflection: phong.reflection,
        refraction: source.extensions.as_ref().and_then(|e| e.ior.as_ref()).map(|ior| ior.ior.0),
        double_sided: source.double_sided,
        ..Material::new(source.name.clone().unwrap_or_default(), base.truncate())
    }
}

/// A Phong surface whose highlight is as wide, and which is matt where roughness is 1.
fn finish(specular: Vec3, metalness: f32, roughness: f32) -> Phong {
    let roughness = roughness.clamp(0.0, 1.0);
    let slope = roughness * roughness;
    Phong {
        ambient: [0.0; 3],
        specular: (specular * (1.0 - roughness)).into(),
        shininess: (2.0 / (slope * slope) - 2.0).min(MOST_SHININESS),
        reflection: metalness * (1.0 - roughness),
    }
}
