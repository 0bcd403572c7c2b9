//! The files by section, row and field, in terms that are the same in both languages.

use std::fmt;

use rustc_hash::FxHashMap;

use super::document::{Document, Entry, Section};
use super::family;
use super::keyword::{Keyword, Kind};
use super::syntax::{self, Phrase, Words};
use crate::files::Source;
use crate::record::{Outline, RUN_ITEMS};
use crate::text::{self, label, number};
use crate::{Result, Warnings};

/// An object of up to this many phrases is one run.
const SMALL: usize = 4 * RUN_ITEMS;

pub(super) fn outline(main: &Source, outline: &mut Outline<'_>) -> Result<()> {
    let mut counts = FxHashMap::<Kind, usize>::default();
    family::gather(main, &mut Warnings::new(), |file, parsed| {
        let kind = parsed.document.kind();
        let is_main = counts.is_empty();
        let count = counts.entry(kind).or_default();
        *count += 1;
        let key = if is_main {
            String::new()
        } else if *count == 1 {
            kind.noun().to_owned()
        } else {
            format!("{} {count}", kind.noun())
        };
        outline.file(file, None);
        outline.group(key, "", |outline| list_document(&parsed.document, outline));
        Ok(())
    })?;
    Ok(())
}

fn list_document(document: &Document<'_>, outline: &mut Outline<'_>) {
    for run in document.object_runs() {
        let mut words = run[0].head.words();
        let (key, name) = match run[0].head.keyword.filter(|keyword| keyword.starts_object()) {
            Some(keyword) => {
                (format!("{} {}", keyword.noun(), words.next().unwrap_or("-1")), words.line.trim())
            }
            None => (String::new(), ""),
        };
        outline.group(label(&key), label(name), |outline| list_object(run, outline));
    }
    list_comments(document.tail, outline);
}

fn list_object(sections: &[Section<'_>], outline: &mut Outline<'_>) {
    let fill = |outline: &mut Outline<'_>| {
        for section in sections {
            list_section(section, outline);
        }
    };
    if sections.iter().map(|section| section.body.len()).sum::<usize>() > SMALL {
        return fill(outline);
    }
    outline.run("", text_of(sections.iter().flat_map(Section::phrases)), 0, fill);
}

/// One text is hashed far sooner than its pieces.
fn text_of<'a>(phrases: impl Iterator<Item = &'a Phrase<'a>>) -> String {
    let mut text = String::new();
    for phrase in phrases {
        text += phrase.before;
        text += phrase.tag;
        text += phrase.values;
    }
    text
}

fn list_section(section: &Section<'_>, outline: &mut Outline<'_>) {
    let Section { head, body } = section;
    let noun = noun_of(head);
    for phrase in section.phrases() {
        list_comments(phrase.before, outline);
    }
    match head.keyword {
        Some(Keyword::Object | Keyword::Instance) => {
            let mut words = head.words();
            words.next();
            outline.value("name", 0, words.line.trim());
        }
        Some(Keyword::Data) => {
            let lines = body.iter().flat_map(|phrase| text::lines(phrase.values)).map(str::trim);
            return outline.group(format_args!("{noun} {}", label(head.text())), "", |outline| {
                for (index, line) in lines.filter(|line| !line.is_empty()).enumerate() {
                    outline.value(format_args!("line {}", index + 1), 0, line);
                }
            });
        }
        Some(Keyword::Header) => outline.value(noun, 0, head.text().trim_start_matches([':', ' '])),
        Some(Keyword::EndData) => {}
        _ if head.is_bare() => {}
        Some(Keyword::LibraryFile | Keyword::MaterialFile | Keyword::PatternFile | Keyword::Id)
        | None => outline.value(noun, 0, head.text()),
        Some(_) => outline.value(format_args!("{noun} count"), 0, Spelled(head.words())),
    }
    match head.keyword {
        Some(keyword) if keyword.has_entries() => {
            list_items(noun, section.entries().map(|entry| entry.0), list_entry, outline);
        }
        // A matrix takes two lines, of which only the first is numbered. The second has four values.
        Some(Keyword::Matrices) => {
            let rows = body.chunk_by(|_, next| next.words().nth(4).is_none());
            list_items(noun, rows, list_row, outline);
        }
        _ => list_items(noun, body.chunks(1), list_row, outline),
    }
}

/// Lists the rows or the entries of a section, in runs.
fn list_items<'a>(
    noun: &str,
    mut items: impl Iterator<Item = &'a [Phrase<'a>]>,
    list: fn(&str, &[Phrase<'_>], &mut Outline<'_>),
    outline: &mut Outline<'_>,
) {
    loop {
        let run: Vec<_> = items.by_ref().take(RUN_ITEMS).collect();
        if run.is_empty() {
            return;
        }
        let text = text_of(run.iter().copied().flatten());
        outline.run(noun, text, 0, |outline| {
            for item in run {
                list(noun, item, outline);
            }
        });
    }
}

fn list_row(noun: &str, row: &[Phrase<'_>], outline: &mut Outline<'_>) {
    let mut words = Words::of(row);
    let number = words.next().unwrap_or_default().trim_end_matches('.');
    outline.value(format_args!("{noun} {number}"), 0, Spelled(words));
}

fn list_entry(noun: &str, phrases: &[Phrase<'_>], outline: &mut Outline<'_>) {
    let entry = Entry(phrases);
    let name = entry.fields().find(|field| field.head.keyword == Some(Keyword::Name));
    let key = format!("{noun} {}", Spelled(entry.number()));
    outline.group(label(&key), name.map_or("", |field| label(field.head.text())), |outline| {
        for field in entry.fields() {
            if field.head.keyword == Some(Keyword::Name) {
                outline.value("name", 0, field.head.text());
            } else {
                outline.value(noun_of(field.head), 0, Spelled(field.words));
            }
        }
    });
}

fn list_comments(spacing: &str, outline: &mut Outline<'_>) {
    for line in syntax::comments(spacing) {
        outline.value("comment", 0, line);
    }
}

fn noun_of<'a>(phrase: &Phrase<'a>) -> &'a str {
    phrase.keyword.map_or(phrase.tag, |keyword| keyword.noun())
}

/// Values with one space between them, and each number in its shortest spelling.
struct Spelled<'a>(Words<'a>);

impl fmt::Display for Spelled<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        for (index, word) in self.0.enumerate() {
            if index > 0 {
                text.push(' ');
            }
            match word.parse::<f64>() {
                Ok(read) if read.is_finite() => number::push_double(&mut text, read),
                _ => text += word,
            }
        }
        f.write_str(&text)
    }
}
