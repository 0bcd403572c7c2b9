//! Checking an image. A fault that leaves the geometry in doubt is an error; the rest warn.

use super::colours::{FIRST_USER_COLOUR, TABLE_ENTRIES};
use super::folder::Folder;
use super::layout::{
    GROUP_NUMBERS, PointControl, PointKind, PrimitiveKind, SLOT_SIZE, TABLES_SIZE, WORD,
};
use super::saved::Address;
use super::slots::{Corner, slot_of};
use super::view::{Element, Elements, Entries, Entry};
use crate::{Result, WarningKind, Warnings};

/// Counts the records that have one fault, and remembers the first.
#[derive(Clone, Copy, Default)]
struct Finding {
    count: usize,
    first: usize,
}

impl Finding {
    #[inline]
    fn note_if(&mut self, is_faulty: bool, offset: usize) {
        if is_faulty {
            self.note(offset);
        }
    }

    #[cold]
    fn note(&mut self, offset: usize) {
        if self.count == 0 {
            self.first = offset;
        }
        self.count += 1;
    }

    fn report(self, noun: &str, fault: &str, warnings: &mut Warnings) {
        warnings.warn_of(
            WarningKind::Blemish,
            self.count,
            noun,
            format_args!("{fault} (first at offset {:#x})", self.first),
        );
    }
}

/// For each slot, the uses that its point claims and no pointer has yet accounted for.
type Claims = Vec<i32>;
const NO_POINT: i32 = i32::MIN;

pub(super) fn check(folder: &Folder, warnings: &mut Warnings) -> Result<()> {
    let base = folder.base(None, warnings)?;
    let (mut claims, nets) = check_points(folder, warnings)?;
    let surfaces = check_primitives(folder, base, &mut claims, warnings)?;
    check_uses(folder, base, claims, warnings);
    let mut orphans = Finding::default();
    for NetLink { offset, surface } in nets {
        orphans.note_if(surfaces.binary_search(&surface).is_err(), offset);
    }
    orphans.report("net point", "the Bezier offset leads to no surface", warnings);
    check_companions(folder, base, warnings)
}

/// A point of a net, and the surface that it says made it.
struct NetLink {
    offset: usize,
    surface: usize,
}

fn check_points(folder: &Folder, warnings: &mut Warnings) -> Result<(Claims, Vec<NetLink>)> {
    let area = folder.points.bytes();
    let (mut claims, mut nets) = (vec![NO_POINT; area.len() / SLOT_SIZE], Vec::new());
    let [mut reserved, mut locked, mut repeated] = [Finding::default(); 3];
    let (mut is_defined, mut is_joined) = ([false; GROUP_NUMBERS], [false; GROUP_NUMBERS]);
    let mut elements = Elements::new(area);
    elements.visit(
        #[inline(always)]
        |offset, element| {
            reserved.note_if(!element.is_well_formed(), offset);
            match element {
                Element::Point(point) => {
                    let control = point.control.get();
                    claims[offset / SLOT_SIZE] = control.uses() as i32;
                    is_joined[usize::from(control.group())] = true;
                    let is_free = control.intersects(PointControl::EDITABLE | PointControl::IN_NET);
                    locked.note_if(
                        !is_free && control.group() == 0 && control.kind() == PointKind::VERTEX,
                        offset,
                    );
                    if let Some(surface) = point.surface() {
                        nets.push(NetLink { offset, surface });
                    }
                }
                Element::Group(group) => {
                    let number = usize::from(group.centre.control.get().group());
                    repeated.note_if(std::mem::replace(&mut is_defined[number], true), offset);
                }
                _ => {}
            }
        },
    );
    let end = elements.finish().map_err(|error| folder.in_points(error))?;
    reserved.report("record", "reserved bits or a reserved type in 'points'", warnings);
    locked.report("point", "neither editable nor in a group", warnings);
    repeated.report("group", "an earlier group has the same number", warnings);
    let missing =
        (1..GROUP_NUMBERS).filter(|&group| is_joined[group] && !is_defined[group]).count();
    warnings.warn_of(WarningKind::Blemish, missing, "group", "named by points, but with no record");
    check_tail(area.get(end + SLOT_SIZE..), "points", warnings);
    Ok((claims, nets))
}

