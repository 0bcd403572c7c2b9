//! Borrowed views of a file's bytes.

use zerocopy::big_endian::U16;
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

use super::layout::{Face, Header, MAGIC, Name, Vertex};
use crate::record::Reader;
use crate::{Error, Result};

/// A later kind of file, whose layout is not known.
const UNDECODED_MAGIC: u16 = 0x3d05;
/// The `.3D` file of CAD-3D 1.0.
const OLDER_MAGIC: u16 = 0x3d3d;

/// A file. Its counts are checked, but not its indexes.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct View<'a> {
    /// The header.
    pub header: &'a Header,
    /// Whatever follows the last object.
    pub trailing: &'a [u8],
    objects: &'a [u8],
}

/// One object of a [`View`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ObjectView<'a> {
    /// Its name.
    pub name: &'a Name,
    /// Its points.
    pub vertices: &'a [Vertex],
    /// Its triangles.
    pub faces: &'a [Face],
}

/// A file's records, to be changed in place.
#[derive(Debug)]
#[non_exhaustive]
pub struct ViewMut<'a> {
    /// The header. A change to its count moves no record.
    pub header: &'a mut Header,
    objects: &'a mut [u8],
}

/// One object of a [`ViewMut`].
#[derive(Debug)]
#[non_exhaustive]
pub struct ObjectViewMut<'a> {
    /// Its name.
    pub name: &'a mut Name,
    /// Its points.
    pub vertices: &'a mut [Vertex],
    /// Its triangles.
    pub faces: &'a mut [Face],
}

impl<'a> View<'a> {
    /// Opens a file.
    pub fn parse(bytes: &'a [u8]) -> Result<Self> {
        let mut reader = Reader::new(bytes);
        let header = header(&mut reader)?;
        for number in 0..header.object_count.get() {
            object(&mut reader).map_err(|error| error.field(format_args!("object {number}")))?;
        }
        let objects = &bytes[size_of::<Header>()..reader.offset()];
        Ok(Self { header, objects, trailing: reader.rest() })
    }

    /// The objects, in order.
    pub fn objects(&self) -> impl Iterator<Item = ObjectView<'a>> + use<'a> {
        let mut reader = Reader::new(self.objects);
        std::iter::from_fn(move || {
            // Reading on past the end would allocate an error.
            if reader.rest().is_empty() { None } else { object(&mut reader).ok() }
        })
    }
}

impl<'a> ViewMut<'a> {
    /// Opens a file.
    pub fn parse(bytes: &'a mut [u8]) -> Result<Self> {
        let length = View::parse(bytes)?.objects.len();
        let (header, rest) =
            Header::mut_from_prefix(bytes).map_err(|_| Error::invalid("it is cut short"))?;
        Ok(Self { header, objects: &mut rest[..length] })
    }

    /// The objects, in order.
    pub fn objects(&mut self) -> impl Iterator<Item = ObjectViewMut<'_>> {
        let mut rest = &mut *self.objects;
        std::iter::from_fn(move || {
            let (name, after) = Name::mut_from_prefix(std::mem::take(&mut rest)).ok()?;
            let (vertices, after) = counted_mut(after)?;
            let (faces, after) = counted_mut(after)?;
            rest = after;
            Some(ObjectViewMut { name, vertices, faces })
        })
    }
}

/// Whether the bytes start as any of CAD-3D's kinds of file does.
pub(super) fn is_of_the_family(bytes: &[u8]) -> bool {
    // The third byte is the high one of the object count, which is small.
    let &[high, low, 0, ..] = bytes else { return false };
    [MAGIC, UNDECODED_MAGIC, OLDER_MAGIC].contains(&u16::from_be_bytes([high, low]))
}

pub(super) fn header<'a>(reader: &mut Reader<'a>) -> Result<&'a Header> {
    let unread = |what: &str| {
        Error::unsupported(format!("this is {what}"))
            .hint("load it in the program that made it, and save it as a CAD-3D 2 (3D02) file")
    };
    // A copy looks ahead, since the header holds the magic number too.
    let mut ahead = *reader;
    let error = match ahead.record::<U16>("magic")?.get() {
        MAGIC => return reader.record("header"),
        UNDECODED_MAGIC => unread("the 3D05 variant of CAD-3D's file, whose layout is not known"),
        OLDER_MAGIC => unread("a .3D file of CAD-3D 1 (3D3D), which is not read"),
        other => Error::invalid(format!("expected {MAGIC:#06x}, found {other:#06x}"))
            .hint("this is no CAD-3D file"),
    };
    Err(error.field("magic").at_offset(0))
}

fn object<'a>(reader: &mut Reader<'a>) -> Result<ObjectView<'a>> {
    Ok(ObjectView {
        name: reader.record("name")?,
        vertices: counted(reader, "vertices")?,
        faces: counted(reader, "faces")?,
    })
}

fn counted<'a, T>(reader: &mut Reader<'a>, what: &str) -> Result<&'a [T]>
where
    T: FromBytes + Immutable + KnownLayout + Unaligned,
{
    let count = reader.record::<U16>(format_args!("count of {what}"))?;
    reader.records(count.get().into(), what)
}

fn counted_mut<T>(bytes: &mut [u8]) -> Option<(&mut [T], &mut [u8])>
where
    T: FromBytes + IntoBytes + Immutable + KnownLayout,
{
    let (count, rest) = U16::mut_from_prefix(bytes).ok()?;
    <[T]>::mut_from_prefix_with_elems(rest, count.get().into()).ok()
}
