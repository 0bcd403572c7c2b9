//! Any of the four files as a tree of sections that keeps every character.

use std::fmt;

use super::keyword::{Keyword, Kind, Scope};
use super::syntax::{Lexer, Phrase, Words};
use crate::formats::Keywords;
use crate::{Error, Remedy, Result, text};

/// An SDM file with its comments, spacing, spelling, user fields and extensions. It borrows the
/// text, and its `Display` form gives that back.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Document<'a> {
    kind: Kind,
    /// The first is the header, which is empty in a file without one.
    pub(super) sections: Vec<Section<'a>>,
    /// White space and comments after the last section.
    pub(super) tail: &'a str,
}

/// A keyword and all up to the next one of its rank.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Section<'a> {
    pub(super) head: Phrase<'a>,
    pub(super) body: Vec<Phrase<'a>>,
}

/// What a phrase is to the section before it, with the keyword that its tag means there.
enum Role {
    InBody(Option<Keyword>),
    NextHead(Option<Keyword>),
}

/// One numbered entry of a section of fields.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry<'a>(pub(super) &'a [Phrase<'a>]);

/// A keyword in an entry, with its values.
#[derive(Clone, Copy, Debug)]
pub(super) struct Field<'a> {
    pub(super) head: &'a Phrase<'a>,
    pub(super) words: Words<'a>,
}

impl<'a> Document<'a> {
    /// Finds the structure of `text`. Its numbers and counts are not checked here.
    pub fn parse(text: &'a str) -> Result<Self> {
        let mut lexer = Lexer { rest: text };
        let header = lexer.header();
        let kind = Self::kind_of(text).ok_or_else(|| not_sdm(text))?;
        let mut sections = Vec::new();
        let mut open = Section { head: header.unwrap_or_default(), body: Vec::new() };
        while let Some(mut phrase) = lexer.next() {
            match open.role_of(&phrase, kind, &lexer) {
                Role::InBody(keyword) => {
                    open.body.push(Phrase { keyword, ..phrase });
                    continue;
                }
                Role::NextHead(keyword) => phrase.keyword = keyword,
            }
            sections.push(std::mem::replace(&mut open, Section { head: phrase, body: Vec::new() }));
            if phrase.keyword == Some(Keyword::Data) {
                open.body.push(lexer.extension().ok_or_else(|| unclosed(text, &phrase))?);
            }
        }
        sections.push(open);
        Ok(Self { kind, sections, tail: lexer.rest })
    }

    /// What the first known section makes `text` or, if it has none, what its header says.
    pub(super) fn kind_of(text: &str) -> Option<Kind> {
        let mut lexer = Lexer { rest: text };
        let header = lexer.header();
        if let Some(kind) = lexer.find_map(|phrase| kind_opened_by(phrase.tag)) {
            return Some(kind);
        }
        let coded =
            |word: &str| Kind::ALL.into_iter().find(|kind| kind.code().eq_ignore_ascii_case(word));
        // The file's name comes before the code, and may look like one.
        Some(header?.words().filter_map(coded).last().unwrap_or(Kind::Database))
    }

    /// Which of the four files this is.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// Spells every standard keyword in `language`. Nothing else changes.
    pub fn translate(&mut self, language: Keywords) {
        for Section { head, body } in &mut self.sections {
            for phrase in std::iter::once(head).chain(body) {
                if let Some(keyword) = phrase.keyword {
                    phrase.tag = keyword.spelling(language);
                }
            }
        }
    }

    /// The sections in runs: any before the first object, and then those of each object.
    pub(super) fn object_runs(&self) -> impl Iterator<Item = &[Section<'a>]> {
        self.sections.chunk_by(|_, next| !next.head.keyword.is_some_and(Keyword::starts_object))
    }

    pub(super) fn phrases(&self) -> impl Iterator<Item = &Phrase<'a>> {
        self.sections.iter().flat_map(Section::phrases)
    }

    /// The text, with the values for which `change` gives others replaced.
    pub(super) fn spell(&self, mut change: impl FnMut(&Phrase<'a>) -> Option<String>) -> String {
        let mut out = String::new();
        for phrase in self.phrases() {
            out.extend([phrase.before, phrase.tag]);
            let (space, text) = phrase.values.split_at(phrase.values.len() - phrase.text().len());
            out.extend([space, change(phrase).as_deref().unwrap_or(text)]);
        }
        out + self.tail
    }
}

impl fmt::Display for Document<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.spell(|_| None))
    }
}

