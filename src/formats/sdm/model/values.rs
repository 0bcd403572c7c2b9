//! Words as numbers, and the numbers of rows as indexes.

use glam::Vec3;
use rustc_hash::FxHashMap;

use crate::Error;
use crate::formats::sdm::assumptions::OVNI_NONE;
use crate::formats::sdm::syntax::Words;
use crate::text::{excerpt, number};

/// An error and the word that it is about. Its line is looked for only if it is reported.
#[derive(Debug)]
pub(super) struct Fault<'a> {
    pub(super) at: &'a str,
    pub(super) error: Error,
}

pub(super) type Read<'a, T> = Result<T, Fault<'a>>;

impl<'a> Fault<'a> {
    pub(super) fn new(at: &'a str, message: impl Into<String>) -> Self {
        Self { at, error: Error::invalid(message) }
    }

    pub(super) fn field(self, name: impl std::fmt::Display) -> Self {
        Self { error: self.error.field(name), ..self }
    }

    fn expected(what: &str, word: &'a str) -> Self {
        let found = if word.is_empty() { "nothing".into() } else { excerpt(word) };
        Self::new(word, format!("expected {what}, found {found}"))
    }
}

impl<'a> Words<'a> {
    /// The next word, or an empty one where it should have been.
    fn word(&mut self) -> &'a str {
        self.next().unwrap_or(&self.line[..0])
    }

    /// The specification prints a full stop after a row's number, so one is allowed.
    pub(super) fn integer(&mut self) -> Read<'a, i32> {
        let word = self.word();
        let digits = word.strip_suffix('.').unwrap_or(word);
        digits.parse().map_err(|_| Fault::expected("a whole number", word))
    }

    /// A number that may be one of those that mean none.
    pub(super) fn optional(&mut self) -> Read<'a, Option<i32>> {
        self.integer().map(|number| (![-1, OVNI_NONE].contains(&number)).then_some(number))
    }

    pub(super) fn length(&mut self) -> Read<'a, usize> {
        let word = self.word();
        word.parse().map_err(|_| Fault::expected("a count", word))
    }

    /// A code from 1 to `last`.
    pub(super) fn code(&mut self, last: u8) -> Read<'a, u8> {
        let word = self.word();
        let code = word.parse().ok().filter(|code| (1..=last).contains(code));
        code.ok_or_else(|| Fault::expected(&format!("1 to {last}"), word))
    }

    pub(super) fn number(&mut self) -> Read<'a, f32> {
        let at = self.word();
        number::parse(at).map_err(|error| Fault { at, error })
    }

    pub(super) fn vector(&mut self) -> Read<'a, Vec3> {
        Ok(Vec3::new(self.number()?, self.number()?, self.number()?))
    }

    pub(super) fn doubles<const N: usize>(&mut self) -> Read<'a, [f64; N]> {
        let mut numbers = [0.0; N];
        for number in &mut numbers {
            let at = self.word();
            let parsed = fast_float2::parse::<f64, _>(at).ok().filter(|&n| (n as f32).is_finite());
            *number = parsed.ok_or_else(|| Fault { at, error: number::not_a_number(at) })?;
        }
        Ok(numbers)
    }

    /// The index of the row whose number comes next.
    pub(super) fn index(&mut self, rows: &Numbering, noun: &str) -> Read<'a, usize> {
        let mut start = *self;
        let number = self.integer()?;
        rows.find(number).ok_or_else(|| {
            let have = rows.count;
            let message = format!("there is no {noun} {number} among the object's {have}");
            Fault::new(start.word(), message)
        })
    }
}

/// The numbers of a section's rows. They usually run from 1, but deletions leave holes.
#[derive(Debug, Default)]
pub(super) struct Numbering {
    count: usize,
    /// How many rows at the start have their position as their number.
    regular: usize,
    others: FxHashMap<i32, usize>,
}

impl Numbering {
    /// Notes the next row's number, and tells whether it is new.
    pub(super) fn push(&mut self, number: i32) -> bool {
        let is_new = self.find(number).is_none();
        self.count += 1;
        if self.regular + 1 == self.count && usize::try_from(number) == Ok(self.count) {
            self.regular = self.count;
        } else if is_new {
            self.others.insert(number, self.count - 1);
        }
        is_new
    }

    /// Goes by the rows' positions, as is right when their numbers repeat.
    pub(super) fn go_by_position(&mut self) {
        (self.regular, self.others) = (self.count, FxHashMap::default());
    }

    pub(super) fn find(&self, number: i32) -> Option<usize> {
        match usize::try_from(number) {
            Ok(position @ 1..) if position <= self.regular => Some(position - 1),
            _ => self.others.get(&number).copied(),
        }
    }
}
