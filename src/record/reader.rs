//! A cursor that cuts records from borrowed bytes, and says where it ran out.

use std::fmt::Display;

use zerocopy::{FromBytes, Immutable, KnownLayout, Unaligned};

use crate::{Error, Result, Task};

/// Borrows records in order. `what` arguments are formatted only on failure.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reader<'a> {
    rest: &'a [u8],
    offset: usize,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(bytes: &'a [u8]) -> Self {
        Self { rest: bytes, offset: 0 }
    }

    pub(crate) fn offset(&self) -> usize {
        self.offset
    }

    pub(crate) fn rest(&self) -> &'a [u8] {
        self.rest
    }

    pub(crate) fn bytes(&mut self, count: usize, what: impl Display) -> Result<&'a [u8]> {
        self.records(count, what)
    }

    /// A reader of the next `count` bytes alone, which still counts offsets from the start.
    pub(crate) fn part(&mut self, count: usize, what: impl Display) -> Result<Self> {
        Ok(Self { offset: self.offset, rest: self.bytes(count, what)? })
    }

    pub(crate) fn record<T>(&mut self, what: impl Display) -> Result<&'a T>
    where
        T: FromBytes + Immutable + KnownLayout + Unaligned,
    {
        Ok(&self.records(1, what)?[0])
    }

    /// Checks `count` against the bytes present, so callers may then allocate for it.
    pub(crate) fn records<T>(&mut self, count: usize, what: impl Display) -> Result<&'a [T]>
    where
        T: FromBytes + Immutable + KnownLayout + Unaligned,
    {
        let Ok((records, rest)) = <[T]>::ref_from_prefix_with_elems(self.rest, count) else {
            return Err(self.cut_short(count.saturating_mul(size_of::<T>())).field(what));
        };
        self.offset += size_of_val(records);
        self.rest = rest;
        Ok(records)
    }

    #[cold]
    fn cut_short(&self, wanted: usize) -> Error {
        let problem = format!(
            "expected {wanted} bytes, but only {} remain: the file is cut short or a count \
             is wrong",
            self.rest.len()
        );
        Error::invalid(problem).at_offset(self.offset).hint(Task::Explain)
    }
}
