//! Walking at the speed of memory.
//!
//! An iterator must read each control word before it knows where the next one is. A large area is
//! mostly runs of points, triangles or quads, and through a run the processor can read ahead.

use zerocopy::FromBytes;

use super::walk::{Element, Elements, Entries, Entry, Primitive};
use crate::formats::topmodel::layout::{
    HOLE, Header, Point, PointKind, PrimitiveKind, TERMINATOR, WORD,
};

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
