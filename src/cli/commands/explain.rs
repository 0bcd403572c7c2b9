//! `sceneferry explain`

use std::borrow::Cow;
use std::ops::Range;
use std::path::PathBuf;

use sceneferry::inspect::{self, Line, LineKind, Selection};
use sceneferry::{Input, Result};
use serde::Serialize;

use crate::args::FromArg;
use crate::console::Console;
use crate::values;

/// Show every byte of a binary scene, with its offset, field and meaning
#[derive(clap::Args, Debug)]
#[command(
    after_help = "Example:\n  sceneferry explain TEAPOT.EBS --record 'object 0'\n  sceneferry explain hostfs/teapot --range 0x740+64"
)]
pub struct Explain {
    /// An EBS, EBO, BDY or 3D2 file, or a TopModel image folder
    path: PathBuf,
    /// Only these offsets or guest addresses: START..END, or START+LENGTH
    #[arg(long, value_parser = values::range)]
    range: Option<Range<usize>>,
    /// Only this record, as in 'object 0', or by the name that it has in the scene
    #[arg(long)]
    record: Option<String>,
    #[command(flatten)]
    from: FromArg,
}

impl Explain {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        let input = Input::open_as(&self.path, self.from.from)?;
        let mut selection = Selection::default();
        selection.range.clone_from(&self.range);
        selection.record.clone_from(&self.record);
        console.progress.stop();
        let mut file = None;
        let result = inspect::explain(&input, &selection, |line| {
            let is_first = file.is_none();
            let is_new_file = file.as_deref() != Some(line.file);
            if is_new_file {
                file = Some(line.file.to_owned());
            }
            if console.wants_json {
                console.verbatim(if is_first { b"[\n" } else { b",\n" });
                console.json_item(&JsonLine::of(&line));
            } else {
                if is_new_file {
                    console.line(format_args!("{}:", line.file.display()));
                }
                console.line(line);
            }
            console.flow()
        });
        if console.wants_json {
            console.json_text(if file.is_none() { "[]\n" } else { "\n]\n" });
        }
        result
    }
}

#[derive(Serialize)]
struct JsonLine<'a> {
    file: Cow<'a, str>,
    kind: &'static str,
    offset: usize,
    length: usize,
    address: Option<u32>,
    hex: String,
    record: &'a str,
    field: &'a str,
    meaning: &'a str,
}

impl<'a> JsonLine<'a> {
    fn of(line: &Line<'a>) -> Self {
        let Line { offset, address, bytes, record, field, meaning, .. } = *line;
        let kind = match line.kind {
            LineKind::Unused => "unused",
            LineKind::Note => "note",
            _ => "field",
        };
        let (file, length, hex) = (line.file.to_string_lossy(), bytes.len(), hex::encode(bytes));
        Self { file, kind, offset, length, address, hex, record, field, meaning }
    }
}
