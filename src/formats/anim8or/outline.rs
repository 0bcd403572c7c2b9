//! A file chunk by chunk, in terms that do not depend on its spelling.

use rustc_hash::FxHashMap;

use super::syntax::{Chunk, Value, ValueKind, Values};
use crate::record::{Outline, RUN_ITEMS};
use crate::text::{label, number};

/// The chunks that are long lists, and what each item is called.
const LISTS: [(&str, &str); 9] = [
    ("points", "point"),
    ("normals", "normal"),
    ("texcoords", "texcoord"),
    ("edges", "edge"),
    ("faces", "face"),
    ("weights", "point"),
    ("morphoffsets", "offset"),
    ("mirrorpoints", "pair"),
    ("mirrorfaces", "pair"),
];

/// A chunk of up to this many bytes is one run.
const SMALL: usize = 1 << 14;

pub(super) fn describe(parent: Chunk<'_>, outline: &mut Outline<'_>) {
    let mut counts = FxHashMap::<&str, usize>::default();
    for chunk in parent.children() {
        let name = label(chunk.name());
        let count = counts.entry(name).or_default();
        let list = LISTS.iter().find(|(list, _)| chunk.is(list));
        let is_leaf = chunk.children().next().is_none() && list.is_none();
        let title = if is_leaf { None } else { chunk.title() };
        let is_numbered = *count > 0 || title.is_some();
        let key = if is_numbered { format!("{name} {count}") } else { name.to_owned() };
        *count += 1;
        if is_leaf {
            outline.value(key, 0, spell(chunk.values()));
            continue;
        }
        let fill = |outline: &mut Outline<'_>| {
            match list {
                Some((_, noun)) => describe_list(chunk, noun, outline),
                None if chunk.values().next().is_none() => {}
                None => outline.value("values", 0, spell(chunk.values())),
            }
            describe(chunk, outline);
        };
        outline.group(key, label(&title.unwrap_or_default()), |outline| match chunk.body() {
            body if body.len() <= SMALL => outline.run("", body, 0, fill),
            _ => fill(outline),
        });
    }
}

fn describe_list(list: Chunk<'_>, noun: &str, outline: &mut Outline<'_>) {
    let mut values = list.reader();
    if list.values().next().is_some_and(|value| value.kind() == ValueKind::String) {
        outline.value("name", 0, spell(values.next()));
    }
    for first in (0..).step_by(RUN_ITEMS) {
        let start = values.clone();
        let text = values.pass_items(RUN_ITEMS);
        if text.is_empty() {
            break;
        }
        outline.run(noun, (first, text), 0, |outline| describe_items(start, first, noun, outline));
    }
}

/// One run of items. An item ends with its outermost parenthesis.
fn describe_items(values: Values<'_>, first: usize, noun: &str, outline: &mut Outline<'_>) {
    let mut values = values.peekable();
    let (mut item, mut depth, mut number) = (Vec::new(), 0_usize, first);
    while number < first + RUN_ITEMS
        && let Some(value) = values.next()
    {
        item.push(value);
        match value.kind() {
            ValueKind::Open => depth += 1,
            ValueKind::Close => depth = depth.saturating_sub(1),
            _ => {}
        }
        let is_closed = value.kind() == ValueKind::Close && depth == 0;
        if is_closed || values.peek().is_none() {
            outline.value(format_args!("{noun} {number}"), 0, spell(item.drain(..)));
            number += 1;
        }
    }
}

/// Values in one spelling, so that `0.50000` and `.5` do not differ.
fn spell<'a>(values: impl IntoIterator<Item = Value<'a>>) -> String {
    let mut text = String::new();
    for value in values {
        if !(text.is_empty() || text.ends_with('(') || value.kind() == ValueKind::Close) {
            text.push(' ');
        }
        match (value.kind(), value.number()) {
            (ValueKind::String, _) => text += &format!("{:?}", value.text()),
            (_, Some(read)) => number::push_signed(&mut text, read),
            _ => text += value.spelling(),
        }
    }
    if text.is_empty() { "{ }".to_owned() } else { text }
}
