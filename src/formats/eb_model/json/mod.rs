//! The JSON form of an EBS file with its EBO. Counts, sizes and lengths are worked out on import.

mod ebo;

use serde_json::{Map, Value, json};
use zerocopy::FromZeros;

pub(super) use ebo::{export_records, import_records};

use super::files::Files;
use super::number_line::{NumberLine, Spelling};
use super::view::{StoredCamera, is_padding};
use super::{Document, Header, HeaderForm, LineForm, Stage, Trailer, TrailerForm};
use crate::record::json::{self, member, only_keys, optional};
use crate::record::{AtariSt, Charset, Reserved};
use crate::{Error, Result};

const UNKNOWN_FORM: &str = "unknown";

pub(super) fn export_scene(Files { ebs, ebo }: &Files) -> Value {
    object([
        ("header", Some(export_header(&ebs.header))),
        ("objects", Some(json::of_each(&ebs.objects))),
        ("trailer", Some(export_trailer(&ebs.trailer))),
        ("padding", export_padding(&ebs.padding)),
        ("ebo", Some(ebo.as_ref().map_or(Value::Null, export_records))),
    ])
}

pub(super) fn import_scene(value: &Value) -> Result<Files> {
    only_keys(value, &["header", "objects", "trailer", "padding", "ebo"])?;
    let padding = |value| match json::bytes(value)? {
        bytes if is_padding(&bytes) => Ok(bytes),
        _ => Err(json::expected("only the bytes 00 and 1a", value)),
    };
    let ebs = Document {
        header: member(value, "header", import_header)?,
        objects: member(value, "objects", json::records)?,
        trailer: member(value, "trailer", import_trailer)?,
        padding: optional(value, "padding", padding)?.unwrap_or_default(),
    };
    Ok(Files { ebs, ebo: optional(value, "ebo", import_records)? })
}

fn export_header(header: &Header) -> Value {
    let [comments @ .., textures, colours] = header.texts.each_ref().map(|t| AtariSt::decode(t));
    let lengths = header.lengths.each_ref().map(export_spelling);
    object([
        ("line_end_after_magic", Some(header.form.line_end_after_magic.into())),
        ("lines", Some(header.form.lines.name().into())),
        ("comments", Some(json!(comments))),
        ("texture_path", Some(textures.into())),
        ("colour_path", Some(colours.into())),
        ("length_lines", lengths.iter().any(Option::is_some).then(|| json!(lengths))),
    ])
}

fn import_header(value: &Value) -> Result<Header> {
    only_keys(
        value,
        &[
            "line_end_after_magic",
            "lines",
            "comments",
            "texture_path",
            "colour_path",
            "length_lines",
        ],
    )?;
    let switch =
        |value: &Value| value.as_bool().ok_or_else(|| json::expected("true or false", value));
    let text = |value: &Value| AtariSt::encode(json::text(value)?);
    let form = HeaderForm {
        line_end_after_magic: member(value, "line_end_after_magic", switch)?,
        lines: member(value, "lines", |name| named(name, &LineForm::ALL, LineForm::name))?,
    };
    let [a, b, c, d, e] = member(value, "comments", |list| exactly(list, text))?;
    let (textures, colours) =
        (member(value, "texture_path", text)?, member(value, "colour_path", text)?);
    let lengths = optional(value, "length_lines", |list| exactly(list, import_spelling))?;
    Ok(Header {
        form,
        texts: [a, b, c, d, e, textures, colours],
        lengths: lengths.unwrap_or_default(),
    })
}

