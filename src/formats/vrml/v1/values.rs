//! The values of fields.

use super::schema::Type;
use super::tree::Value;
use crate::Result;
use crate::formats::vrml::lexer::{self, Commas, Lexer};
use crate::text::number;

pub(super) fn read(lexer: &mut Lexer<'_>, field: &str, of_type: Type) -> Result<Value> {
    Ok(match of_type {
        Type::Many(width) if lexer.take(b'[') => Value::Numbers(vectors(lexer, field, width)?),
        Type::One(width) | Type::Many(width) => Value::Numbers(vector(lexer, width)?),
        Type::Integers if lexer.take(b'[') => Value::Integers(until(lexer, b']', integer)?),
        Type::Integer | Type::Integers => Value::Integers(vec![integer(lexer)?]),
        Type::Image => {
            let mut integers = Vec::new();
            while lexer.is_at_number() {
                integers.push(integer(lexer)?);
            }
            Value::Integers(integers)
        }
        Type::Choice(words) if lexer.take(b'(') => {
            Value::Words(until(lexer, b')', |lexer| choice(lexer, words))?)
        }
        Type::Choice(words) => Value::Words(vec![choice(lexer, words)?]),
        Type::Text if lexer.take(b'[') => Value::Text(until(lexer, b']', text)?.join("\n")),
        Type::Text => Value::Text(text(lexer)?),
    })
}

/// Items up to the bracket `end`, which is passed too.
fn until<'a, T>(
    lexer: &mut Lexer<'a>,
    end: u8,
    item: impl Fn(&mut Lexer<'a>) -> Result<T>,
) -> Result<Vec<T>> {
    let mut items = Vec::new();
    while !lexer.take(end) {
        items.push(item(lexer)?);
    }
    Ok(items)
}

#[inline]
fn number<'a>(lexer: &mut Lexer<'a>, commas: &mut Commas<'a>) -> Result<f32> {
    lexer.peek();
    let before = *lexer;
    let word = lexer.word();
    if word.is_empty() {
        return Err(lexer.expected("a number"));
    }
    commas.note(before, lexer);
    number::parse(word).map_err(|error| lexer.place(error, before.offset()))
}

#[inline]
fn integer(lexer: &mut Lexer<'_>) -> Result<i32> {
    let before = *lexer;
    lexer::integer(lexer.word()).ok_or_else(|| before.expected("a whole number"))
}

fn choice(lexer: &mut Lexer<'_>, words: &'static [&'static str]) -> Result<&'static str> {
    let before = *lexer;
    let found = lexer.word();
    lexer.take(b'|');
    let known = words.iter().copied().find(|word| word.eq_ignore_ascii_case(found));
    known.ok_or_else(|| before.expected(&format!("one of {}", words.join(", "))))
}

/// A string of one word needs no quotes.
fn text(lexer: &mut Lexer<'_>) -> Result<String> {
    if lexer.peek() == Some(b'"') {
        return lexer.unescaped_string();
    }
    match lexer.word() {
        "" => Err(lexer.expected("a string")),
        word => Ok(word.to_owned()),
    }
}

/// Exactly `width` numbers.
fn vector(lexer: &mut Lexer<'_>, width: usize) -> Result<Vec<f32>> {
    let (mut numbers, mut commas) = (Vec::with_capacity(width), Commas::default());
    while numbers.len() < width {
        numbers.push(number(lexer, &mut commas)?);
    }
    if lexer.is_at_number() {
        let too_many = || lexer.expected(&format!("no more than {width} numbers"));
        return Err(commas.fault().unwrap_or_else(too_many));
    }
    Ok(numbers)
}

/// The rest of a bracketed list.
fn vectors(lexer: &mut Lexer<'_>, field: &str, width: usize) -> Result<Vec<f32>> {
    // These run from 0 to 1, so a larger number may be what follows a decimal comma.
    let is_share = matches!(field, "shininess" | "transparency");
    let (mut numbers, mut commas) = (Vec::new(), Commas::default());
    let mut looks_wrong = false;
    while lexer.peek() != Some(b']') {
        let number = number(lexer, &mut commas)?;
        numbers.push(number);
        let has_comma_in_vector = lexer.rest().starts_with(b",") && numbers.len() % width != 0;
        looks_wrong |= has_comma_in_vector || (is_share && number > 1.0);
    }
    let is_whole = numbers.len() % width == 0;
    if (looks_wrong || !is_whole)
        && let Some(error) = commas.fault()
    {
        return Err(error);
    }
    if !is_whole {
        return Err(lexer.expected(&format!("the rest of a vector of {width} numbers")));
    }
    lexer.expect(b']')?;
    Ok(numbers)
}