/// Also gives the offset of each surface.
fn check_primitives(
    folder: &Folder,
    base: u32,
    claims: &mut [i32],
    warnings: &mut Warnings,
) -> Result<Vec<usize>> {
    let area = folder.primitives.bytes();
    let [mut reserved, mut undrawn, mut unlisted] = [Finding::default(); 3];
    let (mut entries, mut surfaces, mut number) = (Entries::new(area), Vec::new(), 0);
    let mut stray = None;
    entries.visit(
        #[inline(always)]
        |offset, entry| {
            let Entry::Primitive(primitive) = entry else { return };
            for (corner, &pointer) in primitive.pointers.iter().enumerate() {
                match claims.get_mut(slot_of(pointer, base)) {
                    Some(claim) if *claim != NO_POINT => *claim -= 1,
                    _ if stray.is_some() => {}
                    _ => stray = Some((Corner { primitive: number, offset, corner }, pointer)),
                }
            }
            let (kind, finish) = (primitive.kind(), primitive.header.finish.get());
            reserved.note_if(primitive.header.has_reserved_bits(), offset);
            undrawn
                .note_if(kind.is_polygon() && !(3..=4).contains(&primitive.pointers.len()), offset);
            // The tables' length is a power of two, so one comparison serves both numbers.
            unlisted.note_if((finish.colour() | finish.material()) >= TABLE_ENTRIES, offset);
            if kind == PrimitiveKind::SURFACE {
                surfaces.push(offset);
            }
            number += 1;
        },
    );
    if let Some((corner, pointer)) = stray {
        let error = corner.bad_pointer(pointer, base, Elements::new(folder.points.bytes()));
        return Err(folder.with_advice_on_base(error));
    }
    let end = entries.finish().map_err(|error| folder.in_primitives(error))?;
    reserved.report("primitive", "reserved bits are set", warnings);
    undrawn.report("polygon", "Gemini draws only triangles and quads", warnings);
    unlisted.report("primitive", "the colour or material is beyond Gemini's tables", warnings);
    check_tail(area.get(end + WORD..), "primi", warnings);
    Ok(surfaces)
}

fn check_uses(folder: &Folder, base: u32, claims: Claims, warnings: &mut Warnings) {
    let is_settled = |claim: i32| claim == 0 || claim == NO_POINT;
    if claims.iter().all(|&claim| is_settled(claim)) {
        return;
    }
    // A primitive that uses a point twice may count as one use or as two.
    let (mut repeats, mut last_user) = (vec![0; claims.len()], vec![usize::MAX; claims.len()]);
    for (offset, entry) in Entries::new(folder.primitives.bytes()) {
        let Entry::Primitive(primitive) = entry else { continue };
        for slot in primitive.pointers.iter().map(|&pointer| slot_of(pointer, base)) {
            if let Some(last) = last_user.get_mut(slot) {
                repeats[slot] += i32::from(std::mem::replace(last, offset) == offset);
            }
        }
    }
    let [mut wrong, mut overfull] = [Finding::default(); 2];
    for (offset, element) in Elements::new(folder.points.bytes()) {
        let Element::Point(point) = element else { continue };
        let slot = offset / SLOT_SIZE;
        if !is_settled(claims[slot]) && claims[slot] + repeats[slot] != 0 {
            let true_uses = point.control.get().uses() as i32 - claims[slot];
            if true_uses <= PointControl::MOST_USES as i32 {
                wrong.note(offset);
            } else {
                overfull.note(offset);
            }
        }
    }
    wrong.report("point", "the use count is not the number of primitives using it", warnings);
    overfull.report("point", "more uses than the use count's 1023", warnings);
}

/// Padding is no cause for a warning, but a stray terminator may be hiding records.
fn check_tail(tail: Option<&[u8]>, file: &str, warnings: &mut Warnings) {
    const CTRL_Z: u8 = 0x1a;
    let tail = tail.unwrap_or_default();
    if tail.iter().any(|byte| ![0, CTRL_Z].contains(byte)) {
        let fate = format_args!("after the terminator of '{file}', kept but not read");
        warnings.warn_of(WarningKind::Blemish, tail.len(), "byte", fate);
    }
}

fn check_companions(folder: &Folder, base: u32, warnings: &mut Warnings) -> Result<()> {
    if !base.is_multiple_of(4) {
        let problem = format!("the points area is at &{base:X}, where the ARM cannot read words");
        warnings.warn(WarningKind::Blemish, problem);
    }
    if let Some(tables) = &folder.tables
        && tables.bytes().len() != TABLES_SIZE
    {
        let problem = format!("'tables' has {} bytes, not {TABLES_SIZE}", tables.bytes().len());
        warnings.warn(WarningKind::Blemish, problem);
    }
    if Address::at(base).end(folder.points.bytes().len()) > 1 << 32 {
        let problem = format!("from &{base:X}, the points area runs past the end of memory");
        warnings.warn(WarningKind::Blemish, problem);
    }
    let Some(list) = folder.colour_list()? else { return Ok(()) };
    if !list.is_counted_right() {
        let problem = "the count in 'colours' is not the number of its lines";
        warnings.warn(WarningKind::Blemish, problem);
    }
    let users = FIRST_USER_COLOUR..TABLE_ENTRIES;
    let strays = list.colours().filter(|colour| !users.contains(&colour.number)).count();
    let fate = "numbered outside the user's 200 to 511";
    warnings.warn_of(WarningKind::Blemish, strays, "colour", fate);
    Ok(())
}
