//! Strings, and their escapes.

use std::borrow::Cow;
use std::fmt::Write;

use encoding_rs::WINDOWS_1252;

/// The octal digits of an escape in `"..."`, and of one in `L"..."`.
const BYTE_DIGITS: usize = 3;
const WIDE_DIGITS: usize = 6;

/// What `"..."` or `L"..."` says.
pub(crate) fn decode(spelling: &str) -> Cow<'_, str> {
    let is_wide = spelling.starts_with('L');
    let body = between_quotes(spelling);
    if !body.contains('\\') {
        Cow::Borrowed(body)
    } else if !is_wide && has_single_backslash(body) {
        Cow::Owned(as_typed(body))
    } else {
        Cow::Owned(unescape(body, is_wide))
    }
}

/// Like [`decode`], for a string that is known to name a file. In `C:\2003` and `maps\001.png`,
/// what looks like an octal escape is the start of a name.
pub(crate) fn decode_path(spelling: &str) -> Cow<'_, str> {
    let body = between_quotes(spelling);
    let has_single_after_drive = matches!(body.as_bytes(), [_, b':', b'\\', b'0'..=b'9', ..]);
    // Anim8or escapes no ASCII but the quote and the backslash, and a path has no control codes.
    let escapes_ascii = body.split(r"\\").any(|part| part.contains(r"\0") || part.contains(r"\1"));
    if !spelling.starts_with('L') && (has_single_after_drive || escapes_ascii) {
        Cow::Owned(as_typed(body))
    } else {
        decode(spelling)
    }
}

fn between_quotes(spelling: &str) -> &str {
    let opening = if spelling.starts_with('L') { 2 } else { 1 };
    &spelling[opening..spelling.len() - 1]
}

/// Whether `body` has a backslash that Anim8or would not have written, as in `C:\new\table`.
/// Someone then typed a path without doubling its backslashes.
fn has_single_backslash(body: &str) -> bool {
    let mut rest = body.as_bytes();
    while let Some(backslash) = memchr::memchr(b'\\', rest) {
        rest = match &rest[backslash + 1..] {
            [b'\\' | b'"' | b'\'', after @ ..]
            | [b'0', b'a' | b'd', after @ ..]
            | [b'0'..=b'7', b'0'..=b'7', b'0'..=b'7', after @ ..] => after,
            _ => return true,
        };
    }
    false
}

/// `body` with each single backslash standing for itself.
fn as_typed(body: &str) -> String {
    body.replace(r#"\""#, "\"").replace(r"\\", r"\")
}

fn unescape(mut rest: &str, is_wide: bool) -> String {
    let mut text = String::new();
    while let Some(backslash) = rest.find('\\') {
        text.push_str(&rest[..backslash]);
        rest = &rest[backslash..];
        // One character may take several escapes, so a run of them is decoded together.
        let mut codes = Vec::new();
        while let Some(code) = take_escape(&mut rest, is_wide) {
            codes.push(code);
        }
        text.push_str(&decode_codes(&codes, is_wide));
    }
    text + rest
}

fn decode_codes(codes: &[u16], is_wide: bool) -> String {
    if is_wide || codes.iter().any(|&code| code > 0xff) {
        return String::from_utf16_lossy(codes);
    }
    let bytes: Vec<u8> = codes.iter().map(|&code| code as u8).collect();
    match str::from_utf8(&bytes) {
        Ok(text) => text.to_owned(),
        Err(_) => WINDOWS_1252.decode_without_bom_handling(&bytes).0.into_owned(),
    }
}

fn take_escape(rest: &mut &str, is_wide: bool) -> Option<u16> {
    let escape = rest.strip_prefix('\\')?;
    let (code, length) = match escape.as_bytes() {
        [b'0', b'd', ..] => (u16::from(b'\r'), 2),
        [b'0', b'a', ..] => (u16::from(b'\n'), 2),
        [b'0'..=b'7', ..] => {
            const REPLACEMENT: u16 = char::REPLACEMENT_CHARACTER as u16;
            // An ordinary string may have a wide escape too, which starts with three zeros.
            let most = if is_wide || escape.starts_with("000") { WIDE_DIGITS } else { BYTE_DIGITS };
            let length = escape.bytes().take(most).take_while(|b| matches!(b, b'0'..=b'7')).count();
            (u16::from_str_radix(&escape[..length], 8).unwrap_or(REPLACEMENT), length)
        }
        [b'n', ..] => (u16::from(b'\n'), 1),
        [b'r', ..] => (u16::from(b'\r'), 1),
        [b't', ..] => (u16::from(b'\t'), 1),
        [mark @ (b'\\' | b'"' | b'\''), ..] => (u16::from(*mark), 1),
        _ => (u16::from(b'\\'), 0),
    };
    *rest = &escape[length..];
    Some(code)
}

/// Appends `text` as an ASCII string. Its escapes are Windows-1252, as Anim8or's are, unless only
/// UTF-8 would read back the same.
pub(crate) fn push(out: &mut String, text: &str) {
    let start = out.len();
    push_codes(out, WINDOWS_1252.encode(text).0.iter().map(|&byte| byte.into()), BYTE_DIGITS);
    if decode(&out[start..]) != text {
        out.truncate(start);
        push_codes(out, text.bytes().map(u16::from), BYTE_DIGITS);
    }
}

/// Appends `text` as an `L"..."` string.
pub(crate) fn push_wide(out: &mut String, text: &str) {
    out.push('L');
    push_codes(out, text.encode_utf16(), WIDE_DIGITS);
}

fn push_codes(out: &mut String, codes: impl Iterator<Item = u16>, digits: usize) {
    out.push('"');
    for code in codes {
        match u8::try_from(code).map(char::from) {
            Ok(mark @ ('"' | '\\')) => out.extend(['\\', mark]),
            Ok(plain @ ' '..='~') => out.push(plain),
            Ok('\0') => out.push_str("\\000000"),
            // Writing to a string cannot fail.
            _ => write!(out, "\\{code:0digits$o}").unwrap_or_default(),
        }
    }
    out.push('"');
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_escape_is_read() {
        for (spelling, text) in [
            (r#""fi\350re \2001""#, "fi\u{e8}re \u{20ac}1"),
            (r#""C:\\maps\\\"a\".png""#, r#"C:\maps\"a".png"#),
            (r#""one\0d\0a""#, "one\r\n"),
            (r#"L"\0202541\351""#, "\u{20ac}1\u{e9}"),
            (r#""maps\wood""#, r"maps\wood"),
            (r#""C:\new\table""#, r"C:\new\table"),
            (r#""C:\2003\rug.png""#, r"C:\2003\rug.png"),
        ] {
            assert_eq!(decode(spelling), text);
        }
    }

    #[test]
    fn digits_after_a_single_backslash_are_part_of_a_path() {
        assert_eq!(decode_path(r#""C:\2003.png""#), r"C:\2003.png");
        assert_eq!(decode_path(r#""maps\001.png""#), r"maps\001.png");
        assert_eq!(decode_path(r#""C:\\100\\fi\350re.png""#), "C:\\100\\fi\u{e8}re.png");
    }

    #[test]
    fn any_text_is_written_as_ascii_and_reads_back() {
        for text in ["\u{e8}7", "\u{c3}\u{a9}", "\u{732b}\u{1f600}", "}\"\\\r\n\x001"] {
            for write in [push, push_wide] {
                let mut spelling = String::new();
                write(&mut spelling, text);
                assert!(spelling.bytes().all(|byte| (b' '..=b'~').contains(&byte)));
                assert_eq!(decode(&spelling), text);
            }
        }
    }
}
