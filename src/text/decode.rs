//! The one decoder that every text format reads through.

use std::borrow::Cow;

use encoding_rs::WINDOWS_1252;

use super::mixed;
use crate::{Error, Place, Result};

/// The end-of-file mark of CP/M and DOS, which transfer programs also pad blocks with.
const CTRL_Z: u8 = 0x1a;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Charset {
    #[default]
    Utf8,
    Windows1252,
    /// UTF-8 with some characters in Windows-1252.
    Mixed,
    Utf16 {
        big_endian: bool,
    },
}

/// How a text was stored: enough to store it again byte for byte. The default is plain UTF-8.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Encoding {
    charset: Charset,
    byte_order_mark: &'static [u8],
    /// In a mixed text, whether each character beyond ASCII was stored in Windows-1252.
    strays: Vec<bool>,
    /// What follows the text: Ctrl-Z, NULs, or the rest of a sector.
    padding: Vec<u8>,
}

/// Decodes a text file, borrowing it where it is UTF-8. Line ends are left as they are.
pub(crate) fn decode(bytes: &[u8]) -> Result<(Cow<'_, str>, Encoding)> {
    let (mut charset, byte_order_mark) = detect(bytes);
    let body = &bytes[byte_order_mark.len()..];
    let is_utf16 = matches!(charset, Charset::Utf16 { .. });
    let mut end =
        if is_utf16 { length_before(body, &[0, CTRL_Z]) } else { text_length(body, bytes.len()) };
    let mut strays = Vec::new();
    let text = if let Charset::Utf16 { big_endian } = charset {
        end = end.next_multiple_of(2).min(body.len() & !1);
        let text: Result<String, _> = char::decode_utf16(units(&body[..end], big_endian)).collect();
        Cow::Owned(text.map_err(|_| {
            Error::invalid("the file starts as UTF-16 text, but holds half a character")
                .hint("save it again as UTF-8")
        })?)
    } else if let Ok(text) = str::from_utf8(&body[..end]) {
        Cow::Borrowed(text)
    } else if let Some(mixed) = mixed::decode(&body[..end]) {
        charset = Charset::Mixed;
        strays = mixed.strays;
        Cow::Owned(mixed.text)
    } else {
        charset = Charset::Windows1252;
        WINDOWS_1252.decode_without_bom_handling(&body[..end]).0
    };
    Ok((text, Encoding { charset, byte_order_mark, strays, padding: body[end..].to_vec() }))
}

fn length_before(bytes: &[u8], fillers: &[u8]) -> usize {
    bytes.iter().rposition(|byte| !fillers.contains(byte)).map_or(0, |last| last + 1)
}

/// Where the text of a file of `size` bytes ends, and what a disk or a transfer added begins.
fn text_length(body: &[u8], size: usize) -> usize {
    const BLOCK: usize = 128;
    const LARGEST_CLUSTER: usize = 2048;
    /// What formatting programs fill sectors with.
    const BLANKS: [u8; 3] = [0xe5, 0xf6, 0xff];
    let mut end = body.len();
    if size.is_multiple_of(BLOCK) {
        // After the mark, the last sector may hold anything.
        let tail = body.len().saturating_sub(LARGEST_CLUSTER);
        let is_mark = |pair: &[u8]| matches!(pair, [b'\r' | b'\n', CTRL_Z]);
        if let Some(line_end) = body[tail..].windows(2).position(is_mark) {
            end = tail + line_end + 1;
        } else if let Some(&last) = body.last()
            && BLANKS.contains(&last)
        {
            end = length_before(body, &[last]);
        }
    }
    length_before(&body[..end], &[0, CTRL_Z])
}

/// The first `most` bytes of a file as text, however it is cut, for telling formats apart.
pub(crate) fn opening(bytes: &[u8], most: usize) -> Cow<'_, str> {
    let (charset, mark) = detect(bytes);
    let body = &bytes[mark.len()..bytes.len().min(mark.len() + most)];
    match charset {
        Charset::Utf16 { big_endian } => char::decode_utf16(units(body, big_endian))
            .map(|unit| unit.unwrap_or(char::REPLACEMENT_CHARACTER))
            .collect(),
        _ => String::from_utf8_lossy(body),
    }
}

fn detect(bytes: &[u8]) -> (Charset, &'static [u8]) {
    let utf16 = |big_endian| Charset::Utf16 { big_endian };
    match bytes {
        [0xef, 0xbb, 0xbf, ..] => (Charset::Utf8, b"\xef\xbb\xbf"),
        [0xff, 0xfe, ..] => (utf16(false), b"\xff\xfe"),
        [0xfe, 0xff, ..] => (utf16(true), b"\xfe\xff"),
        // Without a mark, UTF-16 shows by its ASCII opening: every other byte is zero.
        [1..128, 0, 1..128, 0, ..] => (utf16(false), b""),
        [0, 1..128, 0, 1..128, ..] => (utf16(true), b""),
        _ => (Charset::Utf8, b""),
    }
}

fn units(bytes: &[u8], big_endian: bool) -> impl Iterator<Item = u16> {
    let unit = if big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
    bytes.as_chunks().0.iter().copied().map(unit)
}

impl Encoding {
    pub(crate) fn byte_order_mark(&self) -> &[u8] {
        self.byte_order_mark
    }

    pub(crate) fn padding(&self) -> &[u8] {
        &self.padding
    }

