//! The JSON form of an EBS file with its EBO.

use serde_json::{Value, json};
use zerocopy::FromZeros;

use super::ebo::{export_records, import_records};
use super::values::{exactly, export_spelling, import_spelling, named};
use crate::Result;
use crate::formats::eb_model::files::Files;
use crate::formats::eb_model::view::{StoredCamera, is_padding};
use crate::formats::eb_model::{
    Document, Header, HeaderForm, LineForm, Stage, Trailer, TrailerForm,
};
use crate::record::json::{self, member, only_keys, optional};
use crate::record::{AtariSt, Charset, Reserved};

const UNKNOWN_FORM: &str = "unknown";

pub(crate) fn export_scene(Files { ebs, ebo }: &Files) -> Value {
    let mut value = json!({});
    value["header"] = export_header(&ebs.header);
    value["objects"] = json::of_each(&ebs.objects);
    value["trailer"] = export_trailer(&ebs.trailer);
    if !ebs.padding.is_empty() {
        value["padding"] = hex::encode(&ebs.padding).into();
    }
    value["ebo"] = ebo.as_ref().map_or(Value::Null, export_records);
    value
}

pub(crate) fn import_scene(value: &Value) -> Result<Files> {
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
    let mut value = json!({
        "line_end_after_magic": header.form.line_end_after_magic,
        "lines": header.form.lines.name(),
        "comments": comments,
        "texture_path": textures,
        "colour_path": colours,
    });
    let lengths = header.lengths.each_ref().map(export_spelling);
    if lengths.iter().any(Option::is_some) {
        value["length_lines"] = json!(lengths);
    }
    value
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
    let textures = member(value, "texture_path", text)?;
    let colours = member(value, "colour_path", text)?;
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
    let mut value = json!({"form": form.name(), "camera": camera});
    value["default_texture"] = json::of(&stage.default_texture);
    if form.has_blob() {
        value["default_blob"] = json::of(&stage.default_blob);
    }
    value["lights"] = json::of(&stage.lights);
    if form.light_extra() > 0 {
        value["light_extras"] = json::of(&stage.light_extras);
    }
    value["atmosphere"] = json::of(&stage.atmosphere);
    if form == TrailerForm::Padded {
        value["spare"] = json::of(&stage.spare);
    }
    value
}

fn import_trailer(value: &Value) -> Result<Trailer> {
    if value["form"] == UNKNOWN_FORM {
        only_keys(value, &["form", "bytes"])?;
        let bytes: Reserved<{ TrailerForm::STATED_SIZE }> = member(value, "bytes", json::record)?;
        return Ok(Trailer::Unknown(bytes.0.into()));
    }
    let form = member(value, "form", |name| named(name, &TrailerForm::ALL, TrailerForm::name))?;
    let mut keys = vec!["form", "camera", "default_texture", "lights", "atmosphere"];
    if form.has_blob() {
        keys.push("default_blob");
    }
    if form.light_extra() > 0 {
        keys.push("light_extras");
    }
    if form == TrailerForm::Padded {
        keys.push("spare");
    }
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
