//! An image to JSON. What has its usual value, such as zeroed padding, is left out.

use rustc_hash::FxHashMap;
use serde_json::{Value, json};
use zerocopy::{IntoBytes, transmute_ref};

use crate::Result;
use crate::formats::codec::Print;
use crate::formats::topmodel::colours::ColourList;
use crate::formats::topmodel::document::PointsEnd;
use crate::formats::topmodel::layout::{NetPoint, Point, PrimitiveKind, SLOT_SIZE, WORD};
use crate::formats::topmodel::saved::{Address, Saved};
use crate::formats::topmodel::slots::{PointNumbers, primitives, slot_of};
use crate::formats::topmodel::view::{Element, Entry, Primitive, View};
use crate::record::json::{self, Tree};
use crate::record::{Charset, Latin1};

/// The `id` of the surface at each offset.
type Surfaces = FxHashMap<usize, usize>;

pub(crate) fn export(view: View<'_>, saved: &Saved, print: Print<'_>) -> Result<()> {
    let mut surfaces = Surfaces::default();
    for (id, (offset, primitive)) in primitives(&view).enumerate() {
        if primitive.kind() == PrimitiveKind::SURFACE {
            surfaces.insert(offset, id);
        }
    }
    let numbers = PointNumbers::new(view.elements());
    let (reserved, end) = (view.reserved().as_bytes(), PointsEnd::read(view.points_tail()));
    let trailing = &view.primitives_tail()[WORD..];
    let elements = view
        .elements()
        .map(|(offset, e)| element(e, numbers.of_slot(offset / SLOT_SIZE), &surfaces));
    let entries = view.entries().map(|(offset, entry)| match entry {
        Entry::Hole(words) => json!({"hole": words}),
        Entry::Primitive(found) => primitive(found, surfaces.get(&offset), view.base(), &numbers),
    });
    let mut image = vec![("base", address(saved.points).into())];
    if let Some(primitives) = saved.primitives {
        image.push(("primitives_address", address(primitives).into()));
    }
    if reserved.iter().any(|&byte| byte != 0) {
        image.push(("reserved_points", rows(reserved).into()));
    }
    image.push(("points", Tree::list(elements)));
    if end != PointsEnd::default() {
        let end = json!({"before": hex::encode(end.before), "after": hex::encode(&end.after)});
        image.push(("points_end", end.into()));
    }
    image.push(("primitives", Tree::list(entries)));
    if !trailing.is_empty() {
        image.push(("after_primitives", Tree::value(hex::encode(trailing))));
    }
    if let Some(list) = &saved.colours {
        image.push(("colours", colours(list)?.into()));
    }
    if let Some(tables) = &saved.tables {
        let mut value = json!({});
        if let Some(at) = tables.address {
            value["address"] = address(at);
        }
        value["bytes"] = rows(&tables.bytes);
        image.push(("tables", value.into()));
    }
    print(image)
}

/// An object that is empty but for its `id`, if it has one.
fn with_id(id: Option<impl Into<Value>>) -> Value {
    match id {
        Some(id) => json!({"id": id.into()}),
        None => json!({}),
    }
}

fn address(Address { load, exec }: Address) -> Value {
    if load == exec { load.into() } else { json!({"load": load, "exec": exec}) }
}

fn rows(bytes: &[u8]) -> Value {
    bytes.chunks(SLOT_SIZE).map(hex::encode).collect()
}

fn element(element: Element<'_>, id: Option<u32>, surfaces: &Surfaces) -> Value {
    let (tag, record) = match element {
        Element::Point(point) => match point.surface() {
            Some(offset) => ("net_point", net_point(point, surfaces.get(&offset))),
            None => ("point", json::of(point)),
        },
        Element::PointLight(light) => ("point_light", json::of(light)),
        Element::AimedLight(light) => ("aimed_light", json::of(light)),
        Element::Group(group) => ("group", json::of(group)),
        Element::Hole(slot) => ("hole", json::of(slot)),
    };
    let mut value = with_id(id);
    value[tag] = record;
    value
}

fn net_point(point: &Point, surface: Option<&usize>) -> Value {
    let point: &NetPoint = transmute_ref!(point);
    let mut value = json::of(point);
    if let (Some(&id), Some(origin)) = (surface, value["origin"].as_object_mut()) {
        origin.shift_remove("surface_word");
        origin.insert("surface".to_owned(), id.into());
    }
    value
}

fn primitive(
    primitive: Primitive<'_>,
    id: Option<&usize>,
    base: u32,
    numbers: &PointNumbers,
) -> Value {
    let is_polygon = primitive.kind().is_polygon();
    let mut header = json::of(primitive.header);
    if let Some(control) = header["control"].as_object_mut()
        && (is_polygon || primitive.header.control.get().sides() == 0)
    {
        control.shift_remove("sides");
    }
    let points =
        primitive.pointers.iter().map(|&pointer| match numbers.of_slot(slot_of(pointer, base)) {
            Some(id) => id.into(),
            None => json!({"offset": pointer.get().wrapping_sub(base)}),
        });
    let mut value = with_id(id.copied());
    value["header"] = header;
    value["points"] = points.collect();
    if is_polygon {
        value["uvs"] = json::of_each(primitive.uvs);
    }
    value
}

/// A list that we would spell the same way is given by its values, and any other as its lines.
fn colours(list: &ColourList) -> Result<Value> {
    if *list != ColourList::new(list.colours().cloned().collect()) {
        let text = Latin1::decode(&list.to_bytes()?);
        return Ok(json!({"lines": text.split_inclusive('\n').collect::<Vec<_>>()}));
    }
    let values = list.colours().map(|colour| {
        let [red, green, blue] = colour.rgb;
        json!({"number": colour.number, "name": colour.name, "red": red, "green": green, "blue": blue})
    });
    Ok(values.collect())
}
