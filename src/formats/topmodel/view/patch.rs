//! Changing the areas where they lie.

use zerocopy::FromBytes;

use super::areas::View;
use super::walk::{Element, Entry};
use crate::Result;
use crate::formats::topmodel::layout::{Header, Point, Pointer, RESERVED_SIZE};

/// Both areas, borrowed to be patched in place.
#[derive(Debug)]
pub struct ViewMut<'a> {
    points: &'a mut [u8],
    primitives: &'a mut [u8],
    base: u32,
}

impl<'a> ViewMut<'a> {
    /// Borrows what [`View::parse`] accepts.
    pub fn parse(points: &'a mut [u8], primitives: &'a mut [u8], base: u32) -> Result<Self> {
        View::parse(points, primitives, base)?;
        Ok(Self { points, primitives, base })
    }

    /// The user's points: no reserved point, hole, light or group.
    pub fn points(&mut self) -> impl Iterator<Item = &mut Point> {
        let mut rest = &mut self.points[RESERVED_SIZE..];
        std::iter::from_fn(move || {
            loop {
                let element = Element::read(rest).ok()?;
                let (is_point, size) = (matches!(element, Element::Point(_)), element.size());
                let record = rest.split_off_mut(..size)?;
                if is_point {
                    return Point::mut_from_bytes(record).ok();
                }
            }
        })
    }

    /// Each primitive's header and pointers. A new kind or number of sides would not fit.
    pub fn primitives(&mut self) -> impl Iterator<Item = (&mut Header, &mut [Pointer])> {
        let mut rest = &mut *self.primitives;
        std::iter::from_fn(move || {
            loop {
                let entry = Entry::read(rest).ok()?;
                let count = match entry {
                    Entry::Primitive(primitive) => Some(primitive.pointers.len()),
                    Entry::Hole(_) => None,
                };
                let record = rest.split_off_mut(..entry.size())?;
                if let Some(count) = count {
                    let (header, tail) = Header::mut_from_prefix(record).ok()?;
                    return Some((
                        header,
                        <[Pointer]>::mut_from_prefix_with_elems(tail, count).ok()?.0,
                    ));
                }
            }
        })
    }

    /// Changes every pointer to suit a points area at `base`.
    pub fn relocate(&mut self, base: u32) {
        let shift = base.wrapping_sub(std::mem::replace(&mut self.base, base));
        for pointer in self.primitives().flat_map(|(_, pointers)| pointers) {
            pointer.set(pointer.get().wrapping_add(shift));
        }
    }
}
