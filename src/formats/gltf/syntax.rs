//! Faults in the JSON, put in our own words instead of those of Rust's types.

use std::fmt::Write;

use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::text::{self, excerpt};
use crate::{Error, Result};

/// What the parser found wrong in `text`, with its line, column and path.
pub(super) fn placed_fault(text: &str, cause: &serde_json::Error) -> Error {
    let offset = offset_of(text, cause);
    let error = reworded(cause).at(text::place(text, offset.saturating_sub(1)));
    match path_at(text, offset) {
        path if path.is_empty() => error,
        path => error.field(path.trim_start_matches('.')),
    }
}

/// The same for a text that the user has never seen, whose lines would mean nothing.
pub(super) fn fault_by_path(text: &str, cause: &serde_json::Error) -> Error {
    reworded(cause).under(path_at(text, offset_of(text, cause)))
}

/// The contents of the extension `name`, which the `gltf` crate leaves as plain JSON.
pub(super) fn extension<T: DeserializeOwned>(name: &str, value: &Value) -> Result<T> {
    let text = value.to_string();
    serde_json::from_str(&text)
        .map_err(|cause| fault_by_path(&text, &cause).under(format_args!(".extensions.{name}")))
}

/// The key whose absence is the fault, if that is what it is.
pub(super) fn missing_key(cause: &serde_json::Error) -> Option<String> {
    let message = cause.to_string();
    let (key, _) = message.strip_prefix("missing field `")?.split_once('`')?;
    Some(key.to_owned())
}

fn reworded(cause: &serde_json::Error) -> Error {
    let message = cause.to_string();
    let message = message.rsplit_once(" at line ").map_or(&*message, |(before, _)| before);
    if cause.is_eof() {
        return Error::invalid("the JSON stops in the middle")
            .hint("the file is cut short: copy it again");
    }
    if let Some(key) = missing_key(cause) {
        return Error::invalid(format!("expected the key \"{key}\", which is missing"));
    }
    if let Some(key) = message.strip_prefix("duplicate field ") {
        return Error::invalid(format!("the key \"{}\" is there twice", key.trim_matches('`')));
    }
    if message == "trailing characters" {
        return Error::invalid("expected the end of the list or the document, found more");
    }
    match message.strip_prefix("invalid ").and_then(|rest| rest.rsplit_once(", expected ")) {
        Some((what_is, what_should_be)) => Error::invalid(format!(
            "expected {}, found {}",
            expected(what_should_be),
            found(what_is)
        )),
        None => Error::invalid(format!("the JSON is damaged: {message}")),
    }
}

fn expected(rust_type: &str) -> String {
    if let Some(length) = rust_type.strip_prefix("an array of length ") {
        return format!("a list of {length} numbers");
    }
    if let Some(choices) = rust_type.strip_prefix("any of: ") {
        return format!("one of {choices}");
    }
    let plain = match rust_type {
        "u8" | "u16" | "u32" | "u64" | "usize" => "a whole number of 0 or more",
        "f32" | "f64" => "a number",
        "a boolean" => "true or false",
        "a sequence" => "a list",
        "a map" => "an object",
        _ if rust_type.starts_with("struct ") => "an object",
        _ if rust_type.starts_with("index ") => "an index of 0 or more",
        _ => rust_type,
    };
    plain.to_owned()
}

/// `description` is such as ``type: integer `7` `` or `length 2`.
fn found(description: &str) -> String {
    if let Some(length) = description.strip_prefix("length ") {
        return format!("a list of {length}");
    }
    let value = description.split_once(": ").map_or(description, |(_, value)| value);
    if let Some(quoted) = value.strip_prefix("string ") {
        return format!("the text {}", excerpt(quoted.trim_matches('"')));
    }
    match value {
        "sequence" => "a list".to_owned(),
        "map" => "an object".to_owned(),
        // A number or a truth value stands between backticks.
        _ => value.split('`').nth(1).unwrap_or(value).to_owned(),
    }
}

/// The parser counts lines by their line feeds, and columns in bytes.
fn offset_of(text: &str, cause: &serde_json::Error) -> usize {
    let lines_before = text.split_inclusive('\n').take(cause.line().saturating_sub(1));
    let offset = lines_before.map(str::len).sum::<usize>() + cause.column();
    offset.min(text.len())
}

/// A list or an object that the parser is within.
enum Level<'a> {
    List {
        member: usize,
    },
    /// The key is `None` until it has been read.
    Object {
        key: Option<&'a [u8]>,
    },
}

/// The path, such as `.nodes[2].name`, of the value that is being read at `offset`.
fn path_at(text: &str, offset: usize) -> String {
    let mut levels = Vec::new();
    // A list or an object that is itself the fault has been entered by no more than its bracket.
    let before = &text.as_bytes()[..offset];
    let mut rest = before.strip_suffix(b"[").unwrap_or(before);
    while let Some((&byte, after)) = rest.split_first() {
        rest = after;
        match (byte, levels.last_mut()) {
            (b'[', _) => levels.push(Level::List { member: 0 }),
            (b'{', _) => levels.push(Level::Object { key: None }),
            (b']' | b'}', _) => levels.truncate(levels.len().saturating_sub(1)),
            (b',', Some(Level::List { member })) => *member += 1,
            (b',', Some(Level::Object { key })) => *key = None,
            (b'"', level) => {
                let string = &rest[..string_length(rest)];
                rest = rest.get(string.len() + 1..).unwrap_or_default();
                if let Some(Level::Object { key: key @ None }) = level {
                    *key = Some(string);
                }
            }
            _ => {}
        }
    }
    let mut path = String::new();
    for level in levels {
        // Writing to a string cannot fail.
        let _ = match level {
            Level::List { member } => write!(path, "[{member}]"),
            Level::Object { key: Some(key) } => {
                write!(path, ".{}", key[..key.len().min(60)].escape_ascii())
            }
            Level::Object { key: None } => Ok(()),
        };
    }
    path
}

/// The number of bytes before the quote that closes a string.
fn string_length(bytes: &[u8]) -> usize {
    let mut length = 0;
    while let Some(&byte) = bytes.get(length) {
        match byte {
            b'"' => return length,
            b'\\' => length += 2,
            _ => length += 1,
        }
    }
    bytes.len()
}
