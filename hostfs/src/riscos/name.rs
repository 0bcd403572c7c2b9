//! Names and paths, to and from RISC OS.

use unicode_normalization::UnicodeNormalization;

use super::suffix::{Suffix, split_as_hostfs, split_suffix};
use crate::Fault;
use crate::host::{plain_ascii, portable_name};

/// Characters that mean something in a RISC OS path.
pub(super) const SPECIAL: &str = "*:\"\\&@%|";

/// Characters that HostFS exchanges: the host's, then the guest's.
const SWAPPED: [(char, char); 5] =
    [('.', '/'), ('#', '?'), ('$', '<'), ('^', '>'), (' ', '\u{a0}')];

fn to_guest(character: char) -> char {
    SWAPPED.iter().find(|(host, _)| *host == character).map_or(character, |(_, guest)| *guest)
}

fn to_host(character: char) -> char {
    SWAPPED.iter().find(|(_, guest)| *guest == character).map_or(character, |(host, _)| *host)
}

/// The name that the guest sees for `host`, in Latin-1, under an emulator that copies its bytes.
pub fn guest_name(host: &[u8]) -> Vec<u8> {
    split_as_hostfs(host).0.iter().map(|&byte| to_guest(byte.into()) as u8).collect()
}

/// The name that the guest sees for `host` under rpcemu-extended, which reads the characters of
/// Latin-1 in UTF-8 as well.
pub(crate) fn listed_name(host: &[u8]) -> String {
    let mut rest = split_as_hostfs(host).0;
    let mut name = String::new();
    while let Some((latin_1, after)) = split_character(rest) {
        name.push(to_guest(latin_1.into()));
        rest = after;
    }
    name
}

/// The first character of Latin-1, which is one byte or two of UTF-8, and what follows it.
fn split_character(bytes: &[u8]) -> Option<(u8, &[u8])> {
    match bytes {
        [lead @ 0xc2..=0xc3, next @ 0x80..=0xbf, rest @ ..] => {
            Some(((lead << 6) | (next & 0x3f), rest))
        }
        [byte, rest @ ..] => Some((*byte, rest)),
        [] => None,
    }
}

/// The guest's spelling of the host name `host`, without its suffix.
pub(crate) fn guest_spelling(host: &str) -> String {
    let length = split_suffix(host.as_bytes()).0.len();
    host[..length].nfc().map(to_guest).collect()
}

/// The host's spelling of the guest's name `guest`, still without a suffix.
pub(crate) fn host_spelling(guest: &str) -> String {
    guest.chars().map(to_host).collect()
}

/// The guest's spelling of `host`, if a disc or an archive can hold it as a RISC OS name.
pub(crate) fn storable_name(host: &str) -> Result<String, Fault> {
    let name = guest_spelling(host);
    let is_foreign = |c: char| c.is_control() || c > '\u{ff}' || SPECIAL.contains(c);
    // A name of slashes alone would be `.` or `..` on the host.
    if name.chars().all(|character| character == '/') || name.contains(is_foreign) {
        return Err(Fault::Unusable("RISC OS cannot have this name".to_owned()));
    }
    Ok(name)
}

/// A host name that every emulator shows as something like `stem` and `extension`, with at most
/// `longest` characters before its `suffix`. The stem is what gets cut.
pub(crate) fn usable_name(stem: &str, extension: &str, suffix: Suffix, longest: usize) -> String {
    let plain = |text| plain_ascii(text, &format!("{SPECIAL}/#$^?<>"));
    let mut ending =
        if extension.is_empty() { String::new() } else { format!(".{}", plain(extension)) };
    ending.truncate(longest / 2);
    let mut stem = plain(stem);
    stem.truncate(longest - ending.len());
    let mut name = portable_name(&format!("{stem}{ending}"));
    // Making it portable may have added a character.
    name.truncate(longest);
    with_suffix(&name, suffix)
}

/// Text needs no suffix, and gets one only where the name's own end would be taken for one.
pub(crate) fn with_suffix(name: &str, suffix: Suffix) -> String {
    if suffix == Suffix::TEXT && split_suffix(name.as_bytes()).1.is_none() {
        name.to_owned()
    } else {
        format!("{name}{suffix}")
    }
}

/// What a host name shares with those that some emulator, or this crate, takes for the same.
pub(crate) fn identity(host: &[u8]) -> Vec<u8> {
    let name = split_suffix(host).0;
    let text = match str::from_utf8(name) {
        Ok(text) => text.nfc().collect(),
        Err(_) => name.iter().copied().map(char::from).collect::<String>(),
    };
    let spelling: String = text.chars().map(to_guest).collect();
    spelling.to_ascii_lowercase().into_bytes()
}

/// The steps of `path` as RISC OS reads it, then as the host would, then with either separator.
pub(crate) fn readings(path: &str) -> Vec<Vec<&str>> {
    let path = below_root(path).trim_end_matches('/');
    if path.is_empty() {
        return vec![Vec::new()];
    }
    vec![path.split('.').collect(), path.split('/').collect(), path.split(['.', '/']).collect()]
}

/// `path` without a start such as `$.` or `ADFS::0.$.`.
fn below_root(path: &str) -> &str {
    let Some((disc, rest)) = path.split_once('$') else { return path };
    if !disc.is_empty() && !disc.contains(':') {
        return path;
    }
    if rest.is_empty() { rest } else { rest.strip_prefix('.').unwrap_or(path) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn characters_are_swapped_and_the_suffix_goes() {
        assert_eq!(guest_name(b"no.1 #$^,ffd"), b"no/1\xa0?<>");
        assert_eq!(host_spelling("no/1\u{a0}?<>"), "no.1 #$^");
        assert_eq!(identity("TH\u{e9}".as_bytes()), identity(b"th\xe9,fff"));
    }

    #[test]
    fn latin_1_is_listed_rightly_in_either_encoding() {
        assert_eq!(listed_name("b\u{e5}t.txt,ffd".as_bytes()), "b\u{e5}t/txt");
        assert_eq!(listed_name(b"b\xe5t"), "b\u{e5}t");
    }

    #[test]
    fn a_name_that_looks_like_a_suffix_is_protected() {
        let usable_name = |stem, suffix| usable_name(stem, "", suffix, usize::MAX);
        assert_eq!(usable_name("plan,1997-98", Suffix::TEXT), "plan,1997-98,fff");
        assert_eq!(usable_name("th\u{e9} *.txt", Suffix::TEXT), "the _.txt");
        assert_eq!(usable_name("\u{5a3}", Suffix::TEXT), "_");
        assert_eq!(usable_name("..", Suffix::Filetype(0xb29)), "__,b29");
    }

    #[test]
    fn a_path_may_start_at_any_root() {
        for path in ["a.b", "$.a.b", "ADFS::0.$.a.b", "HostFS::HostFS.$.a.b"] {
            assert_eq!(readings(path)[0], ["a", "b"]);
        }
        assert!(readings("ADFS::0.$")[0].is_empty());
        assert_eq!(readings("$ign")[0], ["$ign"]);
    }
}
