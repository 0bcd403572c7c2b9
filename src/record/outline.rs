//! A file as a run of named parts: the one description by which it is explained and compared.

use std::fmt::{Display, Write};

use super::{Described, Shape};
use crate::files::Source;

/// Takes a format's account of its files, part by part in the order of their bytes.
///
/// A key such as `object 3` must be unique in its group, since `diff` pairs parts by key.
pub(crate) struct Outline<'a> {
    sink: &'a mut dyn FnMut(Entry<'_>),
    file: Option<Source>,
    offset: usize,
    /// The keys of the open groups, and the same with their names.
    key: String,
    label: String,
}

/// One step of an outline.
pub(crate) struct Entry<'a> {
    /// `object 3, point 2`
    pub(crate) key: &'a str,
    /// `object 3 'Roue', point 2`
    pub(crate) label: &'a str,
    pub(crate) offset: usize,
    pub(crate) bytes: &'a [u8],
    pub(crate) item: Item<'a>,
}

/// What an [`Entry`] is.
#[derive(Clone, Copy)]
pub(crate) enum Item<'a> {
    /// The start of a file, with its guest address if it has one.
    File(&'a Source, Option<u32>),
    /// Described fields, and what some of them mean beyond their value.
    Record(&'static Shape, &'a Gloss<'a>),
    /// A value that is no fixed record.
    Value(&'a dyn Display),
    /// A hole, padding or trailing bytes.
    Unused,
    /// A remark that covers no bytes.
    Note(&'a dyn Display),
}

/// Given a field's path, such as `camera.lens`, what its value stands for, such as "50 mm".
pub(crate) type Gloss<'a> = dyn Fn(&str) -> Option<String> + 'a;

impl<'a> Outline<'a> {
    pub(crate) fn new(sink: &'a mut dyn FnMut(Entry<'_>)) -> Self {
        Self { sink, file: None, offset: 0, key: String::new(), label: String::new() }
    }

    /// Starts on a file, whose first byte has the guest address `base`.
    pub(crate) fn file(&mut self, source: &Source, base: Option<u32>) {
        self.file = Some(source.clone());
        self.offset = 0;
        self.emit("", 0, Item::File(source, base));
    }

    /// Puts `key` and `name`, which may be empty, in front of the parts that `fill` lists.
    pub(crate) fn group<T>(
        &mut self,
        key: impl Display,
        name: &str,
        fill: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let (outer_key, outer_label) = (self.key.len(), self.label.len());
        let separator = if outer_key == 0 { "" } else { ", " };
        // Writing to a string cannot fail.
        let _ = write!(self.key, "{separator}{key}");
        // Whether a key is empty shows only once it is written.
        if self.key[outer_key..] == *separator {
            self.key.truncate(outer_key);
        }
        self.label.push_str(&self.key[outer_key..]);
        if !name.is_empty() {
            self.label.extend([" '", name, "'"]);
        }
        let result = fill(self);
        self.key.truncate(outer_key);
        self.label.truncate(outer_label);
        result
    }

    /// The next bytes are a record. An empty key makes its fields the group's own.
    pub(crate) fn record<T: Described>(&mut self, key: impl Display, record: &T) {
        self.glossed(key, record, &|_| None);
    }

    /// Like [`Self::record`], saying what some fields stand for.
    pub(crate) fn glossed<T: Described>(
        &mut self,
        key: impl Display,
        record: &T,
        gloss: &Gloss<'_>,
    ) {
        self.emit(key, size_of_val(record), Item::Record(const { &T::SHAPE }, gloss));
    }

    /// The next bytes are records called `noun 0`, `noun 1` and so on.
    pub(crate) fn records<T: Described>(&mut self, noun: &str, records: &[T]) {
        for (index, record) in records.iter().enumerate() {
            self.record(format_args!("{noun} {index}"), record);
        }
    }

    /// The next `length` bytes mean `value`. A text format has no offsets, and gives 0.
    pub(crate) fn value(&mut self, key: impl Display, length: usize, value: impl Display) {
        self.emit(key, length, Item::Value(&value));
    }

    /// The next `length` bytes, if any, mean nothing.
    pub(crate) fn unused(&mut self, key: impl Display, length: usize) {
        if length > 0 {
            self.emit(key, length, Item::Unused);
        }
    }

    /// A remark for the explanation, such as why a form was chosen.
    pub(crate) fn note(&mut self, text: impl Display) {
        self.emit("", 0, Item::Note(&text));
    }

    fn emit(&mut self, key: impl Display, length: usize, item: Item<'_>) {
        self.group(key, "", |this| {
            let rest = this.file.as_ref().and_then(|file| file.bytes().get(this.offset..));
            let bytes = rest.and_then(|rest| rest.get(..length)).unwrap_or_default();
            (this.sink)(Entry {
                key: &this.key,
                label: &this.label,
                offset: this.offset,
                bytes,
                item,
            });
        });
        self.offset += length;
    }
}
