//! Writing the body of a `mesh` chunk.

use glam::{Vec2, Vec3};
use rustc_hash::FxHashMap;

use super::materials::MaterialNames;
use super::printer::{Enclosed, Printer, Word};
use crate::formats::anim8or::project::FaceFlags;
use crate::formats::anim8or::topology::{Edge, edge, sides};
use crate::scene::{Attribute, Face, Mesh, Scene};

/// `morphs` are the names of the mesh's morph targets in its object.
pub(super) fn write(
    mesh: &Mesh,
    morphs: &[String],
    scene: &Scene,
    names: &MaterialNames,
    out: &mut Printer,
) {
    let polygons = || mesh.faces().filter(Face::is_polygon);
    let (mut list, mut numbers) = (Vec::new(), FxHashMap::default());
    for face in polygons() {
        let number = *numbers.entry(face.material).or_insert(list.len() as u32);
        if number as usize == list.len() {
            list.push(names.of(face.material));
        }
    }
    if list.is_empty() {
        list.push(names.of(None));
    }
    out.leaf("material", list[0]);
    let smoothing = smoothing(mesh);
    out.leaf("smoothangle", smoothing.degrees);
    out.chunk("materiallist", |out| {
        for &name in &list {
            out.leaf("materialname", name);
        }
    });
    out.list("points", mesh.positions.iter().copied());
    out.list("normals", mesh.normals.values().iter().copied());
    write_edges(mesh, &smoothing.creases, out);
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
            for (point, &offset) in (0_u32..).zip(&morph.offsets) {
                if offset != Vec3::ZERO {
                    out.item((point, offset));
                }
            }
        });
    }
}

/// Lists the creases, and the lines, which are edges without a face.
fn write_edges(mesh: &Mesh, creases: &[Edge], out: &mut Printer) {
    let lines = || mesh.faces().filter(|face| face.points.len() == 2);
    if creases.is_empty() && lines().next().is_none() {
        return;
    }
    out.chunk("edges", |out| {
        for &crease in creases {
            out.item(Enclosed((crease, Word("-1"))));
        }
        for line in lines() {
            out.item(Enclosed(edge([line.points[0], line.points[1]])));
        }
    });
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
    // The -1 stands for no flat normal.
    out.put(([face.points.len() as u32, flags.bits(), material], Word("-1 (")));
    // The first corner stays first, which keeps the diagonal of a warped quad.
    for (corner, point) in face.corners().take(1).chain(face.corners().skip(1).rev()) {
        let normal = if has_normals { mesh.normals.index(corner, point) } else { None };
        let uv = if has_uvs { mesh.uvs.index(corner, point) } else { None };
        match (normal, uv) {
            (Some(normal), Some(uv)) => out.item(Enclosed([point, normal, uv])),
            (Some(other), None) | (None, Some(other)) => out.item(Enclosed([point, other])),
            (None, None) => out.item(Enclosed(point)),
        }
    }
    out.put(Word(")"));
}

/// Anim8or's own default, which is kept wherever it is wide enough.
const USUAL_ANGLE: f32 = 45.0;
/// Two unit normals are taken as one if their product is above this, which is about 1 degree.
const SAME_DIRECTION: f32 = 0.9998;
/// Faces that meet at fewer degrees than this lie in one plane.
const FLAT_ANGLE: f32 = 0.1;

#[derive(Default)]
struct Smoothing {
    degrees: f32,
    creases: Vec<Edge>,
}

/// A smooth angle and creases that give `mesh` its shading. Anim8or ignores stored normals. It
/// smooths each edge whose faces meet within the smooth angle, unless the edge is a crease.
fn smoothing(mesh: &Mesh) -> Smoothing {
    if mesh.normals.is_absent() {
        return Smoothing::default();
    }
    let flat: Vec<Vec3> = mesh.faces().map(|face| mesh.face_normal(face.points)).collect();
    let normal_at = |face: u32, corner: u32| {
        let stored = mesh.normals.at(corner as usize, mesh.corners()[corner as usize]);
        stored.map_or(flat[face as usize], Vec3::normalize_or_zero)
    };
    let mut creases = Vec::new();
    // The widest angle between two faces whose edge is smooth.
    let mut widest = 0.0_f32;
    for [a, b] in sides(mesh).array_windows().filter(|[a, b]| a.edge == b.edge) {
        let (of_a, of_b) = (a.corners_by_point(mesh), b.corners_by_point(mesh));
        let agrees_at = |end: usize| {
            normal_at(a.face, of_a[end]).dot(normal_at(b.face, of_b[end])) > SAME_DIRECTION
        };
        if agrees_at(0) && agrees_at(1) {
            let (first, second) = (flat[a.face as usize], flat[b.face as usize]);
            let angle = Vec2::new(first.dot(second), first.cross(second).length()).to_angle();
            widest = widest.max(angle.to_degrees());
        } else if creases.last() != Some(&a.edge) {
            creases.push(a.edge);
        }
    }
    let can_bend = !mesh.influences.is_empty() || !mesh.morphs.is_empty();
    if widest < FLAT_ANGLE {
        // Only faces in one plane are smooth with each other, so the mesh is faceted.
        Smoothing::default()
    } else if can_bend {
        // A smooth edge must stay smooth at whatever angle it is bent to.
        Smoothing { degrees: 180.0, creases }
    } else {
        Smoothing { degrees: (widest + 1.0).ceil().clamp(USUAL_ANGLE, 180.0), creases }
    }
}
