//! The JSON forms of EBS and EBO files. Counts, sizes and lengths are worked out on import.

use serde_json::{Value, json};
use zerocopy::FromZeros;
use zerocopy::big_endian::{F32, I16};

use super::files::Files;
use super::layout::{Face, Vector};
use super::number_line::{NumberLine, Spelling};
use super::view::{StoredCamera, is_padding};
use super::{
    Csg, Document, EboDocument, Header, HeaderForm, Kind, LineForm, Patch, Record, Stage, Trailer,
    TrailerForm,
};
use crate::record::json::{self, member, only_keys, optional};
use crate::record::{AtariSt, Charset, Reserved};
use crate::{Error, Result};

const UNKNOWN_FORM: &str = "unknown";

pub(super) fn export_scene(Files { ebs, ebo }: &Files) -> Value {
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

pub(super) fn export_records(ebo: &EboDocument) -> Value {
    let mut value = json!({});
    if let Some(line) = export_spelling(&ebo.first_line) {
        value["count_line"] = line;
    }
    value["records"] = ebo.records.iter().map(export_record).collect();
    if !ebo.padding.is_empty() {
        value["padding"] = hex::encode(&ebo.padding).into();
    }
    value
}

pub(super) fn import_records(value: &Value) -> Result<EboDocument> {
    only_keys(value, &["count_line", "records", "padding"])?;
    Ok(EboDocument {
        first_line: optional(value, "count_line", import_spelling)?.unwrap_or_default(),
        records: member(value, "records", |list| json::list(list, import_record))?,
        padding: optional(value, "padding", json::bytes)?.unwrap_or_default(),
    })
}

fn export_record(record: &Record) -> Value {
    let mut value = json!({"kind": record.kind.name()});
    if let Some(line) = export_spelling(&record.size_line) {
        value["size_line"] = line;
    }
    match &record.kind {
        Kind::Empty => return value,
        Kind::Mesh => {}
        Kind::Patch(patch) => {
            value["controls"] = export_points(&patch.controls);
            value["parameters"] = json::of(&patch.parameters);
        }
        Kind::Quadric(coefficients) => value["coefficients"] = json::of(coefficients),
        Kind::Quartic(coefficients) => value["coefficients"] = json::of(&**coefficients),
        Kind::Csg(csg) => {
            value["members"] = json::of_each(&csg.members);
            value["object"] = json::of(&csg.object);
            if csg.zero != 0 {
                value["zero"] = json::of(&csg.zero);
            }
            if let Some(closing) = &csg.closing {
                value["second_count"] = json::of(closing);
            }
        }
    }
    value["points"] = export_points(&record.points);
    value["faces"] = record.faces.iter().map(export_face).collect();
    value
}

fn import_record(value: &Value) -> Result<Record> {
    let allow_keys =
        |own: &[&str]| only_keys(value, &[&["kind", "size_line", "points", "faces"], own].concat());
    let kind = match member(value, "kind", json::text)? {
        "empty" => {
            only_keys(value, &["kind", "size_line"])?;
            Kind::Empty
        }
        "mesh" => {
            allow_keys(&[])?;
            Kind::Mesh
        }
        "patch" => {
            allow_keys(&["controls", "parameters"])?;
            import_patch(value)?
        }
        "quadric" => {
            allow_keys(&["coefficients"])?;
            Kind::Quadric(member(value, "coefficients", json::record)?)
        }
        "quartic" => {
            allow_keys(&["coefficients"])?;
            Kind::Quartic(Box::new(member(value, "coefficients", json::record)?))
        }
        "csg" => {
            allow_keys(&["members", "object", "zero", "second_count"])?;
            import_csg(value)?
        }
        other => {
            let kinds = ["mesh", "patch", "quadric", "quartic", "csg", "empty"];
            return Err(json::not_one_of(other, kinds).under(".kind"));
        }
    };
    let mut record = Record::new(kind, Vec::new(), Vec::new());
    record.size_line = optional(value, "size_line", import_spelling)?.unwrap_or_default();
    if record.kind != Kind::Empty {
        record.points = member(value, "points", |list| json::list(list, import_point))?;
        record.faces = member(value, "faces", |list| json::list(list, import_face))?;
    }
    record.check_counts()?;
    Ok(record)
}

fn import_patch(value: &Value) -> Result<Kind> {
    Ok(Kind::Patch(Box::new(Patch {
        controls: member(value, "controls", |list| exactly(list, import_point))?,
        parameters: member(value, "parameters", json::record)?,
    })))
}

fn import_csg(value: &Value) -> Result<Kind> {
    Ok(Kind::Csg(Csg {
        members: member(value, "members", json::records)?,
        object: member(value, "object", json::record)?,
        zero: optional(value, "zero", json::record)?.unwrap_or_default(),
        closing: optional(value, "second_count", json::record)?,
    }))
}

fn export_points(points: &[Vector]) -> Value {
    points.iter().map(|point| json::of(&[point.x, point.y, point.z])).collect()
}

fn import_point(value: &Value) -> Result<Vector> {
    json::record(value).map(|[x, y, z]: [F32; 3]| Vector { x, y, z })
}

/// The list of its corners, unless that would lose what is in its other slots.
fn export_face(face: &Face) -> Value {
    match face.corners() {
        Some(corners) if Face::new(corners) == Some(*face) => json::of_each(corners),
        _ => json::of(face),
    }
}

fn import_face(value: &Value) -> Result<Face> {
    if value.is_object() {
        return json::record(value);
    }
    let corners: Vec<I16> = json::records(value)?;
    let found = corners.len();
    Face::new(&corners)
        .ok_or_else(|| Error::invalid(format!("expected 1 to 4 corners, found {found}")))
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

/// The one of `choices` whose `name` is the text in `value`.
fn named<T: Copy>(value: &Value, choices: &[T], name: fn(T) -> &'static str) -> Result<T> {
    let wanted = json::text(value)?;
    let found = choices.iter().copied().find(|&choice| name(choice) == wanted);
    found.ok_or_else(|| json::not_one_of(wanted, choices.iter().copied().map(name)))
}

/// A list that must have `N` items.
fn exactly<T, const N: usize>(list: &Value, read: impl Fn(&Value) -> Result<T>) -> Result<[T; N]> {
    let items = json::list(list, read)?;
    let found = items.len();
    items.try_into().map_err(|_| Error::invalid(format!("expected {N} items, found {found}")))
}
