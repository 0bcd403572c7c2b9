//! From a file's bytes to its text. Web servers of the time sent worlds gzipped, under the same name.

use std::borrow::Cow;
use std::io::{self, Read};

use flate2::bufread::GzDecoder;

use crate::limits::DECODED_BYTES;
use crate::{Error, Result, text};

const MAGIC: &[u8] = b"\x1f\x8b";

/// The first bytes inside a gzip file; none for any other.
pub(super) fn opening(bytes: &[u8]) -> Vec<u8> {
    let mut opening = Vec::new();
    if bytes.starts_with(MAGIC) {
        // What came before a fault is enough to tell the format by.
        let _ = GzDecoder::new(bytes).take(256).read_to_end(&mut opening);
    }
    opening
}

/// The text of a file, gzipped or not.
pub(super) fn text_of(bytes: &[u8]) -> Result<Cow<'_, str>> {
    let text = match unpack(bytes)? {
        Cow::Borrowed(bytes) => text::decode(bytes)?.0,
        Cow::Owned(bytes) => Cow::Owned(text::decode(&bytes)?.0.into_owned()),
    };
    // Text copied from a web page is indented with no-break spaces.
    if text.contains('\u{a0}') {
        return Ok(Cow::Owned(text.replace('\u{a0}', " ")));
    }
    Ok(text)
}

/// What is inside a gzip file; any other as it is.
fn unpack(bytes: &[u8]) -> Result<Cow<'_, [u8]>> {
    if !bytes.starts_with(MAGIC) {
        return Ok(Cow::Borrowed(bytes));
    }
    let damaged = |cause: io::Error| {
        Error::invalid(format!("its gzip stream is damaged: {cause}")).hint("fetch the file again")
    };
    // The stated size may lie, so the true one is measured before any memory is taken for it.
    let mut trial = GzDecoder::new(bytes).take(DECODED_BYTES.most + 1);
    let size = io::copy(&mut trial, &mut io::sink()).map_err(damaged)?;
    DECODED_BYTES.check(size)?;
    let mut unpacked = Vec::with_capacity(size as usize);
    GzDecoder::new(bytes).take(size).read_to_end(&mut unpacked).map_err(damaged)?;
    Ok(Cow::Owned(unpacked))
}
