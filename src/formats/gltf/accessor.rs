//! An accessor's elements, read in any order once its ranges are checked.

use gltf::json::accessor::ComponentType;
use gltf::json::accessor::sparse::Sparse;
use gltf::json::{self, Index};

use super::file::{File, size, valid};
use crate::{Error, Result};

/// Elements of `width` numbers each.
pub(super) struct Accessor<'a> {
    pub(super) count: usize,
    pub(super) width: usize,
    is_normalised: bool,
    dense: Strided<'a>,
    substitutes: Option<Substitutes<'a>>,
}

/// The elements that a sparse accessor replaces.
struct Substitutes<'a> {
    count: usize,
    /// Which elements they are, in rising order.
    numbers: Strided<'a>,
    values: Strided<'a>,
}

/// Reading past the bytes gives zero, which is the value of an accessor with no view.
#[derive(Clone, Copy)]
struct Strided<'a> {
    bytes: &'a [u8],
    stride: usize,
    component: ComponentType,
}

impl Strided<'_> {
    #[inline]
    fn take<const N: usize>(&self, element: usize, part: usize) -> [u8; N] {
        let rest = self.bytes.get(element.saturating_mul(self.stride).saturating_add(part * N)..);
        rest.and_then(<[u8]>::first_chunk).copied().unwrap_or([0; N])
    }

    #[inline]
    fn whole(&self, element: usize) -> u32 {
        match self.component.size() {
            1 => u8::from_le_bytes(self.take(element, 0)).into(),
            2 => u16::from_le_bytes(self.take(element, 0)).into(),
            _ => u32::from_le_bytes(self.take(element, 0)),
        }
    }

    #[inline]
    fn real(&self, element: usize, part: usize, is_normalised: bool) -> f32 {
        use ComponentType as C;
        let (value, full) = match self.component {
            C::F32 => return f32::from_le_bytes(self.take(element, part)),
            C::I8 => (i8::from_le_bytes(self.take(element, part)).into(), i8::MAX.into()),
            C::U8 => (u8::from_le_bytes(self.take(element, part)).into(), u8::MAX.into()),
            C::I16 => (i16::from_le_bytes(self.take(element, part)).into(), i16::MAX.into()),
            C::U16 => (u16::from_le_bytes(self.take(element, part)).into(), u16::MAX.into()),
            C::U32 => (u32::from_le_bytes(self.take(element, part)) as f32, u32::MAX as f32),
        };
        if is_normalised { f32::max(value / full, -1.0) } else { value }
    }
}

impl<'a> Accessor<'a> {
    /// The accessor `index`, whose elements must have one of `widths`.
    pub(super) fn open(
        file: &'a File<'_>,
        index: Index<json::Accessor>,
        widths: &[usize],
    ) -> Result<Self> {
        Self::checked(file, file.get(index, "accessor")?, widths)
            .map_err(|error| error.field(format_args!("accessor {index}")))
    }

    fn checked(file: &'a File<'_>, source: &json::Accessor, widths: &[usize]) -> Result<Self> {
        let component = valid(&source.component_type, "componentType")?.0;
        let width = valid(&source.type_, "type")?.multiplicity();
        if !widths.contains(&width) {
            let wanted = widths.first().unwrap_or(&0);
            return Err(Error::invalid(format!(
                "expected elements of {wanted} numbers, found {width}"
            )));
        }
        let count = size(source.count);
        let packed = Strided { bytes: &[], stride: width * component.size(), component };
        let mut dense = packed;
        if let Some(view) = source.buffer_view {
            let stride = file.get(view, "buffer view")?.byte_stride.map_or(0, |stride| stride.0);
            let bytes = file.view(view)?;
            dense = packed.over(bytes, source.byte_offset.map_or(0, size), count, stride)?;
        }
        let substitutes = match &source.sparse {
            Some(sparse) => Some(substitutes(file, sparse, packed).map_err(|e| e.field("sparse"))?),
            None => None,
        };
        Ok(Self { count, width, is_normalised: source.normalized, dense, substitutes })
    }

    /// Where element `number` is kept.
    #[inline]
    fn locate(&self, number: usize) -> (&Strided<'a>, usize) {
        if let Some(Substitutes { count, numbers, values }) = &self.substitutes {
            let (mut low, mut high) = (0, *count);
            while low < high {
                let middle = low.midpoint(high);
                match (numbers.whole(middle) as usize).cmp(&number) {
                    std::cmp::Ordering::Less => low = middle + 1,
                    std::cmp::Ordering::Equal => return (values, middle),
                    std::cmp::Ordering::Greater => high = middle,
                }
            }
        }
        (&self.dense, number)
    }

    /// Element `number`. What it lacks of `N` numbers is 1, as a colour's opacity is.
    #[inline]
    pub(super) fn get<const N: usize>(&self, number: usize) -> [f32; N] {
        let (data, element) = self.locate(number);
        let part = |part| data.real(element, part, self.is_normalised);
        std::array::from_fn(|n| if n < self.width { part(n) } else { 1.0 })
    }

    pub(super) fn all<const N: usize>(&self) -> impl Iterator<Item = [f32; N]> {
        (0..self.count).map(|number| self.get(number))
    }

    pub(super) fn indexes(&self) -> Result<Vec<u32>> {
        if self.dense.component == ComponentType::F32 {
            return Err(Error::invalid("expected whole numbers, found floating-point ones"));
        }
        let mut indexes = Vec::with_capacity(self.count);
        for number in 0..self.count {
            let (data, element) = self.locate(number);
            indexes.push(data.whole(element));
        }
        Ok(indexes)
    }
}

impl<'a> Strided<'a> {
    /// These packed elements as they lie in a view, `stride` bytes apart unless that is 0.
    fn over(self, view: &'a [u8], offset: usize, count: usize, stride: usize) -> Result<Self> {
        let stride = stride.max(self.stride);
        // The last element has no gap after it.
        let length = match count {
            0 => 0,
            _ => (count - 1).saturating_mul(stride).saturating_add(self.stride),
        };
        let end = offset.saturating_add(length);
        let bytes = view.get(offset..end).ok_or_else(|| {
            let has = view.len();
            Error::invalid(format!("its {count} elements need {end} bytes, but its view has {has}"))
        })?;
        Ok(Self { bytes, stride, ..self })
    }
}

fn substitutes<'a>(
    file: &'a File<'_>,
    Sparse { count, indices, values, .. }: &Sparse,
    packed: Strided<'a>,
) -> Result<Substitutes<'a>> {
    let count = size(*count);
    let component = valid(&indices.component_type, "componentType")?.0;
    let numbers = Strided { bytes: &[], stride: component.size(), component };
    Ok(Substitutes {
        count,
        numbers: numbers.over(
            file.view(indices.buffer_view)?,
            size(indices.byte_offset),
            count,
            0,
        )?,
        values: packed.over(file.view(values.buffer_view)?, size(values.byte_offset), count, 0)?,
    })
}
