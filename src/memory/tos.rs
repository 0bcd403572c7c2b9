//! The system variables by which TOS says how much RAM there is.

use std::ops::Range;

/// Where the variables that are read here end.
pub(crate) const VARIABLES_END: usize = 0x5ac;
pub(crate) const COOKIE_JAR: u32 = 0x5a0;
pub(crate) const TT_RAM_START: u32 = 0x0100_0000;
/// ST-RAM ends where the ROM begins, at the latest.
pub(crate) const MOST_ST_RAM: u32 = 0x00e0_0000;

const PHYSTOP: usize = 0x42e;
const RAMTOP: usize = 0x5a4;
const RAMTOP_VALID: Mark = Mark { address: 0x5a8, magic: 0x1357_bd13 };
/// TOS sets these once it has sized the RAM.
const MEMORY_VALID: [Mark; 3] = [
    Mark { address: 0x420, magic: 0x7520_19f3 },
    Mark { address: 0x43a, magic: 0x2376_98aa },
    Mark { address: 0x51a, magic: 0x5555_aaaa },
];

/// A variable that holds a magic number while others are valid.
struct Mark {
    address: usize,
    magic: u32,
}

/// Which of TOS's three memory marks must be found.
#[derive(Clone, Copy)]
pub(crate) enum Marks {
    /// TOS 1.00 sets only the first two.
    OfEveryTos,
    All,
}

fn long(low_ram: &[u8], address: usize) -> Option<u32> {
    Some(u32::from_be_bytes(*low_ram.get(address..)?.first_chunk()?))
}

/// Whether TOS could have this much ST-RAM.
pub(crate) fn is_ram_size(size: u32) -> bool {
    (128 << 10..=MOST_ST_RAM).contains(&size) && size.is_multiple_of(1024)
}

/// The end of ST-RAM, unless the variable has been overwritten.
pub(crate) fn st_ram_end(low_ram: &[u8]) -> Option<u32> {
    long(low_ram, PHYSTOP).filter(|&end| is_ram_size(end))
}

/// The addresses of TT-RAM, which are none on most machines.
pub(crate) fn tt_ram(low_ram: &[u8]) -> Range<u32> {
    let is_valid = long(low_ram, RAMTOP_VALID.address) == Some(RAMTOP_VALID.magic);
    match long(low_ram, RAMTOP) {
        Some(end) if is_valid && end > TT_RAM_START => TT_RAM_START..end,
        _ => TT_RAM_START..TT_RAM_START,
    }
}

/// Each offset in `bytes` at which TOS's `marks` put address 0. It is negative if `bytes` begin
/// after that address.
pub(crate) fn origins(bytes: &[u8], marks: Marks) -> impl Iterator<Item = isize> {
    const FIRST_MAGIC: [u8; 4] = MEMORY_VALID[0].magic.to_be_bytes();
    const FIRST_ADDRESS: usize = MEMORY_VALID[0].address;

    let others = match marks {
        Marks::OfEveryTos => &MEMORY_VALID[1..2],
        Marks::All => &MEMORY_VALID[1..],
    };
    let has_the_others = move |&first: &usize| {
        others
            .iter()
            .all(|mark| long(bytes, first + mark.address - FIRST_ADDRESS) == Some(mark.magic))
    };
    memchr::memmem::find_iter(bytes, &FIRST_MAGIC)
        .filter(has_the_others)
        .map(|first| first as isize - FIRST_ADDRESS as isize)
}
