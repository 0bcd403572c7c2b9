//! Every byte of a binary file, with its offset, field and meaning.

use std::fmt;
use std::ops::{ControlFlow, Range};
use std::path::Path;

use serde_json::Value;

use crate::files::Source;
use crate::record::{Entry, Fingerprint, Item, Outline, Sink};
use crate::{Error, Input, Result, Task};

/// The part of a file to explain. The default is all of it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Selection {
    /// Only what overlaps these offsets, or these guest addresses.
    pub range: Option<Range<usize>>,
    /// Only the record with this key, such as `object 3`, or with this name.
    pub record: Option<String>,
}

/// Some bytes and what they are. Its `Display` form is a row of a table.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Line<'a> {
    /// The file that they are in.
    pub file: &'a Path,
    /// What kind of line this is.
    pub kind: LineKind,
    /// Where they start.
    pub offset: usize,
    /// Where they were in the guest's memory, if the file is saved memory.
    pub address: Option<u32>,
    /// The bytes.
    pub bytes: &'a [u8],
    /// The record that holds them, such as `object 3 'Roue'`.
    pub record: &'a str,
    /// Their field in it, such as `position.x`; empty if they are all of it.
    pub field: &'a str,
    /// Their value.
    pub meaning: &'a str,
}

impl fmt::Display for Line<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// Longer runs of bytes are cut short.
        const HEX_SHOWN: usize = 8;
        let Self { offset, bytes, record, field, meaning, .. } = self;
        if self.kind == LineKind::Note {
            return write!(f, "# {meaning}");
        }
        let address = self.address.map(|address| format!("&{address:08X}  ")).unwrap_or_default();
        let (hex, length) = if bytes.len() > HEX_SHOWN {
            (hex::encode(&bytes[..HEX_SHOWN]) + "..", format!(" [{} bytes]", bytes.len()))
        } else {
            (hex::encode(bytes), String::new())
        };
        let comma = if record.is_empty() || field.is_empty() { "" } else { ", " };
        write!(f, "{offset:#08x}  {address}{hex:18}  {record}{comma}{field}: {meaning}{length}")
    }
}

/// What a [`Line`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LineKind {
    /// Bytes that mean something.
    Field,
    /// A hole, padding or trailing bytes.
    Unused,
    /// A remark, which has no bytes.
    Note,
}

/// Calls `show` for each selected line in order, until it breaks. A damaged file is explained up
/// to its fault, which is then returned.
pub fn explain(
    input: &Input,
    selection: &Selection,
    mut show: impl FnMut(Line<'_>) -> ControlFlow<()>,
) -> Result<()> {
    input.reading(|| {
        let native = input.native()?;
        let codec = native.format().codec();
        let (Some(lossless), Some(_)) = (codec.lossless(), codec.editable()) else {
            let title = native.format().title();
            let why = format!("only the guests' binary formats are explained, and this is {title}");
            return Err(Error::unsupported(why).hint(Task::Summarise));
        };
        let mut explainer = Explainer {
            selection,
            wanted: selection.record.as_deref().map(Wanted::new),
            show: &mut show,
            file: None,
            base: None,
            shown: 0,
            is_stopped: false,
        };
        lossless.outline(&native.source, &mut Outline::new(&mut explainer))?;
        if explainer.shown == 0 && (selection.range.is_some() || selection.record.is_some()) {
            return Err(Error::invalid("nothing in it matches that range or record")
                .hint("explain all of it to see its offsets and records"));
        }
        Ok(())
    })
}

/// Turns the entries of an outline into the lines that were selected.
struct Explainer<'a> {
    selection: &'a Selection,
    wanted: Option<Wanted>,
    show: &'a mut dyn FnMut(Line<'_>) -> ControlFlow<()>,
    /// The file that the entries are in.
    file: Option<Source>,
    /// Its guest address, if it is saved memory.
    base: Option<u32>,
    shown: usize,
    is_stopped: bool,
}

