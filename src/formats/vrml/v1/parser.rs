//! Nodes, `DEF` and `USE`, and the size that they would have once expanded.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::schema::Kind;
use super::tree::{Id, Node, Tree};
use super::values;
use crate::formats::vrml::lexer::{Lexer, shortened};
use crate::limits::{NESTING, NODES};
use crate::text::excerpt;
use crate::{Error, Result, WarningKind, Warnings};

/// How many of VRML's property and group nodes count as one node of a scene.
const NODES_PER_OBJECT: usize = 8;

pub(super) fn parse<'a>(text: &'a str, warnings: &mut Warnings) -> Result<Tree<'a>> {
    let mut parser = Parser {
        lexer: Lexer::new(text),
        nodes: Vec::new(),
        sizes: Vec::new(),
        names: FxHashMap::default(),
        skipped: BTreeMap::new(),
    };
    let mut roots = Vec::new();
    while parser.lexer.peek().is_some() {
        roots.push(parser.node(1)?);
    }
    parser.check_growth(&roots)?;
    for ((noun, name), count) in parser.skipped {
        let name = excerpt(name);
        warnings.warn_of(
            WarningKind::Blemish,
            count,
            noun,
            format_args!("skipped, since VRML 1.0 has no {name}"),
        );
    }
    Ok(Tree { text, nodes: parser.nodes, roots })
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    nodes: Vec<Node<'a>>,
    sizes: Vec<Size>,
    names: FxHashMap<&'a str, Id>,
    /// How often each unknown node or field came, by the word "node" or "field" and its name.
    skipped: BTreeMap<(&'static str, &'a str), usize>,
}

/// What a node stands for once every `USE` in it is expanded.
#[derive(Clone, Copy, Default)]
struct Size {
    nodes: usize,
    objects: usize,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn node(&mut self, depth: usize) -> Result<Id> {
        let mut name = "";
        let mut start = self.lexer;
        let mut word = self.lexer.word();
        if word == "USE" {
            return self.used();
        } else if word == "DEF" {
            name = self.lexer.name()?;
            start = self.lexer;
            word = self.lexer.word();
        }
        if word.is_empty() {
            return Err(start.expected("a node"));
        }
        let (kind, offset) = (Kind::named(word), self.lexer.offset_of(word));
        self.lexer.expect(b'{')?;
        let mut node = Node::new(kind, shortened(name), offset);
        if kind == Kind::Unknown {
            *self.skipped.entry(("node", word)).or_default() += 1;
            self.skip_to(b'{', b'}')?;
        } else {
            if kind.is_group() {
                NESTING.check(depth).map_err(|error| self.lexer.place(error, offset))?;
            }
            self.body(&mut node, depth)?;
        }
        self.add(node, name)
    }

    /// The name is bound only now, so that no node can contain itself.
    fn add(&mut self, node: Node<'a>, name: &'a str) -> Result<Id> {
        let (id, inner) = (self.nodes.len(), self.size_of(&node.children));
        let size = Size {
            nodes: inner.nodes.saturating_add(1),
            objects: inner.objects.saturating_add(node.kind.is_object().into()),
            depth: inner.depth + usize::from(node.kind.is_group()),
        };
        let placed = |error| self.lexer.place(error, node.offset);
        NESTING.check(size.depth).map_err(placed)?;
        NODES.check(id / NODES_PER_OBJECT).map_err(placed)?;
        self.nodes.push(node);
        self.sizes.push(size);
        if !name.is_empty() {
            self.names.insert(name, id);
        }
        Ok(id)
    }

    fn size_of(&self, nodes: &[Id]) -> Size {
        let mut whole = Size::default();
        for &id in nodes {
            let part = self.sizes[id];
            whole.nodes = whole.nodes.saturating_add(part.nodes);
            whole.objects = whole.objects.saturating_add(part.objects);
            whole.depth = whole.depth.max(part.depth);
        }
        whole
    }

    fn check_growth(&self, roots: &[Id]) -> Result<()> {
        let size = self.size_of(roots);
        let nodes = size.objects.max(size.nodes / NODES_PER_OBJECT);
        NODES.check(nodes).map_err(|error| error.field("with every USE expanded"))
    }

    fn used(&mut self) -> Result<Id> {
        let name = self.lexer.name()?;
        let Some(&id) = self.names.get(name) else {
            let message = format!("no complete node before this USE is called {}", excerpt(name));
            return Err(self.lexer.place(Error::invalid(message), self.lexer.offset_of(name)));
        };
        Ok(id)
    }

    fn body(&mut self, node: &mut Node<'a>, depth: usize) -> Result<()> {
        while !self.lexer.take(b'}') {
            let mut ahead = self.lexer;
            let word = ahead.word();
            let is_node = matches!(word, "DEF" | "USE") || ahead.peek() == Some(b'{');
            if let Some((field, of_type)) = node.kind.field(word) {
                self.lexer = ahead;
                let named =
                    |error: Error| error.field(field).field(format_args!("{:?}", node.kind));
                let value = values::read(&mut self.lexer, field, of_type).map_err(named)?;
                node.fields.retain(|(earlier, _)| *earlier != field);
                node.fields.push((field, value));
            } else if is_node && node.kind.is_group() {
                node.children.push(self.node(depth + 1)?);
            } else if !is_node && word.starts_with(|c: char| c.is_ascii_alphabetic()) {
                self.lexer = ahead;
                self.skip_field(word)?;
            } else {
                return Err(self.lexer.expected(&format!("a field of {:?}, or '}}'", node.kind)));
            }
        }
        Ok(())
    }

    /// The type is unknown, so the value is told by its look.
    fn skip_field(&mut self, field: &'a str) -> Result<()> {
        // A node may list its own fields in one called `fields`, which says nothing new.
        if field != "fields" {
            *self.skipped.entry(("field", field)).or_default() += 1;
        }
        if self.lexer.take(b'[') {
            self.skip_to(b'[', b']')
        } else if self.lexer.take(b'(') {
            self.skip_to(b'(', b')')
        } else if self.lexer.is_at_number() {
            while self.lexer.is_at_number() {
                self.lexer.word();
            }
            Ok(())
        } else if self.lexer.peek() == Some(b'}') {
            Err(self.lexer.expected(&format!("a value after {}", excerpt(field))))
        } else {
            self.lexer.skip()?;
            Ok(())
        }
    }

    /// Passes the `close` that matches an `open` just taken. A `USE` of anything in between will
    /// be skipped too.
    fn skip_to(&mut self, open: u8, close: u8) -> Result<()> {
        let mut depth = 1_usize;
        while depth > 0 {
            if self.lexer.take(open) {
                depth += 1;
            } else if self.lexer.take(close) {
                depth -= 1;
            } else if self.lexer.skip()? == "DEF" {
                let name = self.lexer.name()?;
                self.add(Node::new(Kind::Unknown, "", self.lexer.offset()), name)?;
            }
        }
        Ok(())
    }
}
