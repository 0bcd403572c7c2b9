//! Rebuilding an area through the document's records, a run at a time, so that all stays in cache.

use super::areas::{PointsEnd, write_terminator};
use super::records::{Element, Entry};
use crate::formats::topmodel::layout::{RESERVED_SIZE, WORD};
use crate::formats::topmodel::view::{Elements, Entries};

/// The bytes written between comparisons.
const RUN: usize = 8192;

/// Whether the document's writer gives `area` back. The reserved points are only ever copied.
pub(crate) fn points_rebuild_exactly(area: &[u8]) -> bool {
    let mut elements = Elements::new(area);
    let mut sink = Comparer::new(area.get(RESERVED_SIZE..).unwrap_or_default());
    elements.visit(
        #[inline(always)]
        |_, element| Element::from(element).write(sink.buffer()),
    );
    let Ok(end) = elements.finish() else { return false };
    PointsEnd::read(&area[end..]).write(sink.buffer());
    sink.matches()
}

/// Whether the document's writer gives `area` back.
pub(crate) fn primitives_rebuild_exactly(area: &[u8]) -> bool {
    let (mut entries, mut sink) = (Entries::new(area), Comparer::new(area));
    entries.visit(
        #[inline(always)]
        |_, entry| Entry::from(entry).write(sink.buffer()),
    );
    let Ok(end) = entries.finish() else { return false };
    write_terminator(&area[end + WORD..], sink.buffer());
    sink.matches()
}

/// Compares what is written with what is expected, and keeps neither.
struct Comparer<'a> {
    /// What is still to come; `None` after a difference.
    expected: Option<&'a [u8]>,
    written: Vec<u8>,
}

impl<'a> Comparer<'a> {
    fn new(expected: &'a [u8]) -> Self {
        Self { expected: Some(expected), written: Vec::new() }
    }

    #[inline(always)]
    fn buffer(&mut self) -> &mut Vec<u8> {
        if self.written.len() >= RUN {
            self.compare();
        }
        &mut self.written
    }

    #[cold]
    fn compare(&mut self) {
        self.expected = self.expected.and_then(|bytes| bytes.strip_prefix(&self.written[..]));
        self.written.clear();
    }

    fn matches(mut self) -> bool {
        self.compare();
        self.expected.is_some_and(<[u8]>::is_empty)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_byte_that_is_wrong_missing_or_extra_is_caught_in_any_run() {
        let matches = |length: usize, wrong: usize| {
            let mut sink = Comparer::new(&[0; 3 * RUN]);
            for at in 0..length {
                sink.buffer().push((at == wrong).into());
            }
            sink.matches()
        };
        assert!(matches(3 * RUN, usize::MAX));
        assert!(![0, RUN, 3 * RUN - 1].into_iter().any(|wrong| matches(3 * RUN, wrong)));
        assert!(!matches(3 * RUN - 1, usize::MAX) && !matches(3 * RUN + 1, usize::MAX));
    }
}
