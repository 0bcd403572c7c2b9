//! From a guest's name back to the file that Hatari opens for it.

use std::collections::HashMap;
use std::ffi::OsString;

use unicode_normalization::UnicodeNormalization;

use super::name::{ANY, EXTENSION, STEM, composed, decode, encode_char, last_dot, short_name};

/// The names of one folder, ready to be searched.
pub(crate) struct Finder<'a> {
    names: &'a [OsString],
    converts_names: bool,
    by_spelling: HashMap<Vec<u8>, &'a OsString>,
    by_short_name: HashMap<Vec<u8>, Vec<&'a OsString>>,
}

/// The stem of a guest's name, or its dot and extension, in the host's encoding.
struct Part {
    bytes: Vec<u8>,
    /// Whether it fills its room, so that the host's name may go on where it was cut.
    is_full: bool,
}

impl<'a> Finder<'a> {
    /// `names` must be in the host's order.
    pub(crate) fn new(names: &'a [OsString], converts_names: bool) -> Self {
        let mut by_spelling = HashMap::new();
        let mut by_short_name = HashMap::<_, Vec<_>>::new();
        for name in names {
            let bytes = name.as_encoded_bytes();
            by_spelling.entry(composed(bytes).to_ascii_uppercase()).or_insert(name);
            if !bytes.starts_with(b".") {
                by_short_name.entry(short_name(bytes, converts_names)).or_default().push(name);
            }
        }
        Self { names, converts_names, by_spelling, by_short_name }
    }

    /// The file that someone means who types `text`: the name as the guest shows it, or as the
    /// host might have it.
    pub(crate) fn find_typed(&self, text: &str) -> Option<&'a OsString> {
        let as_shown: Option<Vec<u8>> = text.nfc().map(encode_char).collect();
        let found = as_shown.and_then(|guest| self.find(&guest));
        if found.is_some() || text.starts_with('.') {
            return found;
        }
        self.find(&short_name(text.as_bytes(), self.converts_names))
    }

    /// An exact match in any case wins; failing that, the first name that was cut or respelled to it.
    pub(crate) fn find(&self, guest: &[u8]) -> Option<&'a OsString> {
        let guest = guest.to_ascii_uppercase();
        let first_dot = guest.iter().position(|&byte| byte == b'.').unwrap_or(guest.len());
        let (stem, dotted) = guest.split_at(first_dot);
        let stem = &stem[..stem.len().min(STEM)];
        let dotted = &dotted[..dotted.len().min(1 + EXTENSION)];
        let parts = [self.part(stem, STEM), self.part(dotted, 1 + EXTENSION)];

        let spelling = [&*parts[0].bytes, &parts[1].bytes].concat();
        if let Some(exact) = self.by_spelling.get(&spelling) {
            return Some(exact);
        }
        let matches = |name: &&OsString| fits(&parts, &composed(name.as_encoded_bytes()));
        if guest.contains(&ANY) {
            return self.names.iter().find(matches);
        }
        self.by_short_name.get(&[stem, dotted].concat())?.iter().copied().find(matches)
    }

    fn part(&self, guest: &[u8], room: usize) -> Part {
        let bytes = if self.converts_names { decode(guest).into_bytes() } else { guest.to_vec() };
        Part { bytes, is_full: guest.len() == room }
    }
}

/// Whether `host` consists of these two parts.
fn fits(parts: &[Part; 2], host: &[u8]) -> bool {
    let mut at = 0;
    for part in parts {
        let Some(theirs) = host.get(at..at + part.bytes.len()) else { return false };
        for (&ours, theirs) in part.bytes.iter().zip(theirs) {
            if ours != ANY && ours != theirs.to_ascii_uppercase() {
                return false;
            }
        }
        at += part.bytes.len();
        if part.is_full {
            // What was cut off runs to the extension, or to the end.
            at = last_dot(host).filter(|&dot| dot >= at).unwrap_or(host.len());
        }
    }
    at == host.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_exact_name_beats_an_earlier_look_alike() {
        let names = ["memo.txt~", "teapot_large.ebs", "teapot_l.ebs", "x-y"].map(OsString::from);
        let found = |name: &str| Finder::new(&names, false).find(name.as_bytes()).cloned();
        assert_eq!(found("TEAPOT_L.EBS").unwrap(), "teapot_l.ebs");
        assert_eq!(found("memo.txt").unwrap(), "memo.txt~");
        assert_eq!(found("X+Y").unwrap(), "x-y");
        assert_eq!(found("TEAPOT_L"), None);
    }
}
