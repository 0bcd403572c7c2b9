//! Which slots hold points, and so where a pointer may lead.

use super::layout::{Header, Pointer, RESERVED_POINTS, SLOT_SIZE, WORD};
use super::view::{Element, Elements, Entry, Primitive, View};
use crate::{Error, Result};

/// The number of the slot that `pointer` leads to. The rotation moves the odd bytes of a pointer
/// between slots to the top, which makes a number too large for any area.
#[inline]
pub(super) fn slot_of(pointer: Pointer, base: u32) -> usize {
    pointer.get().wrapping_sub(base).rotate_right(SLOT_SIZE.ilog2()) as usize
}

/// Numbers the points of an area from 0, in order, passing over everything else.
#[derive(Debug)]
pub(super) struct PointNumbers(Vec<u32>);

impl PointNumbers {
    const NONE: u32 = u32::MAX;

    pub(super) fn new(elements: Elements<'_>) -> Self {
        let mut numbers = Vec::new();
        let points = elements.filter(|(_, element)| matches!(element, Element::Point(_)));
        for (number, (offset, _)) in (0..).zip(points) {
            numbers.resize(offset / SLOT_SIZE, Self::NONE);
            numbers.push(number);
        }
        Self(numbers)
    }

    #[inline]
    pub(super) fn of_slot(&self, slot: usize) -> Option<u32> {
        self.0.get(slot).copied().filter(|&number| number != Self::NONE)
    }
}

/// Where a pointer is stored.
#[derive(Clone, Copy, Debug)]
pub(super) struct Corner {
    pub(super) primitive: usize,
    /// The offset of the primitive.
    pub(super) offset: usize,
    pub(super) corner: usize,
}

impl Corner {
    /// The error for this corner's `pointer`, which leads to none of the points in `elements`.
    #[cold]
    pub(super) fn bad_pointer(self, pointer: Pointer, base: u32, elements: Elements<'_>) -> Error {
        let (address, found) = (pointer.get(), what_is_at(pointer, base, elements));
        Error::invalid(format!("expected the address of a point, found &{address:X}, {found}"))
            .at_offset(self.offset + size_of::<Header>() + WORD * self.corner)
            .field(format_args!("primitive {}, pointer {}", self.primitive, self.corner))
    }
}

fn what_is_at(pointer: Pointer, base: u32, mut elements: Elements<'_>) -> String {
    let offset = pointer.get().wrapping_sub(base) as usize;
    if offset / SLOT_SIZE < RESERVED_POINTS && offset.is_multiple_of(SLOT_SIZE) {
        return format!("which is reserved point {}", offset / SLOT_SIZE);
    }
    match elements.find(|(start, element)| offset < start + element.size()) {
        None => format!("which is outside the points of the area at &{base:X}"),
        Some(_) if !offset.is_multiple_of(SLOT_SIZE) => "which is not the start of a slot".into(),
        Some((_, Element::Hole(_))) => "which is a hole".into(),
        Some((_, Element::Group(_))) => "which is part of a group".into(),
        Some(_) => "which is part of a light".into(),
    }
}

/// Refuses to move pointers that lead to no point. One to a reserved point can still be moved.
pub(super) fn check_movable(view: &View<'_>) -> Result<()> {
    let numbers = PointNumbers::new(view.elements());
    for (primitive, (offset, found)) in primitives(view).enumerate() {
        for (corner, &pointer) in found.pointers.iter().enumerate() {
            let slot = slot_of(pointer, view.base());
            if slot >= RESERVED_POINTS && numbers.of_slot(slot).is_none() {
                let corner = Corner { primitive, offset, corner };
                return Err(corner.bad_pointer(pointer, view.base(), view.elements()));
            }
        }
    }
    Ok(())
}

/// Each primitive with its offset.
pub(super) fn primitives<'a>(
    view: &View<'a>,
) -> impl Iterator<Item = (usize, Primitive<'a>)> + use<'a> {
    view.entries().filter_map(|(offset, entry)| match entry {
        Entry::Primitive(primitive) => Some((offset, primitive)),
        Entry::Hole(_) => None,
    })
}
