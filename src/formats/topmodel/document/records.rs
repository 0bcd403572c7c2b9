//! Owned records, and the writing of each.

use std::ops::{Deref, DerefMut};

use zerocopy::{FromZeros, IntoBytes};

use crate::formats::topmodel::layout::{
    AimedLight, Group, HOLE, Header, Point, PointLight, Pointer, Polygon, Slot, TERMINATOR, Uv,
    WORD,
};
use crate::formats::topmodel::view;
use crate::{Error, Result};

/// A record of the points area.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Element {
    /// A vertex, a control point or a centre.
    Point(Point),
    /// A light that shines every way.
    PointLight(Box<PointLight>),
    /// A beam or a sun.
    AimedLight(Box<AimedLight>),
    /// A group's centre and name.
    Group(Box<Group>),
    /// What is left of something deleted.
    Hole(Slot),
}

/// A record of the primitives area.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Entry {
    /// A polygon, curve, surface or sphere.
    Primitive(Primitive),
    /// This many words of deleted primitives.
    Hole(usize),
}

/// A polygon, curve, surface or sphere.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Primitive {
    /// What it is and how it looks.
    pub header: Header,
    /// As many as the header's control word calls for.
    pub corners: Corners,
}

/// One use of a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, FromZeros)]
pub struct Corner {
    /// The point's guest address.
    pub pointer: Pointer,
    /// Stored for a polygon only.
    pub uv: Uv,
}

/// A list of corners, made with `collect`. Up to four need no allocation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Corners(Storage);

/// The tag and the count fill eight bytes, so that corners are aligned and quick to copy.
#[derive(Clone, Debug, PartialEq, Eq)]
#[repr(u32)]
enum Storage {
    Few(u32, [Corner; 4]),
    Many(Box<[Corner]>),
}

impl FromIterator<Corner> for Corners {
    #[inline(always)]
    fn from_iter<I: IntoIterator<Item = Corner>>(corners: I) -> Self {
        let (mut few, mut corners) = (<[Corner; 4]>::new_zeroed(), corners.into_iter());
        for count in 0..few.len() {
            let Some(corner) = corners.next() else { return Self(Storage::Few(count as u32, few)) };
            few[count] = corner;
        }
        Self(match corners.next() {
            None => Storage::Few(4, few),
            Some(fifth) => Storage::Many(few.into_iter().chain([fifth]).chain(corners).collect()),
        })
    }
}

impl Deref for Corners {
    type Target = [Corner];

    #[inline(always)]
    fn deref(&self) -> &[Corner] {
        match &self.0 {
            Storage::Few(count, few) => &few[..*count as usize],
            Storage::Many(many) => many,
        }
    }
}

impl DerefMut for Corners {
    fn deref_mut(&mut self) -> &mut [Corner] {
        match &mut self.0 {
            Storage::Few(count, few) => &mut few[..*count as usize],
            Storage::Many(many) => many,
        }
    }
}

impl From<view::Element<'_>> for Element {
    #[inline(always)]
    fn from(element: view::Element<'_>) -> Self {
        match element {
            view::Element::Point(point) => Self::Point(*point),
            view::Element::PointLight(light) => Self::PointLight(Box::new(*light)),
            view::Element::AimedLight(light) => Self::AimedLight(Box::new(*light)),
            view::Element::Group(group) => Self::Group(Box::new(*group)),
            view::Element::Hole(slot) => Self::Hole(*slot),
        }
    }
}

impl From<view::Entry<'_>> for Entry {
    #[inline(always)]
    fn from(entry: view::Entry<'_>) -> Self {
        match entry {
            view::Entry::Hole(words) => Self::Hole(words),
            view::Entry::Primitive(view::Primitive { header, pointers, uvs }) => {
                let corner = |(index, &pointer): (usize, &Pointer)| Corner {
                    pointer,
                    uv: uvs.get(index).copied().unwrap_or(Uv::new_zeroed()),
                };
                let corners = pointers.iter().enumerate().map(corner).collect();
                Self::Primitive(Primitive { header: *header, corners })
            }
        }
    }
}