    /// How many bytes each of `parts` was stored in. Together they are the decoded text.
    pub(crate) fn stored_lengths(&self, parts: impl Iterator<Item = String>) -> Vec<usize> {
        let mut strays = self.strays.iter();
        let mut lengths = Vec::new();
        for part in parts {
            lengths.push(match self.charset {
                Charset::Utf8 => part.len(),
                Charset::Windows1252 => part.chars().count(),
                Charset::Mixed => mixed::encode(&part, &mut strays).len(),
                Charset::Utf16 { .. } => 2 * part.encode_utf16().count(),
            });
        }
        lengths
    }

    /// Stores `text` the way the decoded file was stored.
    pub(crate) fn encode(&self, text: String) -> Result<Vec<u8>> {
        let mut bytes = match self.charset {
            Charset::Utf8 => text.into_bytes(),
            Charset::Mixed => mixed::encode(&text, &mut self.strays.iter()),
            Charset::Utf16 { big_endian } => {
                let store = if big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
                text.encode_utf16().flat_map(store).collect()
            }
            Charset::Windows1252 => match WINDOWS_1252.encode(&text) {
                (bytes, _, false) => bytes.into_owned(),
                _ => {
                    return Err(Error::invalid("the text has a character that Windows-1252 lacks"));
                }
            },
        };
        bytes.splice(..0, self.byte_order_mark.iter().copied());
        bytes.extend_from_slice(&self.padding);
        Ok(bytes)
    }
}

/// The lines of `text` without their ends, which may be CR LF, LF or CR.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = text;
    std::iter::from_fn(move || {
        if rest.is_empty() {
            return None;
        }
        let end = memchr::memchr2(b'\r', b'\n', rest.as_bytes()).unwrap_or(rest.len());
        let (line, after) = rest.split_at(end);
        rest = after.strip_prefix("\r\n").or(after.get(1..)).unwrap_or("");
        Some(line)
    })
}

/// The line and column of byte `offset`. It scans the text: call it for errors only.
pub(crate) fn place(text: &str, offset: usize) -> Place {
    let before = &text[..text.floor_char_boundary(offset)];
    let start = before.rfind(['\r', '\n']).map_or(0, |end| end + 1);
    Place::Text {
        line: lines(&before[..start]).count() + 1,
        column: before[start..].chars().count() + 1,
    }
}

/// The line and column of `part`, which is a slice of `text`.
pub(crate) fn place_of(text: &str, part: &str) -> Place {
    place(text, part.as_ptr().addr().saturating_sub(text.as_ptr().addr()))
}

/// `text` quoted and cut short, for a message.
pub(crate) fn excerpt(text: &str) -> String {
    let end = text.floor_char_boundary(40);
    format!("{:?}{}", &text[..end], if end < text.len() { "..." } else { "" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_stored_form_gives_the_same_text_and_its_own_bytes_back() {
        let forms: [&[u8]; 8] = [
            b"o \xc3\xa9\r\n",
            b"\xef\xbb\xbfo \xc3\xa9\r\n",
            b"o \xe9\r\n",
            b"o \xe9\r\n\x1a\x1a\0",
            b"\xff\xfeo\0 \0\xe9\0\r\0\n\0",
            b"\xfe\xff\0o\0 \0\xe9\0\r\0\n\0\x1a",
            b"o\0 \0\xe9\0\r\0\n\0\x1a",
            b"\0o\0 \0\xe9\0\r\0\n",
        ];
        for bytes in forms {
            let (text, encoding) = decode(bytes).unwrap();
            assert_eq!(text, "o \u{e9}\r\n");
            assert_eq!(encoding.encode(text.into_owned()).unwrap(), bytes);
        }
    }

    #[test]
    fn the_rest_of_a_sector_is_not_text() {
        for rest in [&[0xe5; 123][..], &[&[CTRL_Z][..], &b"\xffold\n".repeat(25)].concat()[..123]] {
            let bytes = ["o \u{e9}\n".as_bytes(), rest].concat();
            let (text, encoding) = decode(&bytes).unwrap();
            assert_eq!(text, "o \u{e9}\n");
            assert_eq!(encoding.encode(text.into_owned()).unwrap(), bytes);
        }
    }

    #[test]
    fn a_stray_byte_does_not_change_how_the_rest_is_read() {
        let bytes = b"# \xa9 1999 \xc9\xbb\xe9\no caf\xc3\xa9\no \xd0\xb4\xff\n";
        let (text, encoding) = decode(bytes).unwrap();
        assert_eq!(text, "# \u{a9} 1999 \u{c9}\u{bb}\u{e9}\no caf\u{e9}\no \u{434}\u{ff}\n");
        assert_eq!(encoding.encode(text.into_owned()).unwrap(), bytes);
    }

    #[test]
    fn every_byte_survives_windows_1252() {
        let bytes: Vec<u8> = (1..=255).collect();
        let (text, encoding) = decode(&bytes).unwrap();
        assert_eq!(encoding.encode(text.into_owned()).unwrap(), bytes);
    }

    #[test]
    fn lines_end_in_three_ways() {
        let text = "a\r\nb\rc\n\n\u{e9}d";
        assert_eq!(lines(text).collect::<Vec<_>>(), ["a", "b", "c", "", "\u{e9}d"]);
        assert_eq!(place(text, text.len() - 1), Place::Text { line: 5, column: 2 });
    }
}
