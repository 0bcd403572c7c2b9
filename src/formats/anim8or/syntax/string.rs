//! Strings, and their escapes.

use std::borrow::Cow;
use std::fmt::Write;

use encoding_rs::WINDOWS_1252;

/// What `"..."` or `L"..."` says.
pub(crate) fn decode(spelling: &str) -> Cow<'_, str> {
    let is_wide = spelling.starts_with('L');
    let mut rest = &spelling[usize::from(is_wide) + 1..spelling.len() - 1];
    if !rest.contains('\\') {
        return Cow::Borrowed(rest);
    }
    let mut text = String::new();
    while let Some(backslash) = rest.find('\\') {
        text.push_str(&rest[..backslash]);
        rest = &rest[backslash..];
        let codes: Vec<u16> = std::iter::from_fn(|| take_escape(&mut rest, is_wide)).collect();
        let bytes: Option<Vec<u8>> = codes.iter().map(|&code| code.try_into().ok()).collect();
        match bytes.filter(|_| !is_wide).map(String::from_utf8) {
            None => text.push_str(&String::from_utf16_lossy(&codes)),
            Some(Ok(utf8)) => text.push_str(&utf8),
            Some(Err(not)) => text += &WINDOWS_1252.decode_without_bom_handling(not.as_bytes()).0,
        }
    }
    Cow::Owned(text + rest)
}

fn take_escape(rest: &mut &str, is_wide: bool) -> Option<u16> {
    let escape = rest.strip_prefix('\\')?;
    let (code, length) = match escape.as_bytes() {
        [b'0', b'd', ..] => (13, 2),
        [b'0', b'a', ..] => (10, 2),
        [b'0'..=b'7', ..] => {
            let most = if is_wide || escape.starts_with("000") { 6 } else { 3 };
            let length = escape.bytes().take(most).take_while(|b| matches!(b, b'0'..=b'7')).count();
            (u16::from_str_radix(&escape[..length], 8).unwrap_or(0xfffd), length)
        }
        [b'n', ..] => (10, 1),
        [b'r', ..] => (13, 1),
        [b't', ..] => (9, 1),
        [mark @ (b'\\' | b'"' | b'\''), ..] => (u16::from(*mark), 1),
        // Most likely a path whose backslashes were not doubled.
        _ => (u16::from(b'\\'), 0),
    };
    *rest = &escape[length..];
    Some(code)
}

/// Appends `text` as an ASCII string. Its escapes are Windows-1252, as Anim8or's are, unless only
/// UTF-8 would read back the same.
pub(crate) fn push(out: &mut String, text: &str) {
    let start = out.len();
    push_codes(out, WINDOWS_1252.encode(text).0.iter().map(|&byte| byte.into()), 3);
    if decode(&out[start..]) != text {
        out.truncate(start);
        push_codes(out, text.bytes().map(u16::from), 3);
    }
}

/// Appends `text` as an `L"..."` string.
pub(crate) fn push_wide(out: &mut String, text: &str) {
    out.push('L');
    push_codes(out, text.encode_utf16(), 6);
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
        ] {
            assert_eq!(decode(spelling), text);
        }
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
