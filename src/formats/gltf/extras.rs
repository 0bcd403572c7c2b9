//! What glTF keeps outside its core: names of extensions, and values in `extras`.

use gltf::json::Extras;
use serde::{Deserialize, Serialize};

pub(super) const LIGHTS: &str = "KHR_lights_punctual";
pub(super) const REFRACTION: &str = "KHR_materials_ior";
pub(super) const VISIBILITY: &str = "KHR_node_visibility";

/// On a material: what metalness and roughness can only come near.
#[derive(Default, Deserialize, Serialize)]
pub(super) struct MaterialExtras {
    pub(super) phong: Option<Phong>,
}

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

/// On a camera: the distance to what it looks at.
#[derive(Default, Deserialize, Serialize)]
pub(super) struct CameraExtras {
    pub(super) focus: Option<f32>,
}

pub(super) fn write(extras: &impl Serialize) -> Extras {
    serde_json::from_str(&serde_json::to_string(extras).ok()?).ok()
}

/// Other programs' extras may hold anything, so what does not fit is passed over.
pub(super) fn read<T: Default + for<'a> Deserialize<'a>>(extras: &Extras) -> T {
    extras.as_ref().and_then(|raw| serde_json::from_str(raw.get()).ok()).unwrap_or_default()
}