impl<'a> Section<'a> {
    pub(super) fn phrases(&self) -> impl Iterator<Item = &Phrase<'a>> {
        std::iter::once(&self.head).chain(&self.body)
    }

    /// What `phrase` is, given that it follows this section's last phrase.
    fn role_of(&self, phrase: &Phrase<'_>, kind: Kind, ahead: &Lexer<'_>) -> Role {
        if phrase.is_bare() {
            return Role::InBody(None);
        }
        let own = self.head.keyword.filter(|keyword| keyword.has_entries());
        let field = own.and_then(|own| Keyword::find(phrase.tag, Scope::Section(own)));
        let follows_number = !phrase.starts_line() && self.body.last().is_some_and(Phrase::is_bare);
        let is_field = match field {
            Some(Keyword::Projection) => follows_number || !is_flag_section(phrase, ahead.clone()),
            Some(_) => true,
            None => follows_number && (own.is_some() || self.head.keyword.is_none()),
        };
        if is_field {
            return Role::InBody(field);
        }
        let section = Keyword::find(phrase.tag, Scope::File(kind));
        // Among entries, a user's own keyword is one more field. Elsewhere it opens a section.
        if section.is_none() && own.is_some() {
            Role::InBody(None)
        } else {
            Role::NextHead(section)
        }
    }

    /// The entries of a section of fields.
    pub(super) fn entries(&self) -> impl Iterator<Item = Entry<'_>> {
        let mut rest = &self.body[..];
        std::iter::from_fn(move || {
            if rest.is_empty() {
                return None;
            }
            let end = (1..rest.len()).find(|&at| starts_entry(rest, at)).unwrap_or(rest.len());
            let (entry, after) = rest.split_at(end);
            rest = after;
            Some(Entry(entry))
        })
    }
}

impl<'a> Entry<'a> {
    /// The words before its first field: its number.
    pub(super) fn number(self) -> Words<'a> {
        let first = &self.0[0];
        Words { line: if first.is_bare() { first.values } else { &first.values[..0] }, more: &[] }
    }

    pub(super) fn fields(self) -> impl Iterator<Item = Field<'a>> {
        let runs = self.0.chunk_by(|_, next| next.is_bare()).filter(|run| !run[0].is_bare());
        runs.map(|run| Field { head: &run[0], words: Words::of(run) })
    }
}

/// Values alone are an entry's number, unless they can be the rest of the field before them.
fn starts_entry(phrases: &[Phrase<'_>], at: usize) -> bool {
    let (last, phrase) = (&phrases[at - 1], &phrases[at]);
    if !phrase.is_bare() {
        return false;
    }
    let has_field_on_its_line = phrases.get(at + 1).is_some_and(|next| !next.starts_line());
    if has_field_on_its_line {
        return true;
    }
    if phrase.values.trim_end_matches('.').parse::<i32>().is_err() {
        return false;
    }
    // A whole number on a line of its own may still be the value of a keyword that has none yet.
    let last_is_whole = last.is_bare() || last.keyword.is_some() && !last.values.is_empty();
    let follows_blank_line = text::lines(phrase.before.trim_end_matches([' ', '\t'])).count() > 1;
    last_is_whole || follows_blank_line
}

/// In English `<TEXTURE>` is also an object's flag, which is a count and then a row of two numbers.
fn is_flag_section(phrase: &Phrase<'_>, mut ahead: Lexer<'_>) -> bool {
    phrase.text() == "0"
        || ahead.next().is_some_and(|row| row.is_bare() && row.words().count() == 2)
}

/// The file whose section `tag` opens.
fn kind_opened_by(tag: &str) -> Option<Kind> {
    // A database has materials too, but never first.
    Kind::ALL.into_iter().rev().find(|&kind| Keyword::find(tag, Scope::File(kind)).is_some())
}

/// Whether a text that starts with `opening` is evidently SDM.
pub(super) fn is_evident(opening: &str) -> bool {
    let mut lexer = Lexer { rest: opening };
    let has_header = lexer.header().is_some();
    let Some(first) = lexer.next() else { return has_header };
    // Markup has tags of the same names, but in lower case or with no value after them.
    let is_ours = !first.tag.contains(char::is_lowercase) && !first.values.is_empty();
    !first.is_bare() && (has_header || is_ours && kind_opened_by(first.tag).is_some())
}

fn not_sdm(text: &str) -> Error {
    let first = Lexer { rest: text }.next();
    let found = first.map(|phrase| if phrase.is_bare() { phrase.values } else { phrase.tag });
    let shown = found.map_or("nothing".into(), text::excerpt);
    Error::invalid(format!("expected an SDM keyword such as <OBJET> or <OBJECT>, found {shown}"))
        .at(text::place_of(text, found.unwrap_or(text)))
        .hint(Remedy::ReadAs(None))
}

fn unclosed(text: &str, head: &Phrase<'_>) -> Error {
    Error::invalid("expected <FIN_DONNEES> or <END_DATA> before the end of the file")
        .field(format_args!("extension {}", text::excerpt(head.text())))
        .at(text::place_of(text, head.tag))
        .hint("the file may have been cut short")
}