impl Element {
    /// Its length in bytes: one, two or three slots.
    pub fn size(&self) -> usize {
        self.bytes().len()
    }

    fn bytes(&self) -> &[u8] {
        match self {
            Self::Point(point) => point.as_bytes(),
            Self::PointLight(light) => light.as_bytes(),
            Self::AimedLight(light) => light.as_bytes(),
            Self::Group(group) => group.as_bytes(),
            Self::Hole(slot) => slot.as_bytes(),
        }
    }

    /// Refuses a record that would be read back as another kind.
    pub(crate) fn check(&self) -> Result<()> {
        if view::Element::read(self.bytes()).is_ok_and(|read| Self::from(read) == *self) {
            return Ok(());
        }
        Err(Error::invalid("its control word belongs to another kind of record"))
    }

    #[inline(always)]
    pub(crate) fn write(&self, out: &mut Vec<u8>) {
        match self {
            // With its length known, the commonest record is copied without a call.
            Self::Point(point) => out.extend_from_slice(point.as_bytes()),
            _ => out.extend_from_slice(self.bytes()),
        }
    }
}

impl Entry {
    /// Its length in bytes.
    pub fn size(&self) -> usize {
        match self {
            Self::Hole(words) => words.saturating_mul(WORD),
            Self::Primitive(primitive) => {
                let each = if primitive.is_polygon() { 2 * WORD } else { WORD };
                size_of::<Header>() + each * primitive.corners.len()
            }
        }
    }

    /// Refuses a record that would be read back as another kind or with another length.
    pub(crate) fn check(&self) -> Result<()> {
        let Self::Primitive(Primitive { header, corners }) = self else { return Ok(()) };
        let control = header.control.get();
        let is_marker = [HOLE, TERMINATOR].contains(&control.bits());
        match control.counts() {
            Some((count, _)) if !is_marker && count == corners.len() => Ok(()),
            Some((count, _)) if !is_marker => {
                Err(Error::invalid(format!("expected {count} points, found {}", corners.len())))
            }
            _ => Err(Error::invalid("its control word is that of no known primitive")),
        }
    }

    #[inline(always)]
    pub(crate) fn write(&self, out: &mut Vec<u8>) {
        match self {
            Self::Hole(words) => {
                for _ in 0..*words {
                    out.extend(HOLE.to_le_bytes());
                }
            }
            Self::Primitive(primitive) => primitive.write(out),
        }
    }
}

impl Primitive {
    #[inline(always)]
    fn is_polygon(&self) -> bool {
        self.header.control.get().kind().is_polygon()
    }

    #[inline(always)]
    pub(crate) fn write(&self, out: &mut Vec<u8>) {
        let is_polygon = self.is_polygon();
        match *self.corners {
            [a, b, c] if is_polygon => write_polygon(&self.header, [a, b, c], out),
            [a, b, c, d] if is_polygon => write_polygon(&self.header, [a, b, c, d], out),
            _ => write_any(&self.header, &self.corners, is_polygon, out),
        }
    }
}

fn write_any(header: &Header, corners: &[Corner], has_uvs: bool, out: &mut Vec<u8>) {
    out.extend_from_slice(header.as_bytes());
    for corner in corners {
        out.extend_from_slice(corner.pointer.as_bytes());
    }
    if has_uvs {
        for corner in corners {
            out.extend_from_slice(corner.uv.as_bytes());
        }
    }
}

/// Triangles and quads are nearly everything, and a fixed length makes each a few moves.
#[inline(always)]
fn write_polygon<const SIDES: usize>(header: &Header, corners: [Corner; SIDES], out: &mut Vec<u8>) {
    let pointers = corners.map(|corner| corner.pointer);
    let uvs = corners.map(|corner| corner.uv);
    out.extend_from_slice(Polygon { header: *header, pointers, uvs }.as_bytes());
}
