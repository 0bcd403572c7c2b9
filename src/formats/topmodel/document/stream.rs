//! Rebuilding an area through the document's records, a run at a time, so that all stays in cache.

use super::super::layout::RESERVED_SIZE;
use super::super::view::{Elements, Entries};
use super::{Element, Entry, PointsEnd, write_terminator};

const RECORDS_IN_A_RUN: usize = 256;

/// Whether the document's writer gives `area` back. The reserved points are only ever copied.
pub(crate) fn points_rebuild_exactly(area: &[u8]) -> bool {
    let mut elements = Elements::new(area);
    let records = elements.by_ref().map(|(_, element)| Element::from(element));
    let Some(tail) =
        area.get(RESERVED_SIZE..).and_then(|rest| strip(rest, records, Element::write))
    else {
        return false;
    };
    let mut written = Vec::new();
    PointsEnd::read(tail).write(&mut written);
    elements.finish().is_ok() && written == tail
}

/// Whether the document's writer gives `area` back.
pub(crate) fn primitives_rebuild_exactly(area: &[u8]) -> bool {
    let mut entries = Entries::new(area);
    let records = entries.by_ref().map(|(_, entry)| Entry::from(entry));
    let Some(tail) = strip(area, records, Entry::write) else { return false };
    let mut written = Vec::new();
    write_terminator(tail.get(4..).unwrap_or_default(), &mut written);
    entries.finish().is_ok() && written == tail
}

/// What is left of `bytes` once `records` are written, if they match its start.
fn strip<T>(
    mut bytes: &[u8],
    mut records: impl Iterator<Item = T>,
    write: impl Fn(&T, &mut Vec<u8>),
) -> Option<&[u8]> {
    let mut written = Vec::new();
    loop {
        written.clear();
        records.by_ref().take(RECORDS_IN_A_RUN).for_each(|record| write(&record, &mut written));
        if written.is_empty() {
            return Some(bytes);
        }
        bytes = bytes.strip_prefix(&written[..])?;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_writer_that_errs_in_a_late_run_is_caught() {
        let bytes: Vec<u8> = (0..=u8::MAX).cycle().take(1000).collect();
        let faithful = |&at: &usize, out: &mut Vec<u8>| out.push(at as u8);
        let faulty = |&at: &usize, out: &mut Vec<u8>| out.push(at.min(900) as u8);
        assert_eq!(strip(&bytes, 0..998, faithful), Some(&bytes[998..]));
        assert_eq!(strip(&bytes, 0..998, faulty), None);
    }
}
