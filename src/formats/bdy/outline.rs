//! The parts of a file, to explain or compare.

use zerocopy::{BigEndian, ByteOrder, LittleEndian};

use super::layout::{Header, Material, Point, Polygon};
use super::view::{byte_order, check_header};
use crate::record::{Outline, Reader};
use crate::{Result, formats};

pub(super) fn outline(bytes: &[u8], outline: &mut Outline<'_>) -> Result<()> {
    let reader = Reader::new(bytes);
    match byte_order(bytes) {
        formats::ByteOrder::Big => parts::<BigEndian>(reader, "big-endian", outline),
        formats::ByteOrder::Little => parts::<LittleEndian>(reader, "little-endian", outline),
    }
}

fn parts<O: ByteOrder + 'static>(
    mut reader: Reader<'_>,
    order: &str,
    outline: &mut Outline<'_>,
) -> Result<()> {
    let header: &Header<O> = reader.record("header")?;
    let is_marked = header.byte_order_mark.get() == 1;
    let gloss = |field: &str| match field {
        "byte_order_mark" if is_marked => Some(order.to_owned()),
        _ => None,
    };
    outline.glossed("header", header, &gloss);
    check_header(header)?;
    let (points, polygons) = (header.point_count.get().into(), header.polygon_count.get().into());
    outline.read_records::<Point<O>>(&mut reader, "point", points, |_, _| None)?;
    outline.read_records::<Polygon<O>>(&mut reader, "polygon", polygons, |_, _| None)?;
    for number in 0..header.material_count.get() {
        let key = format_args!("material {number}");
        let material: &Material<O> = reader.record(key)?;
        outline.group(key, &material.name.text(), |outline| outline.record("", material));
    }
    outline.unused("trailing bytes", reader.rest().len());
    Ok(())
}
