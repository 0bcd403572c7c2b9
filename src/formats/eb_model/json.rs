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
use crate::record::json::{self, Members, Object, Tree, member, only_keys, optional};
use crate::record::{AtariSt, Charset, Reserved};
use crate::{Error, Result};

const UNKNOWN_FORM: &str = "unknown";

pub(super) fn export_scene(Files { ebs, ebo }: &Files) -> Members<'_> {
    let mut members = vec![
        ("header", export_header(&ebs.header).into()),
        ("objects", Tree::records(&ebs.objects)),
        ("trailer", export_trailer(&ebs.trailer).into()),
    ];
    if !ebs.padding.is_empty() {
        members.push(("padding", Tree::value(hex::encode(&ebs.padding))));
    }
    let ebo = ebo.as_ref().map(|ebo| Tree::object(export_records(ebo)));
    members.push(("ebo", ebo.unwrap_or(Value::Null.into())));
    members
}

pub(super) fn import_scene(value: &Object<'_>) -> Result<Files> {
    value.only_keys(&["header", "objects", "trailer", "padding", "ebo"])?;
    let padding = |value: &Value| match json::bytes(value)? {
        bytes if is_padding(&bytes) => Ok(bytes),
        _ => Err(json::expected("only the bytes 00 and 1a", value)),
    };
    let ebs = Document {
        header: value.member("header", import_header)?,
        objects: value.large("objects", |list| list.list(json::record))?,
        trailer: value.member("trailer", import_trailer)?,
        padding: value.optional("padding", padding)?.unwrap_or_default(),
    };
    if !value.has("ebo") {
        return Ok(Files { ebs, ebo: None });
    }
    Ok(Files { ebs, ebo: Some(value.large("ebo", |ebo| import_records(&ebo.object()?))?) })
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

pub(super) fn export_records(ebo: &EboDocument) -> Members<'_> {
    let mut members = Members::new();
    if let Some(line) = export_spelling(&ebo.first_line) {
        members.push(("count_line", line.into()));
    }
    members.push(("records", Tree::list(ebo.records.iter().map(export_record))));
    if !ebo.padding.is_empty() {
        members.push(("padding", Tree::value(hex::encode(&ebo.padding))));
    }
    members
}

pub(super) fn import_records(value: &Object<'_>) -> Result<EboDocument> {
    value.only_keys(&["count_line", "records", "padding"])?;
    Ok(EboDocument {
        first_line: value.optional("count_line", import_spelling)?.unwrap_or_default(),
        records: value.large("records", |list| list.objects(import_record))?,
        padding: value.optional("padding", json::bytes)?.unwrap_or_default(),
    })
}

fn export_record(record: &Record) -> Tree<'_> {
    let mut members = vec![("kind", Tree::value(record.kind.name()))];
    let mut add = |key, value: Value| members.push((key, value.into()));
    if let Some(line) = export_spelling(&record.size_line) {
        add("size_line", line);
    }
    match &record.kind {
        Kind::Empty => return Tree::object(members),
        Kind::Mesh => {}
        Kind::Patch(patch) => {
            add("controls", patch.controls.iter().map(export_point).collect());
            add("parameters", json::of(&patch.parameters));
        }
        Kind::Quadric(coefficients) => add("coefficients", json::of(coefficients)),
        Kind::Quartic(coefficients) => add("coefficients", json::of(&**coefficients)),
        Kind::Csg(csg) => {
            add("members", json::of_each(&csg.members));
            add("object", json::of(&csg.object));
            if csg.zero != 0 {
                add("zero", json::of(&csg.zero));
            }
            if let Some(closing) = &csg.closing {
                add("second_count", json::of(closing));
            }
        }
    }
    members.push(("points", Tree::list(record.points.iter().map(export_point))));
    members.push(("faces", Tree::list(record.faces.iter().map(export_face))));
    Tree::object(members)
}

fn import_record(value: &Object<'_>) -> Result<Record> {
    let allow_keys =
        |own: &[&str]| value.only_keys(&[&["kind", "size_line", "points", "faces"], own].concat());
    let kind = match &*value.member("kind", |name| json::text(name).map(str::to_owned))? {
        "empty" => {
            value.only_keys(&["kind", "size_line"])?;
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
            Kind::Quadric(value.member("coefficients", json::record)?)
        }
        "quartic" => {
            allow_keys(&["coefficients"])?;
            Kind::Quartic(Box::new(value.member("coefficients", json::record)?))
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
    record.size_line = value.optional("size_line", import_spelling)?.unwrap_or_default();
    if record.kind != Kind::Empty {
        record.points = value.large("points", |list| list.list(import_point))?;
        record.faces = value.large("faces", |list| list.list(import_face))?;
    }
    record.check_counts()?;
    Ok(record)
}

fn import_patch(value: &Object<'_>) -> Result<Kind> {
    Ok(Kind::Patch(Box::new(Patch {
        controls: value.member("controls", |list| exactly(list, import_point))?,
        parameters: value.member("parameters", json::record)?,
    })))
}

fn import_csg(value: &Object<'_>) -> Result<Kind> {
    Ok(Kind::Csg(Csg {
        members: value.member("members", json::records)?,
        object: value.member("object", json::record)?,
        zero: value.optional("zero", json::record)?.unwrap_or_default(),
        closing: value.optional("second_count", json::record)?,
    }))
}

fn export_point(point: &Vector) -> Value {
    json::of(&[point.x, point.y, point.z])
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
