//! Adding the EBPO cookie from outside.
//!
//! The host cannot allocate guest memory, so the eight bytes of the block take the jar's last slot.

use zerocopy::IntoBytes;

use super::jar::{Cookie, EBPO, Jar, SLOT, read_jar};
use crate::formats::eb_model::layout::CookieBlock;
use crate::memory::ram::Ram;
use crate::{Error, ErrorKind, Result};

/// A block below this would be a stray pointer into the vectors, not something to write through.
const SYSTEM_VARIABLES_END: u32 = 0x5b4;
const USE_THE_GUEST: &str =
    "`sceneferry guest --hatari DIR` installs AUTO\\EBPO.PRG, which makes room from inside";

/// Bytes to write into the guest's RAM.
pub(crate) struct Patch {
    pub(crate) address: u32,
    pub(crate) bytes: Vec<u8>,
}

/// The writes that make the jar hold `block`, in an order that is safe at every step.
pub(crate) fn plan(ram: &mut dyn Ram, block: CookieBlock) -> Result<Vec<Patch>> {
    let Some(jar) = read_jar(ram)? else {
        return Err(Error::refused("there is no cookie jar to add to").hint(USE_THE_GUEST));
    };
    let block_at = |address| Patch { address, bytes: block.as_bytes().to_vec() };
    if let Some(address) = writable_block(&jar) {
        return Ok(vec![block_at(address)]);
    }
    // An EBPO cookie that points at nothing gives up its slot.
    let count = jar.cookies.len() as u32;
    let old_cookie = jar.cookies.iter().position(|cookie| cookie.id == EBPO);
    let cookie_slot = old_cookie.map_or(count, |index| index as u32);
    let marker_slot = count.max(cookie_slot + 1);
    let last_slot = jar.slots.saturating_sub(1);
    if last_slot <= marker_slot {
        let (free, needed) = (jar.slots.saturating_sub(count + 1), marker_slot - count + 1);
        let message = format!(
            "the jar has no room: {free} of its {} slots are free, and the cookie with its block needs {needed}",
            jar.slots
        );
        return Err(Error::refused(message).hint(USE_THE_GUEST));
    }
    let storage = last_slot.checked_mul(SLOT).and_then(|offset| jar.address.checked_add(offset));
    let storage = match storage {
        Some(address) if ram.read(address, SLOT as usize)?.is_some() => address,
        _ => {
            let message = format!("the jar claims {} slots, which reach outside RAM", jar.slots);
            return Err(Error::invalid(message));
        }
    };
    let slot = |index: u32, id, value: u32| Patch {
        address: jar.address + index * SLOT,
        bytes: Cookie { id, value: value.into() }.as_bytes().to_vec(),
    };
    // The end marker gives one slot fewer, so that nothing else takes the block's.
    Ok(vec![
        block_at(storage),
        slot(marker_slot, [0; 4], last_slot),
        slot(cookie_slot, EBPO, storage),
    ])
}

/// The address of the jar's EBPO block, unless writing there would damage the system or the jar.
fn writable_block(jar: &Jar) -> Option<u32> {
    let Some(Ok(ebpo)) = &jar.ebpo else { return None };
    let length = (jar.cookies.len() as u32 + 1) * SLOT;
    let entries = jar.address.saturating_sub(SLOT - 1)..jar.address.saturating_add(length);
    if ebpo.address < SYSTEM_VARIABLES_END || entries.contains(&ebpo.address) {
        return None;
    }
    Some(ebpo.address)
}

/// Reads the jar back, and fails unless it holds `block`.
pub(crate) fn confirm(ram: &mut dyn Ram, block: CookieBlock) -> Result<Jar> {
    if let Some(jar) = read_jar(ram)?
        && let Some(Ok(ebpo)) = &jar.ebpo
        && ebpo.block.as_bytes() == block.as_bytes()
    {
        return Ok(jar);
    }
    Err(Error::new(ErrorKind::Io, "the cookie was written, but does not read back"))
}
