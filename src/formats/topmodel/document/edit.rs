//! Changes of storage that leave the scene as it is: moving the points area, and closing holes.

use super::areas::Document;
use super::records::{Element, Entry};
use crate::formats::topmodel::layout::{Pointer, RESERVED_SIZE};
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
        let moved = |pointer: &Pointer| slots.close(pointer.get().wrapping_sub(base) as usize);
        if let Some(pointer) = self.pointers().find(|pointer| moved(pointer).is_err()) {
            let message = format!("the pointer &{:X} leads to a hole", pointer.get());
            return Err(Error::invalid(message).hint("`sceneferry verify` shows where it is"));
        }
        for pointer in self.pointers() {
            let (Ok(offset) | Err(offset)) = moved(pointer);
            pointer.set(base.wrapping_add(offset as u32));
        }
        for element in &mut self.elements {
            if let Element::Point(point) = element
                && let Some(surface) = point.surface()
            {
                // The net of a deleted surface must not pass to whatever takes the hole's place.
                let offset = runs.close(surface).unwrap_or_else(|start| start + 4);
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

    /// Where `offset` is once the holes are closed. From inside one, the error is where it closed.
    fn close(&self, offset: usize) -> Result<usize, usize> {
        match self.0[..self.0.partition_point(|hole| hole.start <= offset)].last() {
            None => Ok(offset),
            Some(hole) if offset < hole.end => Err(hole.end - hole.freed),
            Some(hole) => Ok(offset - hole.freed),
        }
    }
}
