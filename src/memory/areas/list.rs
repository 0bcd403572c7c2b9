//! A run of primitives up to a terminator, and the points that it uses.

use std::borrow::Cow;

use zerocopy::little_endian::U32;

use super::search::Search;
use crate::formats::topmodel::layout::{HOLE, Header, Point, PointKind, SLOT_SIZE, TERMINATOR};
use crate::formats::topmodel::view::{Element, Stop};
use crate::memory::space::AddressSpace;

pub(super) const SLOT: u32 = SLOT_SIZE as u32;

/// A header of 16 bytes, and two pointers.
const SHORTEST_PRIMITIVE: u32 = 24;
/// A header, and a pointer and a texture coordinate for each of 255 points.
pub(super) const LONGEST_PRIMITIVE: u32 = 16 + 255 * 8;

pub(super) struct List {
    pub(super) start: u32,
    /// The terminator's address.
    pub(super) end: u32,
    /// In the rising order of their pointers.
    pub(super) used: Vec<Used>,
    /// Whether primitives that lead to no terminator come just before it.
    pub(super) follows_a_break: bool,
}

/// A point that a list uses.
#[derive(Clone, Copy)]
pub(super) struct Used {
    pub(super) pointer: u32,
    pub(super) times: u32,
}

/// What a walk over points asks of the slots that no primitive uses.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Unused {
    /// A memory block has said that they are points.
    AreTrusted,
    /// A blank or malformed one shows that these are no points.
    MustBePlausible,
}

/// Whether the top two bits of a slot's control word, which no point or light uses, are clear.
pub(super) fn has_clear_reserved_bits(control: u32) -> bool {
    control >> 30 == 0
}

/// The point at `address`, if primitives can use what is there.
pub(super) fn usable_point(space: &AddressSpace, address: u32) -> Option<Point> {
    let point: Point = space.record(address)?;
    let control = point.control.get();
    let is_point =
        [PointKind::VERTEX, PointKind::CONTROL, PointKind::CENTRE].contains(&control.kind());
    if is_point && control.is_well_formed() && control.bits() != HOLE { Some(point) } else { None }
}

/// As many mapped slots from `address` on as the longest record takes. They may lie across pages.
pub(super) fn slots_at<'a>(space: &'a AddressSpace, address: u32) -> Cow<'a, [u8]> {
    let longest = [3, 2, 1].into_iter().find_map(|slots| space.read(address, slots * SLOT_SIZE));
    longest.unwrap_or_default()
}

impl List {
    /// Walks from `start`. The error is the address of the first record that is no primitive, or
    /// that has a pointer which `accepts` does not.
    pub(super) fn walk(
        search: &Search,
        start: u32,
        accepts: &dyn Fn(u32) -> bool,
    ) -> Result<Self, u32> {
        let (mut at, mut pointers) = (start, Vec::new());
        loop {
            let length = match search.space.record::<U32>(at).ok_or(at)?.get() {
                TERMINATOR => break,
                HOLE => 4,
                _ => read_primitive(&search.space, at, accepts, &mut pointers).ok_or(at)?,
            };
            if !search.spend(length) {
                return Err(at);
            }
            at = at.checked_add(length as u32).ok_or(at)?;
        }
        pointers.sort_unstable();
        let runs = pointers.chunk_by(PartialEq::eq);
        let used = runs.map(|run| Used { pointer: run[0], times: run.len() as u32 }).collect();
        Ok(Self { start, end: at, used, follows_a_break: false })
    }

