//! Finding the RAM in a Hatari snapshot. Its offset depends on Hatari's version and host.

use std::sync::Arc;

use byteorder::{BigEndian, ByteOrder, LittleEndian};

use super::system;
use crate::files::Image;
use crate::memory::space::{AddressSpace, Region};
use crate::{Error, Result};

const END_MARK: u32 = 0xdead_beef;
/// How far before the RAM Hatari writes the address of TOS and the size of the RAM.
const TOS_BASE_BEFORE: usize = 37;
const RAM_SIZE_BEFORE: usize = 21;
/// The image of ROM, cartridge and I/O that lies between ST-RAM and TT-RAM.
const ROM_IMAGE: usize = 2 << 20;

/// A snapshot opens with the version that can load it.
pub(crate) fn is_snapshot(bytes: &[u8]) -> bool {
    matches!(bytes, [b'0'..=b'9', b'.', b'0'..=b'9', b'.', b'0'..=b'9', 0, ..])
        || bytes.starts_with(b"devel\0")
}

pub(crate) fn read_snapshot(image: &Arc<Image>) -> Result<AddressSpace> {
    let is_big_endian = image.ends_with(&END_MARK.to_be_bytes());
    let found =
        if is_big_endian { locate::<BigEndian>(image) } else { locate::<LittleEndian>(image) };
    let (start, size) = found.ok_or_else(|| {
        Error::invalid("this opens as a Hatari snapshot, but no whole RAM was found in it")
            .hint("if it is not cut short, save a raw dump with the debugger's savebin instead")
    })?;
    let tt_ram = system::tt_ram(&image[start..]);
    let tt_start = start + size + ROM_IMAGE;
    Ok(AddressSpace::new([
        Region::new(0, image, start..start + size),
        Region::new(tt_ram.start, image, tt_start..tt_start.saturating_add(tt_ram.len())),
    ]))
}

/// The offset and size of ST-RAM. `O` is the byte order of the host that saved it.
fn locate<O: ByteOrder>(bytes: &[u8]) -> Option<(usize, usize)> {
    let field = |start: usize, before: usize| {
        Some(O::read_u32(bytes.get(start.checked_sub(before)?..)?.get(..4)?))
    };
    let whole = |start: usize, size: u32| {
        (start + size as usize <= bytes.len()).then_some((start, size as usize))
    };
    let by_header = |start| {
        whole(start, field(start, RAM_SIZE_BEFORE).filter(|&size| system::is_ram_size(size))?)
    };
    let by_phystop = |start| whole(start, system::st_ram_end(&bytes[start..])?);
    let by_magics = || system::origins(bytes, 3).filter_map(|origin| usize::try_from(origin).ok());
    // A game may have overwritten the system variables, but not Hatari's own header.
    let has_tos_header = |&start: &usize| {
        matches!(field(start, TOS_BASE_BEFORE), Some(0xe0_0000 | 0xfc_0000))
            && field(start, TOS_BASE_BEFORE - 4).is_some_and(|tos_size| tos_size <= 1 << 20)
            && field(start, TOS_BASE_BEFORE - 12).is_some_and(|drives| drives <= 32)
    };
    let by_tos_header =
        || (0..bytes.len().min(16 << 20)).filter(has_tos_header).find_map(by_header);
    // The header goes first: RAM can hold a stale copy of the magics, but comes after it.
    by_tos_header()
        .or_else(|| by_magics().find_map(by_header))
        .or_else(|| by_magics().find_map(by_phystop))
}
