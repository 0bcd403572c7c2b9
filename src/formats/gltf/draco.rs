//! Primitives compressed by Draco.

use std::collections::BTreeMap;
use std::collections::hash_map::Entry;

use draco_core::{
    DataType, DecodeLimits, DecoderBuffer, ErrorKind, MeshDecoder, PointAttribute, PointIndex,
};
use gltf::json::accessor::{ComponentType, GenericComponentType, Type};
use gltf::json::buffer::View;
use gltf::json::mesh::{Mode, Primitive, Semantic};
use gltf::json::validation::Checked::{self, Valid};
use gltf::json::{Accessor, Index};
use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::extras;
use super::extras::DRACO;
use super::file::File;
use crate::{Error, Result, limits};

/// About what the decoder holds for each triangle while it works out how they join.
const WORKING_BYTES_PER_FACE: u64 = 96;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Compression {
    buffer_view: Index<View>,
    /// The number that each attribute has in the Draco data.
    attributes: BTreeMap<Checked<Semantic>, u32>,
}

/// The accessors that stand for one view of Draco data.
struct Unpacked {
    /// `None` for a cloud of points.
    indexes: Option<Index<Accessor>>,
    attributes: FxHashMap<u32, Index<Accessor>>,
}

/// Points each compressed primitive at plain accessors, so that nothing else need know of this.
pub(super) fn unpack_primitives(file: &mut File<'_>) -> Result<()> {
    let mut meshes = std::mem::take(&mut file.root.meshes);
    let mut by_view = FxHashMap::default();
    for (m, mesh) in meshes.iter_mut().enumerate() {
        for (p, primitive) in mesh.primitives.iter_mut().enumerate() {
            unpack_primitive(file, primitive, &mut by_view)
                .map_err(|error| error.under(format_args!(".meshes[{m}].primitives[{p}]")))?;
        }
    }
    file.root.meshes = meshes;
    Ok(())
}

fn unpack_primitive(
    file: &mut File<'_>,
    primitive: &mut Primitive,
    by_view: &mut FxHashMap<Index<View>, Unpacked>,
) -> Result<()> {
    let Some(value) = primitive.extensions.as_ref().and_then(|e| e.others.get(DRACO)) else {
        return Ok(());
    };
    let Compression { buffer_view, attributes } = extras::extension(DRACO, value)?;
    let unpacked = match by_view.entry(buffer_view) {
        Entry::Occupied(known) => known.into_mut(),
        Entry::Vacant(place) => place.insert(unpack_view(file, buffer_view)?),
    };
    for (semantic, number) in attributes {
        let Some(list) = primitive.attributes.get_mut(&semantic) else { continue };
        let Some(&plain) = unpacked.attributes.get(&number) else {
            return Err(Error::invalid(format!("its Draco data has no attribute {number}")));
        };
        // Only the document says for sure whether whole numbers stand for shares.
        file.root.accessors[plain.value()].normalized = file.get(*list, "accessor")?.normalized;
        *list = plain;
    }
    primitive.indices = unpacked.indexes;
    // Draco gives back loose triangles even where it was given a strip.
    primitive.mode = Valid(if unpacked.indexes.is_some() { Mode::Triangles } else { Mode::Points });
    Ok(())
}

fn unpack_view(file: &mut File<'_>, view: Index<View>) -> Result<Unpacked> {
    let mesh = decode(file, view)?;
    let mut unpacked = Unpacked { indexes: None, attributes: FxHashMap::default() };
    if mesh.num_faces() > 0 {
        let corners = mesh.faces().as_flattened();
        file.reserve(size_of_val(corners))?;
        let bytes = corners.iter().flat_map(|point| point.0.to_le_bytes()).collect();
        unpacked.indexes = Some(keep(file, bytes, ComponentType::U32, Type::Scalar));
    }
    for number in 0..mesh.num_attributes() {
        let attribute = mesh.attribute(number);
        let Some((component, shape)) = layout(attribute) else { continue };
        let size = component.size() * shape.multiplicity();
        file.reserve(mesh.num_points().saturating_mul(size))?;
        let bytes = value_of_each_point(attribute, mesh.num_points(), size)?;
        unpacked.attributes.insert(attribute.unique_id(), keep(file, bytes, component, shape));
    }
    Ok(unpacked)
}

/// The decoder is told how much of the limit is left, and checks that before it allocates.
fn decode(file: &File<'_>, view: Index<View>) -> Result<draco_core::Mesh> {
    let room = limits::DECODED_BYTES.most.saturating_sub(file.unpacked_bytes() as u64);
    let ceilings = DecodeLimits::default()
        .with_max_faces(room / WORKING_BYTES_PER_FACE)
        .with_max_points(room / size_of::<[f32; 3]>() as u64)
        .with_max_decoded_bytes(room / 2);
    let mut stream = DecoderBuffer::new(file.view(view)?).with_limits(ceilings);
    let mut mesh = draco_core::Mesh::new();
    if let Err(cause) = MeshDecoder::new().decode(&mut stream, &mut mesh) {
        if cause.kind() == ErrorKind::LimitExceeded {
            // This fails, in the same words as for anything else that is too large.
            limits::DECODED_BYTES.check(u64::MAX)?;
        }
        return Err(damaged(cause));
    }
    Ok(mesh)
}

/// `None` for an attribute that no accessor could describe.
fn layout(attribute: &PointAttribute) -> Option<(ComponentType, Type)> {
    let component = match attribute.data_type() {
        DataType::Int8 => ComponentType::I8,
        DataType::Uint8 => ComponentType::U8,
        DataType::Int16 => ComponentType::I16,
        DataType::Uint16 => ComponentType::U16,
        DataType::Int32 | DataType::Uint32 => ComponentType::U32,
        DataType::Float32 => ComponentType::F32,
        _ => return None,
    };
    let shape = match attribute.num_components() {
        1 => Type::Scalar,
        2 => Type::Vec2,
        3 => Type::Vec3,
        4 => Type::Vec4,
        _ => return None,
    };
    Some((component, shape))
}

/// Draco stores a value once however many points have it, and glTF once for each.
fn value_of_each_point(attribute: &PointAttribute, points: usize, size: usize) -> Result<Vec<u8>> {
    let values = attribute.buffer().data();
    let mut bytes = Vec::with_capacity(points * size);
    for point in 0..points as u32 {
        let number = attribute.mapped_index(PointIndex(point)).0 as usize;
        let start = number.saturating_mul(attribute.byte_stride() as usize);
        let value = values.get(start..start.saturating_add(size));
        bytes.extend_from_slice(value.ok_or_else(|| damaged("a point has no value"))?);
    }
    Ok(bytes)
}

fn keep(
    file: &mut File<'_>,
    bytes: Vec<u8>,
    component: ComponentType,
    shape: Type,
) -> Index<Accessor> {
    let count = bytes.len() / (component.size() * shape.multiplicity());
    let view = file.keep(bytes);
    let view = file.root.push(view);
    file.root.push(Accessor {
        buffer_view: Some(view),
        byte_offset: None,
        count: count.into(),
        component_type: Valid(GenericComponentType(component)),
        extensions: None,
        extras: None,
        type_: Valid(shape),
        min: None,
        max: None,
        name: None,
        normalized: false,
        sparse: None,
    })
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::invalid(format!("its Draco data cannot be decoded: {cause}"))
        .hint("copy the file again, or export it without Draco")
}
