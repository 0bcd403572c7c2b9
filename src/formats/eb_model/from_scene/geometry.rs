//! Meshes and patches as EBO records.

use zerocopy::big_endian::I16;

use crate::formats::eb_model::assumptions::{
    MOST_FACES, MOST_POINTS, PATCH_PARAMETERS, mirror, mirror_controls,
};
use crate::formats::eb_model::layout::Face;
use crate::formats::eb_model::{Kind, Patch, Record};
use crate::scene::{self, Mat4, Mesh};

/// The mesh's polygons as records of one material each, small enough for their indexes.
pub(super) fn mesh_records(mesh: &Mesh) -> Vec<(Record, Option<usize>)> {
    let mesh = mesh.with_sides_at_most(4);
    let mut splitter = mesh.splitter();
    let mut records = Vec::new();
    for (material, faces) in mesh.faces_by_material(|face| face.is_polygon()) {
        let parts = splitter.split(&faces, MOST_POINTS, MOST_FACES);
        records.extend(parts.into_iter().map(|part| (mesh_record(&part), material)));
    }
    records
}

/// Mirroring turns faces over, so all corners but the first are reversed.
fn mesh_record(part: &Mesh) -> Record {
    let points = part.positions.iter().map(|&point| mirror(point).into());
    let faces = part.faces().map(|polygon| match *polygon.points {
        [a, b, c] => face(3, [a, c, b, 0]),
        [a, b, c, d] => face(4, [a, d, c, b]),
        _ => unreachable!("lines and longer faces are gone"),
    });
    Record::new(Kind::Mesh, points.collect(), faces.collect())
}

fn face(corners: i16, points: [u32; 4]) -> Face {
    Face { last_corner: (corners - 1).into(), points: points.map(|point| I16::new(point as i16)) }
}

/// The patch, moved by `baked` if there is one, with the grid by which the modeller draws it.
pub(super) fn patch_record(patch: &scene::Patch, baked: Option<Mat4>) -> Record {
    let mut controls = patch.controls;
    if let Some(matrix) = baked {
        let reversal = if matrix.determinant() < 0.0 { 3 } else { 0 };
        controls = std::array::from_fn(|n| matrix.transform_point3(patch.controls[n ^ reversal]));
    }
    let controls = mirror_controls(controls);
    let grid = scene::Patch::new(controls, None).tessellate();
    let points = grid.positions.iter().map(|&point| point.into());
    let faces = grid.corners().as_chunks().0.iter().map(|&quad| face(4, quad));
    let patch = Patch { controls: controls.map(Into::into), parameters: PATCH_PARAMETERS };
    Record::new(Kind::Patch(Box::new(patch)), points.collect(), faces.collect())
}
