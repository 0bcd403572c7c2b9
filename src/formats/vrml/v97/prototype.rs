//! `PROTO`: an instance is the prototype's first node, with each `IS` replaced by a value.
//!
//! Only the nodes that lead to an `IS` are copied, so instances share all their fixed geometry.
//! A value may itself be an `IS` of an enclosing prototype, to be replaced when that one is used.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::node::{Field, Node, Notes, Value, address};
use super::schema::Type;
use crate::Result;
use crate::limits::Limit;

const COPIED: Limit = Limit::new(4_000_000, "fields and children copied for VRML97 prototypes");

#[derive(Default)]
pub(super) struct Prototype {
    pub(super) parameters: FxHashMap<String, Parameter>,
    /// The first node of its body. The others only take part in events.
    pub(super) body: Option<Rc<Node>>,
}

pub(super) struct Parameter {
    pub(super) of_type: Type,
    /// `None` for an event.
    pub(super) default: Option<Rc<Value>>,
}

/// What an instance gives, by parameter.
pub(super) type Arguments<'a> = FxHashMap<&'a str, Rc<Value>>;

impl Prototype {
    pub(super) fn instance(
        &self,
        arguments: &Arguments<'_>,
        notes: &mut Notes,
    ) -> Result<Option<Rc<Node>>> {
        let Some(body) = &self.body else { return Ok(None) };
        let mut filler = Filler { prototype: self, arguments, notes, copies: FxHashMap::default() };
        Ok(Some(filler.node(body)?))
    }
}

struct Filler<'a> {
    prototype: &'a Prototype,
    arguments: &'a Arguments<'a>,
    notes: &'a mut Notes,
    /// By the address of the original, so that what the body shares stays shared.
    copies: FxHashMap<usize, Rc<Node>>,
}

impl Filler<'_> {
    fn node(&mut self, node: &Rc<Node>) -> Result<Rc<Node>> {
        if !node.has_parameters {
            return Ok(node.clone());
        }
        if let Some(copy) = self.copies.get(&address::<Node>(node)) {
            return Ok(copy.clone());
        }
        self.count(node.fields.len())?;
        let mut fields = Vec::with_capacity(node.fields.len());
        for field in &node.fields {
            if let Some(value) = self.value(&field.value)? {
                fields.push(Field { name: field.name, value });
            }
        }
        let copy = node.with_fields(fields, self.notes)?;
        self.copies.insert(address::<Node>(node), copy.clone());
        Ok(copy)
    }

    /// `None` leaves the field at its default.
    fn value(&mut self, value: &Rc<Value>) -> Result<Option<Rc<Value>>> {
        match &**value {
            Value::Parameter(name) => {
                if let Some(given) = self.arguments.get(name.as_str()) {
                    return Ok(Some(given.clone()));
                }
                Ok(self.prototype.parameters.get(name).and_then(|found| found.default.clone()))
            }
            Value::Nodes { nodes, has_parameters: true, .. } => {
                self.count(nodes.len())?;
                let mut copies = Vec::with_capacity(nodes.len());
                for node in nodes {
                    copies.push(self.node(node)?);
                }
                Ok(Some(Rc::new(Value::of_nodes(copies))))
            }
            _ => Ok(Some(value.clone())),
        }
    }

    fn count(&mut self, copied: usize) -> Result<()> {
        self.notes.copied += copied;
        COPIED.check(self.notes.copied)
    }
}
