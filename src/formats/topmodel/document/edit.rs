//! Changes of storage that leave the scene as it is: moving the points area, and closing holes.

use super::areas::Document;
use super::records::{Element, Entry};
use crate::formats::topmodel::layout::{Pointer, RESERVED_SIZE, WORD};
use crate::{Error, Result};

impl Document {
    /// Moves the points area to `base`, and every pointer with it.
    pub fn relocate(&mut self, base: u32) {
        let shift = base.wrapping_sub(std::mem::replace(&mut self.base, base));
        for pointer in self.pointers() {
            pointer.set(pointer.get().wrapping_add(shift));
        }
    }

    /// Closes the holes in both areas, correcting pointers and the offsets of Bezier surfaces.
    ///
    /// Fails, and changes nothing, if a pointer leads into a hole.
    pub fn compact(&mut self) -> Result<()> {
        let is_empty_slot = |element: &Element| matches!(element, Element::Hole(_));
        let is_empty_run = |entry: &Entry| matches!(entry, Entry::Hole(_));
        let slots =
            Holes::of(RESERVED_SIZE, self.elements.iter().map(|e| (e.size(), is_empty_slot(e))));
        let runs = Holes::of(0, self.entries.iter().map(|e| (e.size(), is_empty_run(e))));

        let base = self.base;
        let closed = |pointer: &Pointer| slots.close(pointer.get().wrapping_sub(base) as usize);
        if let Some(pointer) = self.pointers().find(|pointer| closed(pointer).was_in_hole) {
            let message = format!("the pointer &{:X} leads to a hole", pointer.get());
            return Err(Error::invalid(message));
        }
        for pointer in self.pointers() {
            pointer.set(base.wrapping_add(closed(pointer).offset as u32));
        }
        for element in &mut self.elements {
            if let Element::Point(point) = element
                && let Some(surface) = point.surface()
            {
                // The net of a deleted surface must not pass to whatever takes the hole's place.
                let Closed { mut offset, was_in_hole } = runs.close(surface);
                if was_in_hole {
                    offset += WORD;
                }
                *point = point.with_surface(offset).unwrap_or(*point);
            }
        }
        self.elements.retain(|element| !is_empty_slot(element));
        self.entries.retain(|entry| !is_empty_run(entry));
        Ok(())
    }

    fn pointers(&mut self) -> impl Iterator<Item = &mut Pointer> {
        let corners = self.entries.iter_mut().flat_map(|entry| match entry {
            Entry::Primitive(primitive) => &mut *primitive.corners,
            Entry::Hole(_) => &mut [],
        });
        corners.map(|corner| &mut corner.pointer)
    }
}

/// An area's holes, in order.
struct Holes(Vec<Hole>);

struct Hole {
    start: usize,
    end: usize,
    /// The bytes in this hole and all before it.
    freed: usize,
}

/// Where an offset is once the holes are closed. One from inside a hole is where that closed.
struct Closed {
    offset: usize,
    was_in_hole: bool,
}

impl Holes {
    /// `records` are sizes, each with whether it is a hole's.
    fn of(mut offset: usize, records: impl Iterator<Item = (usize, bool)>) -> Self {
        let (mut holes, mut freed) = (Vec::new(), 0);
        for (size, is_hole) in records {
            if is_hole {
                freed += size;
                holes.push(Hole { start: offset, end: offset + size, freed });
            }
            offset += size;
        }
        Self(holes)
    }

    fn close(&self, offset: usize) -> Closed {
        let begun = self.0.partition_point(|hole| hole.start <= offset);
        let Some(hole) = self.0[..begun].last() else {
            return Closed { offset, was_in_hole: false };
        };
        Closed { offset: offset.max(hole.end) - hole.freed, was_in_hole: offset < hole.end }
    }
}
