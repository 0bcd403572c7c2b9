//! An image part by part, to explain or compare. Records are numbered without the holes.

use zerocopy::transmute_ref;

use super::colours::{ColourList, Line, Statement};
use super::folder::Folder;
use super::layout::{CONTROL_OFFSET, NetPoint, Point, RESERVED_POINTS, SLOT_SIZE, WORD};
use super::slots::{PointNumbers, slot_of};
use super::view::{Element, Elements, Entries, Entry, Primitive};
use crate::files::Source;
use crate::record::Outline;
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

/// The counter's value, which then goes up by one.
fn next(counter: &mut usize) -> usize {
    *counter += 1;
    *counter - 1
}

fn points(area: &[u8], outline: &mut Outline<'_>) -> Result<()> {
    for slot in 0..RESERVED_POINTS.min(area.len() / SLOT_SIZE) {
        outline.value(format_args!("reserved point {slot}"), SLOT_SIZE, "TopModel's own");
    }
    let [mut points, mut lights, mut groups, mut holes] = [0; 4];
    let mut elements = Elements::new(area);
    for (_, element) in elements.by_ref() {
        match element {
            Element::Point(point) => self::point(next(&mut points), point, outline),
            Element::PointLight(light) => {
                outline.record(format_args!("light {}", next(&mut lights)), light)
            }
            Element::AimedLight(light) => {
                outline.record(format_args!("light {}", next(&mut lights)), light)
            }
            Element::Group(group) => {
                let number = next(&mut groups);
                outline.group(format_args!("group {number}"), &group.name.text(), |o| {
                    o.record("", group)
                });
            }
            Element::Hole(_) => {
                outline.unused(format_args!("point hole {}", next(&mut holes)), SLOT_SIZE)
            }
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
    let [mut primitives, mut holes] = [0; 2];
    let mut entries = Entries::new(area);
    for (_, entry) in entries.by_ref() {
        match entry {
            Entry::Hole(_) => {
                outline.unused(format_args!("primitive hole {}", next(&mut holes)), entry.size())
            }
            Entry::Primitive(found) => {
                let number = next(&mut primitives);
                outline.group(format_args!("primitive {number}"), "", |o| {
                    primitive(found, base, &numbers, o)
                });
            }
        }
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
