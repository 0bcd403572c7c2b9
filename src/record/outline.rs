//! A file as a run of named parts: the one description by which it is explained and compared.

use std::any::type_name;
use std::fmt::{Display, Write};
use std::hash::{BuildHasher, Hash, RandomState};

use zerocopy::{IntoBytes, KnownLayout, Unaligned};

use super::{Described, Reader, Shape};
use crate::Result;
use crate::files::Source;

/// How many items of a long list make one [run](Outline::run).
pub(crate) const RUN_ITEMS: usize = 512;

/// Works out a hash of all that the parts of a run follow from.
pub(crate) type Fingerprint<'a> = &'a dyn Fn(&RandomState) -> u64;

/// Takes an outline.
pub(crate) trait Sink {
    fn take(&mut self, entry: &Entry<'_>);

    /// Whether the parts of a run are to be listed. Runs with the same key and fingerprint have the
    /// same parts.
    fn wants(&mut self, _key: &str, _: Fingerprint<'_>) -> bool {
        true
    }
}

/// Takes a format's account of its files, part by part in the order of their bytes.
///
/// A key such as `object 3` must be unique in its group, since `diff` pairs parts by key.
pub(crate) struct Outline<'a> {
    sink: &'a mut dyn Sink,
    file: Option<Source>,
    offset: usize,
    /// The keys of the open groups, and the same with their names.
    key: String,
    label: String,
    is_in_run: bool,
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
    pub(crate) fn new(sink: &'a mut dyn Sink) -> Self {
        let (key, label) = (String::new(), String::new());
        Self { sink, file: None, offset: 0, key, label, is_in_run: false }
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

    /// Parts that `diff` can pass over as one, if the other file has them too. They take `length`
    /// bytes, and `fill` must list them from nothing but `noun` and `basis`.
    pub(crate) fn run(
        &mut self,
        noun: &str,
        basis: impl Hash,
        length: usize,
        fill: impl FnOnce(&mut Self),
    ) {
        if self.is_in_run {
            return fill(self);
        }
        let fingerprint = |hasher: &RandomState| hasher.hash_one(&basis);
        if self.group(noun, "", |this| this.sink.wants(&this.key, &fingerprint)) {
            self.is_in_run = true;
            fill(self);
            self.is_in_run = false;
        } else {
            self.offset += length;
        }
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
        self.glossed_records(noun, records, |_, _| None);
    }

    /// Reads `count` such records and lists them. A file cut short is listed up to the cut.
    pub(crate) fn read_records<T: Described + KnownLayout + Unaligned + 'static>(
        &mut self,
        reader: &mut Reader<'_>,
        noun: &str,
        count: usize,
        gloss: fn(&T, &str) -> Option<String>,
    ) -> Result<()> {
        let whole = count.min(reader.rest().len() / size_of::<T>());
        self.glossed_records(noun, reader.records(whole, noun)?, gloss);
        if whole < count {
            reader.bytes(size_of::<T>(), format_args!("{noun} {whole}"))?;
        }
        Ok(())
    }

    fn glossed_records<T: Described>(
        &mut self,
        noun: &str,
        records: &[T],
        gloss: fn(&T, &str) -> Option<String>,
    ) {
        for (first, run) in (0..).step_by(RUN_ITEMS).zip(records.chunks(RUN_ITEMS)) {
            // The type holds the byte order.
            let basis = (type_name::<T>(), first, run.as_bytes());
            self.run(noun, basis, size_of_val(run), |this| {
                for (index, record) in (first..first + run.len()).zip(run) {
                    let gloss = |field: &str| gloss(record, field);
                    this.glossed(format_args!("{noun} {index}"), record, &gloss);
                }
            });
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
            this.sink.take(&Entry {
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
