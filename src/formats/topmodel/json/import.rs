//! JSON to an image. Each record is written as soon as it is read.

use rustc_hash::FxHashMap;
use serde_json::Value;
use zerocopy::{FromZeros, IntoBytes, transmute};

use crate::files::Output;
use crate::formats::topmodel::colours::{Colour, ColourList, HIGHEST_NUMBER};
use crate::formats::topmodel::document::{
    Corner, Element, Entry, PointsEnd, Primitive, write_terminator,
};
use crate::formats::topmodel::layout::{Header, NetPoint, Point, RESERVED_SIZE, Uv};
use crate::formats::topmodel::saved::{Address, FIRST_STAMP, Saved, Tables};
use crate::record::json::{self, Object, Unparsed};
use crate::record::{Charset, Latin1};
use crate::{Error, Result, limits};

const KEYS: [&str; 9] = [
    "base",
    "primitives_address",
    "reserved_points",
    "points",
    "points_end",
    "primitives",
    "after_primitives",
    "colours",
    "tables",
];
const TAGS: [&str; 6] = ["point", "net_point", "point_light", "aimed_light", "group", "hole"];

/// One area so far, with the offset of each record that has an `id`.
#[derive(Default)]
struct Area {
    bytes: Vec<u8>,
    offsets: FxHashMap<u32, usize>,
}

/// A point of a surface's net, to be written again once the surface has its offset.
struct Unplaced {
    index: usize,
    offset: usize,
    point: Point,
    surface: u32,
}

impl Area {
    /// Notes the `id` of the record that is to be written next, and checks that there is room.
    fn admit(&mut self, record: &Value, size: usize) -> Result<()> {
        json::optional(record, "id", |id| self.label_next(word(id)?))?;
        limits::DECODED_BYTES.check(self.bytes.len().saturating_add(size))
    }

    fn label_next(&mut self, id: u32) -> Result<()> {
        if self.offsets.insert(id, self.bytes.len()).is_some() {
            return Err(Error::invalid(format!("an earlier record has the id {id}")));
        }
        Ok(())
    }

    fn offset(&self, id: u32, list: &str) -> Result<usize> {
        let unknown = || Error::invalid(format!("no record in \"{list}\" has the id {id}"));
        self.offsets.get(&id).copied().ok_or_else(unknown)
    }
}

pub(crate) fn import(value: &Object<'_>, output: &mut Output) -> Result<()> {
    value.only_keys(&KEYS)?;
    let saved = Saved {
        points: value.member("base", address)?,
        primitives: value.optional("primitives_address", address)?,
        colours: value.optional("colours", colours)?,
        tables: value.optional("tables", tables)?,
    };
    let (mut points, mut primitives) = (Area::default(), Area::default());
    points.bytes.resize(RESERVED_SIZE, 0);
    value.optional("reserved_points", |value| fill(&mut points.bytes, &rows(value)?))?;
    let end = value.optional("points_end", points_end)?.unwrap_or_default();
    let after = value.optional("after_primitives", json::bytes)?.unwrap_or_default();

    let unplaced = value.large("points", |list| write_elements(list, &mut points))?;
    end.write(&mut points.bytes);
    let write = |value: &Value| write_entry(value, saved.points.load, &points, &mut primitives);
    value.large("primitives", |list| list.list(write))?;
    write_terminator(&after, &mut primitives.bytes);

    for Unplaced { index, offset, point, surface } in unplaced {
        let point = on_surface(point, surface, &primitives).map_err(|error| {
            error.under(format_args!(".points[{index}].net_point.origin.surface"))
        })?;
        points.bytes[offset..][..size_of::<Point>()].copy_from_slice(point.as_bytes());
    }
    saved.write((points.bytes, primitives.bytes), output)
}

fn write_elements(list: Unparsed<'_>, area: &mut Area) -> Result<Vec<Unplaced>> {
    let (mut unplaced, mut index) = (Vec::new(), 0);
    list.list(|value| {
        let (element, surface) = element(value)?;
        area.admit(value, element.size())?;
        if let (&Element::Point(point), Some(surface)) = (&element, surface) {
            unplaced.push(Unplaced { index, offset: area.bytes.len(), point, surface });
        }
        element.write(&mut area.bytes);
        index += 1;
        Ok(())
    })?;
    Ok(unplaced)
}

/// `point`, as part of the net of the surface that has this `id`.
fn on_surface(point: Point, id: u32, primitives: &Area) -> Result<Point> {
    let moved = point.with_surface(primitives.offset(id, "primitives")?);
    moved.ok_or_else(|| Error::invalid("the surface is beyond the 16 MiB that an offset reaches"))
}

fn tables(value: &Value) -> Result<Tables> {
    json::only_keys(value, &["address", "bytes"])?;
    Ok(Tables {
        address: json::optional(value, "address", address)?,
        bytes: json::member(value, "bytes", rows)?,
    })
}

fn word(value: &Value) -> Result<u32> {
    Ok(json::integer_in(value, 0..=u32::MAX.into())? as u32)
}

fn address(value: &Value) -> Result<Address> {
    let load = |value| Ok(json::integer_in(value, 0..=FIRST_STAMP as i64 - 1)? as u32);
    if !value.is_object() {
        return load(value).map(Address::at);
    }
    json::only_keys(value, &["load", "exec"])?;
    Ok(Address {
        load: json::member(value, "load", load)?,
        exec: json::member(value, "exec", word)?,
    })
}

fn rows(value: &Value) -> Result<Vec<u8>> {
    Ok(json::list(value, json::bytes)?.concat())
}

