//! Whole numbers, and telling a decimal comma from one that parts two values.

use super::lexer::Lexer;
use crate::Error;
use crate::text::number;

/// Integers are spelled as in C. A pixel may fill all 32 bits.
#[inline]
pub(super) fn integer(word: &str) -> Option<i32> {
    match word.as_bytes() {
        [b'0', b'x' | b'X', ..] => u32::from_str_radix(&word[2..], 16).ok().map(u32::cast_signed),
        [b'-', b'0', b'x' | b'X', ..] => integer(&word[1..])?.checked_neg(),
        [b'+', b'0', b'x' | b'X', ..] => integer(&word[1..]),
        [b'0', _, ..] => i32::from_str_radix(word, 8).or_else(|_| word.parse()).ok(),
        _ => word.parse().or_else(|_| word.parse().map(u32::cast_signed)).ok(),
    }
}

/// Watches the numbers of one field. Commas part values, so `1,5` is a decimal comma only if
/// nothing in the field says otherwise, and its numbers make no sense as they stand.
#[derive(Default)]
pub(super) struct Commas<'a> {
    /// Before the first number that has a comma and a digit straight after it.
    suspect: Option<Lexer<'a>>,
    /// How many numbers in a row have had a comma and another number straight after them.
    joined: usize,
    /// Whether a decimal point, or a whole vector such as `0,0,1`, has ruled decimal commas out.
    is_ruled_out: bool,
}

impl<'a> Commas<'a> {
    /// Notes the number that lies between the two places.
    #[inline]
    pub(super) fn note(&mut self, before: Lexer<'a>, after: &Lexer<'a>) {
        if self.is_ruled_out {
            return;
        }
        self.is_ruled_out = after.since(before.offset()).contains('.');
        match after.rest() {
            [b',', b'0'..=b'9', ..] => {
                self.suspect.get_or_insert(before);
                self.joined += 1;
            }
            [b',', b'-', ..] => self.joined += 1,
            _ => {
                let numbers = std::mem::take(&mut self.joined) + 1;
                self.is_ruled_out |= numbers.is_multiple_of(3);
            }
        }
    }

    /// For a field that makes no sense: the error that blames a decimal comma, if one is likely.
    pub(super) fn fault(&self) -> Option<Error> {
        if self.is_ruled_out {
            return None;
        }
        let mut lexer = self.suspect?;
        let offset = lexer.offset();
        let spelled = format!("{},{}", lexer.word(), lexer.word());
        Some(lexer.place(number::not_a_number(&spelled), offset))
    }
}
