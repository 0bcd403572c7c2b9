//! One chunk of the tree, and reading what it holds.

use std::fmt;

use super::{FromValues, Node, Value, ValueKind, Values};
use crate::text::place;
use crate::{Error, Place, Result};

/// A name, and the values and chunks between the braces after it.
#[derive(Clone, Copy)]
pub struct Chunk<'a> {
    pub(super) text: &'a str,
    pub(super) nodes: &'a [Node],
    pub(super) index: usize,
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

    /// Where its name is. This counts the lines before it.
    pub fn place(self) -> Place {
        place(self.text, self.node().name().start)
    }

    /// The chunks directly inside it, known or not.
    pub fn children(self) -> impl Iterator<Item = Self> {
        let inside = move |index| (index < self.node().after()).then_some(Self { index, ..self });
        std::iter::successors(inside(self.index + 1), move |child| inside(child.node().after()))
    }

    /// The first chunk directly inside it that is called `name`.
    pub fn child(self, name: &str) -> Option<Self> {
        self.children().find(|child| child.is(name))
    }

    /// The values directly inside it, parentheses included.
    pub fn values(self) -> impl Iterator<Item = Value<'a>> {
        self.reader()
    }

    pub(crate) fn reader(self) -> Values<'a> {
        Values::new(self)
    }

    /// Names are short and mostly differ at once, so a loop beats a call to `memcmp`.
    fn is(self, name: &str) -> bool {
        let own = self.node().name();
        own.len() == name.len()
            && self.text.as_bytes()[own].iter().zip(name.bytes()).all(|(a, b)| *a == b)
    }

    /// What the user calls it: its `name` chunk, or else its leading string.
    pub(crate) fn title(self) -> Option<String> {
        let first = self.child("name").unwrap_or(self).values().next()?;
        (first.kind() == ValueKind::String).then(|| first.text().into_owned())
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
        self.child(outer).map_or(Ok(None), |outer| outer.within(|outer| outer.get(inner)))
    }

    /// Every child called `name`.
    pub(crate) fn all<T: FromChunk>(self, name: &str) -> Result<Vec<T>> {
        self.children().filter(|child| child.is(name)).map(Self::read).collect()
    }
}

impl fmt::Debug for Chunk<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Chunk").field("name", &self.name()).finish_non_exhaustive()
    }
}
