//! The numbers, strings, words and parentheses that stand directly in a chunk.

use std::borrow::Cow;

use super::string;
use super::tree::{Node, comment_end, string_end};
use crate::text::{excerpt, number, place};
use crate::{Error, Result};

/// One value, as the file spells it.
#[derive(Clone, Copy, Debug)]
pub struct Value<'a>(&'a str);

/// What a [`Value`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ValueKind {
    /// A number, with its sign.
    Number,
    /// Text in quotes.
    String,
    /// Anything else, such as `decal`.
    Word,
    /// `(`
    Open,
    /// `)`
    Close,
}

impl<'a> Value<'a> {
    /// What it is.
    pub fn kind(self) -> ValueKind {
        match self.0.as_bytes() {
            [b'('] => ValueKind::Open,
            [b')'] => ValueKind::Close,
            [b'"', ..] | [b'L', b'"', ..] => ValueKind::String,
            [b'0'..=b'9' | b'+' | b'-' | b'.', ..] => ValueKind::Number,
            _ => ValueKind::Word,
        }
    }

    /// Its characters in the file.
    pub fn spelling(self) -> &'a str {
        self.0
    }

    /// What a string says, without quotes or escapes; for any other value, its spelling.
    pub fn text(self) -> Cow<'a, str> {
        match self.kind() {
            ValueKind::String => string::decode(self.0),
            _ => Cow::Borrowed(self.0),
        }
    }

    /// Its value, if it is a finite number.
    pub fn number(self) -> Option<f64> {
        // A sign may stand apart from its digits.
        let (sign, digits) = match self.0.split_at_checked(1)? {
            ("-", digits) => (-1.0, digits.trim_ascii_start()),
            ("+", digits) => (1.0, digits.trim_ascii_start()),
            _ => (1.0, self.0),
        };
        let number = fast_float2::parse::<f64, _>(digits).ok()?;
        if number.is_finite() { Some(sign * number) } else { None }
    }
}

/// What some values can be read as.
pub(crate) trait FromValues: Sized {
    fn from_values(values: &mut Values<'_>) -> Result<Self>;
}

/// Reads a chunk's values in order, passing over its children.
#[derive(Clone)]
pub(crate) struct Values<'a> {
    text: &'a str,
    /// The nodes of the file, up to the last one inside the chunk.
    nodes: &'a [Node],
    /// Where the chunk's closing brace is.
    end: usize,
    /// The text as far as the next child or the closing brace.
    run: &'a [u8],
    at: usize,
    next_child: usize,
}

const fn ends_a_word(byte: u8) -> bool {
    matches!(byte, 0..=b' ' | b'(' | b')' | b',' | b'"' | b'/')
}

impl<'a> Values<'a> {
    /// The values of the chunk that is number `index` of `nodes`.
    pub(super) fn new(text: &'a str, nodes: &'a [Node], index: usize) -> Self {
        let body = nodes[index].body();
        let nodes = &nodes[..nodes[index].after()];
        let mut values = Self { text, nodes, end: body.end, run: &[], at: 0, next_child: 0 };
        values.start_run(body.start, index + 1);
        values
    }

