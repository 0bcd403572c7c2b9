//! The JSON form. Counts follow from the lists.

use serde_json::{Value, json};

use super::check::Fault;
use super::document::{Document, Object, count};
use crate::Result;
use crate::record::json;

pub(super) fn export(document: &Document) -> Value {
    let object = |object: &Object| {
        let (vertices, faces) = (json::of_each(&object.vertices), json::of_each(&object.faces));
        Value::from_iter([
            ("name", json::of(&object.name)),
            ("vertices", vertices),
            ("faces", faces),
        ])
    };
    Value::from_iter([
        ("lights", json::of(&document.lights)),
        ("palette", json::of(&document.palette)),
        ("filler", json::of(&document.filler)),
        ("objects", document.objects.iter().map(object).collect()),
        ("trailing", json!(hex::encode(&document.trailing))),
    ])
}

pub(super) fn import(value: &Value) -> Result<Document> {
    json::only_keys(value, &["lights", "palette", "filler", "objects", "trailing"])?;
    let blank = Document::default();
    Ok(Document {
        lights: json::member(value, "lights", json::record)?,
        palette: json::member(value, "palette", json::record)?,
        filler: json::optional(value, "filler", json::record)?.unwrap_or(blank.filler),
        objects: counted(value, "objects", object)?,
        trailing: json::optional(value, "trailing", json::bytes)?.unwrap_or_default(),
    })
}

fn object(value: &Value) -> Result<Object> {
    json::only_keys(value, &["name", "vertices", "faces"])?;
    let object = Object {
        name: json::member(value, "name", json::record)?,
        vertices: counted(value, "vertices", json::record)?,
        faces: counted(value, "faces", json::record)?,
    };
    match object.first_fault() {
        Some(Fault { face, corner, error }) => {
            Err(error.under(format_args!(".faces[{face}].vertices[{corner}]")))
        }
        None => Ok(object),
    }
}

fn counted<T>(object: &Value, key: &str, read: fn(&Value) -> Result<T>) -> Result<Vec<T>> {
    json::member(object, key, |list| {
        let items = json::list(list, read)?;
        count(&items, key)?;
        Ok(items)
    })
}
