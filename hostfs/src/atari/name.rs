//! The Atari's character set, and the 8.3 name under which a host name is listed.

use unicode_normalization::char::compose;

use crate::host::{plain_ascii, portable_name};

/// Bytes $80 to $FF, sixteen to a row. The lower half is ASCII.
const UPPER_HALF: &str = "\
ÇüéâäàåçêëèïîìÄÅ\
ÉæÆôöòûùÿÖÜ¢£¥ßƒ\
áíóúñÑªº¿⌐¬½¼¡«»\
ãõØøœŒÀÃÕ¨´†¶©®™\
ĳĲ\u{5d0}\u{5d1}\u{5d2}\u{5d3}\u{5d4}\u{5d5}\u{5d6}\u{5d7}\u{5d8}\u{5d9}\u{5db}\u{5dc}\u{5de}\u{5e0}\
\u{5e1}\u{5e2}\u{5e4}\u{5e6}\u{5e7}\u{5e8}\u{5e9}\u{5ea}\u{5df}\u{5da}\u{5dd}\u{5e3}\u{5e5}§∧∞\
αβΓπΣσµτΦΘΩδ∮φ∈∩\
≡±≥≤⌠⌡÷≈°∙·√ⁿ²³¯";

/// The character that `byte` stands for.
pub fn decode_byte(byte: u8) -> char {
    if byte.is_ascii() {
        return byte.into();
    }
    UPPER_HALF.chars().nth(usize::from(byte - 0x80)).unwrap_or(char::REPLACEMENT_CHARACTER)
}

/// The byte for `character`, if the Atari has it.
pub fn encode_char(character: char) -> Option<u8> {
    if character.is_ascii() {
        return Some(character as u8);
    }
    UPPER_HALF.chars().position(|known| known == character).map(|index| 0x80 + index as u8)
}

pub(super) const STEM: usize = 8;
pub(super) const EXTENSION: usize = 3;
/// Stands for any byte that TOS cannot have in a name.
pub(super) const ANY: u8 = b'+';

/// The name under which the guest lists `host`, in the Atari's character set, if it lists it.
pub fn listed_name(host: &[u8], converts_names: bool) -> Option<Vec<u8>> {
    // Hatari joins letters to their accents, and only macOS finds the file by that spelling.
    let is_lost = !cfg!(target_os = "macos") && composed(host) != host;
    if host.starts_with(b".") || is_lost { None } else { Some(short_name(host, converts_names)) }
}

/// `host` cut to 8.3 and respelled, whether or not it is listed.
pub(crate) fn short_name(host: &[u8], converts_names: bool) -> Vec<u8> {
    let mut name = composed(host);
    if converts_names {
        name = to_atari(&name);
    }
    let legal = |&byte: &u8| match byte {
        ..0x20 | 0x7f | b'*' | b':' | b'?' | b'\\' | b'{' | b'}' | b'.' => ANY,
        _ => byte.to_ascii_uppercase(),
    };
    let dot = last_dot(&name);
    let mut short: Vec<u8> =
        name[..dot.unwrap_or(name.len())].iter().take(STEM).map(legal).collect();
    if let Some(dot) = dot {
        short.push(b'.');
        short.extend(name[dot + 1..].iter().take(EXTENSION).map(legal));
    }
    short
}

/// A name in the Atari's character set as text.
pub(crate) fn decode(name: &[u8]) -> String {
    name.iter().copied().map(decode_byte).collect()
}

/// An 8.3 name like `stem` and `extension` that every setting of Hatari lists and opens unchanged.
pub fn usable_name(stem: &str, extension: &str) -> String {
    let part = |text: &str, most: usize| {
        let mut plain = plain_ascii(text, " *:?\\/{}.\"<>|").to_ascii_uppercase();
        plain.truncate(most);
        plain
    };
    let stem = portable_name(&part(stem, STEM));
    if extension.is_empty() { stem } else { format!("{stem}.{}", part(extension, EXTENSION)) }
}

/// `host` as Hatari reads it: with a letter and a separate accent joined if Latin-1 has the pair.
pub(super) fn composed(host: &[u8]) -> Vec<u8> {
    let Ok(text) = str::from_utf8(host) else { return host.to_vec() };
    let mut name = String::new();
    for character in text.chars() {
        match name.chars().next_back().and_then(|last| compose(last, character)) {
            Some(joined) if joined <= '\u{ff}' => {
                name.pop();
                name.push(joined);
            }
            _ => name.push(character),
        }
    }
    name.into_bytes()
}

pub(super) fn last_dot(name: &[u8]) -> Option<usize> {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_byte_has_a_character_of_its_own() {
        assert_eq!(UPPER_HALF.chars().count(), 128);
        for byte in 0..=255 {
            assert_eq!(encode_char(decode_byte(byte)), Some(byte));
        }
        assert_eq!([0x82, 0x9e, 0xbf, 0xc2].map(decode_byte), ['é', 'ß', '™', '\u{5d0}']);
    }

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
    }

    #[test]
    fn only_the_accents_of_latin_1_are_joined() {
        let decomposed = "ne\u{301}e".as_bytes();
        assert_eq!(short_name(decomposed, true), b"N\x82E");
        assert_eq!(listed_name(decomposed, true).is_some(), cfg!(target_os = "macos"));
        assert_eq!(listed_name("s\u{30c}i".as_bytes(), false).unwrap(), b"S\xcc\x8cI");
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
