//! UTF-8 text with stray bytes in it, as files get when several programs have edited them.

use std::slice;

use encoding_rs::WINDOWS_1252;

#[derive(Default)]
pub(super) struct Mixed {
    pub(super) text: String,
    /// For each character beyond ASCII, whether it was stored in Windows-1252.
    pub(super) strays: Vec<bool>,
}

/// Decodes each line as what it mostly is, so that a name reads alike wherever it stands.
/// `None` if no line has any UTF-8 beyond ASCII.
pub(super) fn decode(bytes: &[u8]) -> Option<Mixed> {
    if bytes.utf8_chunks().all(|chunk| chunk.valid().is_ascii()) {
        return None;
    }
    let mut mixed = Mixed::default();
    for line in bytes.split_inclusive(|byte| matches!(byte, b'\r' | b'\n')) {
        if !is_mostly_utf8(line) {
            mixed.push(&WINDOWS_1252.decode_without_bom_handling(line).0, true);
            continue;
        }
        for chunk in line.utf8_chunks() {
            mixed.push(chunk.valid(), false);
            mixed.push(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0, true);
        }
    }
    if mixed.strays.contains(&false) { Some(mixed) } else { None }
}

/// Windows-1252 is valid UTF-8 here and there by chance, but seldom more often than not.
fn is_mostly_utf8(line: &[u8]) -> bool {
    let (mut valid, mut invalid) = (0, 0);
    for chunk in line.utf8_chunks() {
        valid += count_beyond_ascii(chunk.valid());
        invalid += usize::from(!chunk.invalid().is_empty());
    }
    valid >= invalid
}

fn count_beyond_ascii(text: &str) -> usize {
    text.chars().filter(|c| !c.is_ascii()).count()
}

impl Mixed {
    fn push(&mut self, part: &str, is_stray: bool) {
        self.text.push_str(part);
        self.strays.resize(self.strays.len() + count_beyond_ascii(part), is_stray);
    }
}

/// Stores `text` as it was stored. Edits to its ASCII, such as new numbers, do not disturb that.
/// It takes from `strays` those of its own characters.
pub(super) fn encode(text: &str, strays: &mut slice::Iter<'_, bool>) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(text.len());
    for c in text.chars() {
        let mut buffer = [0; 4];
        let utf8 = &*c.encode_utf8(&mut buffer);
        let is_stray = !c.is_ascii() && strays.next() == Some(&true);
        if is_stray && let (byte, _, false) = WINDOWS_1252.encode(utf8) {
            bytes.extend_from_slice(&byte);
        } else {
            bytes.extend_from_slice(utf8.as_bytes());
        }
    }
    bytes
}
