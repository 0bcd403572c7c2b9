//! Both areas together, and the way from a pointer to its point.

use zerocopy::FromBytes;

use super::walk::{Element, Elements, Entries, Entry, Primitive};
use crate::Result;
use crate::formats::topmodel::layout::{Group, Point, Pointer, RESERVED_SIZE, SLOT_SIZE, Slot};

/// A points area and a primitives area, each of which runs to its terminator.
#[derive(Clone, Copy, Debug)]
pub struct View<'a> {
    points: &'a [u8],
    primitives: &'a [u8],
    base: u32,
    /// The offset of the terminator's slot.
    points_end: usize,
    /// The offset of the terminator word.
    primitives_end: usize,
}

impl<'a> View<'a> {
    /// Borrows both areas. `base` is the guest address of `points`.
    ///
    /// This checks that the records lead to the terminators, but not where pointers lead.
    pub fn parse(points: &'a [u8], primitives: &'a [u8], base: u32) -> Result<Self> {
        let points_end = Elements::new(points).finish()?;
        let primitives_end = Entries::new(primitives).finish()?;
        Ok(Self { points, primitives, base, points_end, primitives_end })
    }

    /// The guest address of the points area.
    pub fn base(&self) -> u32 {
        self.base
    }

    /// The 58 slots that TopModel keeps for itself, which may hold anything.
    pub fn reserved(&self) -> &'a [Slot] {
        <[Slot]>::ref_from_bytes(&self.points[..RESERVED_SIZE]).unwrap_or_default()
    }

    /// The rest of the points area, holes included, with offsets.
    pub fn elements(&self) -> Elements<'a> {
        Elements::new(self.points)
    }

    /// The primitives area, holes included, with offsets.
    pub fn entries(&self) -> Entries<'a> {
        Entries::new(self.primitives)
    }

    /// The user's points: no reserved point, hole, light or group.
    pub fn points(&self) -> impl Iterator<Item = &'a Point> + use<'a> {
        self.elements().filter_map(|(_, element)| match element {
            Element::Point(point) => Some(point),
            _ => None,
        })
    }

    /// The groups.
    pub fn groups(&self) -> impl Iterator<Item = &'a Group> + use<'a> {
        self.elements().filter_map(|(_, element)| match element {
            Element::Group(group) => Some(group),
            _ => None,
        })
    }

    /// The polygons, curves, surfaces and spheres.
    pub fn primitives(&self) -> impl Iterator<Item = Primitive<'a>> + use<'a> {
        self.entries().filter_map(|(_, entry)| match entry {
            Entry::Primitive(primitive) => Some(primitive),
            Entry::Hole(_) => None,
        })
    }

    /// The point that `pointer` leads to, if it leads to a user's slot that reads as one.
    ///
    /// The later slots of lights and groups read as points too: [`verify`](crate::inspect::verify)
    /// tells them apart.
    #[inline]
    pub fn point(&self, pointer: Pointer) -> Option<&'a Point> {
        let offset = pointer.get().wrapping_sub(self.base) as usize;
        if !offset.is_multiple_of(SLOT_SIZE) || offset < RESERVED_SIZE {
            return None;
        }
        match Element::read(self.points.get(offset..self.points_end)?) {
            Ok(Element::Point(point)) => Some(point),
            _ => None,
        }
    }

    /// The points area from the terminator's slot on.
    pub fn points_tail(&self) -> &'a [u8] {
        &self.points[self.points_end..]
    }

    /// The primitives area from the terminator on.
    pub fn primitives_tail(&self) -> &'a [u8] {
        &self.primitives[self.primitives_end..]
    }
}
