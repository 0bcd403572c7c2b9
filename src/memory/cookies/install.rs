//! Adding the EBPO cookie from outside.
//!
//! The host cannot allocate guest memory, so the eight bytes of the block take the jar's last slot.

use zerocopy::IntoBytes;

use super::jar::{EBPO, SLOT};
use super::{Cookie, Jar, Ram, read_jar};
use crate::formats::eb_model::layout::CookieBlock;
use crate::{Error, ErrorKind, Result};

/// A block below this would be a stray pointer into the vectors, not something to write through.
const SYSTEM_VARIABLES_END: u32 = 0x5b4;
const USE_THE_GUEST: &str =
    "`sceneferry guest --hatari DIR` installs AUTO\\EBPO.PRG, which makes room from inside";

/// The writes that make the jar hold `block`, in an order that is safe at every step.
pub(crate) fn plan(ram: &mut dyn Ram, block: CookieBlock) -> Result<Vec<(u32, Vec<u8>)>> {
    let jar = read_jar(ram)?
        .ok_or_else(|| Error::refused("there is no cookie jar to add to").hint(USE_THE_GUEST))?;
    let count = jar.cookies.len() as u32;
    let entries =
        jar.address.saturating_sub(SLOT - 1)..jar.address.saturating_add((count + 1) * SLOT);
    if let Some(Ok(ebpo)) = &jar.ebpo
        && ebpo.address >= SYSTEM_VARIABLES_END
        && !entries.contains(&ebpo.address)
    {
        return Ok(vec![(ebpo.address, block.as_bytes().to_vec())]);
    }
    let place =
        jar.cookies.iter().position(|cookie| cookie.id == EBPO).map_or(count, |at| at as u32);
    let marker = count.max(place + 1);
    let last = jar.slots.checked_sub(1).filter(|&last| last > marker).ok_or_else(|| {
        let free = jar.slots.saturating_sub(count + 1);
        Error::refused(format!("the jar has no room: {free} of its {} slots are free, and the cookie with its block needs {}", jar.slots, marker - count + 1))
            .hint(USE_THE_GUEST)
    })?;
    let storage = last.checked_mul(SLOT).and_then(|offset| jar.address.checked_add(offset));
    let Some(storage) = storage.filter(|&at| matches!(ram.read(at, SLOT as usize), Ok(Some(_))))
    else {
        return Err(Error::invalid(format!(
            "the jar claims {} slots, which reach outside RAM",
            jar.slots
        )));
    };
    let slot = |index: u32, id, value: u32| {
        (jar.address + index * SLOT, Cookie { id, value: value.into() }.as_bytes().to_vec())
    };
    Ok(vec![
        (storage, block.as_bytes().to_vec()),
        slot(marker, [0; 4], last),
        slot(place, EBPO, storage),
    ])
}

/// Reads the jar back, and fails unless it holds `block`.
pub(crate) fn confirm(ram: &mut dyn Ram, block: CookieBlock) -> Result<Jar> {
    let holds = |jar: &Jar| matches!(&jar.ebpo, Some(Ok(ebpo)) if ebpo.block.as_bytes() == block.as_bytes());
    read_jar(ram)?
        .filter(holds)
        .ok_or_else(|| Error::new(ErrorKind::Io, "the cookie was written, but does not read back"))
}
