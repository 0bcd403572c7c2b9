//! The host's side: its names and its folders.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{fs, io};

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
    let mut names = Vec::new();
    for entry in fs::read_dir(folder).doing("list it", folder)? {
        names.push(entry.doing("list it", folder)?.file_name());
    }
    Ok(names)
}

/// Where a file that is written as `path` belongs: `path` itself, or what it leads to if it is a
/// symbolic link. There need be nothing there yet.
pub fn follow_links(path: &Path) -> Result<PathBuf> {
    // With a slash at its end, a link would be taken for the folder that it leads to.
    let mut path = path.components().as_path().to_owned();
    while let Ok(target) = fs::read_link(&path) {
        // The system refuses links that go round in a circle, or that are not to be trusted.
        if let Err(cause) = fs::metadata(&path)
            && cause.kind() != io::ErrorKind::NotFound
        {
            return Err(cause).doing("follow this link", &path);
        }
        path.pop();
        path.extend(&target);
    }
    Ok(path)
}

/// The letters of `text` without their accents.
pub fn without_accents(text: &str) -> impl Iterator<Item = char> {
    text.nfd().filter(|&c| !is_combining_mark(c))
}

/// What a name shares with its other spellings: either case, and accents composed or not.
pub(crate) fn fold(name: &str) -> String {
    if name.is_ascii() {
        return name.to_ascii_lowercase();
    }
    name.nfc().flat_map(char::to_lowercase).collect()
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

/// One file name like `name` that every host can hold. Most names come back unchanged.
///
/// Windows is the strictest: it refuses some characters, drops dots and spaces from the end, and
/// takes `CON` or `aux.txt` for a device. Shared folders travel, so its rules hold everywhere.
///
/// ```
/// use sceneferry_hostfs::portable_name;
///
/// assert_eq!(portable_name("aux.png"), "aux_.png");
/// assert_eq!(portable_name("why? "), "why__");
/// ```
pub fn portable_name(name: &str) -> String {
    let kept = name.trim_end_matches(['.', ' ']);
    let mut portable = kept.replace(|c: char| c.is_control() || "<>:\"/\\|?*".contains(c), "_");
    portable.push_str(&"_".repeat(name.len() - kept.len()));
    let stem = portable.split('.').next().unwrap_or_default().trim_end_matches(' ');
    if portable.is_empty() || is_device(stem) {
        portable.insert(stem.len(), '_');
    }
    portable
}

fn is_device(stem: &str) -> bool {
    let stem = stem.to_ascii_uppercase();
    if let Some(port) = stem.strip_prefix("COM").or(stem.strip_prefix("LPT")) {
        return port.chars().count() == 1 && "0123456789\u{b9}\u{b2}\u{b3}".contains(port);
    }
    ["CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"].contains(&stem.as_str())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_that_windows_cannot_hold_are_changed_and_no_others() {
        for (name, portable) in [
            ("note ", "note_"),
            ("note. .", "note___"),
            ("..", "__"),
            ("", "_"),
            ("CON", "CON_"),
            ("nul.tar.gz", "nul_.tar.gz"),
            ("Com1 .txt", "Com1_ .txt"),
            ("LPT\u{b2}", "LPT\u{b2}_"),
            ("a:b\n", "a_b_"),
        ] {
            assert_eq!(portable_name(name), portable);
            assert_eq!(portable_name(portable), portable);
        }
        for name in ["console", "COM", "COM10", "con,b29", ".hidden", "a b", "b\u{e5}t.aux"] {
            assert_eq!(portable_name(name), name);
        }
    }
}
