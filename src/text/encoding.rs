//! A file's bytes as text, and back again.

use std::borrow::Cow;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::{Error, Result};

/// The end-of-file mark of CP/M and DOS, which transfer programs also pad blocks with.
const CTRL_Z: u8 = 0x1a;

/// How a text was stored: enough to store it again byte for byte. The default is plain UTF-8.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Encoding {
    charset: &'static encoding_rs::Encoding,
    byte_order_mark: Vec<u8>,
    /// What follows the text: Ctrl-Z, NULs, or the rest of a sector.
    padding: Vec<u8>,
}

impl Default for Encoding {
    fn default() -> Self {
        Self { charset: UTF_8, byte_order_mark: Vec::new(), padding: Vec::new() }
    }
}

/// Decodes a text file, borrowing it where it is UTF-8. Line ends are left as they are.
pub(crate) fn decode(bytes: &[u8]) -> Result<(Cow<'_, str>, Encoding)> {
    refuse_unmarked_utf16(bytes)?;
    let (mut charset, mark_length) = encoding_rs::Encoding::for_bom(bytes).unwrap_or((UTF_8, 0));
    let (mark, body) = bytes.split_at(mark_length);
    let end = if charset == UTF_8 {
        text_length(body, bytes.len())
    } else {
        // The last character may itself end in a zero.
        length_before(body, &[0, CTRL_Z]).next_multiple_of(2).min(body.len() & !1)
    };
    let (body, padding) = body.split_at(end);
    let text = match charset.decode_without_bom_handling_and_without_replacement(body) {
        Some(text) => text,
        // Windows-1252 has a character for every byte, so any other file can be rebuilt from it.
        None if charset == UTF_8 => {
            charset = WINDOWS_1252;
            charset.decode_without_bom_handling(body).0
        }
        None => {
            let error =
                Error::invalid("the file starts as UTF-16 text, but holds half a character");
            return Err(error.hint("save it again as UTF-8"));
        }
    };
    Ok((text, Encoding { charset, byte_order_mark: mark.to_vec(), padding: padding.to_vec() }))
}

/// Refuses what opens with two plain characters that each have a zero byte beside them.
pub(crate) fn refuse_unmarked_utf16(bytes: &[u8]) -> Result<()> {
    if let [b'\t'..=b'~', 0, b'\t'..=b'~', 0, ..] | [0, b'\t'..=b'~', 0, b'\t'..=b'~', ..] = bytes {
        let error = Error::unsupported("the file looks like UTF-16 text without a byte-order mark");
        return Err(error.hint("save it again as UTF-8"));
    }
    Ok(())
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
    // A byte-order mark overrides UTF-8.
    UTF_8.decode(&bytes[..bytes.len().min(most)]).0
}

impl Encoding {
    pub(crate) fn byte_order_mark(&self) -> &[u8] {
        &self.byte_order_mark
    }

    pub(crate) fn padding(&self) -> &[u8] {
        &self.padding
    }

    /// How many bytes each of `parts` of the decoded text was stored in.
    pub(crate) fn stored_lengths(&self, parts: impl Iterator<Item = String>) -> Vec<usize> {
        parts.map(|part| self.store(part).map_or(0, |bytes| bytes.len())).collect()
    }

    /// Stores `text` the way the decoded file was stored.
    pub(crate) fn encode(&self, text: String) -> Result<Vec<u8>> {
        let mut bytes = self.store(text)?;
        bytes.splice(..0, self.byte_order_mark.iter().copied());
        bytes.extend_from_slice(&self.padding);
        Ok(bytes)
    }

    fn store(&self, text: String) -> Result<Vec<u8>> {
        if self.charset == UTF_8 {
            return Ok(text.into_bytes());
        }
        // encoding_rs reads UTF-16, but does not write it.
        if self.charset == UTF_16LE {
            return Ok(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        }
        if self.charset == UTF_16BE {
            return Ok(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        }
        let (bytes, _, lacks_a_character) = self.charset.encode(&text);
        if lacks_a_character {
            return Err(Error::invalid("the text has a character that Windows-1252 lacks"));
        }
        Ok(bytes.into_owned())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_stored_form_gives_the_same_text_and_its_own_bytes_back() {
        let forms: [&[u8]; 7] = [
            b"o \xc3\xa9\r\n",
            b"\xef\xbb\xbfo \xc3\xa9\r\n",
            b"o \xe9\r\n",
            b"o \xe9\r\n\x1a\x1a\0",
            b"\xef\xbb\xbfo \xe9\r\n",
            b"\xff\xfeo\0 \0\xe9\0\r\0\n\0",
            b"\xfe\xff\0o\0 \0\xe9\0\r\0\n\0\x1a",
        ];
        for bytes in forms {
            let (text, encoding) = decode(bytes).unwrap();
            assert_eq!(text, "o \u{e9}\r\n");
            assert_eq!(encoding.encode(text.into_owned()).unwrap(), bytes);
        }
    }

    #[test]
    fn utf8_is_borrowed_even_between_a_mark_and_padding() {
        let (text, _) = decode("\u{feff}o \u{e9}\n\x1a\0".as_bytes()).unwrap();
        assert!(matches!(text, Cow::Borrowed("o \u{e9}\n")));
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
    fn what_is_not_utf8_throughout_is_windows_1252_throughout() {
        let (text, _) = decode(b"# \xa9\no caf\xc3\xa9\n").unwrap();
        assert_eq!(text, "# \u{a9}\no caf\u{c3}\u{a9}\n");
    }

    #[test]
    fn every_byte_survives_windows_1252() {
        let bytes: Vec<u8> = (1..=255).collect();
        let (text, encoding) = decode(&bytes).unwrap();
        assert_eq!(encoding.encode(text.into_owned()).unwrap(), bytes);
    }
}