    fn child_ahead(&self) -> Option<&'a Node> {
        self.nodes.get(self.next_child)
    }

    fn start_run(&mut self, at: usize, next_child: usize) {
        self.at = at;
        self.next_child = next_child;
        let end = self.child_ahead().map_or(self.end, |child| child.name().start);
        self.run = &self.text.as_bytes()[..end];
    }

    /// Moves to the next value, and returns its first byte.
    #[inline(always)]
    fn peek(&mut self) -> Option<u8> {
        let mut at = self.at;
        while self.run.get(at).is_some_and(|&byte| byte <= b' ') {
            at += 1;
        }
        self.at = at;
        match self.run.get(at) {
            Some(b',' | b'/') | None => self.peek_past_anything(),
            Some(&byte) => Some(byte),
        }
    }

    #[inline(never)]
    fn peek_past_anything(&mut self) -> Option<u8> {
        loop {
            match self.run.get(self.at..) {
                Some([0..=b' ' | b',', ..]) => self.at += 1,
                Some([b'/', b'*' | b'/', ..]) => self.at = comment_end(self.run, self.at)?,
                Some([byte, ..]) => return Some(*byte),
                _ => {
                    let child = self.child_ahead()?;
                    self.start_run(child.body().end + 1, child.after());
                }
            }
        }
    }

    #[inline(always)]
    pub(crate) fn is_empty(&mut self) -> bool {
        self.peek().is_none()
    }

    /// How many parentheses open before the next chunk: a guess at the length of a list.
    pub(crate) fn openings(&self) -> usize {
        memchr::memchr_iter(b'(', &self.run[self.at..]).count()
    }

    /// Passes up to `count` items, each of which ends with its outermost parenthesis, and gives
    /// their text.
    pub(crate) fn pass_items(&mut self, count: usize) -> &'a [u8] {
        let (start, mut depth, mut left) = (self.at, 0_usize, count);
        while left > 0 {
            match self.run.get(self.at) {
                Some(b'(') => depth += 1,
                Some(b')') => {
                    depth = depth.saturating_sub(1);
                    left -= usize::from(depth == 0);
                }
                // A string, a comment or a child may hold parentheses that are not the list's.
                Some(b'"' | b'/') | None => {
                    if !self.has_parenthesis() && self.next().is_none() {
                        break;
                    }
                    continue;
                }
                Some(_) => {}
            }
            self.at += 1;
        }
        &self.run[start..self.at]
    }

    /// Whether a number comes next.
    pub(crate) fn has_number(&mut self) -> bool {
        matches!(self.peek(), Some(b'0'..=b'9' | b'+' | b'-' | b'.'))
    }

    pub(crate) fn has_parenthesis(&mut self) -> bool {
        matches!(self.peek(), Some(b'(' | b')'))
    }

    /// Takes `mark` if it comes next.
    #[inline(always)]
    pub(crate) fn take(&mut self, mark: u8) -> bool {
        let found = self.peek() == Some(mark);
        self.at += usize::from(found);
        found
    }

    #[inline(always)]
    pub(crate) fn expect(&mut self, mark: u8) -> Result<()> {
        if self.take(mark) { Ok(()) } else { Err(self.missing(mark)) }
    }

    #[cold]
    fn missing(&mut self, mark: u8) -> Error {
        self.unexpected(&format!("'{}'", char::from(mark)))
    }

    /// The error for a next value that is not what was `expected`.
    #[cold]
    pub(crate) fn unexpected(&mut self, expected: &str) -> Error {
        self.peek();
        let place = place(self.text, self.at);
        let found = self.next().map_or("the end of the chunk".into(), |value| excerpt(value.0));
        Error::invalid(format!("expected {expected}, found {found}")).at(place)
    }

    #[inline(always)]
    pub(crate) fn read<T: FromValues>(&mut self) -> Result<T> {
        T::from_values(self)
    }

    /// A `T`, unless the values have run out.
    pub(crate) fn optional<T: FromValues>(&mut self) -> Result<Option<T>> {
        if self.is_empty() { Ok(None) } else { self.read().map(Some) }
    }

    /// A `T`, if a number comes next.
    pub(crate) fn optional_number<T: FromValues>(&mut self) -> Result<Option<T>> {
        if self.has_number() { self.read().map(Some) } else { Ok(None) }
    }

    pub(super) fn string_or_word(&mut self) -> Result<Value<'a>> {
        if !self.has_number()
            && !self.has_parenthesis()
            && let Some(value) = self.next()
        {
            return Ok(value);
        }
        Err(self.unexpected("a string"))
    }

    /// A `T` in parentheses.
    #[inline(always)]
    pub(crate) fn enclosed<T: FromValues>(&mut self) -> Result<T> {
        self.expect(b'(')?;
        let value = self.read()?;
        self.expect(b')')?;
        Ok(value)
    }

    /// The number of one of `count` things, which are called `noun`.
    #[inline(always)]
    pub(crate) fn index(&mut self, count: usize, noun: &str) -> Result<u32> {
        self.peek();
        let start = self.at;
        let index: u32 = self.read()?;
        if (index as usize) < count { Ok(index) } else { Err(self.beyond(start, count, noun)) }
    }

    #[cold]
    fn beyond(&mut self, start: usize, count: usize, noun: &str) -> Error {
        self.at = start;
        self.unexpected(&format!("a {noun} number below {count}"))
    }

    /// Whole numbers of the usual spelling, which are most of a file.
    #[inline(always)]
    fn plain_digits(&mut self, start: usize) -> Option<u32> {
        const MOST_DIGITS: usize = 9;
        let (mut at, mut number) = (start, 0_u32);
        while let Some(digit) = self.run.get(at).map(|byte| byte.wrapping_sub(b'0')) {
            if digit > 9 {
                break;
            }
            number = number.wrapping_mul(10).wrapping_add(digit.into());
            at += 1;
        }
        let is_whole = self.run.get(at).is_none_or(|&byte| ends_a_word(byte));
        if !is_whole || !(1..=MOST_DIGITS).contains(&(at - start)) {
            return None;
        }
        self.at = at;
        Some(number)
    }

    #[cold]
    fn unusual_integer<T: TryFrom<i64>>(&mut self, expected: &str) -> Result<T> {
        self.peek();
        let start = self.at;
        let Some(value) = self.next() else { return Err(self.unexpected(expected)) };
        if let Some(number) = value.number()
            && number.fract() == 0.0
            && let Ok(whole) = T::try_from(number as i64)
        {
            return Ok(whole);
        }
        self.at = start;
        Err(self.unexpected(expected))
    }

    #[cold]
    fn unusual_float(&mut self) -> Result<f32> {
        let start = self.at;
        let Some(value) = self.next() else { return Err(self.unexpected("a number")) };
        let mut spelling = value.0;
        // Commas may separate values, but in `0,5` one is a decimal comma, which the error names.
        if !spelling.contains('.')
            && let [b',', rest @ ..] = &self.run[self.at..]
        {
            let decimals = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
            if decimals > 0 {
                spelling = &self.text[start..self.at + 1 + decimals];
            }
        }
        match Value(spelling).number() {
            Some(number) if (number as f32).is_finite() => Ok(number as f32),
            _ => Err(number::not_a_number(spelling).at(place(self.text, start))),
        }
    }
}

