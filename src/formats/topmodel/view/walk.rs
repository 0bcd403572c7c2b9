//! Stepping through an area one record at a time. Any bytes are safe to walk.
//!
//! An iterator must read each control word before it knows where the next one is. A large area is
//! mostly runs of points, triangles or quads, and through a run the processor can read ahead, so
//! `visit` takes those at the speed of memory.

use zerocopy::little_endian::U32;
use zerocopy::{FromBytes, Immutable, KnownLayout, Unaligned};

use crate::formats::topmodel::layout::{
    AimedLight, CONTROL_OFFSET, Group, HOLE, Header, Point, PointControl, PointKind, PointLight,
    Pointer, PrimitiveControl, PrimitiveKind, RESERVED_POINTS, RESERVED_SIZE, SLOT_SIZE, Slot,
    TERMINATOR, Uv, WORD,
};
use crate::{Error, Result, Task};

/// A record of the points area.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Element<'a> {
    /// A vertex, a control point or a centre.
    Point(&'a Point),
    /// A light that shines every way.
    PointLight(&'a PointLight),
    /// A beam or a sun.
    AimedLight(&'a AimedLight),
    /// A group's centre and name.
    Group(&'a Group),
    /// What is left of something deleted.
    Hole(&'a Slot),
}

/// A record of the primitives area.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Entry<'a> {
    /// A polygon, curve, surface or sphere.
    Primitive(Primitive<'a>),
    /// This many words of deleted primitives.
    Hole(usize),
}

/// A polygon, curve, surface or sphere.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Primitive<'a> {
    /// What it is and how it looks.
    pub header: &'a Header,
    /// The guest addresses of its points.
    pub pointers: &'a [Pointer],
    /// For a polygon, the texture coordinates at each point; otherwise empty.
    pub uvs: &'a [Uv],
}

/// Why some bytes do not start with a record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Terminator,
    CutShort,
    /// A primitive of a kind whose length is not known.
    UnknownKind(PrimitiveKind),
}

#[inline]
fn prefix<T: FromBytes + Immutable + KnownLayout + Unaligned>(bytes: &[u8]) -> Result<&T, Stop> {
    T::ref_from_prefix(bytes).map(|(record, _)| record).map_err(|_| Stop::CutShort)
}

impl<'a> Element<'a> {
    /// The record that `bytes` start with. A terminator's slot may end with its control word.
    #[inline]
    pub(crate) fn read(bytes: &'a [u8]) -> Result<Self, Stop> {
        let word = prefix::<U32>(bytes.get(CONTROL_OFFSET..).unwrap_or_default())?.get();
        match (word, PointControl::from_bits_retain(word).kind()) {
            (TERMINATOR, _) => Err(Stop::Terminator),
            (HOLE, _) => prefix(bytes).map(Self::Hole),
            (_, PointKind::VERTEX) => prefix(bytes).map(Self::Point),
            (_, PointKind::POINT_LIGHT) => prefix(bytes).map(Self::PointLight),
            (_, PointKind::BEAM | PointKind::SUN) => prefix(bytes).map(Self::AimedLight),
            (_, PointKind::GROUP) => prefix(bytes).map(Self::Group),
            _ => prefix(bytes).map(Self::Point),
        }
    }

    /// Its length in bytes: one, two or three slots.
    #[inline]
    pub fn size(self) -> usize {
        match self {
            Self::Point(_) | Self::Hole(_) => SLOT_SIZE,
            Self::PointLight(_) | Self::Group(_) => 2 * SLOT_SIZE,
            Self::AimedLight(_) => 3 * SLOT_SIZE,
        }
    }

    /// Whether it has a known kind, and zero wherever the specification asks for zero.
    #[inline(always)]
    pub fn is_well_formed(self) -> bool {
        // The low bits of these two words are reserved.
        const BELOW_RADIOSITY: u32 = 10;
        const BELOW_FLARE: u32 = 12;
        let is_sound = |word| PointControl::from_bits_retain(word).is_well_formed();
        let (head, rest) = match self {
            Self::Hole(_) => return true,
            Self::Point(point) | Self::Group(Group { centre: point, .. }) => {
                return point.control.get().is_well_formed()
                    && point.radiosity.get().bits().trailing_zeros() >= BELOW_RADIOSITY;
            }
            Self::PointLight(light) => (&light.head, [light.settings.reserved; 2]),
            Self::AimedLight(light) => (&light.head, [light.aim.reserved, light.settings.reserved]),
        };
        is_sound(head.control.get().bits())
            && head.flare.0.get().trailing_zeros() >= BELOW_FLARE
            && rest.iter().all(|reserved| reserved.0 == [0; 20])
    }
}

impl<'a> Entry<'a> {
    /// The record that `bytes` start with. A hole takes in every marker that follows it.
    #[inline]
    pub(crate) fn read(bytes: &'a [u8]) -> Result<Self, Stop> {
        let control = PrimitiveControl::from_bits_retain(prefix::<U32>(bytes)?.get());
        let (pointers, uvs) = match control.bits() {
            TERMINATOR => return Err(Stop::Terminator),
            HOLE => {
                let words = bytes.as_chunks().0.iter();
                return Ok(Self::Hole(
                    words.take_while(|&&word| word == HOLE.to_le_bytes()).count(),
                ));
            }
            _ => control.counts().ok_or(Stop::UnknownKind(control.kind()))?,
        };
        Primitive::cut(bytes, pointers, uvs).map(Self::Primitive).ok_or(Stop::CutShort)
    }

    /// Its length in bytes.
    #[inline]
    pub fn size(self) -> usize {
        match self {
            Self::Primitive(primitive) => primitive.size(),
            Self::Hole(words) => words.saturating_mul(WORD),
        }
    }
}

impl<'a> Primitive<'a> {
    #[inline(always)]
    pub(super) fn cut(bytes: &'a [u8], pointers: usize, uvs: usize) -> Option<Self> {
        let (header, rest) = Header::ref_from_prefix(bytes).ok()?;
        let (pointers, rest) = <[Pointer]>::ref_from_prefix_with_elems(rest, pointers).ok()?;
        let (uvs, _) = <[Uv]>::ref_from_prefix_with_elems(rest, uvs).ok()?;
        Some(Self { header, pointers, uvs })
    }

    /// What it is.
    #[inline]
    pub fn kind(self) -> PrimitiveKind {
        self.header.control.get().kind()
    }

    /// Its length in bytes.
    #[inline]
    pub fn size(self) -> usize {
        size_of::<Header>() + size_of_val(self.pointers) + size_of_val(self.uvs)
    }
}

/// The user's records in a points area, each with its offset.
#[derive(Clone, Debug)]
pub struct Elements<'a> {
    pub(super) area: &'a [u8],
    pub(super) offset: usize,
}

/// The records in a primitives area, each with its offset.
#[derive(Clone, Debug)]
pub struct Entries<'a> {
    pub(super) area: &'a [u8],
    pub(super) offset: usize,
}

