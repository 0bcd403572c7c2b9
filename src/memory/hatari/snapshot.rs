//! Finding the RAM in a Hatari snapshot. Its offset depends on Hatari's version and host.

use std::ops::Range;
use std::sync::Arc;

use byteorder::{BigEndian, ByteOrder, LittleEndian};

use crate::memory::space::{AddressSpace, Bytes, Region};
use crate::memory::tos::{self, Marks};
use crate::{Error, Result};

const END_MARK: u32 = 0xdead_beef;
// How far before the RAM Hatari writes each of these fields.
const TOS_BASE_BEFORE: usize = 37;
const TOS_SIZE_BEFORE: usize = 33;
const DRIVES_BEFORE: usize = 25;
const RAM_SIZE_BEFORE: usize = 21;
/// How far into a snapshot the RAM may start.
const LATEST_START: usize = 16 << 20;
/// The image of ROM, cartridge and I/O that lies between ST-RAM and TT-RAM.
const ROM_IMAGE: usize = 2 << 20;

/// A snapshot opens with the version that can load it.
pub(crate) fn is_snapshot(bytes: &[u8]) -> bool {
    matches!(bytes, [b'0'..=b'9', b'.', b'0'..=b'9', b'.', b'0'..=b'9', 0, ..])
        || bytes.starts_with(b"devel\0")
}

pub(crate) fn read_snapshot(image: &Arc<Bytes<'static>>) -> Result<AddressSpace<'static>> {
    let is_big_endian = image.ends_with(&END_MARK.to_be_bytes());
    let found =
        if is_big_endian { locate::<BigEndian>(image) } else { locate::<LittleEndian>(image) };
    let ram = found.ok_or_else(|| {
        Error::invalid("this opens as a Hatari snapshot, but no whole RAM was found in it")
            .hint("if it is not cut short, save a raw dump with the debugger's savebin instead")
    })?;
    let tt_ram = tos::tt_ram(&image[ram.start..]);
    let tt_start = ram.end + ROM_IMAGE;
    Ok(AddressSpace::new([
        Region::new(0, image, ram),
        Region::new(tt_ram.start, image, tt_start..tt_start.saturating_add(tt_ram.len())),
    ]))
}

/// Where ST-RAM lies in the snapshot. `O` is the byte order of the host that saved it.
fn locate<O: ByteOrder>(bytes: &[u8]) -> Option<Range<usize>> {
    let whole = |start: usize, size: u32| {
        let end = start + size as usize;
        if end <= bytes.len() { Some(start..end) } else { None }
    };
    let sized_by_hatari = |start| {
        let size = field::<O>(bytes, start, RAM_SIZE_BEFORE)?;
        if tos::is_ram_size(size) { whole(start, size) } else { None }
    };
    let sized_by_tos = |start| whole(start, tos::st_ram_end(&bytes[start..])?);

    // Hatari's own header goes first. A game may have overwritten TOS's marks, and RAM can hold a
    // stale copy of them.
    for start in 0..bytes.len().min(LATEST_START) {
        if follows_a_header::<O>(bytes, start)
            && let Some(ram) = sized_by_hatari(start)
        {
            return Some(ram);
        }
    }
    let marked =
        || tos::origins(bytes, Marks::All).filter_map(|origin| usize::try_from(origin).ok());
    marked().find_map(sized_by_hatari).or_else(|| marked().find_map(sized_by_tos))
}

/// Whether the address and size of TOS, and a number of drives, stand where Hatari writes them.
fn follows_a_header<O: ByteOrder>(bytes: &[u8], start: usize) -> bool {
    let field = |before| field::<O>(bytes, start, before);
    matches!(field(TOS_BASE_BEFORE), Some(0xe0_0000 | 0xfc_0000))
        && field(TOS_SIZE_BEFORE).is_some_and(|tos_size| tos_size <= 1 << 20)
        && field(DRIVES_BEFORE).is_some_and(|drives| drives <= 32)
}

fn field<O: ByteOrder>(bytes: &[u8], start: usize, before: usize) -> Option<u32> {
    let offset = start.checked_sub(before)?;
    Some(O::read_u32(bytes.get(offset..offset + 4)?))
}
