//! The JSON form: a binary format's document as text, under a version number.
//!
//! Each binary format describes its own document; this is the envelope round them.

mod print;

use crate::files::{Naming, Output, Source};
use crate::formats::Format;
use crate::formats::Options;
use crate::formats::codec::{Codec, Editable, Probe};
use crate::record::json::{self, Members, Tree, Unparsed};
use crate::record::json_text;
use crate::scene::Scene;
use crate::text;
use crate::{Error, Result, Warnings};

/// The version of the form that is written. Every earlier one must stay readable.
const VERSION: i64 = 1;
const VERSION_KEY: &str = "sceneferry";
const FORMAT_KEY: &str = "format";

pub(super) struct Json;

impl Codec for Json {
    fn recognises(&self, probe: &Probe<'_>) -> bool {
        // A tool that sorts keys may put the version last.
        const TAIL_BYTES: usize = 64 << 10;
        let tail = &probe.bytes[probe.bytes.len().saturating_sub(TAIL_BYTES)..];
        probe.opening.trim_start().starts_with('{')
            && (has_version_key(&probe.opening) || has_version_key(&String::from_utf8_lossy(tail)))
    }

    fn write(&self, _: &Scene, _: &Options, _: &mut Output, _: &mut Warnings) -> Result<()> {
        Err(no_json_form("a scene"))
    }
}

/// The word must be a key, since glTF may have it as a value: the name of its generator.
fn has_version_key(text: &str) -> bool {
    let mut after_each = text.split("\"sceneferry\"").skip(1);
    after_each.any(|rest| rest.trim_start().starts_with(':'))
}

fn no_json_form(what: &str) -> Error {
    let formats =
        Format::all().filter(|format| format.is_written() && format.codec().editable().is_some());
    let names: Vec<_> = formats.map(Format::name).collect();
    Error::unsupported(format!("{what} has no JSON form, which describes a binary file"))
        .hint(format!("convert it to one of {} first, or to glTF", names.join(", ")))
}

pub(super) fn editable(format: Format) -> Result<&'static dyn Editable> {
    format.codec().editable().ok_or_else(|| no_json_form(format.title()))
}

/// Writes the JSON form of `source`, which is of a `format` that has one.
pub(super) fn write(
    format: Format,
    source: &Source,
    output: &mut Output,
    warnings: &mut Warnings,
) -> Result<()> {
    let mut print = |document: Members<'_>| {
        let mut members =
            vec![(VERSION_KEY, Tree::value(VERSION)), (FORMAT_KEY, Tree::value(format.name()))];
        members.extend(document);
        output.set_main(print::print(Tree::object(members), output.spool())?);
        Ok(())
    };
    editable(format)?.export(source, &mut print, warnings)
}

/// The format that `source` describes, and its files.
pub(super) fn read(source: &Source) -> Result<(Format, Source)> {
    let (text, _) = text::decode(source.bytes())?;
    // A fault of syntax is told first, wherever it is, since it may be the cause of any other.
    import(&text, source).or_else(|error| json_text::check(&text).and(Err(error)))
}

fn import(text: &str, source: &Source) -> Result<(Format, Source)> {
    let not_ours = |error: Error| error.hint("only JSON that sceneferry wrote can be read");
    let mut document = Unparsed::new(text).object().map_err(not_ours)?;
    let version =
        document.member(VERSION_KEY, |v| json::integer_in(v, 1..=i64::MAX)).map_err(not_ours)?;
    if version > VERSION {
        return Err(Error::unsupported(format!("this is version {version} of the JSON form"))
            .hint(format!("this sceneferry reads up to version {VERSION}: install a later one")));
    }
    let format: Format = document.member(FORMAT_KEY, |name| json::text(name)?.parse())?;
    document.remove(VERSION_KEY);
    document.remove(FORMAT_KEY);
    let name = source.name().with_extension(format.extension().unwrap_or_default());
    let mut output = Output::new(name, Naming::Host);
    editable(format)?.import(&document, &mut output)?;
    Ok((format, output.into_source()?))
}
