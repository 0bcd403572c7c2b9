//! A scene as one body: a sub-body for each object, and a phase for each morph target.

use glam::Vec3;
use zerocopy::FromZeros;

use super::layout::{self, MaterialFlags, Polygon, PolygonSelection, SIDES, Status};
use super::{Document, assumptions};
use crate::record::{Bits, FixedText};
use crate::scene::{Face, Material, Mesh, Morph, Scene};
use crate::{Error, Remedy, Result, WarningKind, Warnings};

const MOST_RECORDS: usize = u16::MAX as usize;
/// A polygon's index is signed.
pub(super) const MOST_MATERIALS: usize = 1 << 15;

pub(super) fn write(scene: &Scene, warnings: &mut Warnings) -> Result<Document> {
    let objects = objects(scene)?;
    let mut document = Document::default();
    let mut materials = Materials::new(scene);
    for (sub_body, Object { mesh, is_hidden }) in (0..=u16::MAX).zip(&objects) {
        let first_point = document.points.len() as u32;
        document.points.extend(mesh.positions.iter().copied().map(assumptions::from_scene));
        for face in mesh.faces().filter(Face::is_polygon) {
            let mut polygon = materials.polygon(mesh, &face)?;
            polygon.sides = face.points.len() as u8;
            polygon.sub_body.set(sub_body);
            if *is_hidden {
                polygon.selection.set(PolygonSelection::HIDDEN);
            }
            for (slot, point) in polygon.points.iter_mut().zip(face.points) {
                slot.set((first_point + point) as u16);
            }
            document.polygons.push(polygon);
        }
    }
    materials.warn(warnings);
    document.materials = materials.records;
    add_phases(&objects, &mut document, warnings);
    let sub_bodies = objects.iter().filter(|object| has_polygons(&object.mesh)).count();
    if sub_bodies > 1 {
        let fate = "written as sub-bodies, which have no names";
        warnings.warn_of(WarningKind::Name, sub_bodies, "object", fate);
    }
    Ok(document)
}

/// What becomes a sub-body.
struct Object {
    /// In the scene's space.
    mesh: Mesh,
    is_hidden: bool,
}

/// Each node that has polygons, or points and nothing else.
fn objects(scene: &Scene) -> Result<Vec<Object>> {
    let (mut objects, mut points, mut polygons) = (Vec::new(), 0, 0);
    for placed in scene.placed() {
        let Some(mesh) = scene.world_mesh(&placed) else { continue };
        let is_only_points = mesh.corners().is_empty() && !mesh.positions.is_empty();
        if !has_polygons(&mesh) && !is_only_points {
            continue;
        }
        points += mesh.positions.len();
        check_count(points, MOST_RECORDS, "points")?;
        let mesh = mesh.with_sides_at_most((*SIDES.end()).into()).into_owned();
        polygons += mesh.faces().filter(Face::is_polygon).count();
        check_count(polygons, MOST_RECORDS, "polygons")?;
        objects.push(Object { mesh, is_hidden: placed.hidden });
    }
    Ok(objects)
}

fn has_polygons(mesh: &Mesh) -> bool {
    mesh.faces().any(|face| face.is_polygon())
}

fn check_count(count: usize, most: usize, what: &str) -> Result<()> {
    if count <= most {
        return Ok(());
    }
    let most = format!("{},{:03} {what}", most / 1000, most % 1000);
    let error = Error::unsupported(format!("a BDY file holds at most {most}, not {count} or more"));
    // EBS splits large meshes.
    let as_ebs = Remedy::WriteAs(vec!["ebs"]);
    Err(error.hints([Remedy::Simplify(Some(20_000)), Remedy::TakeOnePart, as_ebs]))
}

/// The first targets of all meshes make the second phase, and so on.
fn add_phases(objects: &[Object], document: &mut Document, warnings: &mut Warnings) {
    let targets = objects.iter().map(|object| object.mesh.morphs.len()).max().unwrap_or(0);
    let run = document.points.len().max(document.materials.len()).max(1);
    // The rest shape takes one run.
    let kept = targets.min(MOST_RECORDS / run - 1);
    let fate = "left out, since all phases together must fit in 65,535 points";
    warnings.warn_of(WarningKind::Animation, targets - kept, "morph target", fate);
    for target in 0..kept {
        for Object { mesh, .. } in objects {
            let offset = |point| mesh.morphs.get(target).map_or(Vec3::ZERO, |m| m.offsets[point]);
            let moved = mesh.positions.iter().enumerate().map(|(point, &at)| at + offset(point));
            document.points.extend(moved.map(assumptions::from_scene));
        }
    }
    document.materials = document.materials.repeat(kept + 1);
    document.morph_phases = if kept == 0 { 0 } else { kept as u16 + 1 };
    match shown_phase(objects) {
        Some(phase) if phase <= kept => document.current_phase = phase as u16,
        _ => warnings.warn(
            WarningKind::Animation,
            "the rest shape is shown, since NeoN BDY has no blend of morph phases",
        ),
    }
}

