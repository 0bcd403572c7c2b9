//! Words and numbers on the lines of an OBJ or MTL file.

use crate::text::{self, number};
use crate::{Error, Result};

/// A position in a text. It passes the end of a line only when told to.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    text: &'a str,
    at: usize,
    decimal_commas: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(text: &'a str, at: usize) -> Self {
        Self { text, at, decimal_commas: 0 }
    }

    pub(super) fn offset(&self) -> usize {
        self.at
    }

    /// How many of the numbers passed so far had a comma for their point.
    pub(super) fn decimal_commas(&self) -> usize {
        self.decimal_commas
    }

    pub(super) fn is_at_end(&self) -> bool {
        self.at >= self.text.len()
    }

    #[inline]
    pub(super) fn rest(&self) -> &'a [u8] {
        self.text.as_bytes().get(self.at..).unwrap_or_default()
    }

    #[inline]
    pub(super) fn pass(&mut self, length: usize) {
        self.at += length;
    }

    /// The next byte. The text ends as a line does.
    #[inline]
    fn peek(&self) -> u8 {
        self.text.as_bytes().get(self.at).copied().unwrap_or(b'\n')
    }

    /// Passes `byte` if it comes next.
    #[inline]
    pub(super) fn eat(&mut self, byte: u8) -> bool {
        let is_next = self.peek() == byte;
        self.at += usize::from(is_next);
        is_next
    }

    #[inline]
    pub(super) fn is_at_word_end(&self) -> bool {
        matches!(self.peek(), 0..=b' ' | b'#' | b'\\')
    }

    /// Passes blanks and continued line ends, and says whether the statement goes on.
    #[inline]
    pub(super) fn has_more(&mut self) -> bool {
        loop {
            match self.peek() {
                b'\n' | b'\r' | b'#' => return false,
                0..=b' ' => self.at += 1,
                b'\\' if self.pass_continuation() => {}
                _ => return true,
            }
        }
    }

    #[cold]
    fn pass_continuation(&mut self) -> bool {
        let rest = self.rest();
        let blanks = rest.iter().skip(1).take_while(|byte| b" \t".contains(byte)).count();
        let line_end = match rest.get(1 + blanks..) {
            Some([b'\r', b'\n', ..]) => 2,
            Some([b'\r' | b'\n', ..]) => 1,
            Some([]) => 0,
            _ => return false,
        };
        self.at += 1 + blanks + line_end;
        true
    }

    #[inline]
    pub(super) fn next_line(&mut self) {
        self.at += if self.peek() == b'\n' { 1 } else { self.line_length() + 1 };
    }

    fn line_length(&self) -> usize {
        memchr::memchr2(b'\n', b'\r', self.rest()).unwrap_or(self.rest().len())
    }

    #[inline]
    fn take(&mut self, length: usize) -> &'a str {
        let taken = self.text.get(self.at..self.at + length).unwrap_or_default();
        self.at += length;
        taken
    }

    /// The next word, which is empty at the end of the statement.
    #[inline]
    pub(super) fn word(&mut self) -> &'a str {
        if !self.has_more() {
            return "";
        }
        self.take(self.rest().iter().take_while(|&&byte| byte > b' ').count())
    }

    /// The next word, without passing it.
    pub(super) fn peek_word(&self) -> &'a str {
        let mut ahead = *self;
        ahead.word()
    }

    /// The first word of a statement.
    #[inline(always)]
    pub(super) fn keyword(&mut self) -> &'a str {
        let keyword = match self.rest() {
            [b'f', b' ', ..] => "f",
            [b'v', b' ', ..] => "v",
            _ => return self.word(),
        };
        self.at += 1;
        keyword
    }

    /// The rest of the line. Real names hold spaces and `#`, so neither ends one.
    pub(super) fn name(&mut self) -> &'a str {
        self.has_more();
        self.take(self.line_length()).trim()
    }

    /// On failure, the cursor stands at the word that is no number.
    #[inline(always)]
    pub(super) fn number(&mut self) -> Result<f32> {
        match self.plain_number() {
            Some(value) => Ok(value),
            None => self.odd_number(),
        }
    }

    /// How far the next number is from `origin`, worked out before any digit is lost.
    pub(super) fn number_from(&mut self, origin: f32) -> Result<f32> {
        self.has_more();
        let start = self.at;
        self.number()?;
        number::parse_from(&self.text[start..self.at], origin)
    }

    /// Passes a finite number if one comes next, with a blank or a line end after it.
    #[inline(always)]
    pub(super) fn plain_number(&mut self) -> Option<f32> {
        self.has_more();
        let rest = self.rest();
        let (value, length) = fast_float2::parse_partial::<f32, _>(rest).ok()?;
        if !value.is_finite() || !matches!(rest.get(length), None | Some(0..=b' ' | b'\\')) {
            return None;
        }
        self.at += length;
        Some(value)
    }

    /// A number with a decimal comma, or with a comment right after it.
    #[cold]
    fn odd_number(&mut self) -> Result<f32> {
        let mut word = self.peek_word();
        // Microsoft's C library prints a NaN as `-1.#IND`, which is no comment.
        if let Some((before, _)) = word.split_once('#')
            && !is_not_finite(word)
        {
            word = before;
        }
        let value = match number_with_comma(word) {
            Some(value) if !self.may_count_thousands(word) => {
                self.decimal_commas += 1;
                value
            }
            _ => number::parse(word)?,
        };
        self.at += word.len();
        Ok(value)
    }

    /// Whether `word` is such as `1,234`, on a line whose other numbers have decimal points.
    fn may_count_thousands(&self, word: &str) -> bool {
        /// Statements of numbers are shorter than this, and the work must not grow with the line.
        const REACH: usize = 128;
        if word.split_once(',').is_none_or(|(_, decimals)| decimals.len() != 3) {
            return false;
        }
        let (before, after) = self.text.as_bytes().split_at(self.at);
        let is_within = |byte: &&u8| !b"\r\n#".contains(byte);
        before.iter().rev().take(REACH).take_while(is_within).any(|&byte| byte == b'.')
            || after.iter().take(REACH).take_while(is_within).any(|&byte| byte == b'.')
    }

    /// Passes a NaN or an infinity if one comes next.
    pub(super) fn eat_not_finite(&mut self) -> bool {
        let mut after = *self;
        let is_next = is_not_finite(after.word());
        if is_next {
            *self = after;
        }
        is_next
    }

    /// An integer other than zero, if one that fits 32 bits comes next.
    #[inline]
    pub(super) fn index(&mut self) -> Option<i64> {
        let is_negative = self.eat(b'-');
        if !is_negative {
            self.eat(b'+');
        }
        let (value, length) = atoi_simd::parse_prefix_pos::<u32, true>(self.rest()).ok()?;
        self.at += length;
        if value == 0 || value == u32::MAX {
            return None;
        }
        Some(if is_negative { -i64::from(value) } else { value.into() })
    }

    /// Gives `error` this line and column.
    #[cold]
    pub(super) fn place(&self, error: Error) -> Error {
        error.at(text::place(self.text, self.at))
    }
}

fn number_with_comma(word: &str) -> Option<f32> {
    let (units, decimals) = word.split_once(',')?;
    number::parse(&format!("{units}.{decimals}")).ok()
}

/// Whether `word` is how some C library prints a NaN or an infinity.
fn is_not_finite(word: &str) -> bool {
    let unsigned = word.trim_start_matches(['-', '+']).as_bytes();
    let starts_with = |mark: &[u8]| {
        unsigned.get(..mark.len()).is_some_and(|start| start.eq_ignore_ascii_case(mark))
    };
    [&b"nan"[..], b"inf", b"1.#I", b"1.#Q", b"1.#S"].into_iter().any(starts_with)
}
