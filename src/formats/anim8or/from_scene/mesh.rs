//! Writing the body of a `mesh` chunk.

use glam::Vec3;
use rustc_hash::FxHashMap;

use super::materials::Names;
use super::printer::{Enclosed, Printer, Word};
use crate::formats::anim8or::project::FaceFlags;
use crate::scene::{Attribute, Face, Mesh, Scene};

/// `morphs` are the names of the mesh's morph targets in its object.
pub(super) fn write(
    mesh: &Mesh,
    morphs: &[String],
    scene: &Scene,
    names: &Names,
    out: &mut Printer,
) {
    let polygons = || mesh.faces().filter(Face::is_polygon);
    let (mut list, mut numbers) = (Vec::new(), FxHashMap::default());
    for face in polygons() {
        numbers.entry(face.material).or_insert_with(|| {
            list.push(names.of(face.material));
            list.len() as u32 - 1
        });
    }
    if list.is_empty() {
        list.push(names.of(None));
    }
    out.leaf("material", list[0]);
    // Anim8or ignores the normals, so this is what keeps a flat mesh flat there.
    out.leaf("smoothangle", if mesh.normals.is_absent() { 0_u32 } else { 45 });
    out.chunk("materiallist", |out| list.iter().for_each(|&name| out.leaf("materialname", name)));
    out.list("points", mesh.positions.iter().copied());
    out.list("normals", mesh.normals.values().iter().copied());
    let line = |face: Face<'_>| match *face.points {
        [a, b] => Some(Enclosed([a.min(b), a.max(b)])),
        _ => None,
    };
    out.list("edges", mesh.faces().filter_map(line));
    out.list("texcoords", mesh.uvs.values().iter().map(|uv| Enclosed(uv.to_array())));
    if !numbers.is_empty() {
        out.chunk("faces", |out| {
            for face in polygons() {
                let two_sided = face.material.is_some_and(|m| scene.materials[m].double_sided);
                write_face(mesh, face, numbers[&face.material], two_sided, out);
            }
        });
    }
    for (morph, name) in mesh.morphs.iter().zip(morphs) {
        out.chunk("morphoffsets", |out| {
            out.put(&**name);
            let offsets = (0_u32..).zip(morph.offsets.iter().copied());
            offsets.filter(|&(_, offset)| offset != Vec3::ZERO).for_each(|entry| out.item(entry));
        });
    }
}

fn covers<T: Copy>(attribute: &Attribute<T>, face: Face<'_>) -> bool {
    face.corners().all(|(corner, point)| attribute.index(corner, point).is_some())
}

fn write_face(mesh: &Mesh, face: Face<'_>, material: u32, two_sided: bool, out: &mut Printer) {
    let (has_normals, has_uvs) = (covers(&mesh.normals, face), covers(&mesh.uvs, face));
    let mut flags = FaceFlags::empty();
    flags.set(FaceFlags::SHOW_BACK, two_sided);
    flags.set(FaceFlags::HAS_NORMALS, has_normals);
    flags.set(FaceFlags::HAS_TEXTURE, has_uvs);
    out.new_line();
    out.put(([face.points.len() as u32, flags.bits(), material], Word("-1 (")));
    // The first corner stays first, which keeps the diagonal of a warped quad.
    for (corner, point) in face.corners().take(1).chain(face.corners().skip(1).rev()) {
        let normal = mesh.normals.index(corner, point).filter(|_| has_normals);
        match (normal, mesh.uvs.index(corner, point).filter(|_| has_uvs)) {
            (Some(normal), Some(uv)) => out.item(Enclosed([point, normal, uv])),
            (Some(other), None) | (None, Some(other)) => out.item(Enclosed([point, other])),
            (None, None) => out.item(Enclosed(point)),
        }
    }
    out.put(Word(")"));
}
