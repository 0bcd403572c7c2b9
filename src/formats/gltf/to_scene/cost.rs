//! What reading a document would take, worked out before any of it is read.
//!
//! Any number of primitives and channels may use one accessor, and one with no view claims its
//! elements for nothing, so a small file can ask for any amount of memory.

use gltf::json;
use gltf::json::mesh::{Mode, Semantic};
use gltf::json::validation::Checked::Valid;

use crate::formats::gltf::file::{File, size};
use crate::scene::{Influence, Vec3};
use crate::{Result, limits};

/// Tightly packed data grows by less than this when it is decoded.
const USUAL_GROWTH: usize = 16;
/// Positions, normals, UVs, colours and the skin's weights.
const ATTRIBUTES_READ: usize = 5;
const BYTES_PER_CORNER: usize = 16;
/// In a strip or a fan, each index makes a whole triangle.
const BYTES_PER_STRIP_INDEX: usize = 40;

pub(super) fn check(file: &File<'_>) -> Result<()> {
    let root = &file.root;
    limits::NODES.check(root.nodes.len())?;
    let mut total = file.unpacked_bytes();
    for mesh in &root.meshes {
        total = total.saturating_add(of_mesh(file, mesh));
    }
    for animation in &root.animations {
        total = total.saturating_add(of_animation(file, animation));
    }
    for image in &root.images {
        if let Some(view) = image.buffer_view.and_then(|view| root.get(view)) {
            total = total.saturating_add(size(view.byte_length));
        }
    }
    let justified = file.stored_bytes().saturating_mul(USUAL_GROWTH);
    limits::DECODED_BYTES.check(total.saturating_sub(justified))
}

/// A mesh gives every point each attribute and morph target that any of its primitives has.
fn of_mesh(file: &File<'_>, mesh: &json::Mesh) -> usize {
    let (mut attributes, mut targets) = (0, 0);
    for primitive in &mesh.primitives {
        attributes = attributes.max(primitive.attributes.len());
        targets = targets.max(primitive.targets.as_ref().map_or(0, Vec::len));
    }
    // The skin's attribute is the largest.
    let per_point =
        size_of::<Influence>() * attributes.min(ATTRIBUTES_READ) + size_of::<Vec3>() * targets;

    let mut total = 0_usize;
    for primitive in &mesh.primitives {
        let positions = primitive.attributes.get(&Valid(Semantic::Positions));
        let stored = positions.map_or(0, |&list| file.count(list));
        let corners = primitive.indices.map_or(stored, |list| file.count(list));
        let per_corner = match primitive.mode {
            Valid(Mode::Triangles) => BYTES_PER_CORNER,
            _ => BYTES_PER_STRIP_INDEX,
        };
        total = total.saturating_add(stored.min(corners).saturating_mul(per_point));
        total = total.saturating_add(corners.saturating_mul(per_corner));
    }
    total
}

fn of_animation(file: &File<'_>, animation: &json::Animation) -> usize {
    let mut elements = 0_usize;
    for channel in &animation.channels {
        if let Some(sampler) = animation.samplers.get(channel.sampler.value()) {
            elements = elements.saturating_add(file.count(sampler.input));
            elements = elements.saturating_add(file.count(sampler.output));
        }
    }
    elements.saturating_mul(size_of::<[f32; 4]>())
}
