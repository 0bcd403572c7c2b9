//! What names mean at a place in a file: those of `DEF`, and those of prototypes.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::node::Node;
use super::prototype::Prototype;

/// The file's scope, and one for each `PROTO` that is open. Names are looked for from the inside
/// out, which is more than the standard allows for a `USE`, but is what people expect.
#[derive(Default)]
pub(super) struct Scopes<'a> {
    file: Scope<'a>,
    open: Vec<Scope<'a>>,
    /// The first prototype of the file's own scope.
    first_prototype: Option<Rc<Prototype>>,
}

#[derive(Default)]
struct Scope<'a> {
    nodes: FxHashMap<&'a str, Named>,
    prototypes: FxHashMap<&'a str, Declared>,
}

struct Named {
    /// Of its `DEF`.
    offset: usize,
    node: Rc<Node>,
}

pub(super) enum Declared {
    Here(Rc<Prototype>),
    /// An `EXTERNPROTO`. Its file is read when the first instance comes.
    Elsewhere(Vec<String>),
    Unreadable,
}

/// The prototypes that a file offers to others.
pub(super) struct Exports {
    by_name: FxHashMap<String, Rc<Prototype>>,
    first: Option<Rc<Prototype>>,
}

impl Exports {
    /// Without a name, the first is meant.
    pub(super) fn get(&self, name: Option<&str>) -> Option<Rc<Prototype>> {
        match name {
            Some(name) => self.by_name.get(name).cloned(),
            None => self.first.clone(),
        }
    }
}

impl<'a> Scopes<'a> {
    pub(super) fn enter(&mut self) {
        self.open.push(Scope::default());
    }

    pub(super) fn leave(&mut self) {
        self.open.pop();
    }

    fn innermost(&mut self) -> &mut Scope<'a> {
        self.open.last_mut().unwrap_or(&mut self.file)
    }

    /// Binds the name of the `DEF` at `offset`, now that its node is complete.
    pub(super) fn define(&mut self, name: &'a str, offset: usize, node: &Rc<Node>) {
        let nodes = &mut self.innermost().nodes;
        // A USE means the latest DEF before it, which may be one inside this node.
        if nodes.get(name).is_none_or(|other| other.offset < offset) {
            nodes.insert(name, Named { offset, node: node.clone() });
        }
    }

    pub(super) fn node(&self, name: &str) -> Option<Rc<Node>> {
        let mut scopes = self.open.iter().rev().chain([&self.file]);
        let named = scopes.find_map(|scope| scope.nodes.get(name))?;
        Some(named.node.clone())
    }

    pub(super) fn declare(&mut self, name: &'a str, declared: Declared) {
        if let Declared::Here(prototype) = &declared
            && self.open.is_empty()
            && self.first_prototype.is_none()
        {
            self.first_prototype = Some(prototype.clone());
        }
        self.innermost().prototypes.insert(name, declared);
    }

    pub(super) fn declared(&mut self, name: &str) -> Option<&mut Declared> {
        let mut scopes = self.open.iter_mut().rev().chain([&mut self.file]);
        scopes.find_map(|scope| scope.prototypes.get_mut(name))
    }

    pub(super) fn into_exports(self) -> Exports {
        let mut by_name = FxHashMap::default();
        for (name, declared) in self.file.prototypes {
            if let Declared::Here(prototype) = declared {
                by_name.insert(name.to_owned(), prototype);
            }
        }
        Exports { by_name, first: self.first_prototype }
    }
}
