//! An EBO file: the geometry that a scene's objects refer to.

use zerocopy::big_endian::{F32, U16};
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

use crate::formats::eb_model::assumptions::mesh_size;
use crate::formats::eb_model::layout::{CsgCount, FIRST_RECORD, Face, PatchParameters, Vector};
use crate::formats::eb_model::number_line::NumberLine;
use crate::record::Reader;
use crate::{Error, Result};

/// What a record's size line says in place of a size.
pub(crate) struct SizeCode;

impl SizeCode {
    pub(crate) const EMPTY: i64 = 0;
    pub(crate) const CSG: i64 = -1;
    pub(crate) const QUARTIC: i64 = -2;
    pub(crate) const QUADRIC: i64 = -3;
}

/// An EBO file.
#[derive(Clone, Copy, Debug)]
pub struct EboView<'a> {
    pub(crate) records: Records<'a>,
    /// Whatever follows the last record.
    pub(crate) padding: &'a [u8],
}

/// One record of an EBO file. Every kind has a mesh, by which the modeller draws it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct RecordView<'a> {
    /// What it is. A patch comes as a mesh: see [`RecordView::as_patch`].
    pub kind: KindView<'a>,
    /// The points.
    pub points: &'a [Vector],
    /// The faces, whose indexes are not checked.
    pub faces: &'a [Face],
    pub(crate) size: NumberLine<'a>,
    pub(crate) points_offset: usize,
}

/// What a [`RecordView`] is.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum KindView<'a> {
    /// A size of zero, and nothing else.
    Empty,
    /// A mesh or a bicubic patch.
    Mesh,
    /// A quadric, with its coefficients in POV-Ray's order.
    Quadric(&'a [F32; 10]),
    /// A quartic, with its coefficients in POV-Ray's order.
    Quartic(&'a [F32; 35]),
    /// A solid made of other objects.
    Csg(CsgView<'a>),
}

/// The objects that make up a CSG.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct CsgView<'a> {
    /// The count before the members.
    pub opening: &'a CsgCount,
    /// The members' places among the scene's objects.
    pub members: &'a [U16],
    /// The number of the CSG itself.
    pub object: U16,
    /// The count again.
    pub closing: &'a CsgCount,
}

/// What a bicubic patch keeps where a mesh would have 98 points.
#[derive(Clone, Copy, Debug, FromBytes, Immutable, KnownLayout, Unaligned)]
#[repr(C)]
pub struct PatchView {
    /// The nine rows of nine points that the faces join.
    pub grid: [Vector; 81],
    /// Four rows of four control points.
    pub controls: [Vector; 16],
    /// How POV-Ray is to draw it.
    pub parameters: PatchParameters,
}

impl PatchView {
    pub(crate) const GRID_POINTS: usize = 9 * 9;
    const GRID_FACES: usize = 8 * 8;
    /// The slots for points that its controls and its parameters take up.
    pub(crate) const FURTHER_SLOTS: usize = 16 + 1;
}

impl<'a> EboView<'a> {
    /// Borrows `bytes`, having made sure that every record is whole.
    pub fn parse(bytes: &'a [u8]) -> Result<Self> {
        let records = Records::new(bytes)?;
        let mut walk = records;
        for record in &mut walk {
            record?;
        }
        Ok(Self { records, padding: walk.rest() })
    }

    /// The records, in order.
    pub fn records(&self) -> impl Iterator<Item = RecordView<'a>> + use<'a> {
        self.records.map_while(Result::ok)
    }
}

impl<'a> RecordView<'a> {
    /// The record as a bicubic patch, if it is one.
    ///
    /// Only an object's [flag](crate::formats::eb_model::layout::ObjectFlags::BICUBIC) can tell
    /// a patch from a mesh of the same size. Where no object uses the record, `flagged` is `None`
    /// and it is a patch if it has a patch's size and its faces keep to the grid.
    pub fn as_patch(&self, flagged: Option<bool>) -> Option<&'a PatchView> {
        let patch = PatchView::ref_from_bytes(self.points.as_bytes()).ok()?;
        let mut corners = self.faces.iter().filter_map(Face::corners).flatten();
        let keeps_to_grid = corners.all(|point| point.get() < patch.grid.len() as i16);
        let has_its_size = self.size.value == mesh_size(self.points.len(), PatchView::GRID_FACES);
        let is_patch = flagged.unwrap_or(has_its_size && keeps_to_grid);
        if is_patch && matches!(self.kind, KindView::Mesh) { Some(patch) } else { None }
    }

    pub(crate) fn face_offset(&self, index: usize) -> usize {
        self.points_offset + size_of_val(self.points) + size_of::<U16>() + index * size_of::<Face>()
    }
}

