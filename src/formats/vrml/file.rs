//! From a file's bytes to its text, and which of the two languages that is in. Web servers of the
//! time sent worlds gzipped, under the same name.

use std::borrow::Cow;
use std::io::{self, Read};

use flate2::bufread::GzDecoder;

use crate::files::gzip;
use crate::{Error, Result, text};

/// The first bytes inside a gzip file; none for any other.
pub(super) fn packed_opening(bytes: &[u8]) -> Vec<u8> {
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

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Version {
    V1,
    /// Also called VRML 2.0.
    V97,
}

impl Version {
    pub(super) fn header(self) -> &'static str {
        match self {
            Self::V1 => "#VRML V1.0 ascii",
            Self::V97 => "#VRML V2.0 utf8",
        }
    }
}

/// The version that the first line names, if any. X3D is an error.
pub(super) fn stated_version(text: &str) -> Result<Option<Version>> {
    let line = text::lines(text.trim_start()).next().unwrap_or_default();
    let line = line[..line.floor_char_boundary(40)].to_ascii_uppercase();
    let Some(line) = line.strip_prefix('#') else { return Ok(None) };
    if line.starts_with("X3D") {
        return Err(Error::unsupported("this is X3D, a later language than the VRML that is read")
            .hint("export the model as VRML97, OBJ or glTF"));
    }
    let Some(rest) = line.trim_start().strip_prefix("VRML") else { return Ok(None) };
    // Other words may stand on either side, as in "#VRML Draft #2 V2.0 utf8" and
    // "#VRML V2.0 utf8 CosmoWorlds V1.0". The first version is the language's.
    for after_v in rest.split('V').skip(1) {
        if after_v.starts_with('1') {
            return Ok(Some(Version::V1));
        }
        if after_v.starts_with('2') {
            return Ok(Some(Version::V97));
        }
    }
    Ok(None)
}

/// The version of a text without a header. Every shape in VRML97 has a `geometry` field.
pub(super) fn guess_version(text: &str) -> Version {
    let is_97 = text.contains("Shape") && text.contains("geometry") && !text.contains("Separator");
    if is_97 { Version::V97 } else { Version::V1 }
}
