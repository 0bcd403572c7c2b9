//! The JSON form. Counts follow from the lists.

use super::check::Fault;
use super::document::{Document, Object, count};
use crate::Result;
use crate::record::json::{self, Members, Tree, Unparsed};

pub(super) fn export(document: &Document) -> Members<'_> {
    let objects = document.objects.iter().map(|object| {
        Tree::object(vec![
            ("name", json::of(&object.name).into()),
            ("vertices", Tree::records(&object.vertices)),
            ("faces", Tree::records(&object.faces)),
        ])
    });
    vec![
        ("lights", json::of(&document.lights).into()),
        ("palette", json::of(&document.palette).into()),
        ("filler", json::of(&document.filler).into()),
        ("objects", Tree::list(objects)),
        ("trailing", Tree::value(hex::encode(&document.trailing))),
    ]
}

pub(super) fn import(value: &json::Object<'_>) -> Result<Document> {
    value.only_keys(&["lights", "palette", "filler", "objects", "trailing"])?;
    let blank = Document::default();
    Ok(Document {
        lights: value.member("lights", json::record)?,
        palette: value.member("palette", json::record)?,
        filler: value.optional("filler", json::record)?.unwrap_or(blank.filler),
        objects: counted(value, "objects", |list| list.objects(object))?,
        trailing: value.optional("trailing", json::bytes)?.unwrap_or_default(),
    })
}

fn object(value: &json::Object<'_>) -> Result<Object> {
    value.only_keys(&["name", "vertices", "faces"])?;
    let object = Object {
        name: value.member("name", json::record)?,
        vertices: counted(value, "vertices", |list| list.list(json::record))?,
        faces: counted(value, "faces", |list| list.list(json::record))?,
    };
    match object.first_fault() {
        Some(Fault { face, corner, error }) => {
            Err(error.under(format_args!(".faces[{face}].vertices[{corner}]")))
        }
        None => Ok(object),
    }
}

fn counted<T>(
    object: &json::Object<'_>,
    key: &str,
    read: fn(Unparsed<'_>) -> Result<Vec<T>>,
) -> Result<Vec<T>> {
    object.large(key, |list| {
        let items = read(list)?;
        count(&items, key)?;
        Ok(items)
    })
}
