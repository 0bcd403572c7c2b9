//! Words as numbers, and the numbers of rows as indexes.

use glam::Vec3;
use rustc_hash::FxHashMap;

use super::unused::Use;
use crate::Error;
use crate::formats::sdm::assumptions::{self, OVNI_NONE};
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
        match self.integer()? {
            -1 | OVNI_NONE => Ok(None),
            number => Ok(Some(number)),
        }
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

    /// Levels from 0 to 255, and whether they were written as they should be.
    pub(super) fn levels<const N: usize>(&mut self) -> Read<'a, ([f32; N], Use)> {
        let mut levels = [0.0; N];
        let mut has_decimals = false;
        for level in &mut levels {
            let at = self.word();
            *level = number::parse(at).map_err(|error| Fault { at, error })?;
            has_decimals |= at.trim_end_matches('.').parse::<i32>().is_err();
        }
        let highest = levels.iter().copied().fold(0.0, f32::max);
        let are_fractions = assumptions::are_fractions(highest, has_decimals);
        let is_out_of_range = levels.iter().any(|level| !(0.0..=255.0).contains(level));
        let factor = if are_fractions { 255.0 } else { 1.0 };
        let used = if are_fractions {
            Use::OddLevels("they were read as fractions from 0 to 1")
        } else if is_out_of_range {
            Use::OddLevels("they were brought into that range")
        } else if highest == 1.0 && levels.len() == 3 {
            Use::OddLevels("this is nearly black; write 1.0 or 255 for full strength")
        } else {
            Use::Kept
        };
        Ok((levels.map(|level| (level * factor).clamp(0.0, 255.0)), used))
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
        let continues_run = self.regular + 1 == self.count;
        if continues_run && usize::try_from(number) == Ok(self.count) {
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