impl<'a> Iterator for Values<'a> {
    type Item = Value<'a>;

    fn next(&mut self) -> Option<Value<'a>> {
        self.peek()?;
        let (run, start) = (self.run, self.at);
        let word_end = |at| at + run[at..].iter().take_while(|&&byte| !ends_a_word(byte)).count();
        self.at = match &run[start..] {
            [b'(' | b')' | b'/', ..] => start + 1,
            [b'"', ..] => string_end(run, start)?,
            [b'L', b'"', ..] => string_end(run, start + 1)?,
            [b'+' | b'-', rest @ ..] => word_end(run.len() - rest.trim_ascii_start().len()),
            _ => word_end(start),
        };
        self.text.get(start..self.at).map(Value)
    }
}

impl FromValues for f32 {
    #[inline(always)]
    fn from_values(values: &mut Values<'_>) -> Result<Self> {
        values.peek();
        let rest = &values.run[values.at..];
        match fast_float2::parse_partial::<Self, _>(rest) {
            Ok((number, length))
                if number.is_finite() && matches!(rest.get(length), Some(0..=b' ' | b')')) =>
            {
                values.at += length;
                Ok(number)
            }
            _ => values.unusual_float(),
        }
    }
}

impl FromValues for u32 {
    #[inline(always)]
    fn from_values(values: &mut Values<'_>) -> Result<Self> {
        values.peek();
        match values.plain_digits(values.at) {
            Some(number) => Ok(number),
            None => values.unusual_integer("a whole number of 0 or more"),
        }
    }
}

impl FromValues for i32 {
    #[inline(always)]
    fn from_values(values: &mut Values<'_>) -> Result<Self> {
        let is_negative = values.peek() == Some(b'-');
        match values.plain_digits(values.at + usize::from(is_negative)) {
            Some(number) => Ok(if is_negative { -(number as Self) } else { number as Self }),
            None => values.unusual_integer("a whole number"),
        }
    }
}
