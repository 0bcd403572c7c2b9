//! A file that is owned, can be edited, and keeps every byte.

use zerocopy::{BigEndian, FromZeros, IntoBytes, U16};

use super::layout::{Header, MAGIC, Material, Point, Polygon, VERSION};
use super::view::{AnyView, View};
use crate::formats::ByteOrder;
use crate::record::{Described, FixedText, Reserved};
use crate::{Error, Result};

/// A whole file. Its records are held big-endian, whatever order they are written in.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Document {
    /// The order that [`Document::to_bytes`] writes.
    pub byte_order: ByteOrder,
    /// The header's reserved byte.
    pub reserved: Reserved<1>,
    /// How many shapes the body has; 0 if it does not morph.
    pub morph_phases: u16,
    /// The phase that is shown, from 0.
    pub current_phase: u16,
    /// The points of all morph phases.
    pub points: Vec<Point>,
    /// The polygons.
    pub polygons: Vec<Polygon>,
    /// The materials of all morph phases.
    pub materials: Vec<Material>,
    /// Whatever follows them.
    pub trailing: Vec<u8>,
}

/// An empty big-endian file.
impl Default for Document {
    fn default() -> Self {
        Self {
            byte_order: ByteOrder::Big,
            reserved: Reserved([0]),
            morph_phases: 0,
            current_phase: 0,
            points: Vec::new(),
            polygons: Vec::new(),
            materials: Vec::new(),
            trailing: Vec::new(),
        }
    }
}

impl<O: zerocopy::ByteOrder> From<View<'_, O>> for Document {
    fn from(view: View<'_, O>) -> Self {
        let is_big = U16::<O>::new(1).to_bytes() == U16::<BigEndian>::new(1).to_bytes();
        let byte_order = if is_big { ByteOrder::Big } else { ByteOrder::Little };
        Self {
            byte_order,
            reserved: view.header.reserved,
            morph_phases: view.header.morph_phases.get(),
            current_phase: view.header.current_phase.get(),
            points: load(view.points.as_bytes(), byte_order),
            polygons: load(view.polygons.as_bytes(), byte_order),
            materials: load(view.materials.as_bytes(), byte_order),
            trailing: view.trailing.to_vec(),
        }
    }
}

impl Document {
    /// Reads a file in either byte order.
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        Ok(match AnyView::parse(bytes)? {
            AnyView::Big(view) => view.into(),
            AnyView::Little(view) => view.into(),
        })
    }

    /// The file. It fails if there are more than 65,535 records of a kind.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let header = Header {
            magic: FixedText::new(MAGIC),
            version: VERSION,
            reserved: self.reserved,
            byte_order_mark: U16::<BigEndian>::new(1),
            point_count: count(self.points.len(), "points")?.into(),
            polygon_count: count(self.polygons.len(), "polygons")?.into(),
            material_count: count(self.materials.len(), "materials")?.into(),
            morph_phases: self.morph_phases.into(),
            current_phase: self.current_phase.into(),
        };
        let mut bytes = Vec::new();
        store(&[header], self.byte_order, &mut bytes);
        store(&self.points, self.byte_order, &mut bytes);
        store(&self.polygons, self.byte_order, &mut bytes);
        store(&self.materials, self.byte_order, &mut bytes);
        bytes.extend_from_slice(&self.trailing);
        Ok(bytes)
    }
}

/// A count as the header holds it.
pub(super) fn count(count: usize, what: &str) -> Result<u16> {
    count.try_into().map_err(|_| {
        Error::unsupported(format!("a BDY file holds at most 65,535 {what}, not {count}"))
    })
}

fn load<T: Described + Clone>(bytes: &[u8], order: ByteOrder) -> Vec<T> {
    let mut records = vec![<T as FromZeros>::new_zeroed(); bytes.len() / size_of::<T>()];
    records.as_mut_bytes().copy_from_slice(bytes);
    reorder::<T>(records.as_mut_bytes(), order);
    records
}

fn store<T: Described>(records: &[T], order: ByteOrder, bytes: &mut Vec<u8>) {
    let start = bytes.len();
    bytes.extend_from_slice(records.as_bytes());
    reorder::<T>(&mut bytes[start..], order);
}

/// Turns records from big-endian to `order`, or back. Their description says where the numbers
/// are: all that is not text or reserved bytes, which alone are described as strings.
fn reorder<T: Described>(records: &mut [u8], order: ByteOrder) {
    if order == ByteOrder::Big {
        return;
    }
    let mut numbers = Vec::new();
    T::SHAPE.for_each_scalar(T::new_zeroed().as_bytes(), &mut |_, offset, bytes, value| {
        if !value.is_string() {
            numbers.push(offset..offset + bytes.len());
        }
    });
    for record in records.chunks_exact_mut(size_of::<T>()) {
        for number in &numbers {
            record[number.clone()].reverse();
        }
    }
}