/// Reads the records one at a time, so that those before a fault can be shown.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Records<'a> {
    pub(crate) first_line: NumberLine<'a>,
    pub(crate) total: usize,
    next: usize,
    reader: Reader<'a>,
}

impl<'a> Records<'a> {
    pub(crate) fn new(bytes: &'a [u8]) -> Result<Self> {
        let mut reader = Reader::new(bytes);
        let first_line = NumberLine::read(&mut reader).map_err(|e| e.field("record count"))?;
        let total = u16::try_from(first_line.value).ok().and_then(|n| n.checked_sub(FIRST_RECORD));
        let total = total.ok_or_else(|| {
            let found = first_line.value;
            Error::invalid(format!("expected 15 more than the number of records, found {found}"))
                .at_offset(0)
                .field("record count")
                .hint("this is no EBO file, or one from before 2.55a")
        })?;
        Ok(Self { first_line, total: total.into(), next: 0, reader })
    }

    pub(crate) fn rest(&self) -> &'a [u8] {
        self.reader.rest()
    }
}

impl<'a> Iterator for Records<'a> {
    type Item = Result<RecordView<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        let index = self.next;
        if index >= self.total {
            return None;
        }
        let record = read_record(&mut self.reader);
        self.next = if record.is_ok() { index + 1 } else { self.total };
        Some(record.map_err(|error| error.field(format_args!("record {index}"))))
    }
}

fn read_record<'a>(reader: &mut Reader<'a>) -> Result<RecordView<'a>> {
    let offset = reader.offset();
    let size = NumberLine::read(reader).map_err(|error| error.field("size"))?;
    let mut record =
        RecordView { kind: KindView::Empty, points: &[], faces: &[], size, points_offset: offset };
    record.kind = match size.value {
        SizeCode::EMPTY => return Ok(record),
        SizeCode::CSG => KindView::Csg(read_csg(reader)?),
        // The coefficients of the last two come after their mesh.
        1.. | SizeCode::QUADRIC | SizeCode::QUARTIC => KindView::Mesh,
        found => {
            let error = Error::invalid(format!("expected a size, -1, -2 or -3, found {found}"));
            return Err(error.at_offset(offset).field("size"));
        }
    };
    record.points_offset = reader.offset() + size_of::<U16>();
    record.points = read_list(reader, size.value, "points")?;
    record.faces = read_list(reader, size.value, "faces")?;
    match size.value {
        SizeCode::QUADRIC => record.kind = KindView::Quadric(reader.record("coefficients")?),
        SizeCode::QUARTIC => record.kind = KindView::Quartic(reader.record("coefficients")?),
        _ => {}
    }
    Ok(record)
}

fn read_csg<'a>(reader: &mut Reader<'a>) -> Result<CsgView<'a>> {
    let opening: &CsgCount = reader.record("member count")?;
    Ok(CsgView {
        opening,
        members: reader.records(opening.count.get().into(), "members")?,
        object: *reader.record("object")?,
        closing: reader.record("second member count")?,
    })
}

/// A count less one, then the items.
fn read_list<'a, T>(reader: &mut Reader<'a>, size: i64, what: &str) -> Result<&'a [T]>
where
    T: FromBytes + Immutable + KnownLayout + Unaligned,
{
    let last = reader.record::<U16>(what)?.get();
    let count = if last == u16::MAX { count_of_all_ones::<T>(size) } else { usize::from(last) + 1 };
    reader.records(count, what)
}

/// What a count of all ones stands for in a record of `size`: 65,536 if they fit, and else none.
pub(crate) fn count_of_all_ones<T>(size: i64) -> usize {
    const FULL: usize = 1 << 16;
    if size >= (FULL * size_of::<T>()) as i64 { FULL } else { 0 }
}
