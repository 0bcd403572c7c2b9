//! The lossless document: the tree of a file, writing it, and editing its values.

use std::borrow::Cow;
use std::ops::Range;

use super::syntax::{self, Chunk, Node, Value, ValueKind, string};
use crate::text::{self, Encoding, number};
use crate::{Error, Result};

/// An Anim8or file as a tree of chunks. Comments, spacing, the spelling of numbers, unknown chunks
/// and the text's encoding all survive.
#[derive(Clone, Debug)]
pub struct Document<'a> {
    text: Cow<'a, str>,
    encoding: Encoding,
    nodes: Vec<Node>,
}

/// New text for a part of a document. An empty range inserts it.
pub(super) struct Splice {
    pub(super) range: Range<usize>,
    pub(super) text: String,
}

/// What a [`Value`] can be replaced by.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Literal<'a> {
    /// A finite number.
    Number(f32),
    /// A count, an index or a frame.
    Integer(i64),
    /// Any text, which is quoted and escaped.
    String(&'a str),
    /// A keyword of letters, digits and `_`, such as `darken`.
    Word(&'a str),
}

impl<'a> Document<'a> {
    /// Finds the chunks in `bytes`, which are borrowed if they are ASCII or UTF-8.
    pub fn parse(bytes: &'a [u8]) -> Result<Self> {
        let (text, encoding) = text::decode(bytes)?;
        Ok(Self { nodes: syntax::parse(&text)?, text, encoding })
    }

    /// The whole file, as a chunk with no name.
    pub fn root(&self) -> Chunk<'_> {
        Chunk::root(&self.text, &self.nodes)
    }

    /// This document with some of its values replaced. No other byte changes.
    pub fn edited<'e>(
        &self,
        edits: impl IntoIterator<Item = (Value<'e>, Literal<'e>)>,
    ) -> Result<Document<'static>> {
        let mut splices = Vec::new();
        for (old, new) in edits {
            let mut text = String::new();
            new.replace(old, &mut text)?;
            splices.push(Splice { range: self.range_of(old), text });
        }
        self.spliced(splices)
    }

    pub(super) fn text(&self) -> &str {
        &self.text
    }

    /// Where `value` lies in the text. For a value of another document, that is past the end.
    pub(super) fn range_of(&self, value: Value<'_>) -> Range<usize> {
        let start = value.spelling().as_ptr().addr().wrapping_sub(self.text.as_ptr().addr());
        start..start.saturating_add(value.spelling().len())
    }

    /// This document with parts of its text replaced.
    pub(super) fn spliced(&self, mut splices: Vec<Splice>) -> Result<Document<'static>> {
        splices.sort_by_key(|splice| (splice.range.start, splice.range.end));
        let mut text = String::with_capacity(self.text.len());
        let mut kept = 0;
        for splice in splices {
            if splice.range.start < kept || splice.range.end > self.text.len() {
                return Err(Error::invalid(
                    "a value is edited twice, or belongs to another document",
                ));
            }
            text.push_str(&self.text[kept..splice.range.start]);
            text.push_str(&splice.text);
            kept = splice.range.end;
        }
        text.push_str(&self.text[kept..]);
        let nodes = syntax::parse(&text)?;
        Ok(Document { text: Cow::Owned(text), encoding: self.encoding.clone(), nodes })
    }

    /// The file, rebuilt from the tree.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let mut text = String::with_capacity(self.text.len());
        self.write_body(self.root(), &mut |part| text.push_str(part));
        self.encoding.encode(text)
    }

    /// Whether the tree's text is `bytes`, found without keeping that text.
    pub(super) fn rebuilds(&self, bytes: &[u8]) -> bool {
        if self.encoding != Encoding::default() {
            return false;
        }
        let (mut rest, mut agrees) = (bytes, true);
        self.write_body(self.root(), &mut |part| match rest.strip_prefix(part.as_bytes()) {
            Some(after) => rest = after,
            None => agrees = false,
        });
        agrees && rest.is_empty()
    }

    fn write_body(&self, chunk: Chunk<'_>, write: &mut impl FnMut(&str)) {
        let mut values = chunk.node().body();
        for child in chunk.children() {
            let (name, body) = (child.node().name(), child.node().body());
            write(&self.text[values.start..name.start]);
            write(child.name());
            write(&self.text[name.end..body.start - 1]);
            write("{");
            self.write_body(child, write);
            write("}");
            values.start = body.end + 1;
        }
        write(&self.text[values]);
    }
}

impl Literal<'_> {
    fn replace(self, old: Value<'_>, out: &mut String) -> Result<()> {
        let is_word = |word: &str| {
            word.starts_with(|c: char| !c.is_ascii_digit())
                && word.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        };
        match (old.kind(), self) {
            (ValueKind::Number, Self::Number(new)) if new.is_finite() => number::push(out, new),
            (ValueKind::Number, Self::Integer(new)) => {
                out.push_str(itoa::Buffer::new().format(new))
            }
            (ValueKind::String, Self::String(new)) if old.spelling().starts_with('L') => {
                string::push_wide(out, new);
            }
            (ValueKind::String, Self::String(new)) => string::push(out, new),
            (ValueKind::Word, Self::Word(new)) if is_word(new) => out.push_str(new),
            _ => {
                let old = text::excerpt(old.spelling());
                return Err(Error::invalid(format!("{self:?} cannot take the place of {old}")));
            }
        }
        Ok(())
    }
}
