//! Materials, their maps, and which UVs those use.

use glam::{Affine2, Vec3, Vec4};
use gltf::json;
use gltf::json::extensions::material::PbrSpecularGlossiness;
use gltf::json::extensions::texture::TextureTransform;
use gltf::json::material::AlphaMode;
use gltf::json::texture::Info;
use gltf::json::validation::Checked::Valid;
use image::ColorType;
use serde::Deserialize;

use super::picture::{self, Images};
use crate::formats::gltf::extras::{self, MaterialExtras, Phong, TEXTURE_TRANSFORM};
use crate::formats::gltf::file::{File, each};
use crate::scene::picture::channels;
use crate::scene::{Alpha, Material, Scene, Sides, colour};
use crate::{Result, WarningKind, Warnings};

/// The share of light that a surface other than metal reflects straight back.
const DIELECTRIC: f32 = 0.04;
const MOST_SHININESS: f32 = 1000.0;
/// The cutoff of a mask that states none.
const USUAL_CUTOFF: f32 = 0.5;
/// Glass is seen by what it mirrors and bends. With neither, it needs this much body to be seen.
const OPACITY_OF_GLASS: f32 = 0.3;

pub(super) fn add_all(file: &File<'_>, scene: &mut Scene, warnings: &mut Warnings) -> Result<()> {
    let mut images = Images::default();
    scene.materials = each("materials", &file.root.materials, |source| {
        let mut material = convert(source);
        add_maps(file, source, &mut material, &mut images, scene, warnings)?;
        Ok(material)
    })?;
    // Each picture is looked into once, however many materials show it.
    let has_alpha: Vec<bool> =
        scene.textures.iter().map(|one| channels(one).is_some_and(ColorType::has_alpha)).collect();
    for (material, source) in scene.materials.iter_mut().zip(&file.root.materials) {
        let picture_has_alpha = material.texture.is_some_and(|texture| has_alpha[texture]);
        set_transparency(material, source, picture_has_alpha);
    }
    warn_of_unread(&file.root.materials, warnings);
    Ok(())
}

fn add_maps(
    file: &File<'_>,
    source: &json::Material,
    material: &mut Material,
    images: &mut Images,
    scene: &mut Scene,
    warnings: &mut Warnings,
) -> Result<()> {
    if let Some(map) = base_map(source) {
        material.texture = images.load(file, map.index, scene, warnings)?;
        material.wrap = picture::wrap(file, map.index);
    }
    let Some(map) = &source.emissive_texture else { return Ok(()) };
    if !has_stray_emissive_map(source) {
        material.emissive_texture = images.load(file, map.index, scene, warnings)?;
    }
    if material.emissive_texture.is_none() {
        // Without the picture that confines it, the glow would cover the whole surface.
        material.emissive = Vec3::ZERO;
    } else if material.texture.is_none() {
        material.wrap = picture::wrap(file, map.index);
    }
    Ok(())
}

/// Whether the emissive map needs other UVs than those that the mesh is given.
fn has_stray_emissive_map(source: &json::Material) -> bool {
    let Some(map) = &source.emissive_texture else { return false };
    Mapping::of_map(map) != Mapping::of_material(source)
}

fn warn_of_unread(sources: &[json::Material], warnings: &mut Warnings) {
    let (mut other_maps, mut stray_maps, mut dimmed) = (0, 0, 0);
    for source in sources {
        other_maps += unread_maps(source);
        if has_stray_emissive_map(source) {
            stray_maps += 1;
        }
        if emissive_strength(source) > 1.0 {
            dimmed += 1;
        }
    }
    let why = "left out, since only those of the base colour and the glow are read";
    warnings.warn_of(WarningKind::Finish, other_maps, "texture map", why);
    let why = "left out with its glow, since its UVs are not those of the base colour";
    warnings.warn_of(WarningKind::Finish, stray_maps, "emissive map", why);
    let fate = "read with an emissive strength of 1 instead of more";
    warnings.warn_of(WarningKind::Finish, dimmed, "material", fate);
}

fn unread_maps(source: &json::Material) -> usize {
    let are_there = [
        source.normal_texture.is_some(),
        source.occlusion_texture.is_some(),
        source.pbr_metallic_roughness.metallic_roughness_texture.is_some(),
        glossy(source).is_some_and(|glossy| glossy.specular_glossiness_texture.is_some()),
        transmission(source).is_some_and(|glass| glass.transmission_texture.is_some()),
    ];
    are_there.into_iter().filter(|&is_there| is_there).count()
}

