//! A scene as a file: triangles in hundredths, in at most forty objects of fifteen colours.

mod palette;

use glam::Vec3;
use rustc_hash::FxHashSet;
use zerocopy::FromZeros;
use zerocopy::big_endian::U16;

use self::palette::Colours;
use super::assumptions::{STAND_IN_LIGHT, from_scene};
use super::layout::{
    self, Edges, FULL, Lights, MOST_FACES, MOST_OBJECTS, MOST_VERTICES, Name, Vertex,
};
use super::{Document, Object};
use crate::record::{AtariSt, Bits, Charset};
use crate::scene::{Content, Face, LightKind, Mesh, Scene};
use crate::text::UniqueNames;
use crate::{Error, Remedy, Result, Warning, WarningKind, Warnings};

pub(super) use self::palette::ENTRIES;

pub(super) fn write(scene: &Scene, warnings: &mut Warnings) -> Result<Document> {
    let colours = Colours::choose(scene, warnings);
    let mut rounding = Rounding::default();
    let mut names = Names::default();
    let (mut objects, mut triangles, mut split) = (Vec::new(), 0, 0);
    for (node, mesh) in scene.visible_meshes() {
        triangles += mesh.faces().map(|face| face.points.len().saturating_sub(2)).sum::<usize>();
        if triangles > MOST_OBJECTS * MOST_FACES {
            return Err(too_large());
        }
        let name = if node.name.is_empty() { &mesh.name } else { &node.name };
        let parts = parts(&mesh, &colours, &mut rounding);
        let parts = parts.map_err(|error| error.field(format_args!("'{name}'")))?;
        if parts.len() > 1 {
            split += 1;
        }
        for part in parts {
            objects.push(Object { name: names.claim(name), ..part });
        }
    }
    if objects.is_empty() {
        return Err(Error::unsupported("a CAD-3D file needs an object, but no polygon is visible"));
    }
    rounding.warn(warnings);
    let fate = "split to fit CAD-3D's 15,000 vertices and 30,000 faces";
    warnings.warn_of(WarningKind::Structure, split, "object", fate);
    let fate = "changed to fit eight characters and to differ";
    warnings.warn_of(WarningKind::Name, names.changed, "name", fate);
    Ok(Document {
        objects: join_to_fit(objects, warnings)?,
        lights: three_lights(scene, warnings),
        palette: colours.palette,
        ..Document::default()
    })
}

fn too_large() -> Error {
    Error::unsupported(
        "this scene does not fit CAD-3D's 40 objects of 15,000 vertices and 30,000 faces",
    )
    .hints([Remedy::Simplify(None), Remedy::TakeOnePart, Remedy::WriteAs(vec!["ebs"])])
}

/// The polygons of `mesh` as nameless objects. The cuts that make triangles are not edges.
fn parts(mesh: &Mesh, colours: &Colours, rounding: &mut Rounding) -> Result<Vec<Object>> {
    let is_cut = mesh.faces().any(|face| face.points.len() > 3);
    let mut true_edges = FxHashSet::default();
    if is_cut {
        true_edges.extend(mesh.faces().flat_map(sides));
    }
    let mesh = mesh.with_sides_at_most(3);
    let numbers: Vec<_> = (0..mesh.faces().len()).filter(|&n| mesh.face(n).is_polygon()).collect();

    // The parts have the same faces in the same order, but number their points anew.
    let mut originals = numbers.iter().map(|&number| mesh.face(number));
    let mut objects = Vec::new();
    for part in mesh.splitter().split(&numbers, MOST_VERTICES, MOST_FACES) {
        let mut object = Object::new("");
        for &position in &part.positions {
            object.vertices.push(rounding.vertex(position)?);
        }
        for (face, original) in part.faces().zip(&mut originals) {
            let mut edges = Edges::empty();
            for (edge, side) in [Edges::AB, Edges::BC, Edges::CA].into_iter().zip(sides(original)) {
                edges.set(edge, !is_cut || true_edges.contains(&side));
            }
            object.faces.push(layout::Face {
                vertices: std::array::from_fn(|corner| U16::new(face.points[corner] as u16)),
                edges: Bits::new(edges),
                colour: colours.number_of(face.material),
            });
        }
        objects.push(object);
    }
    Ok(objects)
}

/// The two ends of each side.
fn sides(face: Face<'_>) -> impl Iterator<Item = (u32, u32)> {
    let points = face.points.iter().copied();
    points.clone().zip(points.cycle().skip(1))
}

/// Joins objects to the ones before them until there are few enough, the last ones first.
fn join_to_fit(objects: Vec<Object>, warnings: &mut Warnings) -> Result<Vec<Object>> {
    let excess = objects.len().saturating_sub(MOST_OBJECTS);
    let mut joined: Vec<Object> = Vec::new();
    let mut left = excess;
    for object in objects.into_iter().rev() {
        let has_room = |other: &&mut Object| {
            other.vertices.len() + object.vertices.len() <= MOST_VERTICES
                && other.faces.len() + object.faces.len() <= MOST_FACES
        };
        if left > 0
            && let Some(other) = joined.iter_mut().rfind(has_room)
        {
            let first = other.vertices.len() as u16;
            other.name = object.name;
            other.vertices.extend(object.vertices);
            for face in object.faces {
                other
                    .faces
                    .push(layout::Face { vertices: face.vertices.map(|n| n + first), ..face });
            }
            left -= 1;
        } else if joined.len() < MOST_OBJECTS {
            joined.push(object);
        } else {
            return Err(too_large());
        }
    }
    let fate = "joined to others, since CAD-3D holds only 40";
    warnings.warn_of(WarningKind::Structure, excess, "object", fate);
    joined.reverse();
    Ok(joined)
}

