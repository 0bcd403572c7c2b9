//! Putting arrays into the buffer, each with its view and accessor.

use gltf::json::accessor::{ComponentType, GenericComponentType, Type};
use gltf::json::buffer::{Target, View};
use gltf::json::validation::Checked::Valid;
use gltf::json::{Accessor, Index, Value};
use zerocopy::little_endian::{F32, U16, U32};
use zerocopy::{FromBytes, Immutable, IntoBytes, Unaligned};

use super::document::Document;

/// A number that accessors hold.
pub(super) trait Component: Copy {
    const KIND: ComponentType;
    type Stored: From<Self> + FromBytes + Immutable + IntoBytes + Unaligned;
}

impl Component for f32 {
    const KIND: ComponentType = ComponentType::F32;
    type Stored = F32;
}

impl Component for u16 {
    const KIND: ComponentType = ComponentType::U16;
    type Stored = U16;
}

impl Component for u32 {
    const KIND: ComponentType = ComponentType::U32;
    type Stored = U32;
}

const fn type_of(width: usize) -> Type {
    match width {
        1 => Type::Scalar,
        2 => Type::Vec2,
        3 => Type::Vec3,
        4 => Type::Vec4,
        _ => Type::Mat4,
    }
}

impl Document {
    /// A view of what `fill` appends to the buffer.
    pub(super) fn add_view(
        &mut self,
        target: Option<Target>,
        fill: impl FnOnce(&mut Vec<u8>),
    ) -> Index<View> {
        let start = self.buffer.len();
        fill(&mut self.buffer);
        let length = self.buffer.len() - start;
        self.buffer.resize(self.buffer.len().next_multiple_of(4), 0);
        self.views.push(&View {
            buffer: Index::new(0),
            byte_length: length.into(),
            byte_offset: Some(start.into()),
            byte_stride: None,
            name: None,
            target: target.map(Valid),
            extensions: None,
            extras: None,
        })
    }

    /// An accessor of `elements`, of which there is at least one.
    pub(super) fn add_accessor<T: Component, const N: usize>(
        &mut self,
        target: Option<Target>,
        elements: impl ExactSizeIterator<Item = [T; N]>,
    ) -> Index<Accessor> {
        let accessor = self.store(target, elements);
        self.accessors.push(&accessor)
    }

    /// Puts `elements` into the buffer, and describes them.
    fn store<T: Component, const N: usize>(
        &mut self,
        target: Option<Target>,
        elements: impl ExactSizeIterator<Item = [T; N]>,
    ) -> Accessor {
        let count = elements.len();
        let view = self.add_view(target, |buffer| {
            let start = buffer.len();
            buffer.resize(start + count * size_of::<[T::Stored; N]>(), 0);
            let slots = <[[T::Stored; N]]>::mut_from_bytes(&mut buffer[start..]);
            for (slot, element) in slots.unwrap_or_default().iter_mut().zip(elements) {
                *slot = element.map(T::Stored::from);
            }
        });
        Accessor {
            buffer_view: Some(view),
            byte_offset: None,
            count: count.into(),
            component_type: Valid(GenericComponentType(T::KIND)),
            extensions: None,
            extras: None,
            type_: Valid(type_of(N)),
            min: None,
            max: None,
            name: None,
            normalized: false,
            sparse: None,
        }
    }

    /// An accessor that states its least and greatest values, as positions and times must.
    pub(super) fn add_bounded<const N: usize>(
        &mut self,
        target: Option<Target>,
        elements: impl ExactSizeIterator<Item = [f32; N]> + Clone,
    ) -> Index<Accessor> {
        let (mut min, mut max) = ([f32::MAX; N], [f32::MIN; N]);
        for element in elements.clone() {
            for (axis, value) in element.into_iter().enumerate() {
                min[axis] = if value < min[axis] { value } else { min[axis] };
                max[axis] = if value > max[axis] { value } else { max[axis] };
            }
        }
        let mut accessor = self.store(target, elements);
        accessor.min = Some(Value::from(&min[..]));
        accessor.max = Some(Value::from(&max[..]));
        self.accessors.push(&accessor)
    }
}
