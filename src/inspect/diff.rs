//! Differences between two files, by field.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;

use super::Differences;
use super::explain::spell;
use super::scene_diff::diff_scenes;
use super::twins::Runs;
use crate::files::Source;
use crate::formats::codec::Lossless;
use crate::record::{Entry, Fingerprint, Item, Outline, Shape, Sink};
use crate::{Input, Result, Warnings};

/// Compares two inputs: by field or chunk if they are of one format with a lossless document,
/// and otherwise as scenes.
pub fn diff(a: &Input, b: &Input, warnings: &mut Warnings) -> Result<Differences> {
    let (a, b) = (a.native()?, b.native()?);
    let mut differences = if a.format() == b.format()
        && let Some(lossless) = a.format().codec().lossless()
    {
        diff_documents(lossless, &a.source, &b.source)?
    } else {
        diff_scenes(&a.scene_to_inspect(warnings)?, &b.scene_to_inspect(warnings)?)
    };
    a.source.check_held_still()?;
    b.source.check_held_still()?;
    if differences.is_empty() && a.format() == b.format() && a.source.bytes() != b.source.bytes() {
        differences.push(|| {
            "the bytes differ, but only in spacing, spelling or what is not read".to_owned()
        });
    }
    Ok(differences)
}

pub(super) fn diff_documents(
    lossless: &dyn Lossless,
    a: &Source,
    b: &Source,
) -> Result<Differences> {
    let mut remarks = Vec::new();
    let [a, b] = lossless.align(a, b, &mut remarks)?;
    let mut runs = Runs::default();
    outline(lossless, &a, &mut runs)?;
    let new = Parts::of(lossless, &b, &mut |key, fingerprint| runs.find_twin(key, fingerprint))?;
    let mut in_order = runs.has_twin.into_iter();
    let old = Parts::of(lossless, &a, &mut |_, _| in_order.next().unwrap_or(false))?;
    let mut differences = Differences::default();
    // While the keys are in step, which is mostly to the end, no table is needed to pair them.
    let mut paired = 0;
    for (part, other) in old.parts.iter().zip(&new.parts).take_while(|(a, b)| a.key == b.key) {
        compare((part, old.bytes(part)), (other, new.bytes(other)), &mut differences);
        paired += 1;
    }
    let mut unmatched: FxHashMap<_, _> = new.keyed(paired).collect();
    let mut gone = OneSided::default();
    for (key, part) in old.keyed(paired) {
        match unmatched.remove(&key) {
            Some(other) => {
                compare((part, old.bytes(part)), (other, new.bytes(other)), &mut differences)
            }
            None => gone.report(part, &new, "removed", &mut differences),
        }
    }
    let mut added = OneSided::default();
    for (key, part) in new.keyed(paired) {
        if unmatched.contains_key(&key) {
            added.report(part, &old, "added", &mut differences);
        }
    }
    if !remarks.is_empty() {
        let preface =
            if differences.is_empty() { "they differ only in" } else { "they also differ in" };
        differences.lines.push(format!("{preface} {}", remarks.join(", and in ")));
    }
    Ok(differences)
}

fn outline(lossless: &dyn Lossless, source: &Source, sink: &mut dyn Sink) -> Result<()> {
    lossless.outline(source, &mut Outline::new(sink)).map_err(|error| error.in_file(source.path()))
}

/// Says whether the next run has a twin.
type HasTwin<'a> = &'a mut dyn FnMut(&str, Fingerprint<'_>) -> bool;

/// Collects the parts that may differ.
struct Collector<'a> {
    parts: Parts,
    has_twin: HasTwin<'a>,
}

impl Sink for Collector<'_> {
    fn take(&mut self, entry: &Entry<'_>) {
        self.parts.add(entry);
    }

    fn wants(&mut self, key: &str, fingerprint: Fingerprint<'_>) -> bool {
        let has_twin = (self.has_twin)(key, fingerprint);
        if has_twin {
            self.parts.add_groups(key);
        }
        !has_twin
    }
}

/// The outline of one side, without the runs that both have.
#[derive(Default)]
struct Parts {
    files: Vec<Source>,
    parts: Vec<Part>,
    /// Every group that has parts.
    groups: FxHashSet<String>,
}

struct Part {
    key: String,
    label: String,
    file: usize,
    range: Range<usize>,
    content: Content,
}

enum Content {
    Record(&'static Shape),
    Value(String),
    Unused,
}

impl Parts {
    fn of(lossless: &dyn Lossless, source: &Source, has_twin: HasTwin<'_>) -> Result<Self> {
        let mut collector = Collector { parts: Self::default(), has_twin };
        outline(lossless, source, &mut collector)?;
        Ok(collector.parts)
    }

