//! The JSON form. Counts follow from the lists, and records look alike in both byte orders.

use serde_json::Value;
use zerocopy::big_endian::U16;

use super::check::Fault;
use super::document::{Document, count};
use crate::Result;
use crate::formats::ByteOrder;
use crate::record::Described;
use crate::record::json::{self, Members, Object, Tree};

const KEYS: [&str; 8] = [
    "byte_order",
    "reserved",
    "morph_phases",
    "current_phase",
    "points",
    "polygons",
    "materials",
    "trailing",
];

pub(super) fn order_name(order: ByteOrder) -> &'static str {
    match order {
        ByteOrder::Big => "big",
        ByteOrder::Little => "little",
    }
}

pub(super) fn export(document: &Document) -> Members<'_> {
    let values: [Tree<'_>; KEYS.len()] = [
        Tree::value(order_name(document.byte_order)),
        json::of(&document.reserved).into(),
        Tree::value(document.morph_phases),
        Tree::value(document.current_phase),
        Tree::records(&document.points),
        Tree::records(&document.polygons),
        Tree::records(&document.materials),
        Tree::value(hex::encode(&document.trailing)),
    ];
    KEYS.into_iter().zip(values).collect()
}

pub(super) fn import(value: &Object<'_>) -> Result<Document> {
    value.only_keys(&KEYS)?;
    let document = Document {
        byte_order: value.member("byte_order", byte_order)?,
        reserved: value.member("reserved", json::record)?,
        morph_phases: value.member("morph_phases", json::record::<U16>)?.get(),
        current_phase: value.member("current_phase", json::record::<U16>)?.get(),
        points: records(value, "points")?,
        polygons: records(value, "polygons")?,
        materials: records(value, "materials")?,
        trailing: value.optional("trailing", json::bytes)?.unwrap_or_default(),
    };
    match document.first_fault() {
        Some(Fault { polygon, field, error, .. }) => {
            Err(error.under(format_args!(".polygons[{polygon}].{field}")))
        }
        None => Ok(document),
    }
}

fn byte_order(value: &Value) -> Result<ByteOrder> {
    let (name, orders) = (json::text(value)?, [ByteOrder::Big, ByteOrder::Little]);
    let known = orders.into_iter().find(|&order| order_name(order) == name);
    known.ok_or_else(|| json::not_one_of(name, orders.map(order_name)))
}

fn records<T: Described>(object: &Object<'_>, key: &str) -> Result<Vec<T>> {
    object.large(key, |list| {
        let records = list.list(json::record)?;
        count(records.len(), key)?;
        Ok(records)
    })
}
