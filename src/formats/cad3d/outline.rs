//! The parts of a file, to explain or compare.

use zerocopy::big_endian::U16;
use zerocopy::{KnownLayout, Unaligned};

use super::layout::{Face, MAGIC, Name, Vertex};
use super::view;
use crate::Result;
use crate::record::{Described, Outline, Reader};

pub(super) fn outline(bytes: &[u8], outline: &mut Outline<'_>) -> Result<()> {
    let mut reader = Reader::new(bytes);
    let header = view::header(&mut reader)?;
    outline.glossed("header", header, &magic_in_hex);
    for number in 0..header.object_count.get() {
        let key = format_args!("object {number}");
        let name: &Name = reader.record(format_args!("{key}, name"))?;
        let listed = outline.group(key, &name.text(), |outline| {
            outline.record("name", name);
            counted(&mut reader, "vertex", outline, in_units)?;
            counted::<Face>(&mut reader, "face", outline, |_, _| None)
        });
        listed.map_err(|error| error.field(key))?;
    }
    outline.unused("trailing bytes", reader.rest().len());
    Ok(())
}

fn magic_in_hex(field: &str) -> Option<String> {
    if field == "magic" { Some(format!("{MAGIC:#06x}")) } else { None }
}

fn in_units(vertex: &Vertex, field: &str) -> Option<String> {
    let hundredths = match field {
        "x" => vertex.x,
        "y" => vertex.y,
        "z" => vertex.z,
        _ => return None,
    };
    Some(format!("{:.2}", f64::from(hundredths.get()) / 100.0))
}

/// A count and its records.
fn counted<T: Described + KnownLayout + Unaligned + 'static>(
    reader: &mut Reader<'_>,
    noun: &str,
    outline: &mut Outline<'_>,
    gloss: fn(&T, &str) -> Option<String>,
) -> Result<()> {
    let key = format_args!("{noun}_count");
    let count: &U16 = reader.record(key)?;
    outline.record(key, count);
    outline.read_records(reader, noun, count.get().into(), gloss)
}
