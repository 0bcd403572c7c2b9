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
    pub(super) fn new() -> Self {
        Self { out: "#VRML V1.0 ascii\n\n".to_owned(), depth: 0 }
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
        self.list(name, vectors, |out, &vector| number::push_all(out, &vector.into(), " "));
    }

    /// A field of indexes: for each item, a run that ends in -1.
    pub(super) fn runs<T: Sync, I: Iterator<Item = u32>>(
        &mut self,
        name: &str,
        items: &[T],
        run: impl Fn(&T) -> I + Sync,
    ) -> Range<usize> {
        self.list(name, items, |out, item| {
            let mut digits = itoa::Buffer::new();
            for (count, index) in (1..).zip(run(item)) {
                out.push_str(digits.format(index));
                out.push(',');
                // Old readers have line buffers of a few hundred bytes.
                if count % 16_usize == 0 {
                    out.push('\n');
                }
            }
            out.push_str("-1");
        })
    }

    /// A field whose value is that of an earlier list.
    pub(super) fn repeat(&mut self, name: &str, list: Range<usize>) {
        self.start_line(&[name]);
        self.out.extend_from_within(list);
    }

    /// Returns the place of the value in the text.
    fn list<T: Sync>(
        &mut self,
        name: &str,
        items: &[T],
        row: impl Fn(&mut String, &T) + Sync,
    ) -> Range<usize> {
        let rows = |out: &mut String, items: &[T]| {
            for item in items {
                row(out, item);
                out.push_str(",\n");
            }
        };
        self.start_line(&[name]);
        let start = self.out.len();
        self.out.push_str(" [\n");
        if items.len() < BATCH {
            rows(&mut self.out, items);
        } else {
            let mut parts = vec![String::new(); BATCH / CHUNK];
            for batch in items.chunks(BATCH) {
                parts.par_iter_mut().zip(batch.par_chunks(CHUNK)).for_each(|(part, chunk)| {
                    // A local keeps neighbouring parts' lengths off one cache line.
                    let mut own = std::mem::take(part);
                    rows(&mut own, chunk);
                    *part = own;
                });
                parts.iter_mut().for_each(|part| self.out.push_str(part.drain(..).as_str()));
            }
        }
        if !items.is_empty() {
            self.out.truncate(self.out.len() - ",\n".len());
            self.out.push('\n');
        }
        self.line(&["]"]);
        start..self.out.len()
    }
}
