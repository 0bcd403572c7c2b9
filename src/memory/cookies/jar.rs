//! Reading the jar: a list of names and values, ended by a zero name with the number of slots.

use zerocopy::big_endian::U32;
use zerocopy::{FromBytes, Immutable, IntoBytes};

use super::known;
use crate::formats::eb_model::layout::CookieBlock;
use crate::memory::ram::Ram;
use crate::memory::tos::{COOKIE_JAR, TT_RAM_START};
use crate::record::{AtariSt, Charset};
use crate::{Error, Result};

pub(super) const EBPO: [u8; 4] = *b"EBPO";
/// Real jars hold a few dozen. The guest's programs stop at the same count.
const MOST_COOKIES: u32 = 1024;

/// One slot of the jar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, FromBytes, IntoBytes, Immutable)]
#[repr(C)]
pub struct Cookie {
    pub(super) id: [u8; 4],
    pub(super) value: U32,
}

pub(super) const SLOT: u32 = size_of::<Cookie>() as u32;

impl Cookie {
    /// Its four letters.
    pub fn id(&self) -> String {
        AtariSt::decode(&self.id)
    }

    /// A number, or an address.
    pub fn value(&self) -> u32 {
        self.value.get()
    }

    /// What a well-known cookie says.
    pub fn meaning(&self) -> Option<String> {
        known::meaning(self.id, self.value())
    }
}

/// A cookie jar.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Jar {
    /// Where it is.
    pub address: u32,
    /// How many slots it has, the end marker's included.
    pub slots: u32,
    /// What is in it.
    pub cookies: Vec<Cookie>,
    /// EB_MODEL's information, if there is an EBPO cookie; an error if that points at nothing.
    pub ebpo: Option<Result<Ebpo>>,
}

/// What the EBPO cookie points at.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Ebpo {
    /// The cookie's value.
    pub address: u32,
    /// The version and the date.
    pub block: CookieBlock,
}

/// The jar, or `None` on a machine that has none.
pub(crate) fn read_jar(ram: &mut dyn Ram) -> Result<Option<Jar>> {
    let Some(pointer) = record::<U32>(ram, COOKIE_JAR)? else {
        let why = format!(
            "this memory does not include ${COOKIE_JAR:X}, where TOS keeps the jar's address"
        );
        let advice = "dump an Atari's RAM from address 0, or give the dump's --base";
        return Err(Error::invalid(why).hint(advice));
    };
    let address = pointer.get();
    if address == 0 {
        return Ok(None);
    }
    let has_no_end =
        |why: String| Error::invalid(format!("the cookie jar at ${address:X} has no end: {why}"));
    let mut slot = follow::<Cookie>(ram, address, "the cookie jar")??;
    let mut cookies = Vec::new();
    while slot.id != [0; 4] {
        cookies.push(slot);
        let count = cookies.len() as u32;
        let next = match address.checked_add(count * SLOT) {
            Some(next) if count < MOST_COOKIES => record(ram, next)?,
            _ => None,
        };
        slot = next.ok_or_else(|| has_no_end(format!("no end marker follows {count} entries")))?;
    }
    let (count, slots) = (cookies.len(), slot.value());
    if (slots as usize) < count {
        return Err(has_no_end(format!("what follows its {count} entries gives it {slots} slots")));
    }
    let mut ebpo = None;
    if let Some(cookie) = cookies.iter().find(|cookie| cookie.id == EBPO) {
        let address = cookie.value();
        ebpo = Some(follow(ram, address, "the EBPO block")?.map(|block| Ebpo { address, block }));
    }
    Ok(Some(Jar { address, slots, cookies, ebpo }))
}

fn record<T: FromBytes>(ram: &mut dyn Ram, address: u32) -> Result<Option<T>> {
    Ok(ram.read(address, size_of::<T>())?.and_then(|bytes| T::read_from_bytes(&bytes).ok()))
}

/// Follows a guest's pointer. The outer error is the emulator's, the inner one the pointer's.
fn follow<T: FromBytes>(ram: &mut dyn Ram, address: u32, what: &str) -> Result<Result<T>> {
    let bad = |why: &str| Error::invalid(format!("{what} is at ${address:X}, {why}"));
    if address == 0 {
        return Ok(Err(bad("a null pointer")));
    }
    if !address.is_multiple_of(2) {
        return Ok(Err(bad("an odd address, which is an address error on a 68000")));
    }
    if let Some(record) = record(ram, address)? {
        return Ok(Ok(record));
    }
    let mut error = bad("which is outside RAM");
    if address >= TT_RAM_START {
        error = error.hint("if the machine has TT-RAM, use a snapshot or a running Hatari");
    }
    Ok(Err(error))
}