/// CAD-3D finds objects by name, so each needs its own.
#[derive(Default)]
struct Names {
    unique: UniqueNames,
    changed: usize,
}

impl Names {
    fn claim(&mut self, wanted: &str) -> Name {
        let plain = AtariSt::decode(&AtariSt::encode_lossy(wanted));
        let name = self.unique.claim_within(if plain.is_empty() { "Object" } else { &plain }, 8);
        if !wanted.is_empty() && name != wanted {
            self.changed += 1;
        }
        Name::new(&name)
    }
}

/// How far CAD-3D's windows reach from the origin, in hundredths.
const UNIVERSE: f64 = 4500.0;
const FILL_THE_VIEW: Remedy = Remedy::Fit(45);
/// In hundredths: no more than an `f32` is out by anyway, at the end of the range.
const NOISE: f64 = 0.005;

/// Makes coordinates 16-bit hundredths, and counts what that costs.
#[derive(Default)]
struct Rounding {
    moved: usize,
    /// In hundredths.
    greatest_move: f64,
    outside: usize,
}

impl Rounding {
    fn vertex(&mut self, position: Vec3) -> Result<Vertex> {
        let exact = from_scene(position).as_dvec3() * 100.0;
        let rounded = exact.round();
        if rounded.min_element() < i16::MIN.into() || rounded.max_element() > i16::MAX.into() {
            let reach = position.abs().max_element();
            let message =
                format!("it reaches {reach} units, but CAD-3D's coordinates end at 327.67");
            return Err(Error::unsupported(message).hint(FILL_THE_VIEW));
        }
        let moved = (exact - rounded).abs().max_element();
        if moved > NOISE {
            self.moved += 1;
        }
        self.greatest_move = self.greatest_move.max(moved);
        if rounded.abs().max_element() > UNIVERSE {
            self.outside += 1;
        }
        Ok(Vertex::new(rounded.to_array().map(|part| part as i16)))
    }

    fn warn(&self, warnings: &mut Warnings) {
        let most = self.greatest_move / 100.0;
        let fate = format_args!(
            "rounded to CAD-3D's hundredths, losing up to {most:.4} units of precision"
        );
        warnings
            .add(Warning::of(WarningKind::Geometry, self.moved, "point", fate).hint(FILL_THE_VIEW));
        let fate = "outside the 45 units that CAD-3D shows";
        warnings.add(
            Warning::of(WarningKind::TooLarge, self.outside, "point", fate).hint(FILL_THE_VIEW),
        );
    }
}

/// How far from the origin a light may stand, on each axis.
const REACH: f32 = 50.0;
/// Of seven. Many exporters give every material full ambient colour, and so much light would
/// leave no shading.
const MOST_AMBIENT: u16 = 2;

/// Three white lights within fifty units of the origin.
fn three_lights(scene: &Scene, warnings: &mut Warnings) -> Lights {
    let mut lights = Lights::new_zeroed();
    let (mut count, mut changed, mut left_out) = (0, 0, 0);
    for placed in scene.placed() {
        let Content::Light(light) = placed.node.content else { continue };
        if placed.hidden {
            continue;
        }
        if count == lights.on.len() {
            left_out += 1;
            continue;
        }
        let wanted = match light.kind {
            LightKind::Directional => placed.world.z_axis.truncate().normalize_or_zero() * REACH,
            _ => placed.world.w_axis.truncate(),
        };
        let within_reach = wanted / (wanted.abs().max_element() / REACH).max(1.0);
        set_light(&mut lights, count, within_reach, light.intensity * light.colour.max_element());
        count += 1;
        let is_plain = light.kind == LightKind::Point && light.colour == Vec3::ONE;
        if !is_plain || light.range.is_some() || within_reach != wanted {
            changed += 1;
        }
    }
    if count == 0 {
        set_light(&mut lights, 0, STAND_IN_LIGHT, 1.0);
    }
    let ambient = scene.materials.iter().map(|material| material.ambient.max_element());
    lights.ambient.set(light_level(ambient.fold(0.0, f32::max)).min(MOST_AMBIENT));
    let fate = "written as a white point light within 50 units of the origin";
    warnings.warn_of(WarningKind::Lighting, changed, "light", fate);
    let fate = "left out, since CAD-3D has only three";
    warnings.warn_of(WarningKind::Lighting, left_out, "light", fate);
    lights
}

fn light_level(share: f32) -> u16 {
    (share.clamp(0.0, 1.0) * f32::from(FULL)).round() as u16
}

fn set_light(lights: &mut Lights, n: usize, at: Vec3, brightness: f32) {
    lights.on[n].set(1);
    lights.brightness[n].set(light_level(brightness));
    let whole = from_scene(at).round().to_array().map(|part| (part as i16).into());
    [lights.x[n], lights.y[n], lights.z[n]] = whole;
}
