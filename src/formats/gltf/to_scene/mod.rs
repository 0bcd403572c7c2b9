//! From a glTF document to a scene.

mod animation;
mod cost;
mod material;
mod mesh;
mod nodes;
mod optics;
mod primitive;

use gltf::json::Root;
use gltf::json::material::AlphaMode;
use gltf::json::mesh::{Primitive, Semantic};
use gltf::json::texture::{Sampler, WrappingMode};
use gltf::json::validation::Checked::Valid;

use super::extras::{LIGHTS, REFRACTION, VISIBILITY};
use super::file::{File, each};
use crate::scene::Scene;
use crate::{Result, Warnings};

const EXTENSIONS_READ: [&str; 6] = [
    LIGHTS,
    REFRACTION,
    VISIBILITY,
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_mesh_quantization",
    "KHR_texture_transform",
];

pub(super) fn convert(file: &File<'_>, warnings: &mut Warnings) -> Result<Scene> {
    cost::check(file)?;
    let root = &file.root;
    for name in root.extensions_used.iter().filter(|name| !EXTENSIONS_READ.contains(&name.as_str()))
    {
        warnings.push(format!("the extension {name} is not read"));
    }
    warn_of_unread(root, warnings);
    let mut scene = Scene::default();
    material::add_all(file, &mut scene, warnings)?;
    let mut losses = mesh::Losses::default();
    scene.meshes = each("meshes", &root.meshes, |source| mesh::convert(file, source, &mut losses))?;
    losses.warn(warnings);
    let numbers = nodes::add_all(file, &mut scene, warnings)?;
    scene.skins = each("skins", &root.skins, |skin| animation::skin(file, skin, &numbers))?;
    scene.animations = each("animations", &root.animations, |source| {
        animation::convert(file, source, &scene, &numbers, warnings)
    })?;
    Ok(scene)
}

fn warn_of_unread(root: &Root, warnings: &mut Warnings) {
    let has_more = |primitive: &&Primitive| {
        let further = [Semantic::Tangents, Semantic::TexCoords(1), Semantic::Colors(1)];
        further.into_iter().any(|semantic| primitive.attributes.contains_key(&Valid(semantic)))
    };
    let primitives = root.meshes.iter().flat_map(|mesh| &mesh.primitives).filter(has_more);
    warnings.tally(
        primitives.count(),
        "primitive",
        "read without tangents, or further UVs or colours",
    );
    let masks =
        root.materials.iter().filter(|material| material.alpha_mode == Valid(AlphaMode::Mask));
    warnings.tally(masks.count(), "material", "read without an alpha mask");
    let clamps =
        |sampler: &&Sampler| [sampler.wrap_s, sampler.wrap_t] != [Valid(WrappingMode::Repeat); 2];
    warnings.tally(root.samplers.iter().filter(clamps).count(), "sampler", "read as repeating");
}
