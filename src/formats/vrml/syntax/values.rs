//! The values of fields.

use super::Value;
use super::lexer::Lexer;
use super::schema::Type;
use crate::text::number;
use crate::{Error, Result};

impl<'a> Lexer<'a> {
    pub(super) fn value(&mut self, field: &str, of_type: Type) -> Result<Value> {
        Ok(match of_type {
            Type::One(width) => Value::Numbers(self.vector(width)?),
            Type::Many(width) if self.take(b'[') => {
                let is_share = matches!(field, "shininess" | "transparency");
                Value::Numbers(self.vectors(width, is_share)?)
            }
            Type::Many(width) => Value::Numbers(self.vector(width)?),
            Type::Integers if self.take(b'[') => {
                Value::Integers(self.until_mark(b']', Self::integer)?)
            }
            Type::Integer | Type::Integers => Value::Integers(vec![self.integer()?]),
            Type::Image => {
                let mut integers = Vec::new();
                while self.is_at_number() {
                    integers.push(self.integer()?);
                }
                Value::Integers(integers)
            }
            Type::Choice(words) if self.take(b'(') => {
                Value::Words(self.until_mark(b')', |this| this.choice(words))?)
            }
            Type::Choice(words) => Value::Words(vec![self.choice(words)?]),
            Type::Text if self.take(b'[') => {
                Value::Text(self.until_mark(b']', Self::text)?.join("\n"))
            }
            Type::Text => Value::Text(self.text()?),
        })
    }

    fn until_mark<T>(&mut self, end: u8, item: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while !self.take(end) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// The next word, as `read` understands it.
    #[inline]
    fn token<T>(&mut self, what: &str, read: impl Fn(&'a str) -> Option<T>) -> Result<T> {
        let before = *self;
        read(self.word()).ok_or_else(|| before.expected(what))
    }

    fn number(&mut self) -> Result<f32> {
        match self.word() {
            "" => Err(self.expected("a number")),
            word => number::parse(word).map_err(|e| self.place(e, self.offset() - word.len())),
        }
    }

    fn integer(&mut self) -> Result<i32> {
        self.token("a whole number", integer)
    }

    fn choice(&mut self, words: &'static [&'static str]) -> Result<&'static str> {
        let before = *self;
        let found = self.word();
        self.take(b'|');
        let known = words.iter().copied().find(|word| word.eq_ignore_ascii_case(found));
        known.ok_or_else(|| before.expected(&format!("one of {}", words.join(", "))))
    }

    fn text(&mut self) -> Result<String> {
        if self.peek() == Some(b'"') {
            // Any other backslash is kept, since it is likely to be part of a Windows path.
            return Ok(self.string()?.replace("\\\"", "\"").replace("\\\\", "\\"));
        }
        self.token("a string", |word| (!word.is_empty()).then(|| word.to_owned()))
    }

    /// Exactly `width` numbers.
    fn vector(&mut self, width: usize) -> Result<Vec<f32>> {
        let (mut numbers, mut commas) = (Vec::with_capacity(width), Commas::default());
        while numbers.len() < width {
            numbers.push(commas.number(self)?);
        }
        if self.is_at_number() {
            let too_many = || self.expected(&format!("no more than {width} numbers"));
            return Err(commas.fault().unwrap_or_else(too_many));
        }
        Ok(numbers)
    }

    /// The rest of a bracketed list. A share runs from 0 to 1.
    fn vectors(&mut self, width: usize, is_share: bool) -> Result<Vec<f32>> {
        let (mut numbers, mut commas) = (Vec::new(), Commas::default());
        let mut is_odd = false;
        while self.peek() != Some(b']') {
            let number = commas.number(self)?;
            numbers.push(number);
            is_odd |= self.rest().starts_with(b",") && numbers.len() % width != 0;
            is_odd |= is_share && number > 1.0;
        }
        let is_whole = numbers.len() % width == 0;
        match if is_odd || !is_whole { commas.fault() } else { None } {
            Some(error) => Err(error),
            None if is_whole => self.expect(b']').map(|()| numbers),
            None => Err(self.expected(&format!("the rest of a vector of {width} numbers"))),
        }
    }
}

/// Commas part values, so `1,5` is a decimal comma only if the numbers make no sense otherwise.
#[derive(Default)]
struct Commas<'a> {
    /// Before the first number that has a comma and a digit straight after it.
    suspect: Option<Lexer<'a>>,
    has_point: bool,
}

impl<'a> Commas<'a> {
    #[inline]
    fn number(&mut self, lexer: &mut Lexer<'a>) -> Result<f32> {
        lexer.peek();
        let before = *lexer;
        let number = lexer.number()?;
        if !self.has_point {
            self.has_point = before.rest()[..lexer.offset() - before.offset()].contains(&b'.');
            if let [b',', b'0'..=b'9', ..] = lexer.rest() {
                self.suspect.get_or_insert(before);
            }
        }
        Ok(number)
    }

    fn fault(&self) -> Option<Error> {
        let mut lexer = self.suspect.filter(|_| !self.has_point)?;
        let offset = lexer.offset();
        let spelled = format!("{},{}", lexer.word(), lexer.word());
        Some(lexer.place(number::not_a_number(&spelled), offset))
    }
}

/// Integers are spelled as in C. A pixel may fill all 32 bits.
#[inline]
fn integer(word: &str) -> Option<i32> {
    match word.as_bytes() {
        [b'0', b'x' | b'X', ..] => u32::from_str_radix(&word[2..], 16).ok().map(u32::cast_signed),
        [b'0', _, ..] => i32::from_str_radix(word, 8).or_else(|_| word.parse()).ok(),
        _ => word.parse().or_else(|_| word.parse().map(u32::cast_signed)).ok(),
    }
}
