//! Meshes as `mesh2`.

use super::material;
use crate::formats::pov_text::{PovText, mirror};
use crate::scene::{Attribute, Face, Mesh, Vec2, Vec3};

/// Declares `name` as the mesh: a `mesh2`, or a union of one for each material. False if it has
/// no polygons, and so nothing is declared.
pub(super) fn declare(pov: &mut PovText, mesh: &Mesh, name: &str) -> bool {
    let mesh = mesh.with_sides_at_most(3);
    let mut splitter = mesh.splitter();
    let mut write = |pov: &mut PovText, head: &str, material, faces: &[usize]| {
        for part in splitter.split(faces, usize::MAX, usize::MAX) {
            pov.block(head, |pov| {
                geometry(pov, &part);
                material::refer(pov, material);
            });
        }
    };
    let groups = mesh.faces_by_material(|face| face.is_polygon());
    match &groups[..] {
        [] => return false,
        [(material, faces)] => write(pov, &format!("#declare {name} = mesh2"), *material, faces),
        _ => pov.block(format_args!("#declare {name} = union"), |pov| {
            for (material, faces) in &groups {
                write(pov, "mesh2", *material, faces);
            }
        }),
    }
    true
}

fn geometry(pov: &mut PovText, mesh: &Mesh) {
    let flat = |face: &Face<'_>| mesh.face_normal(face.points).normalize_or(Vec3::Y);
    let normals = Indexed::of(mesh, &mesh.normals, |normal| *normal != Vec3::ZERO, flat);
    let uvs = Indexed::of(mesh, &mesh.uvs, |_| true, |_| Vec2::ZERO);
    pov.vectors("vertex_vectors", mesh.positions.iter().map(|&point| mirror(point).to_array()));
    if let Some(normals) = &normals {
        let unit = |normal: &Vec3| mirror(normal.normalize_or(Vec3::Y)).to_array();
        pov.vectors("normal_vectors", normals.values.iter().map(unit));
    }
    if let Some(uvs) = &uvs {
        pov.vectors("uv_vectors", uvs.values.iter().map(Vec2::to_array));
    }
    pov.triangles("face_indices", mesh.corners().as_chunks().0);
    if let Some(normals) = &normals {
        pov.triangles("normal_indices", normals.indexes.as_chunks().0);
    }
    if let Some(uvs) = &uvs {
        pov.triangles("uv_indices", uvs.indexes.as_chunks().0);
    }
}

/// An attribute as POV-Ray wants it, with a value at every corner.
struct Indexed<T> {
    values: Vec<T>,
    indexes: Vec<u32>,
}

impl<T: Copy> Indexed<T> {
    /// A corner without a usable value gets what `fill` gives for its face.
    fn of(
        mesh: &Mesh,
        attribute: &Attribute<T>,
        is_usable: impl Fn(&T) -> bool,
        fill: impl Fn(&Face<'_>) -> T,
    ) -> Option<Self> {
        if attribute.is_absent() {
            return None;
        }
        let mut values = attribute.values().to_vec();
        let mut indexes = Vec::with_capacity(mesh.corners().len());
        for face in mesh.faces() {
            for (corner, point) in face.corners() {
                match attribute.index(corner, point) {
                    Some(index) if is_usable(&values[index as usize]) => indexes.push(index),
                    _ => {
                        indexes.push(values.len() as u32);
                        values.push(fill(&face));
                    }
                }
            }
        }
        Some(Self { values, indexes })
    }
}
