//! The values of fields that hold numbers or strings.

use super::node::{Notes, Value};
use super::schema::{Kind, Type};
use crate::formats::vrml::lexer::{self, Commas, Lexer};
use crate::text::number;
use crate::{Result, WarningKind};

/// What numbers are for, which decides what becomes of faulty ones.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    /// They place geometry, so one that is missing or not finite is an error.
    Position,
    /// Such a fault costs only a warning.
    Other,
}

impl Purpose {
    pub(super) fn of(kind: Kind, field: &str) -> Self {
        let is_position = kind == Kind::Coordinate
            || matches!(field, "translation" | "spine" | "crossSection" | "height");
        if is_position { Self::Position } else { Self::Other }
    }
}

/// The numbers of a field, up to the closing bracket if it `is_list`, or else while they last.
pub(super) fn numbers(
    lexer: &mut Lexer<'_>,
    of_type: Type,
    is_list: bool,
    purpose: Purpose,
    notes: &mut Notes,
) -> Result<Value> {
    let width = match of_type {
        Type::Integers => return integers(lexer, is_list),
        Type::One(width) | Type::Many(width) => width,
        Type::Other => 1,
    };
    let (mut numbers, mut commas) = (Vec::new(), Commas::default());
    let (mut has_comma_in_vector, mut not_finite) = (false, 0);
    while is_at_item(lexer, is_list) {
        let before = *lexer;
        let mut number = any_number(lexer)?;
        if !number.is_finite() {
            if purpose == Purpose::Position {
                let error = number::not_a_number(lexer.since(before.offset()));
                return Err(lexer.place(error, before.offset()));
            }
            number = 0.0;
            not_finite += 1;
        }
        commas.note(before, lexer);
        numbers.push(number);
        has_comma_in_vector |= lexer.rest().starts_with(b",") && numbers.len() % width != 0;
    }
    notes.tally.add(WarningKind::Blemish, not_finite, "number", "NaN or infinite, so read as 0");

    let is_single = matches!(of_type, Type::One(_));
    let is_whole = if is_single { numbers.len() == width } else { numbers.len() % width == 0 };
    // People write pairs as `0,1`, so only in a list of three does a comma look out of place.
    if (!is_whole || (has_comma_in_vector && of_type == Type::Many(3)))
        && let Some(error) = commas.fault()
    {
        return Err(error);
    }
    if is_whole {
        return Ok(Value::Numbers(numbers));
    }
    if is_single && numbers.len() > width {
        let fate = "too long, so its last numbers are left out";
        notes.tally.add(WarningKind::Blemish, 1, "field", fate);
    } else if purpose == Purpose::Position {
        return Err(lexer.expected(&format!("the rest of a vector of {width} numbers")));
    } else {
        let fate = "short of a number, so its last vector is left out";
        notes.tally.add(WarningKind::Blemish, 1, "field", fate);
    }
    Ok(Value::Numbers(numbers))
}

#[inline]
fn is_at_item(lexer: &mut Lexer<'_>, is_list: bool) -> bool {
    if is_list { lexer.peek() != Some(b']') } else { is_at_number(lexer) }
}

/// Whether a number comes next, finite or not.
pub(super) fn is_at_number(lexer: &mut Lexer<'_>) -> bool {
    if lexer.is_at_number() {
        return true;
    }
    let mut ahead = *lexer;
    let word = ahead.word();
    ["nan", "inf", "infinity"].iter().any(|name| name.eq_ignore_ascii_case(word))
}

#[inline]
fn any_number(lexer: &mut Lexer<'_>) -> Result<f32> {
    let before = *lexer;
    let word = lexer.word();
    let Ok(number) = fast_float2::parse::<f32, _>(word) else {
        return Err(before.expected("a number"));
    };
    if lexer.rest().starts_with(b"#") && lexer.take_nan_ending() {
        return Ok(f32::NAN);
    }
    Ok(number)
}

fn integers(lexer: &mut Lexer<'_>, is_list: bool) -> Result<Value> {
    let mut integers = Vec::new();
    while is_at_item(lexer, is_list) {
        let before = *lexer;
        let Some(integer) = integer(lexer.word()) else {
            return Err(before.expected("a whole number"));
        };
        integers.push(integer);
    }
    Ok(Value::Integers(integers))
}

/// Scripts that write worlds pad with zeros, which VRML97 does not take for octal, or print `3.0`.
#[inline]
fn integer(word: &str) -> Option<i32> {
    if let Ok(integer) = word.parse() {
        return Some(integer);
    }
    if let Some(integer) = lexer::integer(word) {
        return Some(integer);
    }
    let number: f64 = word.parse().ok()?;
    let integer = number as i32;
    if f64::from(integer) == number { Some(integer) } else { None }
}

/// The strings that come next.
pub(super) fn texts(lexer: &mut Lexer<'_>) -> Result<Vec<String>> {
    let mut texts = Vec::new();
    while lexer.peek() == Some(b'"') {
        texts.push(lexer.unescaped_string()?);
    }
    Ok(texts)
}
