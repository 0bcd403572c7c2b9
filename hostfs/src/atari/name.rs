//! From a host name to the 8.3 name that is listed, and from that back to a file.

use std::collections::HashMap;
use std::ffi::OsString;

use unicode_normalization::UnicodeNormalization;

use super::{decode_byte, encode_char};
use crate::host::plain_ascii;

const STEM: usize = 8;
const EXTENSION: usize = 3;
/// Stands for any byte that TOS cannot have in a name.
const ANY: u8 = b'+';

/// The name under which the guest lists `host`, in the Atari's character set, if it lists it.
pub fn listed_name(host: &[u8], converts_names: bool) -> Option<Vec<u8>> {
    if host.starts_with(b".") || has_loose_accent(host) {
        return None;
    }
    let name = if converts_names { to_atari(host) } else { host.to_vec() };
    let (stem, extension) = name.split_at(last_dot(&name).unwrap_or(name.len()));
    let legal = |&byte: &u8| match byte {
        ..0x20 | 0x7f | b'*' | b':' | b'?' | b'\\' | b'{' | b'}' | b'.' => ANY,
        _ => byte.to_ascii_uppercase(),
    };
    let (dot, extension) = extension.split_at(extension.len().min(1));
    let stem = stem.iter().take(STEM).map(legal).chain(dot.iter().copied());
    Some(stem.chain(extension.iter().take(EXTENSION).map(legal)).collect())
}

/// An 8.3 name like `stem` and `extension` that every setting of Hatari lists and opens unchanged.
pub fn usable_name(stem: &str, extension: &str) -> String {
    let part = |text: &str, most: usize| {
        let plain = plain_ascii(text, " *:?\\/{}.\"<>|").to_ascii_uppercase();
        plain[..plain.len().min(most)].to_owned()
    };
    match extension {
        "" => part(stem, STEM),
        _ => format!("{}.{}", part(stem, STEM), part(extension, EXTENSION)),
    }
}

/// Hatari joins a letter to its accent, and then cannot find the file.
fn has_loose_accent(host: &[u8]) -> bool {
    let text = String::from_utf8_lossy(host);
    let mut pairs = text.chars().zip(text.chars().skip(1));
    !host.is_ascii() && pairs.any(|(a, b)| a.is_ascii() && [a, b].into_iter().nfc().count() == 1)
}

fn last_dot(name: &[u8]) -> Option<usize> {
    name.iter().rposition(|&byte| byte == b'.')
}

/// Hatari trusts the first byte of a UTF-8 sequence for its length, and knows none of four bytes.
fn to_atari(mut host: &[u8]) -> Vec<u8> {
    let mut name = Vec::new();
    while let Some(first) = host.first() {
        let length = match first {
            0xc0..0xe0 => 2,
            0xe0..0xf0 => 3,
            _ => 1,
        };
        let (sequence, rest) = host.split_at(length.min(host.len()));
        let character = str::from_utf8(sequence).ok().and_then(|text| text.chars().next());
        name.push(character.and_then(encode_char).unwrap_or(ANY));
        host = rest;
    }
    name
}

/// The guest's names that someone who types `text` may mean.
pub(crate) fn spellings(text: &str, converts_names: bool) -> impl Iterator<Item = Vec<u8>> {
    let as_shown = text.nfc().map(encode_char).collect::<Option<Vec<u8>>>();
    as_shown.into_iter().chain(listed_name(text.as_bytes(), converts_names))
}

/// Finds the file that Hatari opens for a guest's name.
pub(crate) struct Finder<'a> {
    names: &'a [OsString],
    converts_names: bool,
    by_spelling: HashMap<Vec<u8>, &'a OsString>,
    by_listed_name: HashMap<Vec<u8>, Vec<&'a OsString>>,
}

impl<'a> Finder<'a> {
    /// `names` must be in the host's order.
    pub(crate) fn new(names: &'a [OsString], converts_names: bool) -> Self {
        let (mut by_spelling, mut by_listed_name) = (HashMap::new(), HashMap::<_, Vec<_>>::new());
        for name in names {
            by_spelling.entry(name.as_encoded_bytes().to_ascii_uppercase()).or_insert(name);
            if let Some(listed) = listed_name(name.as_encoded_bytes(), converts_names) {
                by_listed_name.entry(listed).or_default().push(name);
            }
        }
        Self { names, converts_names, by_spelling, by_listed_name }
    }

