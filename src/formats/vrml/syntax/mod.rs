//! The text as a graph of nodes with typed fields. A `USE` is one more edge, never a copy.

mod lexer;
mod parser;
mod schema;
mod values;

use glam::Vec3;

pub(super) use self::schema::Kind;
use crate::text;
use crate::{Error, Result, Warnings};

/// A node's place in [`Tree::nodes`].
pub(super) type Id = usize;

/// A whole file, whose expansion is known to be within the limits.
pub(super) struct Tree<'a> {
    text: &'a str,
    pub(super) nodes: Vec<Node<'a>>,
    pub(super) roots: Vec<Id>,
}

pub(super) struct Node<'a> {
    pub(super) kind: Kind,
    /// Its `DEF` name, or nothing.
    pub(super) name: &'a str,
    pub(super) children: Vec<Id>,
    offset: usize,
    fields: Vec<(&'static str, Value)>,
}

enum Value {
    /// Whole vectors, one after another.
    Numbers(Vec<f32>),
    Integers(Vec<i32>),
    /// Some of the words that the schema allows.
    Words(Vec<&'static str>),
    Text(String),
}

impl<'a> Tree<'a> {
    pub(super) fn parse(text: &'a str, warnings: &mut Warnings) -> Result<Self> {
        let has_header = check_header(text)?;
        let tree = parser::parse(text, warnings)?;
        if !has_header {
            if tree.nodes.iter().all(|node| node.kind == Kind::Unknown) {
                return Err(Error::invalid("expected \"#VRML V1.0 ascii\" and VRML 1.0 nodes")
                    .at(text::place(text, 0)));
            }
            warnings.push("the first line is not \"#VRML V1.0 ascii\": read as if it were");
        }
        Ok(tree)
    }

    /// `error`, placed at `node`.
    pub(super) fn blame(&self, node: &Node<'_>, error: Error) -> Error {
        error.at(text::place(self.text, node.offset)).field(format_args!("{:?}", node.kind))
    }
}

/// Whether there is a header. That of a later version is an error.
fn check_header(text: &str) -> Result<bool> {
    let line = text::lines(text.trim_start()).next().unwrap_or_default();
    let mut words = line.split_whitespace();
    let name = match (words.next(), words.next().unwrap_or_default()) {
        (Some("#VRML"), version) if version.starts_with("V1") => return Ok(true),
        (Some("#VRML"), version) if version.starts_with("V2") => "VRML 2.0 (VRML97)",
        (Some("#X3D"), _) => "X3D",
        _ => return Ok(false),
    };
    Err(Error::unsupported(format!(
        "this is {name}, another language than the VRML 1.0 that is read"
    ))
    .hint("export the model as VRML 1.0, OBJ or glTF"))
}

impl Node<'_> {
    fn value(&self, field: &str) -> Option<&Value> {
        self.fields.iter().find(|(name, _)| *name == field).map(|(_, value)| value)
    }

    pub(super) fn has(&self, field: &str) -> bool {
        self.value(field).is_some()
    }

    /// The vectors of a field; none if it is absent.
    pub(super) fn list<const N: usize>(&self, field: &str) -> &[[f32; N]] {
        match self.value(field) {
            Some(Value::Numbers(numbers)) => numbers.as_chunks().0,
            _ => &[],
        }
    }

    pub(super) fn array<const N: usize>(&self, field: &str) -> Option<[f32; N]> {
        self.list(field).first().copied()
    }

    pub(super) fn number(&self, field: &str) -> Option<f32> {
        self.array(field).map(|[number]| number)
    }

    pub(super) fn vector(&self, field: &str) -> Option<Vec3> {
        self.array(field).map(Vec3::from)
    }

    pub(super) fn integers(&self, field: &str) -> &[i32] {
        match self.value(field) {
            Some(Value::Integers(integers)) => integers,
            _ => &[],
        }
    }

    pub(super) fn integer(&self, field: &str) -> Option<i32> {
        self.integers(field).first().copied()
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