fn export_trailer(trailer: &Trailer) -> Value {
    let stage = match trailer {
        Trailer::Known(stage) => stage,
        Trailer::Unknown(bytes) => {
            return json!({"form": UNKNOWN_FORM, "bytes": hex::encode(bytes)});
        }
    };
    let camera = match &stage.camera {
        StoredCamera::Single(camera) => json::of(camera),
        StoredCamera::Double(camera) => json::of(camera),
        StoredCamera::Gfa(camera) => json::of(camera),
    };
    let form = stage.form;
    object([
        ("form", Some(form.name().into())),
        ("camera", Some(camera)),
        ("default_texture", Some(json::of(&stage.default_texture))),
        ("default_blob", form.has_blob().then(|| json::of(&stage.default_blob))),
        ("lights", Some(json::of(&stage.lights))),
        ("light_extras", (form.light_extra() > 0).then(|| json::of(&stage.light_extras))),
        ("atmosphere", Some(json::of(&stage.atmosphere))),
        ("spare", (form == TrailerForm::Padded).then(|| json::of(&stage.spare))),
    ])
}

fn import_trailer(value: &Value) -> Result<Trailer> {
    if value["form"] == UNKNOWN_FORM {
        only_keys(value, &["form", "bytes"])?;
        let bytes: Reserved<{ TrailerForm::STATED_SIZE }> = member(value, "bytes", json::record)?;
        return Ok(Trailer::Unknown(bytes.0.into()));
    }
    let form = member(value, "form", |name| named(name, &TrailerForm::ALL, TrailerForm::name))?;
    let mut keys = vec!["form", "camera", "default_texture", "lights", "atmosphere"];
    keys.extend(form.has_blob().then_some("default_blob"));
    keys.extend((form.light_extra() > 0).then_some("light_extras"));
    keys.extend((form == TrailerForm::Padded).then_some("spare"));
    only_keys(value, &keys)?;
    let camera = |value| match form {
        TrailerForm::DoubleCamera => json::record(value).map(StoredCamera::Double),
        TrailerForm::GfaCamera => json::record(value).map(StoredCamera::Gfa),
        _ => json::record(value).map(StoredCamera::Single),
    };
    Ok(Trailer::Known(Box::new(Stage {
        form,
        camera: member(value, "camera", camera)?,
        default_texture: member(value, "default_texture", json::record)?,
        default_blob: or_zeros(optional(value, "default_blob", json::record)?),
        lights: member(value, "lights", json::record)?,
        light_extras: or_zeros(optional(value, "light_extras", json::record)?),
        atmosphere: member(value, "atmosphere", json::record)?,
        spare: or_zeros(optional(value, "spare", json::record)?),
    })))
}

fn or_zeros<T: FromZeros>(record: Option<T>) -> T {
    record.unwrap_or_else(T::new_zeroed)
}

/// An object of the members that are there.
fn object<const N: usize>(members: [(&str, Option<Value>); N]) -> Value {
    let present = members.into_iter().filter_map(|(key, value)| Some((key.to_owned(), value?)));
    present.collect::<Map<_, _>>().into()
}

fn export_padding(bytes: &[u8]) -> Option<Value> {
    (!bytes.is_empty()).then(|| hex::encode(bytes).into())
}

fn export_spelling(spelling: &Spelling) -> Option<Value> {
    spelling.0.as_deref().map(|line| String::from_utf8_lossy(line).into())
}

fn import_spelling(value: &Value) -> Result<Spelling> {
    if value.is_null() {
        return Ok(Spelling::default());
    }
    let bytes = json::text(value)?.as_bytes();
    match NumberLine::starting(bytes) {
        Some(line) if line.bytes == bytes => Ok(Spelling(Some(bytes.into()))),
        _ => Err(json::expected("a whole number and a line end", value)),
    }
}

fn named<T: Copy>(value: &Value, choices: &[T], name: fn(T) -> &'static str) -> Result<T> {
    let wanted = json::text(value)?;
    let found = choices.iter().copied().find(|&choice| name(choice) == wanted);
    found.ok_or_else(|| json::not_one_of(wanted, choices.iter().copied().map(name)))
}

fn exactly<T, const N: usize>(list: &Value, read: impl Fn(&Value) -> Result<T>) -> Result<[T; N]> {
    let items = json::list(list, read)?;
    let found = items.len();
    items.try_into().map_err(|_| Error::invalid(format!("expected {N} items, found {found}")))
}