    /// The address of the points' terminator, if a walk from `first` reaches one and meets a point
    /// at every pointer.
    pub(super) fn points_end(&self, search: &Search, first: u32, unused: Unused) -> Option<u32> {
        let mut wanted = self.used.iter().map(|used| used.pointer).peekable();
        let mut at = first;
        loop {
            let is_used = wanted.next_if_eq(&at).is_some();
            let bytes = slots_at(&search.space, at);
            let size = match Element::read(&bytes) {
                Err(Stop::Terminator) if !is_used && wanted.peek().is_none() => return Some(at),
                Ok(Element::Point(_)) if is_used => SLOT_SIZE,
                Ok(element)
                    if !is_used && (unused == Unused::AreTrusted || is_plausible(element)) =>
                {
                    element.size()
                }
                _ => return None,
            };
            if !search.spend(size) {
                return None;
            }
            at = at.checked_add(size as u32)?;
        }
    }
}

/// Cleared memory reads as points, but a true one is editable or in a group.
pub(super) fn is_plausible(element: Element<'_>) -> bool {
    match element {
        Element::Point(point) => {
            point.control.get().is_well_formed() && point.control.get().bits() != 0
        }
        Element::Group(group) => group.centre.control.get().is_well_formed(),
        Element::PointLight(light) => has_clear_reserved_bits(light.head.control.get().bits()),
        Element::AimedLight(light) => has_clear_reserved_bits(light.head.control.get().bits()),
        _ => true,
    }
}

/// Adds the pointers of the primitive at `at`, and returns its length.
fn read_primitive(
    space: &AddressSpace,
    at: u32,
    accepts: &dyn Fn(u32) -> bool,
    pointers: &mut Vec<u32>,
) -> Option<usize> {
    let control = space.record::<Header>(at)?.control.get();
    let (count, uvs) = control.counts().filter(|&(count, _)| count > 0)?;
    let bytes = space.read(at, size_of::<Header>() + 4 * (count + uvs))?;
    for word in &bytes[size_of::<Header>()..].as_chunks().0[..count] {
        let pointer = u32::from_le_bytes(*word);
        // The points of one area lie whole slots apart.
        let first = *pointers.first().unwrap_or(&pointer);
        if !pointer.is_multiple_of(4) || pointer % SLOT != first % SLOT || !accepts(pointer) {
            return None;
        }
        pointers.push(pointer);
    }
    Some(bytes.len())
}

/// The start of the holes and primitives that lead up to `start`. The sieve passes over those, and
/// over any primitive with a reserved bit set.
pub(super) fn earliest(search: &Search, mut start: u32, accepts: &dyn Fn(u32) -> bool) -> u32 {
    while let Some(earlier) = record_ending_at(search, start, accepts) {
        start = earlier;
    }
    start
}

/// The start of the shortest hole or primitive that ends at `end`.
fn record_ending_at(search: &Search, end: u32, accepts: &dyn Fn(u32) -> bool) -> Option<u32> {
    for length in (4..=LONGEST_PRIMITIVE.min(end)).step_by(4) {
        if !search.spend(4) {
            return None;
        }
        let start = end - length;
        let is_hole = length == 4 && search.space.record(start) == Some(U32::new(HOLE));
        let is_primitive = length >= SHORTEST_PRIMITIVE
            && read_primitive(&search.space, start, accepts, &mut Vec::new())
                == Some(length as usize);
        if is_hole || is_primitive {
            return Some(start);
        }
    }
    None
}

/// Each list that runs to a terminator.
pub(super) fn lists(search: &Search, accepts: &dyn Fn(u32) -> bool) -> Vec<List> {
    let mut lists = Vec::new();
    // Leads inside what has been walked would only give the tail of the same list.
    let mut walked_to = 0;
    let mut broken_at = None;
    for &lead in &search.leads.primitives {
        if lead < walked_to {
            continue;
        }
        match List::walk(search, lead, accepts) {
            Ok(mut list) => {
                walked_to = list.end;
                list.follows_a_break =
                    broken_at.take().is_some_and(|at| lead - at <= LONGEST_PRIMITIVE);
                lists.push(list);
            }
            Err(at) if at > lead => {
                walked_to = at;
                broken_at = Some(at);
            }
            Err(_) => {}
        }
    }
    lists
}
