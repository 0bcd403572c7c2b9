//! Borrowed views of a file's bytes.

use std::mem::offset_of;

use zerocopy::{BigEndian, ByteOrder, FromBytes, IntoBytes, KnownLayout, LittleEndian};

use super::layout::{Header, MAGIC, Material, Point, Polygon, VERSION};
use crate::record::Reader;
use crate::{Error, Result, formats};

const MARK: usize = offset_of!(Header, byte_order_mark);

/// A file in the byte order `O`. Its counts are checked, but not its indexes.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct View<'a, O: ByteOrder> {
    /// The header.
    pub header: &'a Header<O>,
    /// The points of all morph phases.
    pub points: &'a [Point<O>],
    /// The polygons.
    pub polygons: &'a [Polygon<O>],
    /// The materials of all morph phases.
    pub materials: &'a [Material<O>],
    /// Whatever follows them.
    pub trailing: &'a [u8],
}

/// A file in the byte order that its header gives.
#[derive(Clone, Copy, Debug)]
pub enum AnyView<'a> {
    /// As an Atari writes it.
    Big(View<'a, BigEndian>),
    /// As a PC writes it.
    Little(View<'a, LittleEndian>),
}

/// A file's records, to be changed in place.
#[derive(Debug)]
#[non_exhaustive]
pub struct ViewMut<'a, O: ByteOrder> {
    /// The header. A change to a count moves no record.
    pub header: &'a mut Header<O>,
    /// The points of all morph phases.
    pub points: &'a mut [Point<O>],
    /// The polygons.
    pub polygons: &'a mut [Polygon<O>],
    /// The materials of all morph phases.
    pub materials: &'a mut [Material<O>],
}

impl<'a> AnyView<'a> {
    /// Opens a file in either byte order.
    pub fn parse(bytes: &'a [u8]) -> Result<Self> {
        match byte_order(bytes) {
            formats::ByteOrder::Big => View::parse(bytes).map(Self::Big),
            formats::ByteOrder::Little => View::parse(bytes).map(Self::Little),
        }
    }
}

/// A file without a valid mark counts as big-endian, and is refused when its header is checked.
pub(super) fn byte_order(bytes: &[u8]) -> formats::ByteOrder {
    match bytes.get(MARK..MARK + 2) {
        Some([1, 0]) => formats::ByteOrder::Little,
        _ => formats::ByteOrder::Big,
    }
}

impl<'a, O: ByteOrder> View<'a, O> {
    /// Opens a file, which must be in the byte order `O`.
    pub fn parse(bytes: &'a [u8]) -> Result<Self> {
        let mut reader = Reader::new(bytes);
        let header: &Header<O> = reader.record("header")?;
        check_header(header)?;
        Ok(Self {
            header,
            points: reader.records(header.point_count.into(), "points")?,
            polygons: reader.records(header.polygon_count.into(), "polygons")?,
            materials: reader.records(header.material_count.into(), "materials")?,
            trailing: reader.rest(),
        })
    }
}

impl<'a, O: ByteOrder> ViewMut<'a, O> {
    /// Opens a file, which must be in the byte order `O`.
    pub fn parse(bytes: &'a mut [u8]) -> Result<Self> {
        let view = View::<O>::parse(bytes)?;
        let counts = [view.points.len(), view.polygons.len(), view.materials.len()];
        let (header, rest) = cut(bytes, 1)?;
        let (points, rest) = cut(rest, counts[0])?;
        let (polygons, rest) = cut(rest, counts[1])?;
        let (materials, _) = cut(rest, counts[2])?;
        Ok(Self { header: &mut header[0], points, polygons, materials })
    }
}

fn cut<T>(bytes: &mut [u8], count: usize) -> Result<(&mut [T], &mut [u8])>
where
    T: FromBytes + IntoBytes + KnownLayout + zerocopy::Immutable,
{
    <[T]>::mut_from_prefix_with_elems(bytes, count).map_err(|_| Error::invalid("it is cut short"))
}

pub(super) fn has_magic(bytes: &[u8]) -> bool {
    bytes.strip_prefix(MAGIC.as_bytes()).is_some_and(|rest| rest.starts_with(&[0]))
}

pub(super) fn check_header<O: ByteOrder>(header: &Header<O>) -> Result<()> {
    let (version, mark) = (header.version, header.byte_order_mark.get());
    if !has_magic(header.magic.as_bytes()) {
        let error = Error::invalid(format!("expected {MAGIC:?}, found {:?}", header.magic));
        Err(error.field("magic").at_offset(0).hint("this is no NeoN BDY file"))
    } else if version != VERSION {
        let error = Error::unsupported(format!("expected {VERSION}, found {version}"));
        let error = error.field("version").at_offset(offset_of!(Header, version));
        Err(error.hint("no other version's layout is published"))
    } else if mark != 1 {
        let error = Error::invalid(format!("expected 0x0001, found {mark:#06x}"));
        Err(error.field("byte_order_mark").at_offset(MARK))
    } else {
        Ok(())
    }
}
