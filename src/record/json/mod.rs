//! Records and plain values to JSON and back. Readers nest, and an error gathers its path on the
//! way out.

mod tree;
mod unparsed;

use std::fmt::Display;
use std::ops::RangeInclusive;

use serde_json::Value;

pub(crate) use self::tree::{Members, Tree, WIDTH};
pub(crate) use self::unparsed::{Object, Unparsed};
use super::description::{Described, Kind, Shape};
use crate::{Error, Result};

/// The JSON form of a record.
pub(crate) fn of<T: Described>(record: &T) -> Value {
    T::SHAPE.decode(record.as_bytes())
}

/// The JSON form of a run of records.
pub(crate) fn of_each<T: Described>(records: &[T]) -> Value {
    records.iter().map(of).collect()
}

pub(crate) fn record<T: Described>(value: &Value) -> Result<T> {
    let mut record = T::new_zeroed();
    T::SHAPE.encode(value, record.as_mut_bytes())?;
    Ok(record)
}

pub(crate) fn records<T: Described>(value: &Value) -> Result<Vec<T>> {
    list(value, record)
}

impl Shape {
    fn decode(&self, bytes: &[u8]) -> Value {
        match self.kind {
            Kind::Scalar { decode, .. } => decode(bytes),
            Kind::Array(item) => bytes.chunks_exact(item.size).map(|b| item.decode(b)).collect(),
            Kind::Record(fields) => fields
                .iter()
                .map(|field| (field.name, field.shape.decode(&bytes[field.range()])))
                .collect(),
        }
    }

    fn encode(&self, value: &Value, bytes: &mut [u8]) -> Result<()> {
        match self.kind {
            Kind::Scalar { encode, .. } => encode(value, bytes),
            Kind::Array(item) => {
                let mut slots = bytes.chunks_exact_mut(item.size);
                let wrong = || Error::invalid(format!("expected {} items", self.size / item.size));
                list(value, |value| item.encode(value, slots.next().ok_or_else(wrong)?))?;
                if slots.next().is_some() { Err(wrong()) } else { Ok(()) }
            }
            Kind::Record(fields) => {
                only_keys(value, &fields.iter().map(|field| field.name).collect::<Vec<_>>())?;
                for field in fields {
                    let bytes = &mut bytes[field.range()];
                    member(value, field.name, |value| field.shape.encode(value, bytes))?;
                }
                Ok(())
            }
        }
    }
}

/// Reads the member `key` of an object with `read`.
pub(crate) fn member<'a, T>(
    object: &'a Value,
    key: &str,
    read: impl FnOnce(&'a Value) -> Result<T>,
) -> Result<T> {
    let members = object.as_object().ok_or_else(|| expected("an object", object))?;
    let result = match members.get(key) {
        Some(value) => read(value),
        None => Err(missing()),
    };
    result.map_err(|error| error.under(format_args!(".{key}")))
}

fn missing() -> Error {
    Error::invalid("this key is missing")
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
