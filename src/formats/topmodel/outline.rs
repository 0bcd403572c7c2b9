//! An image part by part, to explain or compare. Records are numbered without the holes.

use zerocopy::transmute_ref;

use super::colours::{ColourList, Line, Statement};
use super::folder::Folder;
use super::layout::{CONTROL_OFFSET, NetPoint, Point, RESERVED_POINTS, SLOT_SIZE, WORD};
use super::slots::{PointNumbers, slot_of};
use super::view::{Element, Elements, Entries, Entry, Primitive};
use crate::files::Source;
use crate::record::{Outline, RUN_ITEMS};
use crate::{Result, Warnings};

const TABLES: [(&str, usize); 4] = [
    ("colour table", 8192),
    ("texture table", 8192),
    ("material table", 8192),
    ("group table", 16384),
];

pub(super) fn outline(folder: &Folder, outline: &mut Outline<'_>) -> Result<()> {
    let base = folder.base(None, &mut Warnings::new()).ok();
    outline.file(&folder.points, base);
    match (folder.points.load_address(), base) {
        (Some(_), _) => {}
        (None, Some(base)) => {
            outline.note(format_args!("the name has no address; &{base:X} fits the pointers"))
        }
        (None, None) => outline.note("the name has no address, and the pointers do not show one"),
    }
    points(folder.points.bytes(), outline).map_err(|error| folder.in_points(error))?;
    outline.file(&folder.primitives, folder.primitives.load_address());
    primitives(folder, base, outline).map_err(|error| folder.in_primitives(error))?;
    if let (Some(file), Some(list)) = (&folder.colours, folder.colour_list()?) {
        colours(file, &list, outline);
    }
    if let Some(file) = &folder.tables {
        outline.file(file, file.load_address());
        let mut left = file.bytes().len();
        for (name, size) in TABLES {
            if left > 0 {
                outline.value(name, size.min(left), "kept as it is");
            }
            left = left.saturating_sub(size);
        }
        outline.unused("after the tables", left);
    }
    Ok(())
}

/// How many records of each kind have been passed.
#[derive(Clone, Copy, Default, Hash)]
struct Counts {
    points: usize,
    lights: usize,
    groups: usize,
    primitives: usize,
    holes: usize,
}

impl Counts {
    /// Counts the record, and gives its number.
    fn next_element(&mut self, element: Element<'_>) -> usize {
        next(match element {
            Element::Point(_) => &mut self.points,
            Element::PointLight(_) | Element::AimedLight(_) => &mut self.lights,
            Element::Group(_) => &mut self.groups,
            Element::Hole(_) => &mut self.holes,
        })
    }

    fn next_entry(&mut self, entry: Entry<'_>) -> usize {
        next(match entry {
            Entry::Primitive(_) => &mut self.primitives,
            Entry::Hole(_) => &mut self.holes,
        })
    }
}

/// The counter's value, which then goes up by one.
fn next(counter: &mut usize) -> usize {
    *counter += 1;
    *counter - 1
}

fn points(area: &[u8], outline: &mut Outline<'_>) -> Result<()> {
    for slot in 0..RESERVED_POINTS.min(area.len() / SLOT_SIZE) {
        outline.value(format_args!("reserved point {slot}"), SLOT_SIZE, "TopModel's own");
    }
    let mut counts = Counts::default();
    let mut elements = Elements::new(area);
    loop {
        let run: Vec<_> = elements.by_ref().take(RUN_ITEMS).collect();
        let (Some(&(start, _)), Some(&(end, last))) = (run.first(), run.last()) else { break };
        let (bytes, mut before) = (&area[start..end + last.size()], counts);
        outline.run("points", (counts, bytes), bytes.len(), |outline| {
            for &(_, found) in &run {
                element(before.next_element(found), found, outline);
            }
        });
        for (_, found) in run {
            counts.next_element(found);
        }
    }
    let after = area.len() - elements.finish()? - CONTROL_OFFSET - WORD;
    let in_slot = after.min(SLOT_SIZE - CONTROL_OFFSET - WORD);
    outline.group("end of points", "", |outline| {
        outline.unused("start of slot", CONTROL_OFFSET);
        outline.value("terminator", WORD, "2^30");
        outline.unused("rest of slot", in_slot);
        outline.unused("trailing bytes", after - in_slot);
    });
    Ok(())
}

