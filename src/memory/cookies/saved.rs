//! The file that `SAVEJAR.TOS` writes: a magic word, then pieces of RAM, each after its address
//! and length.

use std::sync::Arc;

use zerocopy::big_endian::U32;

use crate::Result;
use crate::memory::bytes::Bytes;
use crate::memory::space::{AddressSpace, Region};
use crate::record::Reader;

const MAGIC: &[u8] = b"FERRYJAR";
/// The jar's pointer, the jar, and the EBPO block.
const MOST_PIECES: usize = 3;

pub(crate) fn is_saved_jar(bytes: &[u8]) -> bool {
    bytes.starts_with(MAGIC)
}

pub(crate) fn read_saved_jar(image: &Arc<Bytes>) -> Result<AddressSpace> {
    let mut reader = Reader::new(image);
    reader.bytes(MAGIC.len(), "magic")?;
    let mut regions: Vec<Region> = Vec::new();
    let is_padding = |rest: &[u8]| rest.iter().all(|byte| matches!(byte, 0 | 0x1a));
    while regions.len() < MOST_PIECES && !is_padding(reader.rest()) {
        let [address, length] = reader.record::<[U32; 2]>("address and length")?.map(U32::get);
        let start = reader.offset();
        reader.bytes(length as usize, format_args!("memory from ${address:X}"))?;
        regions.push(Region::new(address, image, start..reader.offset()));
    }
    Ok(AddressSpace::new(regions))
}
