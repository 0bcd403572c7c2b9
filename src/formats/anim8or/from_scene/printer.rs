//! Chunks as text, laid out as Anim8or lays them out.

use glam::{Quat, Vec3};

use crate::formats::anim8or::syntax::string;
use crate::text::number;

/// A line is broken at the first chance after this column.
const WRAP_AT: usize = 64;
/// Deeper chunks are indented no further, which keeps the text's size linear.
const MOST_INDENTS: usize = 16;

#[derive(Default)]
pub(super) struct Printer {
    text: String,
    depth: usize,
    line_start: usize,
}

/// What can stand in a chunk.
pub(super) trait Print {
    fn print(&self, out: &mut String);
}

/// Values in parentheses.
pub(super) struct Enclosed<T>(pub(super) T);

/// Text without quotes.
pub(super) struct Word(pub(super) &'static str);

impl Printer {
    pub(super) fn finish(self) -> String {
        self.text + "\r\n"
    }

    pub(super) fn depth(&self) -> usize {
        self.depth
    }

    pub(super) fn new_line(&mut self) {
        if !self.text.is_empty() {
            self.text.push_str("\r\n");
        }
        self.line_start = self.text.len();
        self.text.extend(std::iter::repeat_n("  ", self.depth.min(MOST_INDENTS)));
    }

    /// Appends values to the line.
    pub(super) fn put(&mut self, values: impl Print) {
        if !self.text.ends_with([' ', '\n']) && !self.text.is_empty() {
            self.text.push(' ');
        }
        values.print(&mut self.text);
    }

    /// Like [`Self::put`], without a space before them.
    pub(super) fn append(&mut self, values: impl Print) {
        values.print(&mut self.text);
    }

    /// Appends one item of a long list.
    pub(super) fn item(&mut self, values: impl Print) {
        if self.text.len() - self.line_start > WRAP_AT || self.text.ends_with('{') {
            self.new_line();
        }
        self.put(values);
    }

    /// A chunk on one line.
    pub(super) fn leaf(&mut self, name: &'static str, values: impl Print) {
        self.new_line();
        self.put((Word(name), Word("{")));
        self.put(values);
        self.put(Word("}"));
    }

    pub(super) fn flag(&mut self, name: &'static str) {
        self.leaf(name, Word(""));
    }

    /// A chunk on several lines.
    pub(super) fn chunk(&mut self, name: &'static str, fill: impl FnOnce(&mut Self)) {
        self.new_line();
        self.put((Word(name), Word("{")));
        self.depth += 1;
        fill(self);
        self.depth -= 1;
        self.new_line();
        self.put(Word("}"));
    }

    /// A chunk of items, unless there are none.
    pub(super) fn list(&mut self, name: &'static str, items: impl IntoIterator<Item: Print>) {
        let mut items = items.into_iter().peekable();
        if items.peek().is_some() {
            self.chunk(name, |out| {
                for item in items {
                    out.item(item);
                }
            });
        }
    }
}

impl Print for Word {
    fn print(&self, out: &mut String) {
        out.push_str(self.0);
    }
}

impl Print for &str {
    fn print(&self, out: &mut String) {
        string::push(out, self);
    }
}

impl Print for f32 {
    fn print(&self, out: &mut String) {
        // Finite numbers can still overflow as they are worked on, and the file must stay readable.
        let finite = if self.is_nan() { 0.0 } else { self.clamp(Self::MIN, Self::MAX) };
        number::push(out, finite);
    }
}

impl Print for u32 {
    fn print(&self, out: &mut String) {
        out.push_str(itoa::Buffer::new().format(*self));
    }
}

impl<T: Print> Print for &[T] {
    fn print(&self, out: &mut String) {
        for (index, value) in self.iter().enumerate() {
            if index > 0 {
                out.push(' ');
            }
            value.print(out);
        }
    }
}

impl<T: Print, const N: usize> Print for [T; N] {
    fn print(&self, out: &mut String) {
        self.as_slice().print(out);
    }
}

impl<A: Print, B: Print> Print for (A, B) {
    fn print(&self, out: &mut String) {
        self.0.print(out);
        out.push(' ');
        self.1.print(out);
    }
}

impl<T: Print> Print for Enclosed<T> {
    fn print(&self, out: &mut String) {
        out.push('(');
        self.0.print(out);
        out.push(')');
    }
}

impl Print for Vec3 {
    fn print(&self, out: &mut String) {
        Enclosed(self.to_array()).print(out);
    }
}

impl Print for Quat {
    fn print(&self, out: &mut String) {
        Enclosed(self.to_array()).print(out);
    }
}
