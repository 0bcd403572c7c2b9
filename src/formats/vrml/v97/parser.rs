//! Nodes, `DEF` and `USE`, prototypes and routes.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::node::{Field, Location, Node, Notes, Value};
use super::prototype::{Arguments, Parameter, Prototype};
use super::schema::{Kind, Type, holds_many_nodes};
use super::scopes::{Declared, Exports, Scopes};
use super::values::{self, Purpose};
use crate::files::Source;
use crate::formats::vrml::lexer::{Lexer, shortened};
use crate::limits::NESTING;
use crate::text::excerpt;
use crate::{Result, Warning, WarningKind};

/// Exporters leave spaces in names. Up to this many words are taken as one.
const MOST_WORDS_IN_NAME: usize = 8;

/// One file.
pub(super) struct World {
    pub(super) roots: Vec<Rc<Node>>,
    pub(super) exports: Exports,
}

/// What the parser needs from outside its file.
pub(super) trait Surroundings {
    fn notes(&mut self) -> &mut Notes;

    /// The prototype at the first of `urls` that can be read. `depth` is the present nesting.
    fn prototype(&mut self, urls: &[String], from: &Source, depth: usize) -> Result<Rc<Prototype>>;
}

/// `depth` is the nesting at which another file asked for this one.
pub(super) fn parse(
    text: &str,
    file: &Source,
    depth: usize,
    outside: &mut dyn Surroundings,
) -> Result<World> {
    let mut parser = Parser {
        lexer: Lexer::new(text),
        file: Rc::new(file.clone()),
        outside,
        scopes: Scopes::default(),
        depth,
        is_in_behaviour: false,
    };
    let mut roots = Vec::new();
    while parser.lexer.peek().is_some() {
        if !roots.is_empty() && (parser.lexer.take(b'}') || parser.lexer.take(b']')) {
            let fate = "skipped, since nothing is open there";
            parser.notes().tally.add(WarningKind::Blemish, 1, "closing bracket", fate);
        } else if let Some(node) = parser.statement()? {
            roots.push(node);
        }
    }
    Ok(World { roots, exports: parser.scopes.into_exports() })
}

/// Whether the fields of an interface are declared with values.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Defaults {
    Required,
    /// An `EXTERNPROTO`'s should have none, but some files give them.
    Optional,
}

struct Parser<'a, 'b> {
    lexer: Lexer<'a>,
    file: Rc<Source>,
    outside: &'b mut dyn Surroundings,
    scopes: Scopes<'a>,
    depth: usize,
    /// A script may refer to a node that encloses it, which is no fault.
    is_in_behaviour: bool,
}

