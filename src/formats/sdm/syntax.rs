//! Cutting a text into phrases, and phrases into words.

use super::keyword::{Keyword, Kind, Scope};
use crate::formats::Keywords;
use crate::text;

/// No keyword is longer, which bounds the look for a closing bracket.
const LONGEST_TAG: usize = 64;

/// A keyword with the values after it on its line, or values alone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Phrase<'a> {
    /// White space, line ends, and `#` and `@` lines.
    pub(super) before: &'a str,
    /// The keyword as it is spelled, with its brackets; empty for values alone.
    pub(super) tag: &'a str,
    /// `None` for values alone, and for a user's own keyword.
    pub(super) keyword: Option<Keyword>,
    /// With the space that parts them from the keyword.
    pub(super) values: &'a str,
}

impl<'a> Phrase<'a> {
    pub(super) fn is_bare(&self) -> bool {
        self.tag.is_empty()
    }

    pub(super) fn starts_line(&self) -> bool {
        self.before.bytes().any(|byte| matches!(byte, b'\r' | b'\n'))
    }

    /// The values as one name, which may have spaces in it.
    pub(super) fn text(&self) -> &'a str {
        trim_start(self.values)
    }

    pub(super) fn words(&self) -> Words<'a> {
        Words { line: self.values, more: &[] }
    }
}

/// The values of one line and of those that continue it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Words<'a> {
    /// What is left of the present line.
    pub(super) line: &'a str,
    pub(super) more: &'a [Phrase<'a>],
}

impl<'a> Words<'a> {
    pub(super) fn of(lines: &'a [Phrase<'a>]) -> Self {
        let (line, more) = lines.split_first().map_or(("", lines), |(a, rest)| (a.values, rest));
        Self { line, more }
    }

    /// Whether the present line has nothing more, a closing remark aside.
    pub(super) fn is_at_line_end(&self) -> bool {
        matches!(trim_start(self.line).as_bytes(), [] | [b'#', ..])
    }
}

impl<'a> Iterator for Words<'a> {
    type Item = &'a str;

    #[inline]
    fn next(&mut self) -> Option<&'a str> {
        self.line = trim_start(self.line);
        while self.is_at_line_end() {
            let (next, more) = self.more.split_first()?;
            (self.line, self.more) = (trim_start(next.values), more);
        }
        let end = self.line.bytes().position(is_space).unwrap_or(self.line.len());
        let (word, rest) = self.line.split_at(end);
        self.line = rest;
        Some(word)
    }
}

/// Control bytes count, since transfers leave them in old files.
fn is_space(byte: u8) -> bool {
    byte <= b' '
}

fn trim_start(text: &str) -> &str {
    &text[text.bytes().position(|byte| !is_space(byte)).unwrap_or(text.len())..]
}

fn trim_end(text: &str) -> &str {
    &text[..text.bytes().rposition(|byte| !is_space(byte)).map_or(0, |last| last + 1)]
}

fn line_length(text: &str) -> usize {
    memchr::memchr2(b'\r', b'\n', text.as_bytes()).unwrap_or(text.len())
}

fn is_comment(line: &str) -> bool {
    matches!(line.as_bytes(), [b'#' | b'@', ..])
}

/// The `#` and `@` lines of `spacing` that say something, unlike a row of `#`.
pub(super) fn comments(spacing: &str) -> impl Iterator<Item = &str> {
    let lines = text::lines(spacing).map(|line| trim_start(trim_end(line)));
    lines.filter(|line| line.bytes().any(|byte| byte != b'#'))
}

/// The keyword that `text` starts with, or nothing.
fn leading_tag(text: &str) -> &str {
    let [b'<', rest @ ..] = text.as_bytes() else { return "" };
    let is_inner =
        |byte: &u8| byte.is_ascii_alphanumeric() || b"_- .".contains(byte) || *byte > 127;
    let length = rest.iter().take(LONGEST_TAG).take_while(|byte| is_inner(byte)).count();
    if length > 0 && rest.get(length) == Some(&b'>') { &text[..length + 2] } else { "" }
}

/// The phrases of a text, none of whose keywords is yet identified.
#[derive(Clone, Debug)]
pub(super) struct Lexer<'a> {
    pub(super) rest: &'a str,
}

impl<'a> Lexer<'a> {
    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    /// The first line, if it is the header. Real files make it a comment, unlike the specification.
    pub(super) fn header(&mut self) -> Option<Phrase<'a>> {
        let line = trim_start(self.rest);
        let line = line.trim_start_matches(['#', '@', ' ', '\t']);
        let spellings = [Keywords::French, Keywords::English].map(|l| Keyword::Header.spelling(l));
        let starts = |s: &&str| line.get(..s.len()).is_some_and(|own| own.eq_ignore_ascii_case(s));
        let spelling = spellings.into_iter().find(starts)?;
        let before = self.take(self.rest.len() - line.len());
        let tag = self.take(spelling.len());
        let values = self.take(trim_end(&self.rest[..line_length(self.rest)]).len());
        Some(Phrase { before, tag, keyword: Some(Keyword::Header), values })
    }

    /// All up to the keyword that ends an extension, whose syntax is its author's own.
    pub(super) fn extension(&mut self) -> Option<Phrase<'a>> {
        let ends = |tag| Keyword::find(tag, Scope::File(Kind::Database)) == Some(Keyword::EndData);
        let mut ahead = self.clone();
        let end = ahead.find(|phrase| ends(phrase.tag))?;
        let length = self.rest.len() - ahead.rest.len() - end.values.len() - end.tag.len();
        Some(Phrase { values: self.take(length - end.before.len()), ..Phrase::default() })
    }

    /// How far the values after `tag` reach: to the line's end, or to the next keyword.
    fn values_length(&self, tag: &str) -> usize {
        let bytes = self.rest.as_bytes();
        let mut end = bytes.len();
        for at in memchr::memchr3_iter(b'\r', b'\n', b'<', bytes) {
            if bytes[at] != b'<' || ends_values(tag, leading_tag(&self.rest[at..])) {
                end = at;
                break;
            }
        }
        trim_end(&self.rest[..end]).len()
    }
}

/// Whether `next` ends the values of `tag`. Either may be empty.
fn ends_values(tag: &str, next: &str) -> bool {
    if next.is_empty() {
        return false;
    }
    // An object's name may have brackets in it, so only the keyword of a section ends that.
    let section = |tag| Keyword::find(tag, Scope::File(Kind::Database));
    let is_name = !tag.is_empty() && section(tag).is_some_and(Keyword::starts_object);
    !is_name || section(next).is_some()
}

impl<'a> Iterator for Lexer<'a> {
    type Item = Phrase<'a>;

    fn next(&mut self) -> Option<Phrase<'a>> {
        let mut start = trim_start(self.rest);
        while is_comment(start) {
            start = trim_start(&start[line_length(start)..]);
        }
        if start.is_empty() {
            return None;
        }
        let before = self.take(self.rest.len() - start.len());
        let tag = self.take(leading_tag(start).len());
        let values = self.take(self.values_length(tag));
        Some(Phrase { before, tag, keyword: None, values })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_phrase_ends_at_a_keyword_or_with_its_line() {
        let rest = "@<FACE> 9\r 1 <NOM> a < b <MINE>2\r\n<OBJET> 1 <left> wing \n#";
        let phrases: Vec<_> = Lexer { rest }.map(|phrase| (phrase.tag, phrase.text())).collect();
        let expected =
            [("", "1"), ("<NOM>", "a < b"), ("<MINE>", "2"), ("<OBJET>", "1 <left> wing")];
        assert_eq!(phrases, expected);
    }
}
