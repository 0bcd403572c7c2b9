//! Meshes as `mesh2`.

use super::{material, mirror};
use crate::formats::pov_text::PovText;
use crate::scene::{Attribute, Face, Mesh, Vec2, Vec3};

/// Declares a `mesh2` for each of the mesh's materials, and returns their names.
pub(super) fn declare(pov: &mut PovText, mesh: &Mesh, number: usize) -> Vec<String> {
    let mesh = mesh.with_sides_at_most(3);
    let mut splitter = mesh.splitter();
    let mut names = Vec::new();
    for (material, faces) in mesh.faces_by_material(|face| face.is_polygon()) {
        for part in splitter.split(&faces, usize::MAX, usize::MAX) {
            let name = format!("Mesh_{number}_{}", names.len());
            pov.block(format_args!("#declare {name} = mesh2"), |pov| {
                geometry(pov, &part);
                material::refer(pov, material);
            });
            names.push(name);
        }
    }
    names
}

fn geometry(pov: &mut PovText, mesh: &Mesh) {
    let flat = |face: &Face<'_>| mesh.face_normal(face.points).normalize_or(Vec3::Y);
    let normals = at_every_corner(mesh, &mesh.normals, |normal| *normal != Vec3::ZERO, flat);
    let uvs = at_every_corner(mesh, &mesh.uvs, |_| true, |_| Vec2::ZERO);
    pov.vectors("vertex_vectors", mesh.positions.iter().map(|&point| mirror(point).to_array()));
    if let Some((values, _)) = &normals {
        let unit = |normal: &Vec3| mirror(normal.normalize_or(Vec3::Y)).to_array();
        pov.vectors("normal_vectors", values.iter().map(unit));
    }
    if let Some((values, _)) = &uvs {
        pov.vectors("uv_vectors", values.iter().map(Vec2::to_array));
    }
    pov.triangles("face_indices", mesh.corners().as_chunks().0);
    if let Some((_, indexes)) = &normals {
        pov.triangles("normal_indices", indexes.as_chunks().0);
    }
    if let Some((_, indexes)) = &uvs {
        pov.triangles("uv_indices", indexes.as_chunks().0);
    }
}

/// The attribute's values and an index for each corner, with `fill` where a corner has none.
fn at_every_corner<T: Copy>(
    mesh: &Mesh,
    attribute: &Attribute<T>,
    is_usable: impl Fn(&T) -> bool,
    fill: impl Fn(&Face<'_>) -> T,
) -> Option<(Vec<T>, Vec<u32>)> {
    let mut values = (!attribute.is_absent()).then(|| attribute.values().to_vec())?;
    let mut indexes = Vec::with_capacity(mesh.corners().len());
    for face in mesh.faces() {
        for (corner, point) in face.corners() {
            let own = attribute.index(corner, point).filter(|&n| is_usable(&values[n as usize]));
            indexes.push(own.unwrap_or_else(|| {
                values.push(fill(&face));
                values.len() as u32 - 1
            }));
        }
    }
    Some((values, indexes))
}
