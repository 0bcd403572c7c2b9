//! The text as a graph of nodes with typed fields. A `USE` is one more edge, never a copy.

use super::schema::Kind;
use crate::formats::vrml::fields::Fields;
use crate::{Error, text};

/// A node's place in [`Tree::nodes`].
pub(super) type Id = usize;

/// A whole file, whose expansion is known to be within the limits.
pub(super) struct Tree<'a> {
    pub(super) text: &'a str,
    pub(super) nodes: Vec<Node<'a>>,
    pub(super) roots: Vec<Id>,
}

pub(super) struct Node<'a> {
    pub(super) kind: Kind,
    /// Its `DEF` name, or nothing.
    pub(super) name: &'a str,
    pub(super) children: Vec<Id>,
    pub(super) offset: usize,
    pub(super) fields: Vec<(&'static str, Value)>,
}

pub(super) enum Value {
    /// Whole vectors, one after another.
    Numbers(Vec<f32>),
    Integers(Vec<i32>),
    /// Some of the words that the schema allows.
    Words(Vec<&'static str>),
    Text(String),
}

impl Tree<'_> {
    /// `error`, placed at `node`.
    pub(super) fn blame(&self, node: &Node<'_>, error: Error) -> Error {
        error.at(text::place(self.text, node.offset)).field(format_args!("{:?}", node.kind))
    }
}

impl<'a> Node<'a> {
    pub(super) fn new(kind: Kind, name: &'a str, offset: usize) -> Self {
        Self { kind, name, offset, fields: Vec::new(), children: Vec::new() }
    }

    fn value(&self, field: &str) -> Option<&Value> {
        self.fields.iter().find(|(name, _)| *name == field).map(|(_, value)| value)
    }

    pub(super) fn has(&self, field: &str) -> bool {
        self.value(field).is_some()
    }

    pub(super) fn words(&self, field: &str) -> &[&'static str] {
        match self.value(field) {
            Some(Value::Words(words)) => words,
            _ => &[],
        }
    }

    /// The word of an enumeration; empty if it is absent.
    pub(super) fn word(&self, field: &str) -> &'static str {
        self.words(field).first().copied().unwrap_or_default()
    }

    pub(super) fn text(&self, field: &str) -> &str {
        match self.value(field) {
            Some(Value::Text(text)) => text,
            _ => "",
        }
    }
}

impl Fields for Node<'_> {
    fn numbers(&self, field: &str) -> &[f32] {
        match self.value(field) {
            Some(Value::Numbers(numbers)) => numbers,
            _ => &[],
        }
    }

    fn integers(&self, field: &str) -> &[i32] {
        match self.value(field) {
            Some(Value::Integers(integers)) => integers,
            _ => &[],
        }
    }
}
