//! Walking the rows and entries of a section, and deciding which faults can be passed over.

use std::collections::BTreeMap;
use std::path::Path;

use super::unused::{Unused, Use};
use super::values::{Fault, Numbering, Read};
use crate::formats::sdm::document::{Document, Entry, Field, Section};
use crate::formats::sdm::keyword::Keyword;
use crate::formats::sdm::syntax::Words;
use crate::warning::counted;
use crate::{Error, Result, WarningKind, Warnings, text};

pub(super) const CUT_SHORT: &str = "the file may have been cut short";

/// Whether a fault that leaves the geometry beyond doubt is an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Strictness {
    /// It is, for a file that is being verified.
    Strict,
    /// It is a warning, so that a broken material or companion does not cost the model.
    Lenient,
}

/// What a fault in a section does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Need {
    /// It is an error: the shape or the place would be wrong.
    Essential,
    /// It is a warning: real files have bad normals and shading, and are sound without them.
    Optional,
    /// It is a warning even if the file ends in the middle of the section.
    Dispensable,
}

pub(super) struct Reader<'a> {
    text: &'a str,
    last: Option<&'a Section<'a>>,
    /// For each kind of flaw, how many there were, and the first.
    flaws: BTreeMap<&'static str, (usize, Error)>,
    /// What has been found since it was last taken.
    pub(super) unused: Unused,
    /// What a fault in a material, a pattern or a library entry does.
    pub(super) catalogue_need: Need,
}

impl<'a> Reader<'a> {
    pub(super) fn new(document: &'a Document<'a>, text: &'a str, catalogue_need: Need) -> Self {
        let last = document.sections.last();
        Self { text, last, flaws: BTreeMap::new(), unused: Unused::default(), catalogue_need }
    }

    pub(super) fn offset_of(&self, part: &str) -> usize {
        text::offset_of(self.text, part)
    }

    pub(super) fn error(&self, fault: Fault<'_>) -> Error {
        fault.error.at(text::place_of(self.text, fault.at))
    }

    /// Notes a fault after which reading goes on. `outcome` says how.
    pub(super) fn flaw(&mut self, outcome: &'static str, fault: Fault<'_>) {
        if let Some((count, _)) = self.flaws.get_mut(outcome) {
            *count += 1;
        } else {
            // Finding a line takes a pass over the text, so only the first of its kind gets one.
            self.flaws.insert(outcome, (1, self.error(fault)));
        }
    }

    pub(super) fn report(self, companion: Option<&Path>, warnings: &mut Warnings) {
        let prefix = companion.map(|path| format!("{}: ", path.display())).unwrap_or_default();
        for (outcome, (count, first)) in self.flaws {
            let (first, cases) = (first.problem(), counted(count, "case"));
            warnings
                .warn(WarningKind::Blemish, format!("{prefix}{first}; {outcome} ({cases} in all)"));
        }
    }

    fn judge(&mut self, need: Need, fault: Fault<'_>) -> Result<()> {
        let end = self.text.trim_end_matches([' ', '\t']).len();
        let ends_in_the_row =
            fault.at.is_empty() && (end..=self.text.len()).contains(&self.offset_of(fault.at));
        match need {
            Need::Essential | Need::Optional if ends_in_the_row => {
                return Err(self.error(fault).hint(CUT_SHORT));
            }
            Need::Essential => return Err(self.error(fault)),
            Need::Optional | Need::Dispensable => self.flaw("the default was used instead", fault),
        }
        Ok(())
    }

    pub(super) fn expect_no_rows(&mut self, section: &Section<'_>) {
        for row in &section.body {
            let message = format!("expected a keyword, found {}", text::excerpt(row.values));
            self.flaw("the line was passed over", Fault::new(row.values, message));
        }
    }

    /// Gives `read` each row of `section` as words, the first of which is its number.
    pub(super) fn rows<'s>(
        &mut self,
        section: &'s Section<'s>,
        need: Need,
        mut read: impl FnMut(&mut Words<'s>) -> Read<'s, ()>,
    ) -> Result<()> {
        let declared = self.declared(section)?;
        // A row may go on in the next line only if there are more lines than declared rows.
        // Otherwise a row that lacks a value would take it from the row below.
        let is_list = matches!(
            section.head.keyword,
            Some(Keyword::Faces | Keyword::Luminance | Keyword::Matrices)
        );
        let may_wrap = is_list && section.body.len() > declared;
        let (mut rest, mut found) = (&section.body[..], 0);
        while let Some((row, after)) = rest.split_first() {
            let mut words = Words { line: row.values, more: if may_wrap { after } else { &[] } };
            let outcome = read(&mut words);
            let wrapped = if may_wrap { after.len() - words.more.len() } else { 0 };
            let name = |fault: Fault<'s>| fault.field(row_name(section, row.words()));
            let surplus = || name(Fault::new(words.line, "the row has more values than it should"));
            match outcome {
                Err(fault) => self.judge(need, name(fault))?,
                Ok(()) if words.is_at_line_end() => {}
                Ok(()) if wrapped > 0 => self.judge(need, surplus())?,
                Ok(()) => self.flaw("they were passed over", surplus()),
            }
            rest = &after[wrapped..];
            found += 1;
        }
        self.check_count(section, need, declared, found)
    }

