//! Nodes and their fields. A `USE` is one more pointer to a node, never a copy, and a node is made
//! only after all that it holds, so the graph has no loops.

use std::rc::Rc;

use super::schema::Kind;
use crate::files::Source;
use crate::formats::vrml::fields::Fields;
use crate::formats::vrml::file;
use crate::limits::{Limit, NESTING};
use crate::warning::Tally;
use crate::{Error, Result, WarningKind, Warnings, text};

const STORED_NODES: Limit = Limit::new(2_000_000, "VRML97 nodes");

pub(super) struct Node {
    pub(super) kind: Kind,
    name: Option<Rc<str>>,
    pub(super) fields: Vec<Field>,
    pub(super) location: Location,
    depth: usize,
    /// Whether there is an `IS` in it or below it.
    pub(super) has_parameters: bool,
}

/// Where a node is written.
#[derive(Clone)]
pub(super) struct Location {
    pub(super) file: Rc<Source>,
    pub(super) offset: usize,
}

#[derive(Clone)]
pub(super) struct Field {
    pub(super) name: &'static str,
    pub(super) value: Rc<Value>,
}

pub(super) enum Value {
    /// Whole vectors, one after another.
    Numbers(Vec<f32>),
    Integers(Vec<i32>),
    Flag(bool),
    Texts(Vec<String>),
    /// Made by [`Value::of_nodes`], which sums up the list so that it is scanned only once.
    Nodes {
        nodes: Vec<Rc<Node>>,
        depth: usize,
        has_parameters: bool,
    },
    /// `IS`: whatever an instance of the prototype gives for the parameter of this name.
    Parameter(String),
}

/// Tells nodes or values apart for as long as they live, which is until the scene is made.
pub(super) fn address<T>(of: &T) -> usize {
    std::ptr::from_ref(of).addr()
}

impl Value {
    pub(super) fn of_nodes(nodes: Vec<Rc<Node>>) -> Self {
        let depth = nodes.iter().map(|node| node.depth).max().unwrap_or(0);
        let has_parameters = nodes.iter().any(|node| node.has_parameters);
        Self::Nodes { nodes, depth, has_parameters }
    }

    pub(super) fn has_parameters(&self) -> bool {
        matches!(self, Self::Parameter(_) | Self::Nodes { has_parameters: true, .. })
    }
}

impl Location {
    /// `error`, placed here. The text is not kept, so it is decoded again.
    pub(super) fn blame(&self, mut error: Error) -> Error {
        if let Ok(text) = file::text_of(self.file.bytes()) {
            error = error.at(text::place(&text, self.offset));
        }
        error.in_file(self.file.path())
    }
}

impl Node {
    pub(super) fn new(
        kind: Kind,
        name: Option<Rc<str>>,
        fields: Vec<Field>,
        location: Location,
        notes: &mut Notes,
    ) -> Result<Rc<Self>> {
        let mut deepest = 0;
        for field in &fields {
            if let Value::Nodes { depth, .. } = *field.value {
                deepest = deepest.max(depth);
            }
        }
        notes.nodes += 1;
        STORED_NODES.check(notes.nodes)?;
        NESTING.check(deepest)?;
        let has_parameters = fields.iter().any(|field| field.value.has_parameters());
        Ok(Rc::new(Self { kind, name, fields, location, depth: deepest + 1, has_parameters }))
    }

    /// This node with other `fields`.
    pub(super) fn with_fields(&self, fields: Vec<Field>, notes: &mut Notes) -> Result<Rc<Self>> {
        Self::new(self.kind, self.name.clone(), fields, self.location.clone(), notes)
    }

    /// Its `DEF` name, or nothing.
    pub(super) fn name(&self) -> &str {
        self.name.as_deref().unwrap_or_default()
    }

    pub(super) fn value(&self, field: &str) -> Option<&Value> {
        self.fields.iter().find(|own| own.name == field).map(|own| &*own.value)
    }

    /// The vectors in `field` of the node that `holder` holds, such as the points of `coord`.
    pub(super) fn inner_list<const N: usize>(&self, holder: &str, field: &str) -> &[[f32; N]] {
        self.node(holder).map_or(&[], |inner| inner.list(field))
    }

    /// Whether a flag is set. All the flags that are read are `TRUE` by default.
    pub(super) fn is_on(&self, field: &str) -> bool {
        !matches!(self.value(field), Some(Value::Flag(false))) && self.number(field) != Some(0.0)
    }

    pub(super) fn texts(&self, field: &str) -> &[String] {
        match self.value(field) {
            Some(Value::Texts(texts)) => texts,
            _ => &[],
        }
    }

    pub(super) fn text(&self, field: &str) -> &str {
        self.texts(field).first().map_or("", String::as_str)
    }

    pub(super) fn nodes(&self, field: &str) -> &[Rc<Self>] {
        match self.value(field) {
            Some(Value::Nodes { nodes, .. }) => nodes,
            _ => &[],
        }
    }

    pub(super) fn node(&self, field: &str) -> Option<&Self> {
        self.nodes(field).first().map(|node| &**node)
    }
}

impl Fields for Node {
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

/// What all the files of one world add up to: counts for warnings, and counts against limits.
#[derive(Default)]
pub(super) struct Notes {
    pub(super) warnings: Warnings,
    /// Nodes parsed or copied.
    pub(super) nodes: usize,
    /// Fields and children copied to fill in prototypes.
    pub(super) copied: usize,
    /// The length of all the text.
    pub(super) bytes: usize,
    pub(super) tally: Tally,
}

impl Notes {
    /// Counts a route, sensor, script, interpolator or sound. All share one warning.
    pub(super) fn pass_over_behaviour(&mut self) {
        let fate = "passed over, since routes, sensors, scripts and sounds are not run";
        self.tally.add(WarningKind::Animation, 1, "behaviour", fate);
    }

    pub(super) fn report(self, warnings: &mut Warnings) {
        warnings.append(self.warnings);
        self.tally.report(warnings);
    }
}