fn base_factor(source: &json::Material) -> Vec4 {
    match glossy(source) {
        Some(glossy) => glossy.diffuse_factor.0.into(),
        None => source.pbr_metallic_roughness.base_color_factor.0.into(),
    }
}

fn emissive_strength(source: &json::Material) -> f32 {
    let extension = source.extensions.as_ref().and_then(|e| e.emissive_strength.as_ref());
    extension.map_or(1.0, |extension| extension.emissive_strength.0)
}

/// The material without its pictures and transparency.
fn convert(source: &json::Material) -> Material {
    let colour = colour::to_display(base_factor(source).truncate());
    let stated = extras::read::<MaterialExtras>(&source.extras).phong;
    let phong = stated.unwrap_or_else(|| nearest_phong(source, colour));
    let emissive = Vec3::from(source.emissive_factor.0) * emissive_strength(source).min(1.0);
    let extensions = source.extensions.as_ref();
    Material {
        ambient: phong.ambient.into(),
        specular: phong.specular.into(),
        shininess: phong.shininess,
        emissive: colour::to_display(emissive),
        reflection: phong.reflection,
        refraction: extensions.and_then(|e| e.ior.as_ref()).map(|ior| ior.ior.0),
        double_sided: source.double_sided,
        sides: Sides::Obeyed,
        unlit: extensions.is_some_and(|e| e.unlit.is_some()),
        ..Material::new(source.name.clone().unwrap_or_default(), colour)
    }
}

fn set_transparency(material: &mut Material, source: &json::Material, picture_has_alpha: bool) {
    let opacity = base_factor(source).w;
    match source.alpha_mode {
        Valid(AlphaMode::Blend) => {
            material.opacity = opacity;
            // Where the factor is what the blending is for, there is nothing more to say.
            if picture_has_alpha || opacity >= 1.0 {
                material.alpha = Alpha::Blend;
            }
        }
        Valid(AlphaMode::Mask) => {
            // glTF tests the factor times the picture's alpha, and the scene only the latter.
            let cutoff = source.alpha_cutoff.map_or(USUAL_CUTOFF, |cutoff| cutoff.0);
            if opacity < cutoff {
                material.opacity = 0.0;
            } else if opacity > 0.0 {
                material.alpha = Alpha::Cut(cutoff / opacity);
            }
        }
        _ => {}
    }
    material.opacity *= 1.0 - share_transmitted(source) * (1.0 - OPACITY_OF_GLASS);
}

fn transmission(source: &json::Material) -> Option<&json::extensions::material::Transmission> {
    source.extensions.as_ref()?.transmission.as_ref()
}

/// How much of the surface is glass, from 0 to 1.
fn share_transmitted(source: &json::Material) -> f32 {
    let Some(glass) = transmission(source) else { return 0.0 };
    let metal = &source.pbr_metallic_roughness;
    let mut share = glass.transmission_factor.0.clamp(0.0, 1.0);
    // Metal lets nothing through. With a map, its factor is only an upper bound.
    if metal.metallic_roughness_texture.is_none() {
        share *= 1.0 - metal.metallic_factor.0.clamp(0.0, 1.0);
    }
    // A map makes only some of the surface glass.
    if glass.transmission_texture.is_some() {
        share /= 2.0;
    }
    share
}

fn nearest_phong(source: &json::Material, colour: Vec3) -> Phong {
    if let Some(glossy) = glossy(source) {
        let specular = colour::to_display(glossy.specular_factor.0.into());
        return finish(specular, 0.0, 1.0 - glossy.glossiness_factor.0);
    }
    let metal = &source.pbr_metallic_roughness;
    if metal.metallic_roughness_texture.is_some() {
        // With a map, the factors are only upper bounds; a plain surface is the likelier guess.
        return finish(Vec3::ZERO, 0.0, 1.0);
    }
    let metalness = metal.metallic_factor.0.clamp(0.0, 1.0);
    let specular = Vec3::splat(DIELECTRIC).lerp(colour, metalness);
    finish(specular, metalness, metal.roughness_factor.0)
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

/// A set of UVs, and what is done to them before a picture is looked up.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Mapping {
    pub(super) uv_set: u32,
    pub(super) transform: Affine2,
}

impl Mapping {
    fn of_map(map: &Info) -> Self {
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
fn glossy(material: &json::Material) -> Option<&PbrSpecularGlossiness> {
    material.extensions.as_ref()?.pbr_specular_glossiness.as_ref()
}

/// The picture that gives the surface its colour.
fn base_map(material: &json::Material) -> Option<&Info> {
    let diffuse = glossy(material).and_then(|glossy| glossy.diffuse_texture.as_ref());
    diffuse.or(material.pbr_metallic_roughness.base_color_texture.as_ref())
}
