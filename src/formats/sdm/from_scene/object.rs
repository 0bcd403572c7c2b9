//! The sections of one object, in the order that real files have.

use std::borrow::Cow;

use glam::{Vec3, Vec4};
use rustc_hash::FxHashMap;

use super::mapping::Mapping;
use super::palette::Palette;
use super::writer::Writer;
use crate::formats::sdm::assumptions::to_file_axes;
use crate::formats::sdm::codes::{aspect, element, projection, shading};
use crate::formats::sdm::keyword::Keyword;
use crate::scene::{Face, Mesh};

/// Writes `mesh`, and counts it in `triangulated` if it has to be cut into triangles.
pub(super) fn write(
    mesh: &Mesh,
    palette: &mut Palette<'_>,
    triangulated: &mut usize,
    out: &mut Writer,
) {
    let mapping = Mapping::of(mesh);
    if mapping.needs_triangles {
        *triangulated += 1;
        let triangles = mesh.with_sides_at_most(3);
        write_sections(&triangles, &Mapping::of(&triangles), palette, out);
    } else {
        write_sections(mesh, &mapping, palette, out);
    }
}

fn write_sections(mesh: &Mesh, mapping: &Mapping, palette: &mut Palette<'_>, out: &mut Writer) {
    let vertices = Vertices::of(mesh, palette);
    let faces = || (1..).zip(mesh.faces());
    let vector = |out: &mut Writer, vector: Vec3| out.numbers(to_file_axes(vector).to_array());

    out.rows(Keyword::Faces, faces(), |out, face| {
        out.integers([face.points.len()]);
        out.integers(face.corners().map(|(corner, _)| vertices.of_corners[corner] as usize + 1));
    });
    let positions = mesh.positions.iter().chain(&vertices.copies).copied();
    out.rows(Keyword::Vertices, (1..).zip(positions), vector);

    let normals: Vec<Vec3> = mesh.faces().map(|face| mesh.face_normal(face.points)).collect();
    let given = (1..).zip(normals.iter().copied()).filter(|&(_, normal)| normal != Vec3::ZERO);
    out.rows(Keyword::Normals, given, vector);

    let is_smooth: Vec<bool> =
        mesh.faces().zip(&normals).map(|(f, &flat)| is_smooth(mesh, f, flat)).collect();
    let attributes = faces().map(|(number, face)| {
        let matrix = mapping.numbers.get(number - 1).copied().flatten();
        (number, attributes(mesh, face, is_smooth[number - 1], matrix, palette))
    });
    let changed = attributes.filter(|(_, fields)| fields.iter().any(|(_, value)| value.is_some()));
    out.rows(Keyword::FaceAttributes, changed, |out, fields| {
        for (keyword, value) in fields {
            if let Some(value) = value {
                out.field(keyword).integers([value]);
            }
        }
    });

    let smooth = faces().filter(|(number, _)| is_smooth[number - 1]);
    out.rows(Keyword::Luminance, smooth, |out, face| {
        let indexes =
            face.corners().filter_map(|(corner, point)| mesh.normals.index(corner, point));
        out.integers([face.points.len()]);
        out.integers(indexes.map(|index| index as usize + 1));
    });
    if is_smooth.contains(&true) {
        out.rows(Keyword::Vectors, (1..).zip(mesh.normals.values().iter().copied()), vector);
    }

    let coloured =
        (1..).zip(&vertices.materials).filter_map(|(n, material)| Some((n, (*material)?)));
    out.rows(Keyword::VertexAttributes, coloured, |out, material| {
        out.field(Keyword::VertexMaterial).integers([material]);
    });
    out.rows(Keyword::Matrices, (1..).zip(&mapping.matrices), |out, &(users, [u, v])| {
        out.integers([users]);
        out.doubles(u.to_array());
        out.wrap();
        out.doubles(v.to_array());
    });
}

