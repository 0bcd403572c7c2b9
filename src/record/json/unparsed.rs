//! JSON that is parsed a record at a time. As one [`Value`], it would take ten times its text.
//!
//! A fault of syntax has no true place here. [`check`](crate::record::json_text::check) finds that.

use std::collections::BTreeMap;
use std::fmt;

use serde::de::{Deserialize, Deserializer, Error as _, SeqAccess, Visitor};
use serde_json::Value;
use serde_json::value::RawValue;

use super::{expected, missing, not_one_of};
use crate::{Error, Result};

/// The text of one value.
#[derive(Clone, Copy)]
pub(crate) struct Unparsed<'a>(&'a str);

/// An object whose members are parsed when they are asked for. Its methods do what the functions of
/// the same names do for a [`Value`].
pub(crate) struct Object<'a>(BTreeMap<String, Unparsed<'a>>);

impl<'a> Unparsed<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self(text)
    }

    fn parse<T: Deserialize<'a>>(self) -> Result<T> {
        serde_json::from_str(self.0).map_err(damaged)
    }

    fn opening(self) -> Option<char> {
        self.0.trim_start().chars().next()
    }

    /// The error for a value that is not `what`.
    fn is_not(self, what: &str) -> Error {
        let found = match self.opening() {
            Some('[') => Ok(Value::Array(Vec::new())),
            Some('{') => Ok(Value::Object(serde_json::Map::new())),
            _ => self.parse(),
        };
        match found {
            Ok(found) => expected(what, &found),
            Err(error) => error,
        }
    }

    pub(crate) fn object(self) -> Result<Object<'a>> {
        if self.opening() != Some('{') {
            return Err(self.is_not("an object"));
        }
        self.parse().map(Object)
    }

    /// Reads each item of a list, and keeps only what `read` makes of it.
    pub(crate) fn list<T>(self, mut read: impl FnMut(&Value) -> Result<T>) -> Result<Vec<T>> {
        self.items(|item| read(&item))
    }

    /// The same for objects that have long lists of their own.
    pub(crate) fn objects<T>(self, read: fn(&Object<'_>) -> Result<T>) -> Result<Vec<T>> {
        self.items(|item: Self| read(&item.object()?))
    }

    fn items<I: Deserialize<'a>, T>(self, mut read: impl FnMut(I) -> Result<T>) -> Result<Vec<T>> {
        if self.opening() != Some('[') {
            return Err(self.is_not("a list"));
        }
        let (mut list, mut fault) = (Vec::new(), None);
        let mut take = |item| {
            match read(item) {
                Ok(read) => list.push(read),
                Err(error) => fault = Some(error.under(format_args!("[{}]", list.len()))),
            }
            fault.is_none()
        };
        let parsed = serde_json::Deserializer::from_str(self.0).deserialize_seq(Items(&mut take));
        match fault {
            Some(error) => Err(error),
            None => parsed.map(|()| list).map_err(damaged),
        }
    }
}

fn damaged(cause: serde_json::Error) -> Error {
    Error::invalid(format!("the JSON is damaged: {cause}"))
}

impl<'a> Deserialize<'a> for Unparsed<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        <&RawValue>::deserialize(deserializer).map(|raw| Self(raw.get()))
    }
}

/// Gives the items of a list to a function, until that returns false.
struct Items<'f, I>(&'f mut dyn FnMut(I) -> bool);

impl<'a, I: Deserialize<'a>> Visitor<'a> for Items<'_, I> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list")
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut items: A) -> Result<(), A::Error> {
        while let Some(item) = items.next_element()? {
            if !self.0(item) {
                return Err(A::Error::custom("an item is refused"));
            }
        }
        Ok(())
    }
}

impl<'a> Object<'a> {
    pub(crate) fn member<T>(&self, key: &str, read: impl FnOnce(&Value) -> Result<T>) -> Result<T> {
        self.large(key, |text| read(&text.parse()?))
    }

    pub(crate) fn optional<T>(
        &self,
        key: &str,
        read: impl FnOnce(&Value) -> Result<T>,
    ) -> Result<Option<T>> {
        if self.has(key) { self.member(key, read).map(Some) } else { Ok(None) }
    }

    /// Like [`Self::member`], for one that is to be parsed bit by bit.
    pub(crate) fn large<T>(
        &self,
        key: &str,
        read: impl FnOnce(Unparsed<'a>) -> Result<T>,
    ) -> Result<T> {
        let result = self.0.get(key).copied().ok_or_else(missing).and_then(read);
        result.map_err(|error| error.under(format_args!(".{key}")))
    }

    /// Whether the member is there, and is not null.
    pub(crate) fn has(&self, key: &str) -> bool {
        self.0.get(key).is_some_and(|text| text.0 != "null")
    }

    pub(crate) fn remove(&mut self, key: &str) {
        self.0.remove(key);
    }

    pub(crate) fn only_keys(&self, keys: &[&str]) -> Result<()> {
        let unknown = self.0.iter().filter(|(key, _)| !keys.contains(&key.as_str()));
        // The one that comes first in the text is named.
        match unknown.min_by_key(|(_, text)| text.0.as_ptr()) {
            Some((key, _)) => Err(not_one_of(key, keys).under(format_args!(".{key}"))),
            None => Ok(()),
        }
    }
}
