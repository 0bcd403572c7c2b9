//! Parsing JSON, with the place and the path of any fault.

use std::fmt;

use serde::de::{Deserialize, DeserializeOwned, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::Value;
use serde_json::error::Category;
use serde_path_to_error::{Path, Segment};

use crate::{Error, Result, text};

/// Serde ends a message with what it expected, in Rust's terms.
const PLAIN_WORDS: [(&str, &str); 7] = [
    ("expected u32", "expected a whole number of 0 or more"),
    ("expected u64", "expected a whole number of 0 or more"),
    ("expected usize", "expected a whole number of 0 or more"),
    ("expected index into child of root", "expected an index of 0 or more"),
    ("expected f32", "expected a number"),
    ("expected a sequence", "expected a list"),
    ("expected a map", "expected an object"),
];

/// An error has the line, the column and the path of the fault.
pub(crate) fn parse<T: DeserializeOwned>(text: &str) -> Result<T> {
    let cause = match serde_json::from_str(text) {
        Ok(parsed) => return Ok(parsed),
        Err(cause) => cause,
    };
    // The parser counts only LF as a line end, and columns in bytes.
    let lines_before = text.split_inclusive('\n').take(cause.line().saturating_sub(1));
    let offset = lines_before.map(str::len).sum::<usize>() + cause.column().saturating_sub(1);
    let offset = text.floor_char_boundary(offset);
    let mut error = fault(&cause).at(text::place(text, offset));
    if cause.is_syntax() && has_decimal_comma(&text[..offset]) {
        error = error.hint("JSON numbers take a decimal point, not a decimal comma");
    }
    // Tracking the path copies every key, so only a text that has failed pays for it.
    let mut again = serde_json::Deserializer::from_str(text);
    if let Err(tracked) = serde_path_to_error::deserialize::<_, T>(&mut again)
        && let Some(path) = spelled(tracked.path()).strip_prefix('.')
    {
        error = error.field(path);
    }
    Err(error)
}

/// Fails as [`parse`] would for a [`Value`], and keeps nothing.
pub(crate) fn check(text: &str) -> Result<()> {
    parse(text).map(|Checked| ())
}

/// Any value. Serde's `IgnoredAny` passes over some faults, and gives others no path.
struct Checked;

impl<'a> Deserialize<'a> for Checked {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self)
    }
}

impl<'a> Visitor<'a> for Checked {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any value")
    }

    fn visit_unit<E>(self) -> Result<Self, E> {
        Ok(self)
    }

    fn visit_bool<E>(self, _: bool) -> Result<Self, E> {
        Ok(self)
    }

    fn visit_i64<E>(self, _: i64) -> Result<Self, E> {
        Ok(self)
    }

    fn visit_u64<E>(self, _: u64) -> Result<Self, E> {
        Ok(self)
    }

    fn visit_f64<E>(self, _: f64) -> Result<Self, E> {
        Ok(self)
    }

    fn visit_str<E>(self, _: &str) -> Result<Self, E> {
        Ok(self)
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut items: A) -> Result<Self, A::Error> {
        while items.next_element::<Self>()?.is_some() {}
        Ok(self)
    }

    fn visit_map<A: MapAccess<'a>>(self, mut members: A) -> Result<Self, A::Error> {
        while members.next_entry::<Self, Self>()?.is_some() {}
        Ok(self)
    }
}

/// Like [`parse`], for JSON that is parsed already, whose errors have only a path.
pub(crate) fn from_value<T: DeserializeOwned>(value: &Value) -> Result<T> {
    T::deserialize(value).or_else(|_| {
        serde_path_to_error::deserialize(value)
            .map_err(|tracked| fault(tracked.inner()).under(spelled(tracked.path())))
    })
}

fn fault(cause: &serde_json::Error) -> Error {
    let position = format!(" at line {} column {}", cause.line(), cause.column());
    let mut message = shortened(cause.to_string().trim_end_matches(&position));
    for (rust, plain) in PLAIN_WORDS {
        if let Some(start) = message.strip_suffix(rust) {
            message = format!("{start}{plain}");
        }
    }
    match cause.classify() {
        Category::Data => Error::invalid(message),
        Category::Syntax | Category::Io => {
            Error::invalid(format!("the JSON is damaged: {message}"))
        }
        Category::Eof => Error::invalid("the JSON stops in the middle")
            .hint("the file is cut short: copy it again"),
    }
}

/// Whether the text that comes before a fault ends like `1,5`.
fn has_decimal_comma(before: &str) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    before.trim_end_matches(is_digit).strip_suffix(',').is_some_and(|rest| rest.ends_with(is_digit))
}

/// Such as `.nodes[2].name`. The crate's own spelling leaves control characters in keys.
fn spelled(path: &Path) -> String {
    let mut spelled = String::new();
    for segment in path {
        match segment {
            Segment::Seq { index } => spelled += &format!("[{index}]"),
            Segment::Map { key } => spelled += &format!(".{}", key.escape_debug()),
            Segment::Enum { .. } | Segment::Unknown => {}
        }
    }
    shortened(&spelled)
}

/// Leaves out the middle of what quotes a long string, such as a data URI.
fn shortened(words: &str) -> String {
    const KEPT_AT_EACH_END: usize = 80;
    if words.len() <= 2 * KEPT_AT_EACH_END {
        return words.to_owned();
    }
    let head = &words[..words.floor_char_boundary(KEPT_AT_EACH_END)];
    let tail = &words[words.ceil_char_boundary(words.len() - KEPT_AT_EACH_END)..];
    format!("{head}...{tail}")
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    fn problem(text: &str) -> String {
        parse::<BTreeMap<String, Vec<f32>>>(text).unwrap_err().problem()
    }

    #[test]
    fn a_fault_has_its_line_column_and_path() {
        assert_eq!(
            problem("{\n\"é\": [1, true]}"),
            "line 2, column 13: é[1]: invalid type: boolean `true`, expected a number"
        );
        assert_eq!(problem("{\"a\": [1, 2"), "line 1, column 11: a: the JSON stops in the middle");
        assert_eq!(problem("{} x"), "line 1, column 4: the JSON is damaged: trailing characters");
    }

    #[test]
    fn what_a_message_quotes_is_short_and_printable() {
        let long = "é".repeat(5000);
        let problem = problem(&format!("{{\"\\u001b{long}\": \"{long}\"}}"));
        assert!(problem.len() < 400 && !problem.contains('\u{1b}'), "{problem}");
        assert!(problem.ends_with("expected a list"), "{problem}");
    }
}
