//! Whole numbers, and telling a decimal comma from one that parts two values.

use super::lexer::Lexer;
use crate::Error;
use crate::text::number;

/// Integers are spelled as in C. A pixel may fill all 32 bits.
#[inline]
pub(super) fn integer(word: &str) -> Option<i32> {
    match word.as_bytes() {
        [b'0', b'x' | b'X', ..] => u32::from_str_radix(&word[2..], 16).ok().map(u32::cast_signed),
        [b'0', _, ..] => i32::from_str_radix(word, 8).or_else(|_| word.parse()).ok(),
        _ => word.parse().or_else(|_| word.parse().map(u32::cast_signed)).ok(),
    }
}

/// Watches the numbers of one field. Commas part values, so `1,5` is a decimal comma only if the
/// field has no decimal point and its numbers make no sense otherwise.
#[derive(Default)]
pub(super) struct Commas<'a> {
    /// Before the first number that has a comma and a digit straight after it.
    suspect: Option<Lexer<'a>>,
    has_point: bool,
}

impl<'a> Commas<'a> {
    /// Notes the number that lies between the two places.
    #[inline]
    pub(super) fn note(&mut self, before: Lexer<'a>, after: &Lexer<'a>) {
        if self.has_point {
            return;
        }
        self.has_point = after.since(before.offset()).contains('.');
        if let [b',', b'0'..=b'9', ..] = after.rest() {
            self.suspect.get_or_insert(before);
        }
    }

    /// For a field that makes no sense: the error that blames a decimal comma, if one is likely.
    pub(super) fn fault(&self) -> Option<Error> {
        if self.has_point {
            return None;
        }
        let mut lexer = self.suspect?;
        let offset = lexer.offset();
        let spelled = format!("{},{}", lexer.word(), lexer.word());
        Some(lexer.place(number::not_a_number(&spelled), offset))
    }
}