impl<'a> Parser<'a, '_> {
    fn notes(&mut self) -> &mut Notes {
        self.outside.notes()
    }

    fn next_word(&self) -> &'a str {
        let mut ahead = self.lexer;
        ahead.word()
    }

    fn is_at_statement(&self) -> bool {
        let mut ahead = self.lexer;
        let is_keyword = matches!(ahead.word(), "DEF" | "USE" | "PROTO" | "EXTERNPROTO" | "ROUTE");
        is_keyword || ahead.peek() == Some(b'{')
    }

    /// A node, or something that may stand in place of one but gives none.
    fn statement(&mut self) -> Result<Option<Rc<Node>>> {
        self.lexer.peek();
        let offset = self.lexer.offset();
        NESTING.check(self.depth).map_err(|error| self.lexer.place(error, offset))?;
        self.depth += 1;
        let before = self.lexer;
        let mut node = None;
        match self.lexer.word() {
            "" => return Err(before.expected("a node")),
            "NULL" => {}
            "ROUTE" => self.route()?,
            "PROTO" => self.prototype()?,
            "EXTERNPROTO" => self.external_prototype()?,
            "USE" => node = self.used()?,
            "DEF" => node = self.defined(offset)?,
            type_name => node = self.node(type_name, None)?,
        }
        self.depth -= 1;
        Ok(node)
    }

    /// Passes `node.event TO node.event`.
    fn route(&mut self) -> Result<()> {
        let start = self.lexer;
        // There may be spaces in a node's name, and on either side of the dot.
        let most_words = MOST_WORDS_IN_NAME + 2;
        let mut words = 0;
        while self.lexer.word() != "TO" {
            words += 1;
            if words > most_words {
                return Err(start.expected("an event, TO and another event"));
            }
        }
        let mut has_dot = false;
        for _ in 0..most_words {
            let word = self.lexer.name()?;
            has_dot |= word.contains('.');
            if has_dot && !word.ends_with('.') {
                self.notes().pass_over_behaviour();
                return Ok(());
            }
        }
        Err(start.expected("an event, TO and another event"))
    }

    fn defined(&mut self, offset: usize) -> Result<Option<Rc<Node>>> {
        let mut name = self.lexer.name()?;
        // An exporter with no name to give may leave the word DEF in.
        if self.lexer.peek() == Some(b'{') {
            return self.node(name, None);
        }
        // A name left behind when its node was deleted.
        if matches!(self.next_word(), "DEF" | "USE") {
            return self.statement();
        }
        let mut type_name = self.lexer.name()?;
        if self.lexer.peek() != Some(b'{') {
            (name, type_name) = self.name_of_several_words(offset)?;
        }
        let Some(node) = self.node(type_name, Some(shortened(name).into()))? else {
            return Ok(None);
        };
        self.scopes.define(name, offset, &node);
        Ok(Some(node))
    }

    /// The name and the type of the `DEF` at `offset`, of which two words have been passed.
    fn name_of_several_words(&mut self, offset: usize) -> Result<(&'a str, &'a str)> {
        let fault = self.lexer;
        for _ in 1..MOST_WORDS_IN_NAME {
            let name = self.lexer.since(offset + "DEF".len()).trim();
            if name.contains(['\r', '\n']) {
                break;
            }
            let type_name = self.lexer.word();
            if self.lexer.peek() == Some(b'{') {
                return Ok((name, type_name));
            }
        }
        Err(fault.expected("'{'"))
    }

    /// The longest run of words on the line that is a known name.
    fn used(&mut self) -> Result<Option<Rc<Node>>> {
        self.lexer.peek();
        let start = self.lexer.offset();
        let name = self.lexer.name()?;
        let mut found = self.scopes.node(name);
        let mut ahead = self.lexer;
        for _ in 1..MOST_WORDS_IN_NAME {
            if ahead.is_at_line_end() || ahead.word().is_empty() {
                break;
            }
            if let Some(longer) = self.scopes.node(ahead.since(start)) {
                found = Some(longer);
                self.lexer = ahead;
            }
        }
        if found.is_none() && !self.is_in_behaviour {
            let fate =
                format!("skipped, since no complete node before is called {}", excerpt(name));
            self.notes().tally.add(WarningKind::Blemish, 1, "USE", fate);
        }
        Ok(found)
    }

    /// The braces after `type_name`, which has just been passed.
    fn node(&mut self, type_name: &'a str, name: Option<Rc<str>>) -> Result<Option<Rc<Node>>> {
        let offset = self.lexer.offset_of(type_name);
        self.lexer.expect(b'{')?;
        let node = match self.find_prototype(type_name) {
            Some(prototype) => self.instance(&prototype, type_name, name),
            None => self.standard_node(type_name, name, offset).map(Some),
        };
        node.map_err(|error| match error.place() {
            Some(_) => error,
            None => self.lexer.place(error, offset),
        })
    }

    fn standard_node(
        &mut self,
        type_name: &str,
        name: Option<Rc<str>>,
        offset: usize,
    ) -> Result<Rc<Node>> {
        let kind = Kind::named(type_name);
        if kind == Kind::Behaviour {
            self.notes().pass_over_behaviour();
        } else if kind == Kind::Unknown && self.scopes.declared(type_name).is_none() {
            let fate =
                format!("skipped but for any children: VRML97 has no {}", excerpt(type_name));
            self.notes().tally.add(WarningKind::Blemish, 1, "node", fate);
        }
        let was_in_behaviour = self.is_in_behaviour;
        self.is_in_behaviour |= kind == Kind::Behaviour;
        let fields = self.fields(kind, type_name)?;
        self.is_in_behaviour = was_in_behaviour;
        let location = Location { file: self.file.clone(), offset };
        Node::new(kind, name, fields, location, self.notes())
    }

    fn fields(&mut self, kind: Kind, type_name: &str) -> Result<Vec<Field>> {
        let mut fields: Vec<Field> = Vec::new();
        // Nodes that follow a field's value without brackets, or lack the field's name.
        let mut loose = Vec::new();
        while !self.lexer.take(b'}') {
            if self.is_at_statement() {
                if let Some(node) = self.statement()? {
                    loose.push(node);
                }
                continue;
            }
            if is_declaration(self.next_word()) {
                self.declaration(Defaults::Required)?;
                continue;
            }
            let word = self.field_name(type_name)?;
            let Some((name, of_type)) = kind.field(word) else {
                if kind.lists_its_fields() {
                    self.unknown_field(word, type_name)?;
                } else {
                    self.field_value(type_name, word, Type::Other, Purpose::Other)?;
                }
                continue;
            };
            let purpose = Purpose::of(kind, name);
            let value = Rc::new(self.field_value(type_name, name, of_type, purpose)?);
            // Some exporters write `children` once for each child.
            if name == "children"
                && let Value::Nodes { nodes, .. } = &*value
                && fields.iter().any(|field| field.name == name)
            {
                loose.extend(nodes.iter().cloned());
                continue;
            }
            fields.retain(|earlier| earlier.name != name);
            fields.push(Field { name, value });
        }
        let homeless = adopt(kind, loose, &mut fields);
        // A node whose fields are not all known has been warned of as a whole, or shows nothing.
        if homeless > 0 && kind.lists_its_fields() {
            let fate = format!("skipped, since {} has no free field for it", shortened(type_name));
            self.notes().tally.add(WarningKind::Blemish, homeless, "node", fate);
        }
        fields.shrink_to_fit();
        Ok(fields)
    }

    fn field_name(&mut self, type_name: &str) -> Result<&'a str> {
        let word = self.next_word();
        if word.is_empty() || self.lexer.is_at_number() {
            let wanted = format!("a field of {}, or '}}'", shortened(type_name));
            return Err(self.lexer.expected(&wanted));
        }
        Ok(self.lexer.word())
    }

    /// Passes the value of a field that the node should not have, with a warning.
    fn unknown_field(&mut self, field: &str, type_name: &str) -> Result<()> {
        let value = self.field_value(type_name, field, Type::Other, Purpose::Other)?;
        // Events are joined to a prototype's with IS, and the schema lists no events.
        if !matches!(value, Value::Parameter(_)) {
            let fate = format!("skipped, since {} has no {}", shortened(type_name), excerpt(field));
            self.notes().tally.add(WarningKind::Blemish, 1, "field", fate);
        }
        Ok(())
    }

    /// As [`Self::value`]. An error names the innermost field alone.
    fn field_value(
        &mut self,
        type_name: &str,
        field: &str,
        of_type: Type,
        purpose: Purpose,
    ) -> Result<Value> {
        let mut ahead = self.lexer;
        ahead.take(b'[');
        let holds_nodes = ahead.peek().is_some_and(|byte| byte.is_ascii_alphabetic());
        let value = self.value(of_type, purpose);
        if holds_nodes && of_type == Type::Other {
            return value;
        }
        value.map_err(|error| error.field(shortened(field)).field(shortened(type_name)))
    }

    fn value(&mut self, of_type: Type, purpose: Purpose) -> Result<Value> {
        if self.next_word() == "IS" {
            self.lexer.word();
            return Ok(Value::Parameter(shortened(self.lexer.name()?).to_owned()));
        }
        let is_list = self.lexer.take(b'[');
        let word = self.next_word();
        let is_flag = word.eq_ignore_ascii_case("TRUE") || word.eq_ignore_ascii_case("FALSE");
        let is_list_of_numbers = is_list && of_type != Type::Other;
        let value = if is_list_of_numbers || values::is_at_number(&mut self.lexer) {
            values::numbers(&mut self.lexer, of_type, is_list, purpose, self.outside.notes())?
        } else if of_type != Type::Other {
            return Err(self.lexer.expected("a number"));
        } else if self.lexer.peek() == Some(b'"') {
            Value::Texts(values::texts(&mut self.lexer)?)
        } else if is_flag {
            self.lexer.word();
            Value::Flag(word.eq_ignore_ascii_case("TRUE"))
        } else if is_list {
            Value::of_nodes(self.statements_before(b']')?)
        } else {
            match self.statement()? {
                Some(node) => Value::of_nodes(vec![node]),
                None => Value::of_nodes(Vec::new()),
            }
        };
        if is_list {
            self.lexer.expect(b']')?;
        }
        Ok(value)
    }

    fn statements_before(&mut self, end: u8) -> Result<Vec<Rc<Node>>> {
        let mut nodes = Vec::new();
        while self.lexer.peek() != Some(end) {
            if let Some(node) = self.statement()? {
                nodes.push(node);
            }
        }
        Ok(nodes)
    }

    /// One line of the interface of a prototype or a script: `field SFFloat size 1`.
    fn declaration(&mut self, defaults: Defaults) -> Result<(&'a str, Parameter)> {
        if !is_declaration(self.next_word()) {
            return Err(self.lexer.expected("field, exposedField, eventIn, eventOut or ']'"));
        }
        let is_event = self.lexer.word().starts_with("event");
        let of_type = Type::declared(self.lexer.word());
        let name = self.field_name("the interface")?;
        let is_at_next = is_declaration(self.next_word()) || self.lexer.peek() == Some(b']');
        let has_default = !is_event && (defaults == Defaults::Required || !is_at_next);
        let mut default = None;
        if has_default || self.next_word() == "IS" {
            default = Some(Rc::new(self.field_value("field", name, of_type, Purpose::Other)?));
        }
        Ok((name, Parameter { of_type, default }))
    }

    fn interface(&mut self, defaults: Defaults) -> Result<FxHashMap<String, Parameter>> {
        let mut parameters = FxHashMap::default();
        self.lexer.expect(b'[')?;
        while !self.lexer.take(b']') {
            let (name, parameter) = self.declaration(defaults)?;
            parameters.insert(name.to_owned(), parameter);
        }
        Ok(parameters)
    }

    fn prototype(&mut self) -> Result<()> {
        let name = self.lexer.word();
        self.scopes.enter();
        let parameters = self.interface(Defaults::Required)?;
        self.lexer.expect(b'{')?;
        let body = self.statements_before(b'}')?.into_iter().next();
        self.lexer.expect(b'}')?;
        self.scopes.leave();

        // The name is bound only now, so that no prototype can contain itself.
        self.scopes.declare(name, Declared::Here(Rc::new(Prototype { parameters, body })));
        Ok(())
    }

    fn external_prototype(&mut self) -> Result<()> {
        let name = self.lexer.word();
        self.interface(Defaults::Optional)?;
        let is_list = self.lexer.take(b'[');
        let urls = values::texts(&mut self.lexer)?;
        if is_list {
            self.lexer.expect(b']')?;
        }
        self.scopes.declare(name, Declared::Elsewhere(urls));
        Ok(())
    }

    fn find_prototype(&mut self, name: &str) -> Option<Rc<Prototype>> {
        let declared = self.scopes.declared(name)?;
        if let Declared::Elsewhere(urls) = declared {
            *declared = match self.outside.prototype(urls, &self.file, self.depth) {
                Ok(prototype) => Declared::Here(prototype),
                Err(why) => {
                    let what = format!("nodes of the type {} are left out", excerpt(name));
                    let warning = Warning::because(WarningKind::MissingFile, what, &why);
                    self.outside.notes().warnings.add(warning);
                    Declared::Unreadable
                }
            };
        }
        match declared {
            Declared::Here(prototype) => Some(prototype.clone()),
            Declared::Elsewhere(_) | Declared::Unreadable => None,
        }
    }

    fn instance(
        &mut self,
        prototype: &Prototype,
        type_name: &str,
        name: Option<Rc<str>>,
    ) -> Result<Option<Rc<Node>>> {
        let mut arguments = Arguments::default();
        while !self.lexer.take(b'}') {
            if self.is_at_statement() {
                if self.statement()?.is_some() {
                    let fate = "skipped, since it is in no field";
                    self.notes().tally.add(WarningKind::Blemish, 1, "node", fate);
                }
                continue;
            }
            let field = self.field_name(type_name)?;
            match prototype.parameters.get(field) {
                Some(parameter) => {
                    let value =
                        self.field_value(type_name, field, parameter.of_type, Purpose::Other)?;
                    arguments.insert(field, Rc::new(value));
                }
                None => self.unknown_field(field, type_name)?,
            }
        }
        let Some(node) = prototype.instance(&arguments, self.notes())? else { return Ok(None) };
        if name.is_none() {
            return Ok(Some(node));
        }
        // Other instances may share the node, so the name goes on a copy.
        let (fields, location) = (node.fields.clone(), node.location.clone());
        Ok(Some(Node::new(node.kind, name, fields, location, self.notes())?))
    }
}

