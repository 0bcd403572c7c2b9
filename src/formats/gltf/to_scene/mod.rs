//! From a glTF document to a scene.

mod animation;
mod cost;
mod instances;
mod material;
mod mesh;
mod nodes;
mod optics;
mod picture;
mod primitive;

use gltf::json::Root;
use gltf::json::mesh::Semantic;
use gltf::json::validation::Checked::Valid;

use super::extras::{
    DRACO, INSTANCING, LIGHTS, MESHOPT, REFRACTION, TEXTURE_TRANSFORM, UNLIT, VISIBILITY, WEBP,
};
use super::file::{File, each};
use crate::scene::Scene;
use crate::{Result, WarningKind, Warnings};

const EXTENSIONS_READ: &[&str] = &[
    DRACO,
    INSTANCING,
    LIGHTS,
    MESHOPT[0],
    MESHOPT[1],
    REFRACTION,
    TEXTURE_TRANSFORM,
    UNLIT,
    VISIBILITY,
    WEBP,
    // assimp always adds this, which only says which triangles were once one polygon.
    "FB_ngon_encoding",
    "KHR_materials_emissive_strength",
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_materials_transmission",
    "KHR_mesh_quantization",
];

/// Skinned meshes are left as they are stored, which need not be their pose.
pub(super) fn convert(file: &File<'_>, warnings: &mut Warnings) -> Result<Scene> {
    cost::check(file)?;
    let root = &file.root;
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
    optics::add_surroundings(root, &mut scene);
    Ok(scene)
}

fn warn_of_unread(root: &Root, warnings: &mut Warnings) {
    for name in &root.extensions_used {
        if !EXTENSIONS_READ.contains(&name.as_str()) {
            warnings.warn(kind_of_extension(name), format!("the extension {name} is not read"));
        }
    }
    let further = [Semantic::Tangents, Semantic::TexCoords(1), Semantic::Colors(1)].map(Valid);
    let mut count = 0;
    for primitive in root.meshes.iter().flat_map(|mesh| &mesh.primitives) {
        if further.iter().any(|semantic| primitive.attributes.contains_key(semantic)) {
            count += 1;
        }
    }
    let fate = "read without tangents, or further UVs or colours";
    warnings.warn_of(WarningKind::Finish, count, "primitive", fate);
}

/// What is lost with an extension. By convention, its name says what it extends.
fn kind_of_extension(name: &str) -> WarningKind {
    match name.split('_').nth(1) {
        Some("materials" | "technique" | "techniques") => WarningKind::Finish,
        Some("texture") => WarningKind::Colour,
        Some("lights") => WarningKind::Lighting,
        Some("animation") => WarningKind::Animation,
        Some("mesh") => WarningKind::Geometry,
        _ => WarningKind::Metadata,
    }
}
