//! An Atari's RAM, stored or live.

use super::space::AddressSpace;
use crate::Result;

pub(super) trait Ram {
    /// The bytes at `address`, or `None` if any of them is outside RAM.
    fn read(&mut self, address: u32, length: usize) -> Result<Option<Vec<u8>>>;
}

impl Ram for AddressSpace {
    fn read(&mut self, address: u32, length: usize) -> Result<Option<Vec<u8>>> {
        Ok(AddressSpace::read(self, address, length).map(Vec::from))
    }
}
