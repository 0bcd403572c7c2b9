//! From a glTF document to a scene.

mod animation;
mod cost;
mod material;
mod mesh;
mod nodes;
mod optics;
mod primitive;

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
