//! The JSON form. Counts follow from the lists, and records look alike in both byte orders.

use serde_json::{Value, json};
use zerocopy::big_endian::U16;

use super::check::Fault;
use super::document::{Document, count};
use crate::Result;
use crate::formats::ByteOrder;
use crate::record::{Described, json};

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

pub(super) fn export(document: &Document) -> Value {
    let values: [Value; KEYS.len()] = [
        json!(order_name(document.byte_order)),
        json::of(&document.reserved),
        json!(document.morph_phases),
        json!(document.current_phase),
        json::of_each(&document.points),
        json::of_each(&document.polygons),
        json::of_each(&document.materials),
        json!(hex::encode(&document.trailing)),
    ];
    KEYS.into_iter().zip(values).collect()
}

pub(super) fn import(value: &Value) -> Result<Document> {
    json::only_keys(value, &KEYS)?;
    let document = Document {
        byte_order: json::member(value, "byte_order", byte_order)?,
        reserved: json::member(value, "reserved", json::record)?,
        morph_phases: json::member(value, "morph_phases", json::record::<U16>)?.get(),
        current_phase: json::member(value, "current_phase", json::record::<U16>)?.get(),
        points: records(value, "points")?,
        polygons: records(value, "polygons")?,
        materials: records(value, "materials")?,
        trailing: json::optional(value, "trailing", json::bytes)?.unwrap_or_default(),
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

fn records<T: Described>(object: &Value, key: &str) -> Result<Vec<T>> {
    json::member(object, key, |list| {
        let records = json::records(list)?;
        count(records.len(), key)?;
        Ok(records)
    })
}
