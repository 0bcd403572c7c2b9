//! Which of the two languages a file is in.

use crate::{Error, Result, text};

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
pub(super) fn stated(text: &str) -> Result<Option<Version>> {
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
pub(super) fn guess(text: &str) -> Version {
    let is_97 = text.contains("Shape") && text.contains("geometry") && !text.contains("Separator");
    if is_97 { Version::V97 } else { Version::V1 }
}
