//! The kinds of value that the JSON forms of both files have.

use serde_json::Value;

use crate::formats::eb_model::number_line::{NumberLine, Spelling};
use crate::record::json;
use crate::{Error, Result};

pub(super) fn export_spelling(spelling: &Spelling) -> Option<Value> {
    spelling.0.as_deref().map(|line| String::from_utf8_lossy(line).into())
}

pub(super) fn import_spelling(value: &Value) -> Result<Spelling> {
    if value.is_null() {
        return Ok(Spelling::default());
    }
    let bytes = json::text(value)?.as_bytes();
    match NumberLine::starting(bytes) {
        Some(line) if line.bytes == bytes => Ok(Spelling(Some(bytes.into()))),
        _ => Err(json::expected("a whole number and a line end", value)),
    }
}

/// The one of `choices` whose `name` is the text in `value`.
pub(super) fn named<T: Copy>(
    value: &Value,
    choices: &[T],
    name: fn(T) -> &'static str,
) -> Result<T> {
    let wanted = json::text(value)?;
    let found = choices.iter().copied().find(|&choice| name(choice) == wanted);
    found.ok_or_else(|| json::not_one_of(wanted, choices.iter().copied().map(name)))
}

/// A list that must have `N` items.
pub(super) fn exactly<T, const N: usize>(
    list: &Value,
    read: impl Fn(&Value) -> Result<T>,
) -> Result<[T; N]> {
    let items = json::list(list, read)?;
    let found = items.len();
    items.try_into().map_err(|_| Error::invalid(format!("expected {N} items, found {found}")))
}