impl Sink for Explainer<'_> {
    fn take(&mut self, entry: &Entry<'_>) {
        if let Item::File(source, base) = entry.item {
            self.file = Some(source.clone());
            self.base = base;
        }
        if self.is_stopped
            || !self.in_range(entry.offset, entry.bytes)
            || self.wanted.as_ref().is_some_and(|wanted| !wanted.matches(entry))
        {
            return;
        }
        match entry.item {
            Item::File(..) => {}
            Item::Note(text) => self.line(entry, LineKind::Note, "", 0, &[], &text.to_string()),
            Item::Unused => self.line(entry, LineKind::Unused, "", 0, entry.bytes, "unused"),
            Item::Value(value) => {
                self.line(entry, LineKind::Field, "", 0, entry.bytes, &value.to_string())
            }
            Item::Record(shape, gloss) => {
                shape.for_each_scalar(entry.bytes, &mut |field, at, bytes, value| {
                    let gloss = gloss(field).map(|gloss| format!(" ({gloss})")).unwrap_or_default();
                    self.line(entry, LineKind::Field, field, at, bytes, &(spell(&value) + &gloss));
                })
            }
        }
    }

    fn wants(&mut self, _: &str, _: Fingerprint<'_>) -> bool {
        !self.is_stopped
    }
}

impl Explainer<'_> {
    fn in_range(&self, offset: usize, bytes: &[u8]) -> bool {
        let Some(range) = &self.selection.range else { return true };
        // A note has no bytes, and counts as being at its offset.
        let length = bytes.len().max(1);
        let overlaps = |start: usize| start < range.end && start + length > range.start;
        overlaps(offset) || self.base.is_some_and(|base| overlaps(base as usize + offset))
    }

    fn line(
        &mut self,
        entry: &Entry<'_>,
        kind: LineKind,
        field: &str,
        at: usize,
        bytes: &[u8],
        meaning: &str,
    ) {
        let offset = entry.offset + at;
        let Some(file) = &self.file else { return };
        if self.is_stopped || !self.in_range(offset, bytes) {
            return;
        }
        let address = self.base.map(|base| base.wrapping_add(offset as u32));
        let (file, record) = (file.path(), entry.label);
        let line = Line { file, kind, offset, address, bytes, record, field, meaning };
        self.is_stopped = (self.show)(line).is_break();
        self.shown += 1;
    }
}

/// The ways in which an entry can have the record's name that was asked for, in lower case.
struct Wanted {
    /// As a run of its keys.
    keys: String,
    /// As the noun of one.
    noun: String,
    /// As the name of one of its groups.
    name: String,
}

impl Wanted {
    fn new(record: &str) -> Self {
        let record = record.to_lowercase();
        Self {
            keys: format!(", {record}, "),
            noun: format!(", {record} "),
            name: format!("'{record}'"),
        }
    }

    fn matches(&self, entry: &Entry<'_>) -> bool {
        let key = [", ", entry.key, ", "].concat().to_lowercase();
        key.contains(&self.keys)
            || key.contains(&self.noun)
            || entry.label.contains('\'') && entry.label.to_lowercase().contains(&self.name)
    }
}

/// A field's value for people: `2.5`, `"Roue"`, `[hidden, locked]`, `kind light, uses 3`.
pub(super) fn spell(value: &Value) -> String {
    let bare = |value: &Value| match value {
        Value::String(text) => text.clone(),
        _ => spell(value),
    };
    match value {
        Value::Array(items) => {
            format!("[{}]", items.iter().map(bare).collect::<Vec<_>>().join(", "))
        }
        Value::Object(members) => {
            let members = members.iter().map(|(key, value)| format!("{key} {}", bare(value)));
            members.collect::<Vec<_>>().join(", ")
        }
        Value::Number(number) => {
            let text = number.to_string();
            text.strip_suffix(".0").unwrap_or(&text).to_owned()
        }
        _ => value.to_string(),
    }
}