impl<'a> Elements<'a> {
    /// Walks from the end of the reserved points to the terminator or the first fault.
    pub(crate) fn new(area: &'a [u8]) -> Self {
        Self { area, offset: RESERVED_SIZE }
    }

    /// Walks the rest of the way, and gives the offset of the terminator's slot.
    pub(crate) fn finish(mut self) -> Result<usize> {
        self.visit(|_, _| {});
        let Some(rest) = self.area.get(self.offset..) else {
            let found = self.area.len();
            let error = Error::invalid(format!("expected {RESERVED_SIZE} bytes, found {found}"));
            let error =
                error.at_offset(found).field(format!("the {RESERVED_POINTS} reserved points"));
            return Err(error.hint("save the area again, from reserved point 0"));
        };
        conclude(Element::read(rest).err(), self.offset, rest.len(), "point")
    }
}

impl<'a> Entries<'a> {
    /// Walks from the start to the terminator or the first fault.
    pub(crate) fn new(area: &'a [u8]) -> Self {
        Self { area, offset: 0 }
    }

    /// Walks the rest of the way, and gives the offset of the terminator.
    pub(crate) fn finish(mut self) -> Result<usize> {
        self.visit(|_, _| {});
        let rest = self.area.get(self.offset..).unwrap_or_default();
        conclude(Entry::read(rest).err(), self.offset, rest.len(), "primitive")
    }
}