    /// Reads rows that others refer to by number. `read` is given the words after the number.
    pub(super) fn numbered_rows<'s, T: Default>(
        &mut self,
        section: Option<&'s Section<'s>>,
        need: Need,
        mut read: impl FnMut(&mut Words<'s>) -> Read<'s, T>,
    ) -> Result<(Vec<T>, Numbering)> {
        let (mut items, mut numbering, mut repeat) = (Vec::new(), Numbering::default(), None);
        let Some(section) = section else { return Ok((items, numbering)) };
        items.reserve(section.body.len());
        self.rows(section, need, |words| {
            let start = *words;
            if !numbering.push(words.integer()?) {
                repeat.get_or_insert(start);
            }
            // A bad row keeps its place, so that those after it keep theirs.
            let (item, outcome) = match read(words) {
                Ok(item) => (item, Ok(())),
                Err(fault) => (T::default(), Err(fault)),
            };
            items.push(item);
            outcome
        })?;
        if let Some(row) = repeat {
            let fault = Fault::new(row.line, "an earlier row has this number too");
            self.flaw("the rows were numbered in order", fault.field(row_name(section, row)));
            numbering.go_by_position();
        }
        Ok((items, numbering))
    }

    /// Gives `read` each entry of a section of fields.
    pub(super) fn entries<'s>(
        &mut self,
        section: &'s Section<'s>,
        need: Need,
        mut read: impl FnMut(Entry<'s>, &mut Self) -> Read<'s, ()>,
    ) -> Result<()> {
        let (declared, mut found) = (self.declared(section)?, 0);
        for entry in section.entries() {
            if let Err(fault) = read(entry, self) {
                self.judge(need, fault.field(row_name(section, entry.number())))?;
            }
            found += 1;
        }
        self.check_count(section, need, declared, found)
    }

    /// Gives `read` each field of `entry`, and counts those of which it says that they hold
    /// something it has no use for. One bad field does not hide the others.
    pub(super) fn fields<'s>(
        &mut self,
        entry: Entry<'s>,
        mut read: impl FnMut(Keyword, &mut Field<'s>) -> Read<'s, Use>,
    ) -> Read<'s, ()> {
        let mut outcome = Ok(());
        for mut field in entry.fields() {
            let used = match field.head.keyword {
                Some(keyword) => read(keyword, &mut field),
                None => Ok(Use::Lost),
            };
            match used {
                Ok(Use::Kept) => {}
                Ok(Use::KeptWithout(parts)) => {
                    for part in parts {
                        self.unused.count(part, 1);
                    }
                }
                Ok(Use::OddLevels(outcome)) => {
                    let values = field.head.text();
                    let found = text::excerpt(&values.replace('\t', " "));
                    let message = format!("expected levels from 0 to 255, found {found}");
                    self.flaw(outcome, Fault::new(values, message).field(field.head.tag));
                }
                Ok(Use::Lost) => self.unused.count(field.head.tag, 1),
                Err(fault) if outcome.is_ok() => outcome = Err(fault.field(field.head.tag)),
                // Only the entry's first fault is told.
                Err(_) => {}
            }
        }
        outcome
    }

    fn declared(&self, section: &Section<'_>) -> Result<usize> {
        section.head.words().length().map_err(|fault| self.error(fault.field(section.head.tag)))
    }

    fn check_count(
        &mut self,
        section: &Section<'_>,
        need: Need,
        declared: usize,
        found: usize,
    ) -> Result<()> {
        if found == declared {
            return Ok(());
        }
        let message = format!("expected {}, found {found}", counted(declared, "row"));
        let fault = Fault::new(section.head.tag, message).field(section.head.tag);
        let is_last = self.last.is_some_and(|last| std::ptr::eq(&last.head, &section.head));
        let needs_all = need == Need::Essential || need == Need::Optional && is_last;
        if found < declared && needs_all {
            let hint = if is_last { CUT_SHORT } else { "correct the count, or restore the rows" };
            return Err(self.error(fault).hint(hint));
        }
        self.flaw("the rows that are there were read", fault);
        Ok(())
    }
}

fn row_name(section: &Section<'_>, mut row: Words<'_>) -> String {
    let noun = section.head.keyword.map_or("row", Keyword::noun);
    match row.integer() {
        Ok(number) => format!("{noun} {number}"),
        Err(_) => noun.to_owned(),
    }
}
