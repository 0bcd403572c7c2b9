//! Packing gzip, and unpacking it within the limit.

use std::io::{self, Read, Write};

use flate2::Compression;
use flate2::bufread::GzDecoder;
use flate2::write::GzEncoder;

use crate::limits::DECODED_BYTES;
use crate::{Error, Result};

/// The mark, and the one method of packing that there is.
const MAGIC: &[u8] = b"\x1f\x8b\x08";

pub(crate) fn is_packed(bytes: &[u8]) -> bool {
    bytes.starts_with(MAGIC)
}

/// Unpacks every member of a gzip file into `out`, and returns their size. As gunzip does, it
/// passes over any padding after the last.
pub(crate) fn unpack(mut packed: &[u8], out: &mut impl Write) -> Result<u64> {
    let mut size = 0;
    while is_packed(packed) {
        let mut member = GzDecoder::new(&mut packed).take(DECODED_BYTES.most + 1 - size);
        size += io::copy(&mut member, out).map_err(|cause| {
            Error::invalid(format!("its gzip stream is damaged: {cause}"))
                .hint("fetch or save the file again")
        })?;
        DECODED_BYTES.check(size).map_err(|e| e.better_hint("unpack it with gunzip first"))?;
    }
    Ok(size)
}

pub(crate) fn pack(bytes: &[u8]) -> io::Result<Vec<u8>> {
    let mut packer = GzEncoder::new(Vec::new(), Compression::default());
    packer.write_all(bytes)?;
    packer.finish()
}