    /// An exact match in any case wins; failing that, the first name that was cut or respelled to it.
    pub(crate) fn find(&self, guest: &[u8]) -> Option<&'a OsString> {
        let guest = guest.to_ascii_uppercase();
        let (stem, dotted) =
            guest.split_at(guest.iter().position(|&b| b == b'.').unwrap_or(guest.len()));
        let (stem, dotted) =
            (&stem[..stem.len().min(STEM)], &dotted[..dotted.len().min(1 + EXTENSION)]);
        let parts = [(stem, STEM), (dotted, 1 + EXTENSION)];
        let parts = parts.map(|(part, full)| (self.on_host(part), part.len() == full));
        let matches = |name: &&OsString| fits(&parts, name.as_encoded_bytes());
        let exact = self.by_spelling.get(&[&*parts[0].0, &parts[1].0].concat()).copied();
        exact.or_else(|| match guest.contains(&ANY) {
            true => self.names.iter().find(matches),
            false => {
                self.by_listed_name.get(&[stem, dotted].concat())?.iter().copied().find(matches)
            }
        })
    }

    fn on_host(&self, part: &[u8]) -> Vec<u8> {
        match self.converts_names {
            true => part.iter().copied().map(decode_byte).collect::<String>().into_bytes(),
            false => part.to_vec(),
        }
    }
}

/// Whether `host` has these two parts. A part that fills its room may go on, up to the last dot.
fn fits(parts: &[(Vec<u8>, bool); 2], host: &[u8]) -> bool {
    let end = parts.iter().try_fold(0, |at, (part, may_go_on)| {
        let end = at + part.len();
        let alike =
            |(&ours, theirs): (&u8, &u8)| ours == ANY || ours == theirs.to_ascii_uppercase();
        part.iter().zip(host.get(at..end)?).all(alike).then(|| match may_go_on {
            true => last_dot(host).filter(|&dot| dot >= end).unwrap_or(host.len()),
            false => end,
        })
    });
    end == Some(host.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn host_names_are_cut_and_respelled() {
        for (host, converts, listed) in [
            ("tea.pot.scene", false, &b"TEA+POT.SCE"[..]),
            ("what{x}?", false, b"WHAT+X++"),
            ("r\u{e9}sum\u{e9}s.doc", false, b"R\xc3\xa9SUM\xc3\xa9.DOC"),
            ("r\u{e9}sum\u{e9}s.doc", true, b"R\x82SUM\x82S.DOC"),
            ("5\u{20ac}", true, b"5+"),
        ] {
            assert_eq!(listed_name(host.as_bytes(), converts).unwrap(), listed, "{host}");
        }
        assert_eq!(listed_name(b".git", false), None);
        assert_eq!(listed_name("ne\u{301}e".as_bytes(), true), None);
    }

    #[test]
    fn an_exact_name_beats_an_earlier_look_alike() {
        let names = ["memo.txt~", "teapot_large.ebs", "teapot_l.ebs", "x-y"].map(OsString::from);
        let found = |name: &str| Finder::new(&names, false).find(name.as_bytes()).cloned();
        assert_eq!(found("TEAPOT_L.EBS").unwrap(), "teapot_l.ebs");
        assert_eq!(found("memo.txt").unwrap(), "memo.txt~");
        assert_eq!(found("X+Y").unwrap(), "x-y");
        assert_eq!(found("TEAPOT_L"), None);
    }

    #[test]
    fn accents_alone_still_make_a_name() {
        assert_eq!(usable_name("\u{5a3}", "ebs"), "_.EBS");
        assert_eq!(usable_name("", "\u{301}"), "_._");
    }

    #[test]
    fn a_usable_name_is_listed_as_it_is() {
        let name = usable_name("Th\u{e9} pot.v2", "gltf");
        assert_eq!(name, "THE_POT_.GLT");
        assert_eq!(listed_name(name.as_bytes(), true).unwrap(), name.as_bytes());
    }
}
