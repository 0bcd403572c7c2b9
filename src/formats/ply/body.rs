//! The numbers after the header, as text or in either byte order.

use super::header::{Element, Scalar};
use crate::text::{self, number};
use crate::{Error, Place, Result, WarningKind, Warnings};

/// A cursor over the rows of a file.
pub(super) trait Body {
    fn number(&mut self, scalar: Scalar) -> Result<f64>;

    /// The fewest bytes that a row of `element` takes.
    fn least_row(&self, element: &Element) -> usize;

    fn bytes_left(&self) -> usize;

    /// Where the cursor is, for an error.
    fn place(&self) -> Place;

    fn start_row(&mut self) {}

    /// Whether the row stops here, though the header promised more.
    fn ends_early(&mut self) -> bool {
        false
    }

    fn end_row(&mut self) {}

    /// Warns of the blemishes met, and of anything after the last row.
    fn finish(self, warnings: &mut Warnings) -> Result<()>;
}

fn cut_short() -> Error {
    Error::invalid("expected a number, but the file ends")
        .hint("it is cut short, or a count in its header is wrong")
}

fn warn_of_rest(rest: &[u8], warnings: &mut Warnings) {
    let is_padding = |byte: &u8| *byte <= b' ';
    if !rest.iter().all(is_padding) {
        let fate = "left unread after the last row, so a count in the header may be too low";
        warnings.warn_of(WarningKind::Blemish, rest.len(), "byte", fate);
    }
}

pub(super) struct Binary<'a> {
    rest: &'a [u8],
    file_length: usize,
    is_big_endian: bool,
}

impl<'a> Binary<'a> {
    pub(super) fn new(file: &'a [u8], start: usize, is_big_endian: bool) -> Self {
        Self { rest: &file[start..], file_length: file.len(), is_big_endian }
    }

    /// The next `N` bytes, least significant first.
    #[inline]
    fn take<const N: usize>(&mut self) -> Result<[u8; N]> {
        let Some((&(mut bytes), rest)) = self.rest.split_first_chunk::<N>() else {
            return Err(cut_short());
        };
        self.rest = rest;
        if self.is_big_endian {
            bytes.reverse();
        }
        Ok(bytes)
    }
}

impl Body for Binary<'_> {
    #[inline]
    fn number(&mut self, scalar: Scalar) -> Result<f64> {
        Ok(match scalar {
            Scalar::I8 => i8::from_le_bytes(self.take()?).into(),
            Scalar::U8 => u8::from_le_bytes(self.take()?).into(),
            Scalar::I16 => i16::from_le_bytes(self.take()?).into(),
            Scalar::U16 => u16::from_le_bytes(self.take()?).into(),
            Scalar::I32 => i32::from_le_bytes(self.take()?).into(),
            Scalar::U32 => u32::from_le_bytes(self.take()?).into(),
            Scalar::I64 => i64::from_le_bytes(self.take()?) as f64,
            Scalar::U64 => u64::from_le_bytes(self.take()?) as f64,
            Scalar::F32 => f32::from_le_bytes(self.take()?).into(),
            Scalar::F64 => f64::from_le_bytes(self.take()?),
        })
    }

    fn least_row(&self, element: &Element) -> usize {
        let properties = element.properties.iter();
        properties.map(|property| property.list_length.unwrap_or(property.scalar).bytes()).sum()
    }

    fn bytes_left(&self) -> usize {
        self.rest.len()
    }

    fn place(&self) -> Place {
        Place::Offset(self.file_length - self.rest.len())
    }

    fn finish(self, warnings: &mut Warnings) -> Result<()> {
        warn_of_rest(self.rest, warnings);
        Ok(())
    }
}

/// What a line end means in a text file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Layout {
    RowPerLine,
    /// No more than a space. Only the total shows that such a file was read in step, so nothing
    /// may be left over.
    Stream,
}

pub(super) struct Text<'a> {
    text: &'a str,
    at: usize,
    layout: Layout,
    decimal_commas: usize,
    long_rows: usize,
}

