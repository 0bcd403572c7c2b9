//! TOS's cookie jar, and EB_MODEL's cookie in it.

mod install;
mod jar;
mod known;
mod saved;

pub(super) use install::{confirm, plan};
pub(super) use jar::read_jar;
pub use jar::{Cookie, Ebpo, Jar};
pub(super) use saved::{is_saved_jar, read_saved_jar};

use super::space::AddressSpace;
use crate::Result;

/// An Atari's RAM, stored or live.
pub(super) trait Ram {
    /// The bytes at `address`, or `None` if any of them is outside RAM.
    fn read(&mut self, address: u32, length: usize) -> Result<Option<Vec<u8>>>;
}

impl Ram for AddressSpace {
    fn read(&mut self, address: u32, length: usize) -> Result<Option<Vec<u8>>> {
        Ok(AddressSpace::read(self, address, length).map(Vec::from))
    }
}
