//! Names and paths, to and from RISC OS.

use unicode_normalization::UnicodeNormalization;

use super::{Suffix, split_suffix};
use crate::host::plain_ascii;

const HARD_SPACE: u8 = 0xa0;
/// Characters that mean something in a RISC OS path.
pub(super) const SPECIAL: &str = "*:\"\\&@%|";

/// The name that the guest sees for `host`, in Latin-1.
pub fn guest_name(host: &[u8]) -> Vec<u8> {
    split_suffix(host).0.iter().copied().map(swap).collect()
}

fn swap(host_byte: u8) -> u8 {
    match host_byte {
        b'.' => b'/',
        b'#' => b'?',
        b'$' => b'<',
        b'^' => b'>',
        b' ' => HARD_SPACE,
        other => other,
    }
}

/// A host name that every emulator shows as something like `name`, with `suffix`.
///
/// Text needs no suffix, and gets one only where the name's own end would be taken for one.
pub fn usable_name(name: &str, suffix: Suffix) -> String {
    let name = plain_ascii(name, &format!("{SPECIAL}/#$^?<>"));
    let name = if name.bytes().all(|byte| byte == b'.') { name.replace('.', "_") } else { name };
    match (suffix, split_suffix(name.as_bytes()).1) {
        (Suffix::TEXT, None) => name,
        _ => format!("{name}{suffix}"),
    }
}

/// What a guest's name shares with its twins. Some emulators read UTF-8, so that is folded too.
pub(crate) fn fold(guest: &[u8]) -> Vec<u8> {
    let latin1 = str::from_utf8(guest).ok().and_then(to_latin1);
    latin1.as_deref().unwrap_or(guest).to_ascii_lowercase()
}

fn to_latin1(text: &str) -> Option<Vec<u8>> {
    text.nfc().map(|character| u8::try_from(character).ok()).collect()
}

/// The folded names that someone who types `text` may mean: the guest's, or the host's.
pub(crate) fn spellings(text: &str) -> impl Iterator<Item = Vec<u8>> {
    let as_shown = to_latin1(text).map(|bytes| bytes.into_iter().map(swap).collect::<Vec<_>>());
    as_shown.into_iter().chain([guest_name(text.as_bytes())]).map(|name| fold(&name))
}

/// The steps of `path` as RISC OS reads it, then as the host would, then with either separator.
pub(crate) fn readings(path: &str) -> [Vec<&str>; 3] {
    let below_root =
        path.split_once("$.").filter(|(disc, _)| disc.is_empty() || disc.contains(':'));
    let path = below_root.map_or(path, |(_, rest)| rest).trim_end_matches('/');
    [&['.'][..], &['/'], &['.', '/']].map(|separators| match path {
        "" | "$" => Vec::new(),
        _ => path.split(separators).collect(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn characters_are_swapped_and_the_suffix_goes() {
        assert_eq!(guest_name(b"no.1 #$^,ffd"), b"no/1\xa0?<>");
        assert_eq!(fold(&guest_name("TH\u{e9}".as_bytes())), fold(&guest_name(b"th\xe9,fff")));
    }

    #[test]
    fn a_name_that_looks_like_a_suffix_is_protected() {
        assert_eq!(usable_name("plan,1997-98", Suffix::TEXT), "plan,1997-98,fff");
        assert_eq!(usable_name("th\u{e9} *.txt", Suffix::TEXT), "the _.txt");
        assert_eq!(usable_name("\u{5a3}", Suffix::TEXT), "_");
        assert_eq!(usable_name("..", Suffix::Filetype(0xb29)), "__,b29");
    }
}
