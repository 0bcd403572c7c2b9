//! Words, whole numbers, strings and punctuation. Commas and comments count as white space.

use crate::text::{self, number};
use crate::{Error, Result};

/// Every instance of a node copies its name, so names are cut to this many bytes.
const LONGEST_NAME: usize = 255;

/// As much of a node's name as a scene keeps.
pub(super) fn shortened(name: &str) -> &str {
    &name[..name.floor_char_boundary(LONGEST_NAME)]
}

#[derive(Clone, Copy)]
pub(super) struct Lexer<'a> {
    text: &'a str,
    at: usize,
}

fn is_blank(byte: u8) -> bool {
    byte <= b' ' || byte == b','
}

fn ends_name(byte: u8) -> bool {
    is_blank(byte) || matches!(byte, b'{' | b'}' | b'"' | b'#')
}

fn ends_word(byte: u8) -> bool {
    ends_name(byte) || matches!(byte, b'[' | b']' | b'(' | b')' | b'|')
}

/// A name may hold brackets in pairs, as in `wheel[2]`. A `]` alone closes the list that it is in.
fn before_stray_bracket(name: &str) -> &str {
    let mut open = 0_usize;
    for (at, byte) in name.bytes().enumerate() {
        match byte {
            b'[' => open += 1,
            b']' if open == 0 => return &name[..at],
            b']' => open -= 1,
            _ => {}
        }
    }
    name
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    pub(super) fn offset(&self) -> usize {
        self.at
    }

    /// Where a word or a name that this lexer returned begins.
    pub(super) fn offset_of(&self, token: &str) -> usize {
        token.as_ptr().addr() - self.text.as_ptr().addr()
    }

    /// The text from the end of the last token, or from the start of one just peeked at.
    pub(super) fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    /// Moves to the next token, and returns its first byte.
    #[inline]
    pub(super) fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.text.as_bytes().get(self.at)? {
                b'#' => {
                    let rest = self.rest();
                    self.at += memchr::memchr2(b'\r', b'\n', rest).unwrap_or(rest.len());
                }
                byte if is_blank(byte) => self.at += 1,
                byte => return Some(byte),
            }
        }
    }

    pub(super) fn is_at_number(&mut self) -> bool {
        matches!(self.peek(), Some(b'0'..=b'9' | b'-' | b'+' | b'.'))
    }

    /// Takes `mark` if it comes next.
    pub(super) fn take(&mut self, mark: u8) -> bool {
        let is_next = self.peek() == Some(mark);
        if is_next {
            self.at += 1;
        }
        is_next
    }

    pub(super) fn expect(&mut self, mark: u8) -> Result<()> {
        if self.take(mark) {
            Ok(())
        } else {
            Err(self.expected(&format!("'{}'", char::from(mark))))
        }
    }

    /// The next word; empty at punctuation or the end.
    #[inline]
    pub(super) fn word(&mut self) -> &'a str {
        self.until(ends_word)
    }

    /// What follows `DEF` or `USE`. Exporters put more in names than the grammar allows.
    pub(super) fn name(&mut self) -> Result<&'a str> {
        if self.peek() == Some(b'"') {
            return self.string();
        }
        let start = self.at;
        let name = before_stray_bracket(self.until(ends_name));
        self.at = start + name.len();
        if name.is_empty() {
            return Err(self.expected("a name"));
        }
        Ok(name)
    }

    /// The text from `start` to the end of the last token.
    pub(super) fn since(&self, start: usize) -> &'a str {
        &self.text[start..self.at]
    }

    /// Whether a line ends between the last token and the next.
    pub(super) fn is_at_line_end(&self) -> bool {
        let next = self.rest().iter().find(|&&byte| !matches!(byte, b' ' | b'\t'));
        matches!(next, None | Some(b'\r' | b'\n' | b'#'))
    }

    /// Takes the rest of a word such as `1.#QNAN`, which would otherwise start a comment.
    pub(super) fn take_nan_ending(&mut self) -> bool {
        let is_nan = [&b"#QNAN"[..], b"#SNAN", b"#IND", b"#INF", b"#IO"]
            .iter()
            .any(|ending| self.rest().starts_with(ending));
        if is_nan {
            self.at += 1;
            self.word();
        }
        is_nan
    }

    #[inline]
    fn until(&mut self, is_end: impl Fn(u8) -> bool) -> &'a str {
        self.peek();
        let (start, rest) = (self.at, self.rest());
        self.at += rest.iter().position(|&byte| is_end(byte)).unwrap_or(rest.len());
        &self.text[start..self.at]
    }

    /// What is between the quotes just peeked at, with its escapes left in.
    pub(super) fn string(&mut self) -> Result<&'a str> {
        let start = self.at + 1;
        let mut at = start;
        while let Some(&byte) = self.text.as_bytes().get(at) {
            if byte == b'"' {
                self.at = at + 1;
                return Ok(&self.text[start..at]);
            }
            // A backslash takes the next byte with it, which may be a quote.
            at += if byte == b'\\' { 2 } else { 1 };
        }
        Err(self.place(Error::invalid("this string has no closing quote"), self.at))
    }

    /// The text that the string just peeked at stands for.
    pub(super) fn unescaped_string(&mut self) -> Result<String> {
        // Any other backslash is kept, since it is likely to be part of a Windows path.
        Ok(self.string()?.replace("\\\"", "\"").replace("\\\\", "\\"))
    }

    /// Passes any one token, and returns it if it is a word.
    pub(super) fn skip(&mut self) -> Result<&'a str> {
        match self.peek() {
            Some(b'"') => {
                self.string()?;
                Ok("")
            }
            Some(byte) if ends_word(byte) => {
                self.at += 1;
                Ok("")
            }
            Some(_) => Ok(self.word()),
            None => Err(self.expected("a closing bracket")),
        }
    }

    /// An error about the next token.
    #[cold]
    pub(super) fn expected(&self, what: &str) -> Error {
        let mut ahead = *self;
        let error = match ahead.peek() {
            None => Error::invalid(format!("expected {what}, but the file ends"))
                .hint("it seems to be cut short"),
            Some(_) => {
                let found = self.text[ahead.at..].split_whitespace().next().unwrap_or_default();
                Error::invalid(format!("expected {what}, found {}", text::excerpt(found)))
            }
        };
        self.place(error, ahead.at)
    }

    pub(super) fn place(&self, error: Error, offset: usize) -> Error {
        error.at(text::place(self.text, offset))
    }
}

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
