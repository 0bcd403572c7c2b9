//! From a file's bytes to its text. Web servers of the time sent worlds gzipped, under the same name.

use std::borrow::Cow;
use std::io::{self, Read};

use flate2::bufread::GzDecoder;

use crate::files::gzip;
use crate::{Result, text};

/// The first bytes inside a gzip file; none for any other.
pub(super) fn opening(bytes: &[u8]) -> Vec<u8> {
    let mut opening = Vec::new();
    if gzip::is_packed(bytes) {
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
    if !gzip::is_packed(bytes) {
        return Ok(Cow::Borrowed(bytes));
    }
    // The stated size may lie, so the true one is measured before any memory is taken for it.
    let size = gzip::unpack(bytes, &mut io::sink())?;
    let mut unpacked = Vec::with_capacity(size as usize);
    gzip::unpack(bytes, &mut unpacked)?;
    Ok(Cow::Owned(unpacked))
}
