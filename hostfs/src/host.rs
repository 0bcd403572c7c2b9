//! The host's side: its names and its folders.

use std::ffi::OsString;
use std::fs;
use std::path::Path;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::Result;
use crate::error::Context;

/// The host name that consists of `bytes`. Unix allows any; other hosts only text.
pub fn host_name(bytes: &[u8]) -> OsString {
    #[cfg(unix)]
    return std::os::unix::ffi::OsStringExt::from_vec(bytes.to_vec());
    #[cfg(not(unix))]
    return String::from_utf8_lossy(bytes).into_owned().into();
}

/// The names in `folder` in the host's own order, which is how the emulators break ties.
pub(crate) fn names_in(folder: &Path) -> Result<Vec<OsString>> {
    let names = fs::read_dir(folder).and_then(|all| all.map(|one| Ok(one?.file_name())).collect());
    names.doing("list it", folder)
}

/// The letters of `text` without their accents.
pub fn without_accents(text: &str) -> impl Iterator<Item = char> {
    text.nfd().filter(|&c| !is_combining_mark(c))
}

/// `text` without accents, and with `_` for what is not printable ASCII or is `forbidden`.
/// It is never empty, not even for accents alone.
///
/// Emulators and their settings disagree on every other byte; ASCII means the same in all.
pub(crate) fn plain_ascii(text: &str, forbidden: &str) -> String {
    let plain = |c| if (' '..='~').contains(&c) && !forbidden.contains(c) { c } else { '_' };
    let name: String = without_accents(text).map(plain).collect();
    if name.is_empty() { "_".to_owned() } else { name }
}
