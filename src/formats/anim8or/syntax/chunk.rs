//! One chunk of the tree, and reading what it holds.

use std::borrow::Cow;
use std::fmt;

use super::tree::Node;
use super::values::{FromValues, Value, ValueKind, Values};
use crate::text::place;
use crate::{Error, Place, Result};

/// A name, and the values and chunks between the braces after it.
#[derive(Clone, Copy)]
pub struct Chunk<'a> {
    text: &'a str,
    nodes: &'a [Node],
    index: usize,
}

/// What a chunk can be read as.
pub(crate) trait FromChunk: Sized {
    fn from_chunk(chunk: Chunk<'_>) -> Result<Self>;
}

/// Values after those that are known are left, as a later version may add some.
impl<T: FromValues> FromChunk for T {
    fn from_chunk(chunk: Chunk<'_>) -> Result<Self> {
        chunk.reader().read()
    }
}

impl<'a> Chunk<'a> {
    pub(crate) fn root(text: &'a str, nodes: &'a [Node]) -> Self {
        Self { text, nodes, index: 0 }
    }

    pub(crate) fn node(self) -> &'a Node {
        &self.nodes[self.index]
    }

    /// The word before its opening brace.
    pub fn name(self) -> &'a str {
        &self.text[self.node().name()]
    }

    /// What lies between its braces.
    pub(crate) fn body(self) -> &'a str {
        &self.text[self.node().body()]
    }

    /// Its name in lower case, which is how Anim8or spells every chunk.
    pub(crate) fn keyword(self) -> Cow<'a, str> {
        let name = self.name();
        if name.bytes().any(|byte| byte.is_ascii_uppercase()) {
            Cow::Owned(name.to_ascii_lowercase())
        } else {
            Cow::Borrowed(name)
        }
    }

    /// Where its name is. This counts the lines before it.
    pub fn place(self) -> Place {
        place(self.text, self.node().name().start)
    }

    /// The chunks directly inside it, known or not.
    pub fn children(self) -> impl Iterator<Item = Self> {
        let end = self.node().after();
        let mut next = self.index + 1;
        std::iter::from_fn(move || {
            if next >= end {
                return None;
            }
            let child = Self { index: next, ..self };
            next = child.node().after();
            Some(child)
        })
    }

    /// The first chunk directly inside it that is called `name`, in any letter case.
    pub fn child(self, name: &str) -> Option<Self> {
        self.children_called(name).next()
    }

    pub(crate) fn children_called(self, name: &str) -> impl Iterator<Item = Self> {
        self.children().filter(move |child| child.is(name))
    }

    /// The values directly inside it, parentheses included.
    pub fn values(self) -> impl Iterator<Item = Value<'a>> {
        self.reader()
    }

    pub(crate) fn reader(self) -> Values<'a> {
        Values::new(self.text, self.nodes, self.index)
    }

    pub(crate) fn is(self, name: &str) -> bool {
        self.text.as_bytes()[self.node().name()].eq_ignore_ascii_case(name.as_bytes())
    }

    /// What the user calls it: its `name` chunk, or else its leading string.
    pub(crate) fn title(self) -> Option<String> {
        let first = self.child("name").unwrap_or(self).values().next()?;
        if first.kind() == ValueKind::String { Some(first.text().into_owned()) } else { None }
    }

    pub(crate) fn title_or_empty(self) -> String {
        self.title().unwrap_or_default()
    }

    pub(crate) fn has(self, name: &str) -> bool {
        self.child(name).is_some()
    }

    /// Runs `read`, naming this chunk in any error.
    pub(crate) fn within<T>(self, read: impl FnOnce(Self) -> Result<T>) -> Result<T> {
        read(self).map_err(|error| self.blame(error))
    }

    #[cold]
    fn blame(self, error: Error) -> Error {
        let error = if error.place().is_some() { error } else { error.at(self.place()) };
        match self.title() {
            Some(title) => error.field(format_args!("{} '{title}'", self.name())),
            None => error.field(self.name()),
        }
    }

    pub(crate) fn read<T: FromChunk>(self) -> Result<T> {
        self.within(T::from_chunk)
    }

    /// The first child called `name`, if there is one.
    pub(crate) fn get<T: FromChunk>(self, name: &str) -> Result<Option<T>> {
        self.child(name).map(Self::read).transpose()
    }

    pub(crate) fn get_or<T: FromChunk>(self, name: &str, default: T) -> Result<T> {
        Ok(self.get(name)?.unwrap_or(default))
    }

    pub(crate) fn get_or_default<T: FromChunk + Default>(self, name: &str) -> Result<T> {
        Ok(self.get(name)?.unwrap_or_default())
    }

    /// The child `inner` of the child `outer`.
    pub(crate) fn get_in<T: FromChunk>(self, outer: &str, inner: &str) -> Result<Option<T>> {
        let Some(outer) = self.child(outer) else { return Ok(None) };
        outer.within(|outer| outer.get(inner))
    }

    /// Every child called `name`.
    pub(crate) fn all<T: FromChunk>(self, name: &str) -> Result<Vec<T>> {
        self.children_called(name).map(Self::read).collect()
    }
}

impl fmt::Debug for Chunk<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Chunk").field("name", &self.name()).finish_non_exhaustive()
    }
}
