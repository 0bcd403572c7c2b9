//! Reading past numbers that are no numbers, such as the `1.#QNAN` that Windows programs print.
//!
//! Where such a value places or sizes geometry, the shape is in doubt and it stays an error.
//! Anywhere else it is taken out of a copy of the text, which is then read as usual.

use std::ops::Range;

use super::document::{Document, Splice};
use super::syntax::{Chunk, Value, ValueKind};
use crate::text::{excerpt, place};
use crate::{Result, WarningKind, Warnings};

/// The result of `read` for `document`, or else for a copy of it without blemishes.
pub(super) fn read_past<T>(
    document: &Document<'_>,
    warnings: &mut Warnings,
    read: impl Fn(&Document<'_>) -> Result<T>,
) -> Result<T> {
    let error = match read(document) {
        Ok(sound) => return Ok(sound),
        Err(error) => error,
    };
    let mut mender = Mender { document, splices: Vec::new(), count: 0, first: None };
    mender.mend_inside(document.root());
    let Some(first) = mender.first else { return Err(error) };
    let mended = read(&document.spliced(mender.splices)?)?;
    let spelling = excerpt(first.spelling());
    let place = place(document.text(), document.range_of(first).start);
    let fate = format_args!("not finite, so a default was used (first {spelling} at {place})");
    warnings.warn_of(WarningKind::Blemish, mender.count, "number", fate);
    Ok(mended)
}

struct Mender<'a> {
    document: &'a Document<'a>,
    splices: Vec<Splice>,
    count: usize,
    first: Option<Value<'a>>,
}

impl<'a> Mender<'a> {
    fn mend_inside(&mut self, parent: Chunk<'a>) {
        for chunk in parent.children() {
            if !shapes_geometry(parent, chunk) {
                self.mend(chunk);
            }
        }
    }

    fn mend(&mut self, chunk: Chunk<'a>) {
        let mut blemishes = Vec::new();
        let mut needs_default = false;
        for (index, value) in chunk.values().enumerate() {
            if is_blemish(value) {
                blemishes.push(value);
                needs_default |= !zero_will_do(chunk, index);
            }
        }
        self.count += blemishes.len();
        self.first = self.first.or(blemishes.first().copied());
        if needs_default {
            // A chunk that is left out gives its default.
            self.blank(chunk.node().name().start..chunk.node().body().end + 1, "");
            return;
        }
        for value in blemishes {
            let mut range = self.document.range_of(value);
            // Newer versions of Windows print `-nan(ind)`.
            if self.document.text()[range.end..].starts_with("(ind)") {
                range.end += "(ind)".len();
            }
            self.blank(range, "0");
        }
        self.mend_inside(chunk);
    }

    /// Replaces `range` by `start` and spaces, so that all else keeps its line and column.
    fn blank(&mut self, range: Range<usize>, start: &str) {
        let mut text = start.to_owned();
        for old in self.document.text()[range.clone()].chars().skip(start.len()) {
            text.push(if matches!(old, '\r' | '\n') { old } else { ' ' });
        }
        self.splices.push(Splice { range, text });
    }
}

fn is_blemish(value: Value<'_>) -> bool {
    let spelling = value.spelling();
    let is_windows_form =
        value.kind() == ValueKind::Number && (spelling.contains(".#") || spelling.contains(".$"));
    is_windows_form || spelling.parse::<f32>().is_ok_and(|number| !number.is_finite())
}

fn shapes_geometry(parent: Chunk<'_>, chunk: Chunk<'_>) -> bool {
    match &*chunk.keyword() {
        "points" | "faces" | "morphoffsets" | "knot" | "loc" | "length" | "topdiameter" => true,
        "origin" => !parent.is("pivot"),
        "diameter" => !parent.is("bone"),
        "scale" => !parent.is("texgen"),
        _ => false,
    }
}

/// Whether value number `index` of `chunk` can become 0. If not, the whole chunk has to go.
fn zero_will_do(chunk: Chunk<'_>, index: usize) -> bool {
    match &*chunk.keyword() {
        "normals" | "texcoords" | "weights" | "edges" => true,
        // The handles of a key, which follow its frame and its value. Parentheses count as values.
        "floatkey" => index >= 2,
        "pointkey" => index >= 6,
        _ => false,
    }
}
