//! Finding the chunks of a text.

use std::ops::Range;

use memchr::{memchr, memchr2, memchr3, memmem};

use crate::text::{excerpt, place};
use crate::{Error, Result, limits};

/// Where a chunk lies in the text. Nodes are in the order of their names; the first is the file.
#[derive(Clone, Debug, Default)]
pub(crate) struct Node {
    name: Range<u32>,
    body: Range<u32>,
    /// The first node that is not inside this one.
    after: u32,
}

impl Node {
    pub(crate) fn name(&self) -> Range<usize> {
        self.name.start as usize..self.name.end as usize
    }

    /// What lies between the braces.
    pub(crate) fn body(&self) -> Range<usize> {
        self.body.start as usize..self.body.end as usize
    }

    pub(crate) fn after(&self) -> usize {
        self.after as usize
    }
}

pub(crate) fn parse(text: &str) -> Result<Vec<Node>> {
    let Ok(length) = u32::try_from(text.len()) else {
        return Err(Error::unsupported("an Anim8or file of 4 GiB or more cannot be read"));
    };
    let file = Node { body: 0..length, ..Node::default() };
    let mut parser = Parser { text, nodes: vec![file], open: Vec::new(), last_words: 0..0 };
    let bytes = text.as_bytes();
    // `memchr3` looks for three bytes at most, so the next slash is looked for on its own.
    let slash_from = |at: usize| memchr(b'/', &bytes[at..]).map_or(bytes.len(), |n| at + n);
    let (mut at, mut slash) = (0, slash_from(0));
    loop {
        if slash < at {
            slash = slash_from(at);
        }
        let mark = memchr3(b'{', b'}', b'"', &bytes[at..slash]).map_or(slash, |n| at + n);
        if mark == bytes.len() {
            return parser.finish();
        }
        at = parser.step(at, mark).map_err(|error| error.at(place(text, mark)))?;
    }
}

struct Parser<'a> {
    text: &'a str,
    nodes: Vec<Node>,
    /// The chunks that are not closed yet.
    open: Vec<usize>,
    /// The latest text that a name could end, since comments may part a name from its brace.
    last_words: Range<usize>,
}

impl Parser<'_> {
    /// Takes the plain text from `start` and what begins at `mark`, and returns where that ends.
    fn step(&mut self, start: usize, mark: usize) -> Result<usize> {
        let bytes = self.text.as_bytes();
        let words = bytes[start..mark].trim_ascii_end().len();
        if words > 0 {
            self.last_words = start..start + words;
        }
        let end = match bytes[mark] {
            b'/' => return comment_end(bytes, mark).ok_or_else(|| unclosed("comment")),
            b'"' => string_end(bytes, mark).ok_or_else(unclosed_string)?,
            b'{' => {
                self.open(mark)?;
                mark + 1
            }
            _ => {
                self.close(mark)?;
                mark + 1
            }
        };
        self.last_words = end..end;
        Ok(end)
    }

    fn open(&mut self, brace: usize) -> Result<()> {
        let words = &self.text.as_bytes()[self.last_words.clone()];
        let is_in_name = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'_';
        let length = words.iter().rev().take_while(is_in_name).count();
        let end = self.last_words.end;
        if length == 0 {
            let before = self.text[..end].chars().next_back();
            let found = before.map_or("nothing".to_owned(), |before| format!("{before:?}"));
            return Err(Error::invalid(format!(
                "expected a chunk's name before '{{', found {found}"
            )));
        }
        self.open.push(self.nodes.len());
        let (name, body) = ((end - length) as u32..end as u32, brace as u32 + 1);
        self.nodes.push(Node { name, body: body..body, after: 0 });
        limits::NESTING.check(self.open.len())
    }

    fn close(&mut self, brace: usize) -> Result<()> {
        let index = self.open.pop().ok_or_else(|| Error::invalid("this '}' closes no chunk"))?;
        self.nodes[index].body.end = brace as u32;
        self.nodes[index].after = self.nodes.len() as u32;
        Ok(())
    }

    fn finish(mut self) -> Result<Vec<Node>> {
        if let Some(&index) = self.open.last() {
            let name = self.nodes[index].name();
            let error = unclosed(&format!("chunk {}", excerpt(&self.text[name.clone()])));
            return Err(error.at(place(self.text, name.start)));
        }
        self.nodes[0].after = self.nodes.len() as u32;
        Ok(self.nodes)
    }
}

fn unclosed(what: &str) -> Error {
    Error::invalid(format!("this {what} is never closed")).hint("the file may have been cut short")
}

fn unclosed_string() -> Error {
    Error::invalid("this string is never closed").hint(
        "the file may have been cut short, or an earlier path may end in a single backslash, which hides its closing quote",
    )
}

/// The end of the comment that starts at `slash`. A slash that starts none ends at once.
pub(crate) fn comment_end(bytes: &[u8], slash: usize) -> Option<usize> {
    match &bytes[slash + 1..] {
        [b'*', rest @ ..] => memmem::find(rest, b"*/").map(|n| slash + n + 4),
        [b'/', rest @ ..] => Some(slash + 2 + memchr2(b'\r', b'\n', rest).unwrap_or(rest.len())),
        _ => Some(slash + 1),
    }
}

/// The end of the string that starts at `quote`.
pub(super) fn string_end(bytes: &[u8], quote: usize) -> Option<usize> {
    let mut at = quote + 1;
    loop {
        at += memchr2(b'"', b'\\', bytes.get(at..)?)?;
        if bytes[at] == b'"' {
            return Some(at + 1);
        }
        at += 2;
    }
}
