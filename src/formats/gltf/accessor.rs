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
    /// Rising numbers of elements, and the values that replace them.
    sparse: Option<(usize, Strided<'a>, Strided<'a>)>,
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
        let sparse = source.sparse.as_ref().map(|sparse| substitutes(file, sparse, packed));
        let sparse = sparse.transpose().map_err(|error| error.field("sparse"))?;
        Ok(Self { count, width, is_normalised: source.normalized, dense, sparse })
    }

    /// Where element `number` is kept.
    #[inline]
    fn locate(&self, number: usize) -> (&Strided<'a>, usize) {
        if let Some((count, numbers, values)) = &self.sparse {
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
        let whole = |(data, element): (&Strided<'_>, _)| data.whole(element);
        Ok((0..self.count).map(|number| whole(self.locate(number))).collect())
    }
}

impl<'a> Strided<'a> {
    /// These packed elements as they lie in a view, `stride` bytes apart unless that is 0.
    fn over(self, view: &'a [u8], offset: usize, count: usize, stride: usize) -> Result<Self> {
        let stride = stride.max(self.stride);
        let last = count.checked_sub(1).map(|last| last.saturating_mul(stride));
        let end = offset.saturating_add(last.map_or(0, |last| last.saturating_add(self.stride)));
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
) -> Result<(usize, Strided<'a>, Strided<'a>)> {
    let count = size(*count);
    let component = valid(&indices.component_type, "componentType")?.0;
    let numbers = Strided { bytes: &[], stride: component.size(), component };
    Ok((
        count,
        numbers.over(file.view(indices.buffer_view)?, size(indices.byte_offset), count, 0)?,
        packed.over(file.view(values.buffer_view)?, size(values.byte_offset), count, 0)?,
    ))
}