fn conclude(stop: Option<Stop>, offset: usize, left: usize, noun: &str) -> Result<usize> {
    let error = match stop {
        Some(Stop::Terminator) => return Ok(offset),
        Some(Stop::UnknownKind(PrimitiveKind(kind))) => Error::invalid(format!(
            "expected type 0, 1, 3, 4 or 5, or the terminator, found type {kind}, whose length is \
             unknown"
        ))
        .hint(Task::Explain),
        _ => Error::invalid(format!(
            "expected a whole {noun} or the terminator (2^30), but {left} bytes remain"
        ))
        .hint("the file is cut short: save the area again, with its terminator"),
    };
    Err(error.at_offset(offset).field(format_args!("{noun} control word")))
}

impl<'a> Iterator for Elements<'a> {
    type Item = (usize, Element<'a>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (offset, element) = (self.offset, Element::read(self.area.get(self.offset..)?).ok()?);
        self.offset += element.size();
        Some((offset, element))
    }
}

impl<'a> Iterator for Entries<'a> {
    type Item = (usize, Entry<'a>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (offset, entry) = (self.offset, Entry::read(self.area.get(self.offset..)?).ok()?);
        self.offset += entry.size();
        Some((offset, entry))
    }
}

impl<'a> Elements<'a> {
    /// Calls `visit` with what the iterator would give.
    #[inline(always)]
    pub(crate) fn visit(&mut self, mut visit: impl FnMut(usize, Element<'a>)) {
        loop {
            let mut offset = self.offset;
            let mut rest = self.area.get(offset..).unwrap_or_default();
            while let Ok((point, after)) = Point::ref_from_prefix(rest)
                && let control = point.control.get()
                && control.kind() == PointKind::VERTEX
                && !matches!(control.bits(), HOLE | TERMINATOR)
            {
                visit(offset, Element::Point(point));
                (offset, rest) = (offset + size_of::<Point>(), after);
            }
            self.offset = offset;
            let Some((offset, element)) = self.next() else { return };
            visit(offset, element);
        }
    }
}

impl<'a> Entries<'a> {
    /// Calls `visit` with what the iterator would give.
    #[inline(always)]
    pub(crate) fn visit(&mut self, mut visit: impl FnMut(usize, Entry<'a>)) {
        loop {
            self.visit_polygons::<3>(&mut visit);
            self.visit_polygons::<4>(&mut visit);
            let Some((offset, entry)) = self.next() else { return };
            visit(offset, entry);
        }
    }

    #[inline(always)]
    fn visit_polygons<const SIDES: usize>(&mut self, visit: &mut impl FnMut(usize, Entry<'a>)) {
        let size = size_of::<Header>() + 2 * WORD * SIDES;
        let mut offset = self.offset;
        let mut rest = self.area.get(offset..).unwrap_or_default();
        while let Some((record, after)) = rest.split_at_checked(size)
            && let Some(polygon) = Primitive::cut(record, SIDES, SIDES)
            && polygon.kind() == PrimitiveKind::POLYGON
            && usize::from(polygon.header.control.get().sides()) == SIDES
        {
            visit(offset, Entry::Primitive(polygon));
            (offset, rest) = (offset + size, after);
        }
        self.offset = offset;
    }
}
