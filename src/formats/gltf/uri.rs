//! What a URI stands for: its own data, or a file. Nothing is fetched from a network.

use base64::Engine;
use base64::prelude::{BASE64_STANDARD, BASE64_STANDARD_NO_PAD};
use percent_encoding::percent_decode_str;

use crate::files::Source;
use crate::text::excerpt;
use crate::{Error, Result};

/// The bytes of a data URI, or `None` for any other kind.
pub(super) fn data(uri: &str) -> Result<Option<Vec<u8>>> {
    let Some(rest) = uri.strip_prefix("data:") else { return Ok(None) };
    let Some((kind, data)) = rest.split_once(',') else { return Ok(None) };
    if !kind.ends_with(";base64") {
        return Ok(Some(percent_decode_str(data).collect()));
    }
    if let Ok(bytes) = BASE64_STANDARD.decode(data) {
        return Ok(Some(bytes));
    }
    // Some programs break the lines, or leave the padding out.
    let bare = data.replace(|c: char| c == '=' || c.is_ascii_whitespace(), "");
    match BASE64_STANDARD_NO_PAD.decode(bare) {
        Ok(bytes) => Ok(Some(bytes)),
        Err(cause) => Err(Error::invalid(format!("its base64 data is damaged: {cause}"))),
    }
}

/// The file of a buffer. Any bytes will do as coordinates, so it has to be the scene's own.
pub(super) fn buffer_file(source: &Source, uri: &str) -> Result<Source> {
    // Some programs write a name as it is, without escapes.
    for name in [percent_decode_str(uri).decode_utf8_lossy(), uri.into()] {
        if let Some(file) = source.own_file(&name)? {
            return Ok(file);
        }
    }
    let error = Error::invalid(format!("the file {} is missing", excerpt(uri)));
    Err(error.hint("put it beside this one"))
}
