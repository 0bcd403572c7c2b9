//! GPU instancing: a node that shows its mesh in many places.

use glam::{Mat4, Quat, Vec3, Vec4};
use gltf::json::{self, Index};
use serde::Deserialize;

use crate::formats::gltf::accessor::Accessor;
use crate::formats::gltf::extras;
use crate::formats::gltf::extras::INSTANCING;
use crate::formats::gltf::file::File;
use crate::{Error, Result, limits};

#[derive(Deserialize)]
struct Instancing {
    attributes: Attributes,
}

#[derive(Deserialize)]
#[serde(rename_all = "UPPERCASE")]
struct Attributes {
    translation: Option<Index<json::Accessor>>,
    rotation: Option<Index<json::Accessor>>,
    scale: Option<Index<json::Accessor>>,
}

/// Where each instance stands in the node's space, or `None` for an ordinary node.
/// `nodes_so_far` count towards the limit too.
pub(super) fn transforms(
    file: &File<'_>,
    node: &json::Node,
    nodes_so_far: usize,
) -> Result<Option<Vec<Mat4>>> {
    let Some(value) = node.extensions.as_ref().and_then(|e| e.others.get(INSTANCING)) else {
        return Ok(None);
    };
    let Instancing { attributes } = extras::extension(INSTANCING, value)?;
    let open = |list: Option<_>, key: &str, width| match list {
        Some(list) => Accessor::open(file, list, &[width]).map(Some).map_err(|e| e.field(key)),
        None => Ok(None),
    };
    let translations = open(attributes.translation, "TRANSLATION", 3)?;
    let rotations = open(attributes.rotation, "ROTATION", 4)?;
    let scales = open(attributes.scale, "SCALE", 3)?;

    let mut lists = [&translations, &rotations, &scales].into_iter().flatten();
    let Some(count) = lists.next().map(|first| first.count) else { return Ok(None) };
    if let Some(other) = lists.find(|list| list.count != count) {
        let message =
            format!("expected a value for each of {count} instances, found {}", other.count);
        return Err(Error::invalid(message));
    }
    limits::NODES.check(nodes_so_far.saturating_add(count))?;

    let mut transforms = Vec::with_capacity(count);
    for n in 0..count {
        transforms.push(compose(
            translations.as_ref().map(|list| list.get(n)),
            rotations.as_ref().map(|list| list.get(n)),
            scales.as_ref().map(|list| list.get(n)),
        ));
    }
    Ok(Some(transforms))
}

/// The transform of a node or an instance. A rotation need not have been stored at unit length.
pub(super) fn compose(
    translation: Option<[f32; 3]>,
    rotation: Option<[f32; 4]>,
    scale: Option<[f32; 3]>,
) -> Mat4 {
    let rotation = rotation.and_then(|rotation| Vec4::from(rotation).try_normalize());
    Mat4::from_scale_rotation_translation(
        scale.map_or(Vec3::ONE, Vec3::from),
        rotation.map_or(Quat::IDENTITY, Quat::from_vec4),
        translation.map_or(Vec3::ZERO, Vec3::from),
    )
}
