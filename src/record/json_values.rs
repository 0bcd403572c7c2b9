//! Reading JSON values. Readers nest, and an error gathers its path on the way out.

use std::fmt::Display;
use std::ops::RangeInclusive;

use serde_json::Value;

use crate::{Error, Result};

/// Reads the member `key` of an object with `read`.
pub(crate) fn member<'a, T>(
    object: &'a Value,
    key: &str,
    read: impl FnOnce(&'a Value) -> Result<T>,
) -> Result<T> {
    let members = object.as_object().ok_or_else(|| expected("an object", object))?;
    let result = match members.get(key) {
        Some(value) => read(value),
        None => Err(Error::invalid("this key is missing")),
    };
    result.map_err(|error| error.under(format_args!(".{key}")))
}

/// Like [`member`], for one that may be absent or null.
pub(crate) fn optional<'a, T>(
    object: &'a Value,
    key: &str,
    read: impl FnOnce(&'a Value) -> Result<T>,
) -> Result<Option<T>> {
    if object[key].is_null() { Ok(None) } else { member(object, key, read).map(Some) }
}

pub(crate) fn list<'a, T>(
    value: &'a Value,
    mut read: impl FnMut(&'a Value) -> Result<T>,
) -> Result<Vec<T>> {
    let items = value.as_array().ok_or_else(|| expected("a list", value))?;
    let mut list = Vec::new();
    for (index, item) in items.iter().enumerate() {
        list.push(read(item).map_err(|error| error.under(format_args!("[{index}]")))?);
    }
    Ok(list)
}

/// Refuses a misspelled key, whose edit would otherwise be lost.
pub(crate) fn only_keys(object: &Value, keys: &[&str]) -> Result<()> {
    let members = object.as_object().ok_or_else(|| expected("an object", object))?;
    match members.keys().find(|key| !keys.contains(&key.as_str())) {
        Some(key) => Err(not_one_of(key, keys).under(format_args!(".{key}"))),
        None => Ok(()),
    }
}

pub(crate) fn text(value: &Value) -> Result<&str> {
    value.as_str().ok_or_else(|| expected("text", value))
}

/// Bytes with no meaning, as `hex::encode` writes them.
pub(crate) fn bytes(value: &Value) -> Result<Vec<u8>> {
    hex::decode(text(value)?).map_err(|_| expected("pairs of hex digits", value))
}

pub(crate) fn number(value: &Value) -> Result<f64> {
    value.as_f64().ok_or_else(|| expected("a number", value))
}

pub(crate) fn integer_in(value: &Value, range: RangeInclusive<i64>) -> Result<i64> {
    if let Some(number) = value.as_f64()
        && number.fract() == 0.0
        && range.contains(&(number as i64))
    {
        return Ok(number as i64);
    }
    Err(expected(format_args!("a whole number from {} to {}", range.start(), range.end()), value))
}

pub(crate) fn not_one_of(found: &str, known: impl IntoIterator<Item: Display>) -> Error {
    let known: Vec<_> = known.into_iter().map(|name| name.to_string()).collect();
    Error::invalid(format!("expected one of {}, found {found:?}", known.join(", ")))
}

pub(crate) fn expected(what: impl Display, found: &Value) -> Error {
    let found = match found {
        Value::Array(_) => "a list".to_owned(),
        Value::Object(_) => "an object".to_owned(),
        scalar => scalar.to_string().chars().take(40).collect(),
    };
    Error::invalid(format!("expected {what}, found {found}"))
}
