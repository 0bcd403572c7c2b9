//! A run of primitives up to a terminator, and the points that it uses.

use zerocopy::little_endian::U32;

use super::Search;
use crate::formats::topmodel::layout::{HOLE, Header, Point, PointKind, SLOT_SIZE, TERMINATOR};
use crate::formats::topmodel::view::{Element, Stop};
use crate::memory::space::AddressSpace;

pub(super) const SLOT: u32 = SLOT_SIZE as u32;

const SHORTEST_PRIMITIVE: u32 = 24;
pub(super) const LONGEST_PRIMITIVE: u32 = 16 + 255 * 8;

pub(super) struct List {
    pub(super) start: u32,
    /// The terminator's address.
    pub(super) end: u32,
    /// Each pointer in rising order, with how often it occurs.
    pub(super) uses: Vec<(u32, u32)>,
}

/// The point at `address`, if primitives can use what is there.
pub(super) fn usable_point(space: &AddressSpace, address: u32) -> Option<Point> {
    space.record(address).filter(|point: &Point| {
        let control = point.control.get();
        let is_point =
            [PointKind::VERTEX, PointKind::CONTROL, PointKind::CENTRE].contains(&control.kind());
        is_point && control.is_well_formed() && control.bits() != HOLE
    })
}

/// Calls `visit` with the record at `address`, which may lie across pages.
pub(super) fn with_element<T>(
    space: &AddressSpace,
    address: u32,
    visit: impl FnOnce(Result<Element<'_>, Stop>) -> T,
) -> T {
    let bytes = [3, 2, 1].into_iter().find_map(|slots| space.read(address, slots * SLOT_SIZE));
    visit(Element::read(bytes.as_deref().unwrap_or_default()))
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
                _ => step(&search.space, at, accepts, &mut pointers).ok_or(at)?,
            };
            at = search.spend(length).and(at.checked_add(length as u32)).ok_or(at)?;
        }
        pointers.sort_unstable();
        let uses = pointers.chunk_by(PartialEq::eq).map(|run| (run[0], run.len() as u32)).collect();
        Ok(Self { start, end: at, uses })
    }

    /// The address of the points' terminator, if a walk from `first` reaches one and meets a point
    /// at every pointer. Unless `is_vouched_for`, blank or malformed slots end the search.
    pub(super) fn points_end(
        &self,
        search: &Search,
        first: u32,
        is_vouched_for: bool,
    ) -> Option<u32> {
        let mut wanted = self.uses.iter().map(|&(pointer, _)| pointer).peekable();
        let mut at = first;
        loop {
            let is_used = wanted.next_if_eq(&at).is_some();
            let size = with_element(&search.space, at, |element| match element {
                Err(Stop::Terminator) => (!is_used).then_some(0),
                Ok(Element::Point(_)) if is_used => Some(SLOT_SIZE),
                Ok(element) if !is_used && (is_vouched_for || is_plausible(element)) => {
                    Some(element.size())
                }
                _ => None,
            })?;
            if size == 0 {
                return wanted.peek().is_none().then_some(at);
            }
            at = search.spend(size).and(at.checked_add(size as u32))?;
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
        Element::PointLight(light) => light.head.control.get().bits() >> 30 == 0,
        Element::AimedLight(light) => light.head.control.get().bits() >> 30 == 0,
        _ => true,
    }
}

/// Adds the pointers of the primitive at `at`, and returns its length.
fn step(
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
        let first = *pointers.first().unwrap_or(&pointer);
        (pointer.is_multiple_of(4) && pointer % SLOT == first % SLOT && accepts(pointer))
            .then(|| pointers.push(pointer))?;
    }
    Some(bytes.len())
}

/// The start of the holes and primitives that lead up to `start`. The sieve passes over those, and
/// over any primitive with a reserved bit set.
pub(super) fn earliest(search: &Search, mut start: u32, accepts: &dyn Fn(u32) -> bool) -> u32 {
    let fills = |at: u32, length: u32| match length {
        4 => search.space.record(at) == Some(U32::new(HOLE)),
        _ => {
            length >= SHORTEST_PRIMITIVE
                && step(&search.space, at, accepts, &mut Vec::new()) == Some(length as usize)
        }
    };
    loop {
        let mut lengths =
            (4..=LONGEST_PRIMITIVE.min(start)).step_by(4).take_while(|_| search.spend(4).is_some());
        let Some(length) = lengths.find(|&length| fills(start - length, length)) else {
            return start;
        };
        start -= length;
    }
}

/// Each whole list, and whether primitives that lead nowhere come just before it.
pub(super) fn lists(search: &Search, accepts: &dyn Fn(u32) -> bool) -> Vec<(List, bool)> {
    let mut lists = Vec::new();
    let (mut resume, mut broken_at) = (0, None);
    for &lead in &search.leads.primitives {
        if lead < resume {
            continue;
        }
        match List::walk(search, lead, accepts) {
            Ok(list) => {
                resume = list.end;
                let is_near = |at: u32| lead - at <= LONGEST_PRIMITIVE;
                lists.push((list, broken_at.take().is_some_and(is_near)));
            }
            Err(at) if at > lead => (resume, broken_at) = (at, Some(at)),
            Err(_) => {}
        }
    }
    lists
}
