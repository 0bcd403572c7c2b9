//! What glTF keeps outside its core: names of extensions, and values in `extras`.

use std::ops::Not;

use gltf::json::{Extras, Value};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::Result;
use crate::record::json_text;

/// What `asset.generator` says in the files that we write.
pub(super) const GENERATOR: &str = "sceneferry";

pub(super) const DRACO: &str = "KHR_draco_mesh_compression";
pub(super) const INSTANCING: &str = "EXT_mesh_gpu_instancing";
pub(super) const LIGHTS: &str = "KHR_lights_punctual";
/// The extension's first name, and the one that it took when Khronos adopted it.
pub(super) const MESHOPT: [&str; 2] = ["EXT_meshopt_compression", "KHR_meshopt_compression"];
pub(super) const REFRACTION: &str = "KHR_materials_ior";
pub(super) const TEXTURE_TRANSFORM: &str = "KHR_texture_transform";
pub(super) const UNLIT: &str = "KHR_materials_unlit";
pub(super) const VISIBILITY: &str = "KHR_node_visibility";
pub(super) const WEBP: &str = "EXT_texture_webp";

/// On a material: what metalness and roughness can only come near.
#[derive(Default, Deserialize, Serialize)]
pub(super) struct MaterialExtras {
    pub(super) phong: Option<Phong>,
}

/// Colours in `extras` are the scene's own display values.
#[derive(Deserialize, Serialize)]
pub(super) struct Phong {
    pub(super) ambient: [f32; 3],
    pub(super) specular: [f32; 3],
    pub(super) shininess: f32,
    pub(super) reflection: f32,
}

/// On a mesh: the names of its morph targets, where most programs look for them.
#[derive(Default, Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct MeshExtras {
    pub(super) target_names: Vec<String>,
}

/// On a camera.
#[derive(Default, Deserialize, Serialize, PartialEq)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct CameraExtras {
    /// The distance to what it looks at.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) focus: Option<f32>,
    #[serde(skip_serializing_if = "Not::not")]
    pub(super) active: bool,
    /// Whether `znear` is there only because glTF demands one.
    #[serde(skip_serializing_if = "Not::not")]
    pub(super) automatic_near: bool,
    /// The same for `zfar`.
    #[serde(skip_serializing_if = "Not::not")]
    pub(super) automatic_far: bool,
}

/// On a node.
#[derive(Default, Deserialize, Serialize)]
pub(super) struct NodeExtras {
    pub(super) shadowless: bool,
}

/// On the default scene.
#[derive(Default, Deserialize, Serialize)]
pub(super) struct SceneExtras {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) background: Option<[f32; 3]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) fog: Option<FogExtras>,
}

#[derive(Deserialize, Serialize)]
pub(super) struct FogExtras {
    pub(super) colour: [f32; 3],
    pub(super) distance: f32,
    pub(super) start: f32,
    pub(super) strength: f32,
}

pub(super) fn write(extras: &impl Serialize) -> Extras {
    serde_json::value::to_raw_value(extras).ok()
}

/// Other programs' extras may hold anything, so what does not fit is passed over.
pub(super) fn read<T: Default + DeserializeOwned>(extras: &Extras) -> T {
    let Some(raw) = extras else { return T::default() };
    serde_json::from_str(raw.get()).unwrap_or_default()
}

/// The contents of the extension `name`, which the `gltf` crate leaves as plain JSON.
pub(super) fn extension<T: DeserializeOwned>(name: &str, value: &Value) -> Result<T> {
    json_text::from_value(value).map_err(|error| error.under(format_args!(".extensions.{name}")))
}
