//! A body as a scene: an object for each sub-body, and a morph target for each later phase.

use std::collections::BTreeMap;

use glam::Vec3;
use rustc_hash::FxHashMap;
use zerocopy::IntoBytes;

use super::layout::{self, MaterialFlags, Polygon, PolygonSelection, Status};
use super::{Document, assumptions};
use crate::scene::{Attribute, Material, Mesh, Morph, Scene};
use crate::{Result, Warnings, limits};

pub(super) fn read(document: &Document, name: &str, warnings: &mut Warnings) -> Result<Scene> {
    document.check(warnings)?;
    document.check_points()?;
    let phases = assumptions::phases(document).unwrap_or_else(|| {
        let fate = "read as one shape, since the points do not fall into equal runs";
        warnings.tally(document.morph_phases.into(), "morph phase", fate);
        1
    });
    let mut scene = Scene::default();
    let mut body = points(document, phases);
    add_polygons(document, &mut body, &mut scene);
    warn_of_materials(document, phases, warnings);

    let mut parts: BTreeMap<(bool, u16), Vec<usize>> = BTreeMap::new();
    for (number, polygon) in document.polygons.iter().enumerate() {
        let is_hidden = polygon.selection.get().contains(PolygonSelection::HIDDEN);
        parts.entry((is_hidden, polygon.sub_body.get())).or_default().push(number);
    }
    if parts.len() <= 1 {
        let ((is_hidden, _), faces) = parts.pop_first().unwrap_or_default();
        body.name = name.to_owned();
        let node = scene.add_object(smoothed(body, &faces, document));
        scene.nodes[node].hidden = is_hidden;
        return Ok(scene);
    }
    // Every part gets every phase.
    limits::GENERATED_FACES.check(document.polygons.len() * body.morphs.len())?;
    let mut splitter = body.splitter();
    for ((is_hidden, sub_body), faces) in parts {
        for mut mesh in splitter.split(&faces, usize::MAX, usize::MAX) {
            mesh.name = format!("{name}_{sub_body}{}", if is_hidden { "_hidden" } else { "" });
            let node = scene.add_object(smoothed(mesh, &faces, document));
            scene.nodes[node].hidden = is_hidden;
        }
    }
    Ok(scene)
}

fn points(document: &Document, phases: usize) -> Mesh {
    let mut runs = document.points.chunks((document.points.len() / phases).max(1));
    let rest = runs.next().unwrap_or_default();
    let mut body = Mesh::new("", rest.iter().map(assumptions::to_scene).collect());
    for (number, run) in (1..).zip(runs) {
        let offsets =
            run.iter().zip(&body.positions).map(|(to, from)| assumptions::to_scene(to) - from);
        body.morphs.push(Morph::new(format!("phase {number}"), offsets.collect()));
    }
    body
}

fn material_of<'a>(polygon: &Polygon, document: &'a Document) -> Option<&'a layout::Material> {
    document.materials.get(usize::try_from(polygon.material.get()).ok()?)
}

/// A material that is used on both one- and two-sided polygons becomes two.
fn add_polygons(document: &Document, body: &mut Mesh, scene: &mut Scene) {
    let mut made = FxHashMap::default();
    for polygon in &document.polygons {
        let (status, stored) = (polygon.status.get(), material_of(polygon, document));
        let double_sided = status.contains(Status::FRONT_VISIBLE | Status::BACK_VISIBLE);
        let key = (stored.map(|_| polygon.material.get()), double_sided);
        let index = (stored.is_some() || double_sided).then(|| {
            *made.entry(key).or_insert_with(|| {
                let mut material = stored.map(material).unwrap_or_default();
                material.double_sided = double_sided;
                scene.add_material(material)
            })
        });
        let corners = polygon.corners().map(u32::from);
        if assumptions::shows_only_its_back(status) {
            body.push_face(corners.rev(), index);
        } else {
            body.push_face(corners, index);
        }
    }
}

fn material(stored: &layout::Material) -> Material {
    let flags = stored.flags.get();
    let share =
        |flag, share: zerocopy::F32<_>| if flags.contains(flag) { share.get() } else { 0.0 };
    let layout::Colour { red, green, blue } = stored.foreground;
    let colour = Vec3::new(red.get(), green.get(), blue.get());
    let mut material = Material::new(stored.name.text(), colour);
    material.ambient = colour * share(MaterialFlags::AMBIENT, stored.ambient);
    material.specular = Vec3::splat(share(MaterialFlags::SPECULAR, stored.specular));
    material.shininess = share(MaterialFlags::SPECULAR, stored.specular_power);
    material.reflection = share(MaterialFlags::MIRROR, stored.mirror);
    material.opacity = 1.0 - share(MaterialFlags::TRANSPARENT, stored.transparency);
    let refraction = share(MaterialFlags::TRANSPARENT, stored.refraction);
    material.refraction = (refraction > 0.0 && refraction != 1.0).then_some(refraction);
    material
}

fn warn_of_materials(document: &Document, phases: usize, warnings: &mut Warnings) {
    let mut runs = document.materials.chunks((document.materials.len() / phases).max(1));
    let first = runs.next().unwrap_or_default();
    let patterns = MaterialFlags::TEXTURE | MaterialFlags::STRUCTURE | MaterialFlags::PIXMAP;
    let patterned = first.iter().filter(|stored| stored.flags.get().intersects(patterns)).count();
    let fate = "read in the foreground colour, without NeoN's texture, structure or pixmap";
    warnings.tally(patterned, "material", fate);
    let changed = runs.filter(|run| run.as_bytes() != first.as_bytes()).count();
    warnings.tally(changed, "morph phase", "read without its changes to materials");
}

/// `mesh`, whose faces are the numbered polygons, with normals where those are smooth.
fn smoothed(mut mesh: Mesh, polygons: &[usize], document: &Document) -> Mesh {
    let angle = |&number: &usize| {
        let polygon = &document.polygons[number];
        let is_smooth = !polygon.status.get().contains(Status::FLAT);
        let angle = material_of(polygon, document)?.smoothing_angle.get();
        (is_smooth && angle > 0.0).then_some(angle)
    };
    let Some(widest) = polygons.iter().filter_map(angle).reduce(f32::max) else { return mesh };
    mesh.compute_normals(widest);
    let mut normals = std::mem::take(&mut mesh.normals);
    if let Attribute::PerCorner { indexes, .. } = &mut normals {
        for (face, _) in mesh.faces().zip(polygons).filter(|(_, number)| angle(number).is_none()) {
            indexes[face.first_corner..][..face.points.len()].fill(u32::MAX);
        }
    }
    mesh.normals = normals;
    mesh
}
