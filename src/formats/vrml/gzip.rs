//! Web servers of the time sent worlds gzipped, under the same name.

use std::borrow::Cow;
use std::io::{self, Read};

use flate2::bufread::GzDecoder;

use crate::limits::DECODED_BYTES;
use crate::{Error, Result};

fn decoder(bytes: &[u8]) -> Option<GzDecoder<&[u8]>> {
    bytes.starts_with(b"\x1f\x8b").then(|| GzDecoder::new(bytes))
}

/// The first bytes inside a gzip file; none for any other.
pub(super) fn opening(bytes: &[u8]) -> Vec<u8> {
    let mut opening = Vec::new();
    if let Some(decoder) = decoder(bytes) {
        // What came before a fault is enough to tell the format by.
        let _ = decoder.take(256).read_to_end(&mut opening);
    }
    opening
}

/// What is inside a gzip file; any other as it is.
pub(super) fn unpack(bytes: &[u8]) -> Result<Cow<'_, [u8]>> {
    let Some(trial) = decoder(bytes) else { return Ok(Cow::Borrowed(bytes)) };
    let damaged = |cause: io::Error| {
        Error::invalid(format!("its gzip stream is damaged: {cause}")).hint("fetch the file again")
    };
    // The stated size may lie, so the true one is measured before any memory is taken for it.
    let size =
        io::copy(&mut trial.take(DECODED_BYTES.most + 1), &mut io::sink()).map_err(damaged)?;
    DECODED_BYTES.check(size)?;
    let mut unpacked = Vec::with_capacity(size as usize);
    GzDecoder::new(bytes).take(size).read_to_end(&mut unpacked).map_err(damaged)?;
    Ok(Cow::Owned(unpacked))
}
