//! Numbers as GFA Basic's `PRINT #` writes them: digits and a line end.

use crate::record::Reader;
use crate::{Error, Result};

pub(super) const LINE_END: &[u8] = b"\r\n";

/// A line that holds a whole number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct NumberLine<'a> {
    pub(super) value: i64,
    /// The whole line, with its end.
    pub(super) bytes: &'a [u8],
}

impl<'a> NumberLine<'a> {
    const LONGEST: usize = 16;

    /// The line that `bytes` start with. It may have spaces, a sign and leading zeros, and end
    /// in LF alone or in the CR FF that the specification once asks for.
    pub(super) fn starting(bytes: &'a [u8]) -> Option<Self> {
        let end = bytes.iter().take(Self::LONGEST).position(|byte| b"\r\n".contains(byte))?;
        let length = match bytes[end..] {
            [b'\n', ..] => end + 1,
            [b'\r', b'\n' | b'\x0c', ..] => end + 2,
            _ => return None,
        };
        let value = str::from_utf8(&bytes[..end]).ok()?.trim_matches(' ').parse().ok()?;
        Some(Self { value, bytes: &bytes[..length] })
    }

    pub(super) fn read(reader: &mut Reader<'a>) -> Result<Self> {
        let Some(line) = Self::starting(reader.rest()) else {
            let found = match reader.rest() {
                [] => "the end of the file".to_owned(),
                rest => format!("\"{}\"", rest[..rest.len().min(8)].escape_ascii()),
            };
            return Err(Error::invalid(format!("expected digits and CR LF, found {found}"))
                .at_offset(reader.offset())
                .hint("the file is cut short, or was copied as text: copy it again as binary"));
        };
        reader.bytes(line.bytes.len(), "line")?;
        Ok(line)
    }

    /// The line, unless it is just what would be written for `usual`.
    pub(super) fn spelling(self, usual: i64) -> Spelling {
        let digits = self.bytes.strip_suffix(LINE_END);
        let is_usual = digits == Some(itoa::Buffer::new().format(usual).as_bytes());
        if is_usual { Spelling(None) } else { Spelling(Some(self.bytes.into())) }
    }
}

/// A line that is not as we would write it, kept so that it can be written again.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Spelling(pub(super) Option<Box<[u8]>>);

impl Spelling {
    /// The number on the kept line.
    pub(super) fn value(&self) -> Option<i64> {
        NumberLine::starting(self.0.as_deref()?).map(|line| line.value)
    }

    /// Writes `value`, as the kept line if that still says it.
    pub(super) fn write(&self, value: i64, out: &mut Vec<u8>) {
        match &self.0 {
            Some(line) if self.value() == Some(value) => out.extend_from_slice(line),
            _ => {
                out.extend_from_slice(itoa::Buffer::new().format(value).as_bytes());
                out.extend_from_slice(LINE_END);
            }
        }
    }
}
