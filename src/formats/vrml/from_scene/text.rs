//! Laying out nodes, fields and long lists.

use std::ops::Range;

use rayon::prelude::*;

use crate::text::number;

/// Rows that one thread formats at a time.
const CHUNK: usize = 1 << 12;
/// Rows that are formatted before they join the text. A shorter list starts no threads.
const BATCH: usize = CHUNK * 16;

/// The file so far.
pub(super) struct Text {
    out: String,
    depth: usize,
}

impl Text {
    pub(super) fn with_capacity(bytes: usize) -> Self {
        let mut out = String::with_capacity(bytes);
        out.push_str("#VRML V1.0 ascii\n\n");
        Self { out, depth: 0 }
    }

    pub(super) fn finish(self) -> String {
        self.out
    }

    fn start_line(&mut self, words: &[&str]) {
        self.out.extend(std::iter::repeat_n("  ", self.depth));
        self.out.extend(words.iter().copied());
    }

    pub(super) fn line(&mut self, words: &[&str]) {
        self.start_line(words);
        self.out.push('\n');
    }

    /// Starts a node. The name is empty, or an identifier.
    pub(super) fn open(&mut self, name: &str, kind: &str) {
        match name {
            "" => self.line(&[kind, " {"]),
            _ => self.line(&["DEF ", name, " ", kind, " {"]),
        }
        self.depth += 1;
    }

    pub(super) fn close(&mut self) {
        self.depth -= 1;
        self.line(&["}"]);
    }

    pub(super) fn field(&mut self, name: &str, numbers: &[f32]) {
        self.start_line(&[name, " "]);
        number::push_all(&mut self.out, numbers, " ");
        self.out.push('\n');
    }

    /// A field of vectors, one to a line.
    pub(super) fn vectors<const N: usize, T>(&mut self, name: &str, vectors: &[T])
    where
        T: Copy + Sync + Into<[f32; N]>,
    {
        self.list(name, vectors.len(), |out, row| number::push_all(out, &vectors[row].into(), " "));
    }

    /// A field whose value is that of an earlier list.
    pub(super) fn repeat(&mut self, name: &str, list: Range<usize>) {
        self.start_line(&[name]);
        self.out.extend_from_within(list);
    }

    /// A field of `count` rows, each written by `push_row`. Returns the place of its value in the
    /// text.
    pub(super) fn list(
        &mut self,
        name: &str,
        count: usize,
        push_row: impl Fn(&mut String, usize) + Sync,
    ) -> Range<usize> {
        let push_rows = |out: &mut String, rows: Range<usize>| {
            for row in rows {
                push_row(out, row);
                out.push_str(",\n");
            }
        };
        self.start_line(&[name]);
        let start = self.out.len();
        self.out.push_str(" [\n");
        if count < BATCH {
            push_rows(&mut self.out, 0..count);
        } else {
            self.push_in_parallel(count, push_rows);
        }
        if count > 0 {
            self.out.truncate(self.out.len() - ",\n".len());
            self.out.push('\n');
        }
        self.line(&["]"]);
        start..self.out.len()
    }

    fn push_in_parallel(&mut self, count: usize, rows: impl Fn(&mut String, Range<usize>) + Sync) {
        let mut parts = vec![String::new(); BATCH / CHUNK];
        for batch in (0..count).step_by(BATCH) {
            parts.par_iter_mut().enumerate().for_each(|(number, part)| {
                let first = batch + number * CHUNK;
                // A local keeps neighbouring parts' lengths off one cache line.
                let mut own = std::mem::take(part);
                own.clear();
                rows(&mut own, first..count.min(first + CHUNK));
                *part = own;
            });
            for part in &parts {
                self.out.push_str(part);
            }
        }
    }
}

/// Appends the indexes of one face, and the -1 that ends them.
#[inline]
pub(super) fn push_run(out: &mut String, indexes: impl Iterator<Item = u32>) {
    /// Old readers have line buffers of a few hundred bytes.
    const MOST_ON_A_LINE: usize = 16;
    let mut digits = itoa::Buffer::new();
    for (count, index) in (1..).zip(indexes) {
        out.push_str(digits.format(index));
        out.push(',');
        if count % MOST_ON_A_LINE == 0 {
            out.push('\n');
        }
    }
    out.push_str("-1");
}
