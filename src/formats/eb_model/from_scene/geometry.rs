//! Meshes and patches as EBO records.

use zerocopy::big_endian::I16;

use crate::formats::eb_model::assumptions::{
    MOST_FACES, MOST_POINTS, PATCH_PARAMETERS, mirror, mirror_controls,
};
use crate::formats::eb_model::layout::Face;
use crate::formats::eb_model::{Kind, Patch, Record};
use crate::scene::{self, Mat4, Mesh, Vec3};

/// The mesh's polygons as records of one material each, small enough for their indexes.
///
/// This goes straight from faces to records. [`Mesh::splitter`] would first copy each part, with
/// the normals and UVs that have no place here.
pub(super) fn mesh_records(mesh: &Mesh) -> Vec<(Record, Option<usize>)> {
    let mesh = mesh.with_sides_at_most(4);
    let mut part = Part::new(&mesh.positions);
    let mut records = Vec::new();
    for (material, faces) in mesh.faces_by_material(|face| face.is_polygon()) {
        let polygons = faces.iter().map(|&number| mesh.face(number).points);
        if mesh.positions.len() <= MOST_POINTS {
            // Points keep their order where they all fit.
            let mut points: Vec<u32> = polygons.clone().flatten().copied().collect();
            points.sort_unstable();
            points.into_iter().for_each(|point| _ = part.number(point));
        }
        for polygon in polygons {
            if !part.has_room_for(polygon) {
                records.push((part.finish(), material));
            }
            part.push(polygon);
        }
        records.push((part.finish(), material));
    }
    records
}

/// The record being filled.
struct Part<'a> {
    positions: &'a [Vec3],
    /// Each point's index in this record, if it is in it.
    numbers: Vec<Option<u16>>,
    used: Vec<u32>,
    faces: Vec<Face>,
}

impl<'a> Part<'a> {
    fn new(positions: &'a [Vec3]) -> Self {
        let numbers = vec![None; positions.len()];
        Self { positions, numbers, used: Vec::new(), faces: Vec::new() }
    }

    #[inline]
    fn has_room_for(&self, polygon: &[u32]) -> bool {
        let fresh = || polygon.iter().filter(|&&p| self.numbers[p as usize].is_none()).count();
        let room = MOST_POINTS - self.used.len();
        self.faces.len() < MOST_FACES && (polygon.len() <= room || fresh() <= room)
    }

    #[inline]
    fn number(&mut self, point: u32) -> u32 {
        let number = self.numbers[point as usize].get_or_insert_with(|| {
            self.used.push(point);
            (self.used.len() - 1) as u16
        });
        (*number).into()
    }

    /// Mirroring turns faces over, so all corners but the first are reversed.
    #[inline]
    fn push(&mut self, polygon: &[u32]) {
        let face = match *polygon {
            [a, b, c] => face(3, [self.number(a), self.number(c), self.number(b), 0]),
            [a, b, c, d] => face(4, [a, d, c, b].map(|point| self.number(point))),
            _ => unreachable!("lines and longer faces are gone"),
        };
        self.faces.push(face);
    }

    fn finish(&mut self) -> Record {
        let points = self.used.drain(..).map(|point| {
            self.numbers[point as usize] = None;
            mirror(self.positions[point as usize]).into()
        });
        let record = Record::new(Kind::Mesh, points.collect(), self.faces.clone());
        self.faces.clear();
        record
    }
}

#[inline]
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