fn fill(place: &mut [u8], bytes: &[u8]) -> Result<()> {
    if place.len() != bytes.len() {
        return Err(Error::invalid(format!(
            "expected {} bytes of hex, found {}",
            place.len(),
            bytes.len()
        )));
    }
    place.copy_from_slice(bytes);
    Ok(())
}

fn points_end(value: &Value) -> Result<PointsEnd> {
    json::only_keys(value, &["before", "after"])?;
    let mut end =
        PointsEnd { after: json::member(value, "after", json::bytes)?, ..PointsEnd::default() };
    json::member(value, "before", |value| fill(&mut end.before, &json::bytes(value)?))?;
    Ok(end)
}

/// A record of the points area, with the `id` of its surface if it names one.
fn element(value: &Value) -> Result<(Element, Option<u32>)> {
    let Some(tag) = TAGS.into_iter().find(|tag| value.get(tag).is_some()) else {
        json::only_keys(value, &[&["id"][..], &TAGS].concat())?;
        return Err(Error::invalid(format!("expected one of the keys {}", TAGS.join(", "))));
    };
    json::only_keys(value, &["id", tag])?;
    let mut surface = None;
    let element = json::member(value, tag, |record| {
        let element = match tag {
            "point" => Element::Point(json::record(record)?),
            "net_point" => Element::Point(net_point(record, &mut surface)?),
            "point_light" => Element::PointLight(Box::new(json::record(record)?)),
            "aimed_light" => Element::AimedLight(Box::new(json::record(record)?)),
            "group" => Element::Group(Box::new(json::record(record)?)),
            _ => Element::Hole(json::record(record)?),
        };
        element.check()?;
        Ok(element)
    })?;
    Ok((element, surface))
}

fn net_point(record: &Value, surface: &mut Option<u32>) -> Result<Point> {
    let mut record = record.clone();
    if let Some(origin) = record.get_mut("origin").and_then(Value::as_object_mut)
        && let Some(id) = origin.shift_remove("surface")
    {
        *surface = Some(word(&id).map_err(|error| error.under(".origin.surface"))?);
        origin.insert("surface_word".to_owned(), 0.into());
    }
    Ok(transmute!(json::record::<NetPoint>(&record)?))
}

fn write_entry(value: &Value, base: u32, points: &Area, area: &mut Area) -> Result<()> {
    let entry = if value.get("hole").is_some() {
        json::only_keys(value, &["hole"])?;
        Entry::Hole(json::member(value, "hole", word)? as usize)
    } else {
        Entry::Primitive(primitive(value, base, points)?)
    };
    entry.check()?;
    area.admit(value, entry.size())?;
    entry.write(&mut area.bytes);
    Ok(())
}

fn primitive(value: &Value, base: u32, points: &Area) -> Result<Primitive> {
    json::only_keys(value, &["id", "header", "points", "uvs"])?;
    let pointer = |point: &Value| {
        let offset = if point.is_object() {
            json::only_keys(point, &["offset"])?;
            json::member(point, "offset", word)?
        } else {
            points.offset(word(point)?, "points")? as u32
        };
        Ok(base.wrapping_add(offset).into())
    };
    let pointers = json::member(value, "points", |list| json::list(list, pointer))?;
    let header = json::member(value, "header", |value| header(value, pointers.len()))?;
    let wanted = if header.control.get().kind().is_polygon() { pointers.len() } else { 0 };
    let uvs: Option<Vec<Uv>> = json::optional(value, "uvs", |list| match json::records(list)? {
        uvs if uvs.len() == wanted => Ok(uvs),
        uvs => Err(Error::invalid(format!("expected {wanted} items, found {}", uvs.len()))),
    })?;
    let uvs = uvs.into_iter().flatten().chain(std::iter::repeat(Uv::new_zeroed()));
    let corners =
        pointers.into_iter().zip(uvs).map(|(pointer, uv)| Corner { pointer, uv }).collect();
    Ok(Primitive { header, corners })
}

/// A polygon's sides are its points, unless the header says otherwise.
fn header(value: &Value, points: usize) -> Result<Header> {
    if value["control"].get("sides").is_some() {
        return json::record(value);
    }
    let mut value = value.clone();
    if let Some(control) = value.get_mut("control").and_then(Value::as_object_mut) {
        control.insert("sides".to_owned(), 0.into());
    }
    let mut header: Header = json::record(&value)?;
    let control = header.control.get();
    if control.kind().is_polygon() {
        let too_many = |_| Error::invalid(format!("a polygon has at most 255 sides, not {points}"));
        header.control.set(control.with_sides(points.try_into().map_err(too_many)?));
    }
    Ok(header)
}

fn colours(value: &Value) -> Result<ColourList> {
    let bytes = if value.is_object() {
        json::only_keys(value, &["lines"])?;
        let line = |line| Latin1::encode(json::text(line)?);
        json::member(value, "lines", |lines| json::list(lines, line))?.concat()
    } else {
        ColourList::new(json::list(value, colour)?).to_bytes()?
    };
    ColourList::parse(&bytes)
}

fn colour(value: &Value) -> Result<Colour> {
    json::only_keys(value, &["number", "name", "red", "green", "blue"])?;
    let whole = |key, most: u16| json::member(value, key, |v| json::integer_in(v, 0..=most.into()));
    let name = json::member(value, "name", |name| match json::text(name)? {
        text if text.contains([',', '\r', '\n']) => {
            Err(json::expected("a name with no comma or line end", name))
        }
        text => Ok(text.to_owned()),
    })?;
    let rgb =
        [whole("red", 255)?, whole("green", 255)?, whole("blue", 255)?].map(|level| level as u8);
    Ok(Colour { number: whole("number", HIGHEST_NUMBER)? as u16, name, rgb })
}
