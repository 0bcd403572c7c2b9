//! Looking into a file of an old format: whether it rebuilds, and what each byte is.

use std::ops::{ControlFlow, Range};
use std::path::Path;

use sceneferry::inspect::{self, Line, LineKind, Selection};
use sceneferry::{Format, Input, Options, Warnings, transfer};
use serde::Serialize;
use tsify::Tsify;

use crate::download::Download;
use crate::message::Message;

/// A report is to be sent by mail. This many lines are about 15 MB.
const MOST_LINES_REPORTED: usize = 200_000;

#[derive(Debug, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Check {
    /// `None` if it rebuilds byte for byte.
    fault: Option<Message>,
    /// Those whose bytes are explained.
    files: Vec<String>,
    /// Whether its format is known to us only from its specification.
    is_unproven: bool,
}

/// Some of a file's bytes.
#[derive(Debug, Default, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct ByteWindow {
    fields: Vec<Field>,
    /// Whether more are explained after these.
    continues: bool,
}

#[derive(Debug, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
struct Field {
    /// Where `bytes` start. They are only those that are in the window.
    offset: usize,
    bytes: Vec<u8>,
    record: String,
    name: String,
    meaning: String,
    is_unused: bool,
}

pub fn check(input: &Input, warnings: &mut Warnings) -> Option<Check> {
    if !input.format().is_rebuilt() {
        return None;
    }
    let fault = inspect::verify(input, warnings).err().as_ref().map(Message::from);
    let mut files = Vec::new();
    explain(input, 0..1, |line| {
        let file = line.file.display().to_string();
        if !files.contains(&file) {
            files.push(file);
        }
    });
    let unproven = [Format::Ebs, Format::Ebo, Format::TopModel, Format::Bdy];
    Some(Check { fault, files, is_unproven: unproven.contains(&input.format()) })
}

pub fn window(input: &Input, file: &Path, range: Range<usize>) -> ByteWindow {
    let mut window = ByteWindow::default();
    explain(input, range.start..range.end.saturating_add(1), |line| {
        let end = line.offset + line.bytes.len();
        if line.file != file {
            return;
        }
        window.continues |= end > range.end;
        let seen = line.offset.max(range.start)..end.min(range.end);
        if !seen.is_empty() {
            window.fields.push(Field {
                offset: seen.start,
                bytes: line.bytes[seen.start - line.offset..seen.end - line.offset].to_vec(),
                record: line.record.to_owned(),
                name: line.field.to_owned(),
                meaning: line.meaning.to_owned(),
                is_unused: line.kind == LineKind::Unused,
            });
        }
    });
    window
}

/// A damaged file is explained up to its fault, which [`check`] tells. A text has no lines.
fn explain(input: &Input, range: Range<usize>, mut show: impl FnMut(Line<'_>)) {
    let mut selection = Selection::default();
    selection.range = Some(range);
    let _ = inspect::explain(input, &selection, |line| {
        show(line);
        ControlFlow::Continue(())
    });
}

/// What `verify`, `info` and `explain` say of it.
pub fn report(input: &Input) -> Download {
    let mut warnings = Warnings::new();
    let mut lines = vec![
        format!("sceneferry {}", env!("CARGO_PKG_VERSION")),
        format!("{} ({})", input.path().display(), input.format().title()),
        match inspect::verify(input, &mut warnings) {
            Ok(_) => "ok, rebuilt byte for byte".to_owned(),
            Err(error) => format!("error: {error}"),
        },
    ];
    if let Ok(summary) = input.summary(&Options::default(), &mut warnings) {
        lines.push(format!("{} points, {} faces", summary.points, summary.faces));
        lines.extend(summary.details.iter().map(|(name, value)| format!("{name}: {value}")));
    }
    lines.extend(warnings.iter().map(|warning| format!("warning: {warning}")));

    let mut file = None;
    let _ = inspect::explain(input, &Selection::default(), |line| {
        if file.as_deref() != Some(line.file) {
            lines.push(format!("\n{}:", line.file.display()));
            file = Some(line.file.to_owned());
        }
        lines.push(line.to_string());
        if lines.len() < MOST_LINES_REPORTED {
            return ControlFlow::Continue(());
        }
        lines.push("The rest is left out. `sceneferry explain` gives all of it.".to_owned());
        ControlFlow::Break(())
    });
    let name = format!("{}-report.txt", transfer::scene_name(input));
    Download::new(name, (lines.join("\n") + "\n").into_bytes())
}