    fn add(&mut self, entry: &Entry<'_>) {
        let content = match entry.item {
            Item::File(source, _) => return self.files.push(source.clone()),
            Item::Note(_) => return,
            Item::Record(shape, _) => Content::Record(shape),
            Item::Value(value) => Content::Value(value.to_string()),
            Item::Unused => Content::Unused,
        };
        self.add_groups(entry.key);
        let (key, label) = (entry.key.to_owned(), entry.label.to_owned());
        let range = entry.offset..entry.offset + entry.bytes.len();
        self.parts.push(Part {
            key,
            label,
            file: self.files.len().saturating_sub(1),
            range,
            content,
        });
    }

    /// A key lists the groups that lead to it. Those outside a known group are known too.
    fn add_groups(&mut self, key: &str) {
        for (end, _) in key.rmatch_indices(", ") {
            if self.groups.contains(&key[..end]) {
                break;
            }
            self.groups.insert(key[..end].to_owned());
        }
    }

    /// Each part from `first` on by its key, and by its number among those with that key.
    fn keyed(&self, first: usize) -> impl Iterator<Item = ((&str, usize), &Part)> {
        let mut counts = FxHashMap::<&str, usize>::default();
        self.parts[first..].iter().map(move |part| {
            let count = counts.entry(&part.key).or_default();
            *count += 1;
            ((&*part.key, *count), part)
        })
    }

    fn bytes(&self, part: &Part) -> &[u8] {
        self.files
            .get(part.file)
            .and_then(|file| file.bytes().get(part.range.clone()))
            .unwrap_or_default()
    }
}

/// Reports parts that only one side has; a whole group of them takes one line.
#[derive(Default)]
struct OneSided<'a> {
    /// The key or the group that was reported last.
    last: &'a str,
}

impl<'a> OneSided<'a> {
    fn report(&mut self, part: &'a Part, other: &Parts, fate: &str, differences: &mut Differences) {
        let mut groups = part.key.match_indices(", ").map(|(end, _)| &part.key[..end]);
        // The outermost of its groups that the other side lacks stands for all that is in it.
        let group = groups.find(|group| !other.groups.contains(*group));
        let key = group.unwrap_or(&part.key);
        if key == self.last {
            return;
        }
        self.last = key;
        let label = part.label.strip_suffix(&part.key[key.len()..]).unwrap_or(key);
        differences.push(|| match (&part.content, group) {
            (Content::Value(value), None) => format!("{label}: {fate} ({value})"),
            _ => format!("{label}: {fate}"),
        });
    }
}

fn compare(
    (old, old_bytes): (&Part, &[u8]),
    (new, new_bytes): (&Part, &[u8]),
    differences: &mut Differences,
) {
    let label = &old.label;
    match (&old.content, &new.content) {
        (Content::Value(a), Content::Value(b)) if a != b => {
            differences.push(|| format!("{label}: {a} -> {b}"))
        }
        (Content::Record(a), Content::Record(b))
            if old_bytes != new_bytes || !std::ptr::eq(*a, *b) =>
        {
            let (before, after) = (scalars(a, old_bytes), scalars(b, new_bytes));
            let old_fields = before.iter().map(|(field, _)| field);
            let new_fields = after.iter().map(|(field, _)| field);
            if !old_fields.eq(new_fields) {
                return differences.push(|| format!("{label}: a record of another kind"));
            }
            for ((field, a), (_, b)) in before.iter().zip(&after) {
                let comma = if field.is_empty() || label.is_empty() { "" } else { ", " };
                compare_values(&format!("{label}{comma}{field}"), a, b, differences);
            }
        }
        _ if old_bytes != new_bytes => differences.push(|| {
            format!(
                "{label}: {} -> {}",
                hex_excerpt(old_bytes, new_bytes),
                hex_excerpt(new_bytes, old_bytes)
            )
        }),
        _ => {}
    }
}

fn scalars(shape: &Shape, bytes: &[u8]) -> Vec<(String, Value)> {
    let mut scalars = Vec::new();
    shape.for_each_scalar(bytes, &mut |field, _, _, value| scalars.push((field.to_owned(), value)));
    scalars
}

/// A word that packs several values differs by each. Spelling tells -0 from 0, as bytes do.
fn compare_values(label: &str, old: &Value, new: &Value, differences: &mut Differences) {
    match (old.as_object(), new.as_object()) {
        (Some(a), Some(b)) if a.keys().eq(b.keys()) => {
            for (key, value) in a {
                compare_values(&format!("{label}.{key}"), value, &b[key], differences);
            }
        }
        _ if spell(old) != spell(new) => {
            differences.push(|| format!("{label}: {} -> {}", spell(old), spell(new)))
        }
        _ => {}
    }
}

/// The first bytes of `bytes` from where they part from `other`.
fn hex_excerpt(bytes: &[u8], other: &[u8]) -> String {
    const SHOWN: usize = 8;
    if bytes.len().max(other.len()) <= SHOWN {
        return hex::encode(bytes);
    }
    let start = bytes.iter().zip(other).take_while(|(a, b)| a == b).count();
    let shown = hex::encode(&bytes[start..bytes.len().min(start + SHOWN)]);
    format!(
        "{} bytes with {} at +{start}",
        bytes.len(),
        if shown.is_empty() { "the end" } else { &shown }
    )
}
