//! [`Ram`], which a program lends to be searched in place.

use std::sync::Arc;

use super::areas::{self, Areas};
use super::cookies::{self, Jar};
use super::space::{AddressSpace, Bytes, NamedSpace, Region};
use crate::{Error, Result, Warnings};

/// The memory of a guest that runs in this program. It is borrowed, and never copied.
///
/// ```
/// use sceneferry::memory::Ram;
///
/// // An ST whose jar, at $1000, has one cookie and eight slots.
/// let mut st_ram = vec![0; 512 << 10];
/// st_ram[0x5a0..][..4].copy_from_slice(&0x1000_u32.to_be_bytes());
/// st_ram[0x1000..][..16].copy_from_slice(b"_CPU\0\0\0\x1e\0\0\0\0\0\0\0\x08");
///
/// let jar = Ram::new([(0, &st_ram[..])])?.cookie_jar()?.unwrap();
/// assert_eq!((jar.cookies[0].id(), jar.cookies[0].value()), ("_CPU".to_owned(), 30));
/// # Ok::<(), sceneferry::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Ram<'a> {
    space: AddressSpace<'a>,
}

impl<'a> Ram<'a> {
    /// Borrows these banks or pages, each given with the address at which the guest's programs see
    /// it. On RISC OS that is the logical address. They may come in any order, but not overlap.
    pub fn new(pieces: impl IntoIterator<Item = (u32, &'a [u8])>) -> Result<Self> {
        let mut regions = Vec::new();
        for (address, bytes) in pieces {
            regions.push(Region::whole(address, &Arc::new(Bytes::Lent(bytes))));
        }
        let space = AddressSpace::new(regions);
        for pair in space.regions().windows(2) {
            let address = pair[1].start;
            if u64::from(address) < pair[0].end() {
                return Err(Error::invalid(format!("two pieces of RAM overlap at &{address:X}")));
            }
        }
        Ok(Self { space })
    }

    /// Every TopModel scene in it. There is at least one: finding none is an error.
    pub fn topmodel_scenes(&self, warnings: &mut Warnings) -> Result<Vec<Areas<'a>>> {
        areas::find(vec![NamedSpace::only(self.space.clone())], warnings)
    }

    /// An Atari's cookie jar, or `None` if it has none.
    pub fn cookie_jar(&self) -> Result<Option<Jar>> {
        cookies::read_jar(&self.space)
    }
}