/// The phase that the weights of the morph targets amount to, if they amount to one.
fn shown_phase(objects: &[Object]) -> Option<usize> {
    let is_shown = |morph: &Morph| morph.weight != 0.0;
    let first_shown =
        objects.iter().find_map(|object| object.mesh.morphs.iter().position(is_shown));
    let Some(shown) = first_shown else { return Some(0) };
    for object in objects {
        for (target, morph) in object.mesh.morphs.iter().enumerate() {
            let expected = if target == shown { 1.0 } else { 0.0 };
            if morph.weight != expected {
                return None;
            }
        }
    }
    Some(shown + 1)
}

/// The materials that polygons use, in order of first use.
struct Materials<'a> {
    scene: &'a Scene,
    /// For each of the scene's materials, and last for none, its number in the file.
    numbers: Vec<Option<i16>>,
    records: Vec<layout::Material>,
}

impl<'a> Materials<'a> {
    fn new(scene: &'a Scene) -> Self {
        Self { scene, numbers: vec![None; scene.materials.len() + 1], records: Vec::new() }
    }

    /// A polygon that looks as `face` does, with no points yet.
    fn polygon(&mut self, mesh: &Mesh, face: &Face<'_>) -> Result<Polygon> {
        let material = face.material.map(|index| &self.scene.materials[index]);
        let slot = &mut self.numbers[face.material.unwrap_or(self.scene.materials.len())];
        let number = match *slot {
            Some(number) => number,
            None => {
                self.records.push(record(material.unwrap_or(&Material::default())));
                check_count(self.records.len(), MOST_MATERIALS, "materials")?;
                *slot.insert((self.records.len() - 1) as i16)
            }
        };
        let flat = mesh.face_normal(face.points);
        let mut normals =
            face.corners().filter_map(|(corner, point)| mesh.normals.at(corner, point));
        let is_flat = normals.all(|normal| normal.abs_diff_eq(flat, 1e-3));
        if !is_flat {
            self.records[number as usize].smoothing_angle.set(assumptions::SMOOTHING_ANGLE);
        }
        let mut status = Status::FRONT_VISIBLE;
        status.set(Status::BACK_VISIBLE, material.is_some_and(|material| material.double_sided));
        status.set(Status::FLAT, is_flat);
        Ok(Polygon { status: Bits::new(status), material: number.into(), ..Polygon::new_zeroed() })
    }

    fn warn(&self, warnings: &mut Warnings) {
        let (mut glowing, mut renamed) = (0, 0);
        for (material, number) in self.scene.materials.iter().zip(&self.numbers) {
            let Some(number) = *number else { continue };
            if material.emissive != Vec3::ZERO {
                glowing += 1;
            }
            if material.name != self.records[number as usize].name.text() {
                renamed += 1;
            }
        }
        let fate = "written without glow, since NeoN BDY has none";
        warnings.warn_of(WarningKind::Finish, glowing, "material", fate);
        let fate = "cut to 21 characters of the Atari's set";
        warnings.warn_of(WarningKind::Name, renamed, "material name", fate);
    }
}

fn record(material: &Material) -> layout::Material {
    const HIGHEST_SPECULAR_POWER: f32 = 2048.0;
    const LEAST_REFRACTION: f32 = 0.001;
    let mut record = layout::Material::new_zeroed();
    let share = |share: f32| share.clamp(0.0, 1.0);
    let [red, green, blue] = material.colour.to_array().map(|part| share(part).into());
    let brightest = material.colour.max_element().max(f32::MIN_POSITIVE);
    record.name = FixedText::new(&material.name);
    record.foreground = layout::Colour { red, green, blue };
    record.ambient.set(share(material.ambient.max_element() / brightest));
    record.diffuse.set(1.0);
    record.specular.set(share(material.specular.max_element()));
    record.specular_power.set(material.shininess.clamp(0.0, HIGHEST_SPECULAR_POWER));
    record.mirror.set(share(material.reflection));
    record.transparency.set(share(1.0 - material.opacity));
    record.refraction.set(material.refraction.unwrap_or(1.0).max(LEAST_REFRACTION));
    let mut flags = MaterialFlags::DIFFUSE;
    flags.set(MaterialFlags::AMBIENT, record.ambient.get() > 0.0);
    flags.set(MaterialFlags::SPECULAR, record.specular.get() > 0.0);
    flags.set(MaterialFlags::MIRROR, record.mirror.get() > 0.0);
    flags.set(MaterialFlags::TRANSPARENT, record.transparency.get() > 0.0);
    record.flags.set(flags);
    record
}