impl<'a> Text<'a> {
    pub(super) fn new(text: &'a str, start: usize, layout: Layout) -> Self {
        Self { text, at: start, layout, decimal_commas: 0, long_rows: 0 }
    }

    #[inline]
    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    /// Passes white space within the row, and says whether a word follows.
    #[inline]
    fn find_word(&mut self) -> bool {
        loop {
            match self.rest() {
                [] => return false,
                [b'\r' | b'\n', ..] if self.layout == Layout::RowPerLine => return false,
                [..=b' ', ..] => self.at += 1,
                // A no-break space, from a web page.
                [0xc2, 0xa0, ..] => self.at += 2,
                _ => return true,
            }
        }
    }

    fn skip_line(&mut self) {
        let rest = self.rest();
        self.at += memchr::memchr2(b'\r', b'\n', rest).unwrap_or(rest.len());
    }

    /// A word that is not a plain number, but whose meaning may still be clear.
    #[cold]
    fn odd_number(&mut self) -> Result<f64> {
        let rest = &self.text[self.at..];
        let word = rest.split(|c: char| c <= ' ' || c == '\u{a0}').next().unwrap_or_default();
        let value = if let Ok(value) = word.parse() {
            value
        } else if word.contains(".#") || word.to_ascii_lowercase().contains("nan(") {
            // Microsoft's C library prints `1.#QNAN`, `-1.#IND` or `-nan(ind)`.
            f64::NAN
        } else if !word.ends_with(',')
            && let Ok(value) = word.replacen(',', ".", 1).parse()
        {
            self.decimal_commas += 1;
            value
        } else {
            return Err(number::not_a_number(word));
        };
        self.at += word.len();
        Ok(value)
    }
}

impl Body for Text<'_> {
    #[inline]
    fn number(&mut self, _: Scalar) -> Result<f64> {
        if !self.find_word() {
            if self.rest().is_empty() {
                return Err(cut_short());
            }
            return Err(Error::invalid("expected a number, but the line ends")
                .hint("a count or a property in the header may be wrong"));
        }
        let rest = self.rest();
        if let Ok((value, length)) = fast_float2::parse_partial(rest)
            && rest.get(length).is_none_or(|&next| next <= b' ')
        {
            self.at += length;
            return Ok(value);
        }
        self.odd_number()
    }

    fn least_row(&self, _: &Element) -> usize {
        // A digit, and the line end before it.
        2
    }

    fn bytes_left(&self) -> usize {
        self.rest().len()
    }

    fn place(&self) -> Place {
        text::place(self.text, self.at)
    }

    #[inline]
    fn start_row(&mut self) {
        loop {
            self.find_word();
            match self.rest() {
                [b'\r' | b'\n', ..] => self.at += 1,
                [b'#', ..] | [b'c', b'o', b'm', b'm', b'e', b'n', b't', ..] => self.skip_line(),
                _ => return,
            }
        }
    }

    #[inline]
    fn ends_early(&mut self) -> bool {
        self.layout == Layout::RowPerLine && !self.find_word()
    }

    #[inline]
    fn end_row(&mut self) {
        if self.layout == Layout::RowPerLine && self.find_word() {
            // The first description of the format has remarks in braces after its rows.
            if !matches!(self.rest(), [b'#' | b'{', ..]) {
                self.long_rows += 1;
            }
            self.skip_line();
        }
    }

    fn finish(mut self, warnings: &mut Warnings) -> Result<()> {
        self.start_row();
        if self.layout == Layout::Stream && !self.rest().is_empty() {
            return Err(Error::invalid("expected the file to end").at(self.place()));
        }
        warn_of_rest(self.rest(), warnings);
        let fate = "read with a decimal comma";
        warnings.warn_of(WarningKind::Blemish, self.decimal_commas, "number", fate);
        let fate = "longer than the header says; the rest is left out";
        warnings.warn_of(WarningKind::Blemish, self.long_rows, "row", fate);
        Ok(())
    }
}
