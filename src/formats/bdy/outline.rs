//! The parts of a file, for `explain` and `diff`.

use zerocopy::{BigEndian, ByteOrder, Immutable, KnownLayout, LittleEndian, Unaligned};

use super::layout::{Header, Material, Point, Polygon};
use super::view::{check_header, is_little_endian};
use crate::Result;
use crate::record::{Described, Outline, Reader};

pub(super) fn outline(bytes: &[u8], outline: &mut Outline<'_>) -> Result<()> {
    if is_little_endian(bytes) {
        parts::<LittleEndian>(Reader::new(bytes), "little-endian", outline)
    } else {
        parts::<BigEndian>(Reader::new(bytes), "big-endian", outline)
    }
}

fn parts<O: ByteOrder + 'static>(
    mut reader: Reader<'_>,
    order: &str,
    outline: &mut Outline<'_>,
) -> Result<()> {
    let header: &Header<O> = reader.record("header")?;
    let is_marked = header.byte_order_mark.get() == 1;
    let gloss = |field: &str| (field == "byte_order_mark" && is_marked).then(|| order.to_owned());
    outline.glossed("header", header, &gloss);
    check_header(header)?;
    run::<Point<O>>(&mut reader, "point", header.point_count.get(), outline)?;
    run::<Polygon<O>>(&mut reader, "polygon", header.polygon_count.get(), outline)?;
    for number in 0..header.material_count.get() {
        let key = format_args!("material {number}");
        let material: &Material<O> = reader.record(key)?;
        outline.group(key, &material.name.text(), |outline| outline.record("", material));
    }
    outline.unused("trailing bytes", reader.rest().len());
    Ok(())
}

/// One record at a time, so that a file cut short is listed up to the cut.
fn run<T>(reader: &mut Reader<'_>, noun: &str, count: u16, outline: &mut Outline<'_>) -> Result<()>
where
    T: Described + Immutable + KnownLayout + Unaligned + 'static,
{
    (0..count).try_for_each(|number| {
        let key = format_args!("{noun} {number}");
        reader.record::<T>(key).map(|record| outline.record(key, record))
    })
}
