//! Lines, and places in a text.

use crate::Place;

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
    place(text, offset_of(text, part))
}

/// Where `part`, which is a slice of `text`, starts.
pub(crate) fn offset_of(text: &str, part: &str) -> usize {
    part.as_ptr().addr().saturating_sub(text.as_ptr().addr())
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
    fn lines_end_in_three_ways() {
        let text = "a\r\nb\rc\n\n\u{e9}d";
        assert_eq!(lines(text).collect::<Vec<_>>(), ["a", "b", "c", "", "\u{e9}d"]);
        assert_eq!(place(text, text.len() - 1), Place::Text { line: 5, column: 2 });
    }
}