/// Whether every corner has a normal, and they say more than the face's own.
fn is_smooth(mesh: &Mesh, face: Face<'_>, flat: Vec3) -> bool {
    let normals = || face.corners().map(|(corner, point)| mesh.normals.at(corner, point));
    face.is_polygon()
        && normals().all(|normal| normal.is_some())
        && normals().flatten().any(|normal| !normal.abs_diff_eq(flat, 1e-5))
}

fn has_colours(mesh: &Mesh, face: Face<'_>) -> bool {
    face.corners().any(|(corner, point)| mesh.colours.index(corner, point).is_some())
}

/// The fields of a face, each `None` where it has its default.
fn attributes(
    mesh: &Mesh,
    face: Face<'_>,
    is_smooth: bool,
    matrix: Option<usize>,
    palette: &Palette<'_>,
) -> [(Keyword, Option<usize>); 6] {
    let material = palette.material(face.material);
    let kind = match face.points.len() {
        1 => Some(element::POINT),
        2 => Some(element::LINE),
        _ if material.is_some_and(|material| material.double_sided) => {
            Some(element::TWO_SIDED_POLYGON)
        }
        _ => None,
    };
    let shading = if material.is_some_and(|material| material.unlit) {
        Some(shading::NONE)
    } else if is_smooth {
        Some(shading::GOURAUD)
    } else {
        None
    };
    let has_texture = material.is_some_and(|material| material.texture.is_some());
    let aspect = if has_colours(mesh, face) {
        let is_mapped = has_texture && matrix.is_some();
        Some(if is_mapped { aspect::VERTEX_COLOURS_AND_TEXTURE } else { aspect::VERTEX_COLOURS })
    } else if has_texture && matrix.is_none() {
        // By default the pattern would be laid on from above.
        Some(aspect::COLOUR)
    } else {
        None
    };
    let projection = if matrix.is_some() { Some(projection::BY_MATRIX) } else { None };
    [
        (Keyword::Type, kind.map(usize::from)),
        (Keyword::Shading, shading.map(usize::from)),
        (Keyword::Aspect, aspect.map(usize::from)),
        (Keyword::Projection, projection.map(usize::from)),
        (Keyword::FaceMaterial, face.material.map(|index| index + 1)),
        (Keyword::FaceMatrix, matrix),
    ]
}

/// A vertex has one colour, so a point that has several is written once for each.
struct Vertices<'a> {
    of_corners: Cow<'a, [u32]>,
    /// They follow the mesh's own points.
    copies: Vec<Vec3>,
    /// Empty, or the number of each vertex's material.
    materials: Vec<Option<usize>>,
}

impl<'a> Vertices<'a> {
    fn of(mesh: &'a Mesh, palette: &mut Palette<'_>) -> Self {
        let mut vertices =
            Self { of_corners: mesh.corners().into(), copies: Vec::new(), materials: Vec::new() };
        if mesh.colours.is_absent() {
            return vertices;
        }
        vertices.materials.resize(mesh.positions.len(), None);
        let mut copied = FxHashMap::default();
        for face in mesh.faces().filter(|&face| has_colours(mesh, face)) {
            // In SDM a vertex's colour replaces the face's, where the scene's multiplies it.
            let tint = palette.material(face.material).map_or(Vec3::ONE, |m| m.colour).extend(1.0);
            for (corner, point) in face.corners() {
                let material =
                    palette.number_of(mesh.colours.at(corner, point).unwrap_or(Vec4::ONE) * tint);
                let first = *vertices.materials[point as usize].get_or_insert(material);
                if first == material {
                    continue;
                }
                let next = vertices.materials.len() as u32;
                let copy = *copied.entry((point, material)).or_insert(next);
                if copy == next {
                    vertices.copies.push(mesh.positions[point as usize]);
                    vertices.materials.push(Some(material));
                }
                vertices.of_corners.to_mut()[corner] = copy;
            }
        }
        vertices
    }
}