fn is_declaration(word: &str) -> bool {
    matches!(word, "field" | "exposedField" | "eventIn" | "eventOut")
}

/// Adds each of the `loose` nodes to the field where its kind belongs. Returns how many found no
/// such field, or found it taken.
fn adopt(parent: Kind, loose: Vec<Rc<Node>>, fields: &mut Vec<Field>) -> usize {
    let mut homeless = 0;
    let mut lists: Vec<(&'static str, Vec<Rc<Node>>)> = Vec::new();
    for node in loose {
        let Some(name) = parent.field_for(node.kind) else {
            // The parser has warned of these already.
            if !matches!(node.kind, Kind::Unknown | Kind::Behaviour) {
                homeless += 1;
            }
            continue;
        };
        match lists.iter_mut().find(|(own, _)| *own == name) {
            Some((_, list)) => list.push(node),
            None => lists.push((name, vec![node])),
        }
    }
    for (name, mut list) in lists {
        if let Some(at) = fields.iter().position(|field| field.name == name) {
            if let Value::Parameter(_) = *fields[at].value {
                homeless += list.len();
                continue;
            }
            if let Value::Nodes { nodes, .. } = &*fields.remove(at).value {
                list.splice(..0, nodes.iter().cloned());
            }
        }
        if !holds_many_nodes(name) {
            homeless += list.len() - 1;
            list.truncate(1);
        }
        fields.push(Field { name, value: Rc::new(Value::of_nodes(list)) });
    }
    homeless
}