fn element(number: usize, element: Element<'_>, outline: &mut Outline<'_>) {
    match element {
        Element::Point(found) => point(number, found, outline),
        Element::PointLight(light) => outline.record(format_args!("light {number}"), light),
        Element::AimedLight(light) => outline.record(format_args!("light {number}"), light),
        Element::Group(group) => {
            let name = group.name.text();
            outline.group(format_args!("group {number}"), &name, |o| o.record("", group));
        }
        Element::Hole(_) => outline.unused(format_args!("point hole {number}"), SLOT_SIZE),
    }
}

fn point(number: usize, point: &Point, outline: &mut Outline<'_>) {
    let Some(surface) = point.surface() else {
        return outline.record(format_args!("point {number}"), point);
    };
    let in_net: &NetPoint = transmute_ref!(point);
    let gloss = |field: &str| match field {
        "origin" => Some(format!("offset {surface:#x} in primi")),
        _ => None,
    };
    outline.glossed(format_args!("point {number}"), in_net, &gloss);
}

fn primitives(folder: &Folder, base: Option<u32>, outline: &mut Outline<'_>) -> Result<()> {
    let area = folder.primitives.bytes();
    let numbers = PointNumbers::new(Elements::new(folder.points.bytes()));
    let mut counts = Counts::default();
    let mut entries = Entries::new(area);
    loop {
        let run: Vec<_> = entries.by_ref().take(RUN_ITEMS).collect();
        let (Some(&(start, _)), Some(&(end, last))) = (run.first(), run.last()) else { break };
        let (bytes, mut before) = (&area[start..end + last.size()], counts);
        // A pointer is shown with its point's number, which the other area decides.
        let mut targets = Vec::new();
        for &(_, found) in &run {
            counts.next_entry(found);
            if let (Entry::Primitive(Primitive { pointers, .. }), Some(base)) = (found, base) {
                let target = |&pointer| numbers.of_slot(slot_of(pointer, base)).unwrap_or(u32::MAX);
                targets.extend(pointers.iter().map(target));
            }
        }
        outline.run("primitives", (before, bytes, targets), bytes.len(), |outline| {
            for (_, entry) in run {
                let number = before.next_entry(entry);
                match entry {
                    Entry::Hole(_) => {
                        outline.unused(format_args!("primitive hole {number}"), entry.size());
                    }
                    Entry::Primitive(found) => {
                        let fill = |o: &mut Outline<'_>| primitive(found, base, &numbers, o);
                        outline.group(format_args!("primitive {number}"), "", fill);
                    }
                }
            }
        });
    }
    let after = area.len() - entries.finish()? - WORD;
    outline.group("end of primitives", "", |outline| {
        outline.value("terminator", WORD, "2^30");
        outline.unused("trailing bytes", after);
    });
    Ok(())
}

fn primitive(
    primitive: Primitive<'_>,
    base: Option<u32>,
    numbers: &PointNumbers,
    outline: &mut Outline<'_>,
) {
    outline.record("", primitive.header);
    for (corner, &pointer) in primitive.pointers.iter().enumerate() {
        let (key, address) = (format_args!("pointer {corner}"), pointer.get());
        match base.map(|base| numbers.of_slot(slot_of(pointer, base))) {
            Some(Some(number)) => {
                outline.value(key, WORD, format_args!("&{address:X} (point {number})"))
            }
            Some(None) => {
                outline.value(key, WORD, format_args!("&{address:X} (no point is there)"))
            }
            None => outline.value(key, WORD, format_args!("&{address:X}")),
        }
    }
    outline.records("uv", primitive.uvs);
}

fn colours(file: &Source, list: &ColourList, outline: &mut Outline<'_>) {
    outline.file(file, None);
    outline.unused("byte-order mark", list.encoding.byte_order_mark().len());
    let lengths = list.encoding.stored_lengths(list.lines.iter().map(Line::text));
    for (line, length) in list.lines.iter().zip(lengths) {
        match &line.statement {
            Statement::Count(count) => outline.value("colour count", length, count),
            Statement::Colour(colour) => {
                let (name, [red, green, blue]) = (&colour.name, colour.rgb);
                let meaning = format_args!("{name:?}, red {red}, green {green}, blue {blue}");
                outline.value(format_args!("colour {}", colour.number), length, meaning);
            }
        }
    }
    outline.unused("after the colours", list.encoding.padding().len());
}
