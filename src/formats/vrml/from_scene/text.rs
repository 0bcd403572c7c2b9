//! Laying out nodes, fields and long lists, and spelling names as `DEF` takes them.

use std::ops::Range;

use rayon::prelude::*;

use crate::Result;
use crate::files::{Bytes, Spool};
use crate::text::{UniqueNames, number, without_accents};

/// Rows that one thread formats at a time.
const CHUNK: usize = 1 << 15;
/// Rows that are formatted before they join the text. A shorter list starts no threads.
const BATCH: usize = CHUNK * 2;

/// The file so far.
pub(super) struct Text {
    out: Spool,
    depth: usize,
}

impl Text {
    pub(super) fn new(mut out: Spool) -> Self {
        out.push(b"#VRML V1.0 ascii\n\n");
        Self { out, depth: 0 }
    }

    pub(super) fn finish(self) -> Result<Bytes> {
        self.out.finish()
    }

    fn start_line(&mut self, words: &[&str]) {
        for _ in 0..self.depth {
            self.out.push(b"  ");
        }
        for word in words {
            self.out.push(word.as_bytes());
        }
    }

    pub(super) fn line(&mut self, words: &[&str]) {
        self.start_line(words);
        self.out.push(b"\n");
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
        push_numbers(self.out.tail(), numbers);
        self.out.push(b"\n");
    }

    /// A field of vectors, one to a line.
    pub(super) fn vectors<const N: usize, T>(&mut self, name: &str, vectors: &[T])
    where
        T: Copy + Sync + Into<[f32; N]>,
    {
        self.list(name, vectors.len(), |out, row| push_numbers(out, &vectors[row].into()));
    }

    /// A field of `count` rows, each written by `push_row`.
    pub(super) fn list(
        &mut self,
        name: &str,
        count: usize,
        push_row: impl Fn(&mut Vec<u8>, usize) + Sync,
    ) {
        let push_rows = |out: &mut Vec<u8>, rows: Range<usize>| {
            for row in rows {
                push_row(out, row);
                if row + 1 < count {
                    out.push(b',');
                }
                out.push(b'\n');
            }
        };
        self.line(&[name, " ["]);
        if count < BATCH {
            push_rows(self.out.tail(), 0..count);
        } else {
            self.push_in_parallel(count, push_rows);
        }
        self.line(&["]"]);
    }

    /// While one batch joins the text, the next is formatted.
    fn push_in_parallel(&mut self, count: usize, rows: impl Fn(&mut Vec<u8>, Range<usize>) + Sync) {
        crate::parallel::start();
        let format = |parts: &mut [Vec<u8>], batch: usize| {
            parts.par_iter_mut().enumerate().for_each(|(number, part)| {
                let first = batch + number * CHUNK;
                // A local keeps neighbouring parts' lengths off one cache line.
                let mut own = std::mem::take(part);
                own.clear();
                rows(&mut own, first..count.min(first + CHUNK));
                *part = own;
            });
        };
        let mut push = |parts: &[Vec<u8>]| {
            for part in parts {
                self.out.push(part);
            }
        };
        let mut ready = vec![Vec::new(); BATCH / CHUNK];
        let mut next = ready.clone();
        for batch in (0..count).step_by(BATCH) {
            rayon::join(|| push(&ready), || format(&mut next, batch));
            std::mem::swap(&mut ready, &mut next);
        }
        push(&ready);
    }
}

#[inline]
fn push_numbers(out: &mut Vec<u8>, numbers: &[f32]) {
    for (index, &number) in numbers.iter().enumerate() {
        if index > 0 {
            out.push(b' ');
        }
        number::push_bytes(out, number);
    }
}

/// Appends the indexes of one face, and the -1 that ends them.
#[inline]
pub(super) fn push_run(out: &mut Vec<u8>, indexes: impl Iterator<Item = u32>) {
    /// Old readers have line buffers of a few hundred bytes.
    const MOST_ON_A_LINE: usize = 16;
    for (count, index) in (1..).zip(indexes) {
        out.extend_from_slice(itoa::Buffer::new().format(index).as_bytes());
        out.push(b',');
        if count % MOST_ON_A_LINE == 0 {
            out.push(b'\n');
        }
    }
    out.extend_from_slice(b"-1");
}

/// With a number added, a name still fits the 128 bytes of an old reader.
const LONGEST: usize = 119;

/// Words that a reader of any version of VRML may take for its own.
const KEYWORDS: &str = "AS COMPONENT DEF EXPORT EXTERNPROTO FALSE IMPORT IS META NULL PROFILE PROTO \
    ROUTE TO TRUE UNIT USE eventIn eventOut exposedField field fields initializeOnly inputOnly \
    inputOutput outputOnly";

/// Hands out identifiers, each once, so that a `USE` can mean only one node.
#[derive(Default)]
pub(super) struct Names {
    unique: UniqueNames,
    /// How many names could not be written as they were.
    pub(super) respelled: usize,
}

impl Names {
    /// The identifier for a user's name; empty if that is.
    pub(super) fn of(&mut self, name: &str) -> String {
        if name.is_empty() {
            return String::new();
        }
        let identifier = self.invent(name);
        if identifier != name {
            self.respelled += 1;
        }
        identifier
    }

    /// An identifier like `name`, for something that the user did not name.
    pub(super) fn invent(&mut self, name: &str) -> String {
        let plain = |c: char| if c.is_ascii_alphanumeric() || c == '-' { c } else { '_' };
        let mut word: String = without_accents(name).map(plain).take(LONGEST).collect();
        let starts_well = word.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_');
        if !starts_well || KEYWORDS.split(' ').any(|keyword| keyword == word) {
            word.insert(0, '_');
        }
        // The number is added after the cut, so that long names cannot all compete for it.
        self.unique.claim(&word)
    }
}
