//! An image to JSON. What has its usual value, such as zeroed padding, is left out.

use rustc_hash::FxHashMap;
use serde_json::{Value, json};
use zerocopy::{IntoBytes, transmute_ref};

use crate::Result;
use crate::formats::topmodel::colours::ColourList;
use crate::formats::topmodel::document::PointsEnd;
use crate::formats::topmodel::layout::{NetPoint, Point, PrimitiveKind, SLOT_SIZE};
use crate::formats::topmodel::saved::{Address, Saved};
use crate::formats::topmodel::slots::{PointNumbers, primitives, slot_of};
use crate::formats::topmodel::view::{Element, Entry, Primitive, View};
use crate::record::{Charset, Latin1, json};

/// The `id` of the surface at each offset.
type Surfaces = FxHashMap<usize, usize>;

pub(crate) fn export(view: View<'_>, saved: &Saved) -> Result<Value> {
    let numbered = primitives(&view).enumerate();
    let surfaces: Surfaces = numbered
        .filter(|(_, (_, primitive))| primitive.kind() == PrimitiveKind::SURFACE)
        .map(|(id, (offset, _))| (offset, id))
        .collect();
    let numbers = PointNumbers::new(view.elements());
    let (reserved, end) = (view.reserved().as_bytes(), PointsEnd::read(view.points_tail()));
    let trailing = &view.primitives_tail()[4..];
    let ending = || json!({"before": hex::encode(end.before), "after": hex::encode(&end.after)});
    let elements = view
        .elements()
        .map(|(offset, e)| element(e, numbers.of_slot(offset / SLOT_SIZE), &surfaces));
    let entries = view.entries().map(|(offset, entry)| match entry {
        Entry::Hole(words) => json!({"hole": words}),
        Entry::Primitive(found) => primitive(found, surfaces.get(&offset), view.base(), &numbers),
    });
    Ok(object([
        ("base", Some(address(saved.points))),
        ("primitives_address", saved.primitives.map(address)),
        ("reserved_points", reserved.iter().any(|&byte| byte != 0).then(|| rows(reserved))),
        ("points", Some(elements.collect())),
        ("points_end", (end != PointsEnd::default()).then(ending)),
        ("primitives", Some(entries.collect())),
        ("after_primitives", (!trailing.is_empty()).then(|| hex::encode(trailing).into())),
        ("colours", saved.colours.as_ref().map(colours).transpose()?),
        (
            "tables",
            saved.tables.as_ref().map(|(at, bytes)| {
                object([("address", at.map(address)), ("bytes", Some(rows(bytes)))])
            }),
        ),
    ]))
}

fn object<const N: usize>(members: [(&str, Option<Value>); N]) -> Value {
    members.into_iter().filter_map(|(key, value)| Some((key, value?))).collect()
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
    object([("id", id.map(Value::from)), (tag, Some(record))])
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
    object([
        ("id", id.map(|&id| id.into())),
        ("header", Some(header)),
        ("points", Some(points.collect())),
        ("uvs", is_polygon.then(|| json::of_each(primitive.uvs))),
    ])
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
