//! What reading a document would take, worked out before any of it is read.
//!
//! Any number of primitives and channels may use one accessor, and one with no view claims its
//! elements for nothing, so a small file can ask for any amount of memory.

use gltf::json::mesh::{Mode, Primitive, Semantic};
use gltf::json::validation::Checked::Valid;
use gltf::json::{self, Index};

use crate::formats::gltf::file::{File, size};
use crate::{Result, limits};

/// Tightly packed data grows by less than this when it is decoded.
const USUAL_GROWTH: usize = 16;

pub(super) fn check(file: &File<'_>) -> Result<()> {
    let root = &file.root;
    limits::NODES.check(root.nodes.len())?;
    let meshes = root.meshes.iter().map(|mesh| of_mesh(file, mesh));
    let numbers = |index: Index<json::Accessor>| file.count(index).saturating_mul(16);
    let channels = root.animations.iter().flat_map(|animation| {
        let samplers =
            animation.channels.iter().filter_map(|c| animation.samplers.get(c.sampler.value()));
        samplers.map(|sampler| numbers(sampler.input).saturating_add(numbers(sampler.output)))
    });
    let views = root.images.iter().filter_map(|image| root.get(image.buffer_view?));
    let pictures = views.map(|view| size(view.byte_length));
    let total = meshes.chain(channels).chain(pictures).fold(0, usize::saturating_add);
    limits::DECODED_BYTES
        .check(total.saturating_sub(file.stored_bytes().saturating_mul(USUAL_GROWTH)))
}

/// A mesh gives every point each attribute and morph target that any of its primitives has.
fn of_mesh(file: &File<'_>, mesh: &json::Mesh) -> usize {
    let most =
        |count: fn(&Primitive) -> usize| mesh.primitives.iter().map(count).max().unwrap_or(0);
    let targets = most(|primitive| primitive.targets.as_ref().map_or(0, Vec::len));
    let per_point = 24 * most(|primitive| primitive.attributes.len().min(5)) + 12 * targets;
    let of_primitive = |primitive: &Primitive| {
        let positions = primitive.attributes.get(&Valid(Semantic::Positions));
        let stored = positions.map_or(0, |&list| file.count(list));
        let corners = primitive.indices.map_or(stored, |list| file.count(list));
        let is_listed = primitive.mode == Valid(Mode::Triangles);
        let per_corner = if is_listed { 16 } else { 40 };
        let points = stored.min(corners).saturating_mul(per_point);
        points.saturating_add(corners.saturating_mul(per_corner))
    };
    mesh.primitives.iter().map(of_primitive).fold(0, usize::saturating_add)
}
