//! The JSON form of an EBO file.

use serde_json::{Value, json};
use zerocopy::big_endian::{F32, I16};

use super::values::{exactly, export_spelling, import_spelling};
use crate::formats::eb_model::layout::{Face, Vector};
use crate::formats::eb_model::{Csg, EboDocument, Kind, Patch, Record};
use crate::record::json::{self, member, only_keys, optional};
use crate::{Error, Result};

pub(crate) fn export_records(ebo: &EboDocument) -> Value {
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

pub(crate) fn import_records(value: &Value) -> Result<EboDocument> {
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
