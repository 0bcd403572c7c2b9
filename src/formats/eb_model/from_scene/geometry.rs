//! Meshes and patches as EBO records.

use zerocopy::big_endian::I16;

use crate::Result;
use crate::formats::eb_model::assumptions::{
    MOST_FACES, MOST_POINTS, PATCH_PARAMETERS, mirror, mirror_controls,
};
use crate::formats::eb_model::document::EboWriter;
use crate::formats::eb_model::layout::{Face, Vector};
use crate::formats::eb_model::{Kind, Patch, Record};
use crate::scene::{self, Mat4, Mesh, Vec3};

/// A record that has been written, and the material that its object gets.
#[derive(Clone, Copy)]
pub(super) struct Part {
    /// The object number that refers to the record.
    pub(super) number: u16,
    pub(super) material: Option<usize>,
}

/// Writes the mesh's polygons as records of one material each, small enough for their indexes.
/// A record holds only the points that its own faces use.
///
/// This goes straight from faces to bytes. [`Mesh::splitter`] would first copy each part, with
/// the normals and UVs that have no place here.
pub(super) fn write_mesh(mesh: &Mesh, ebo: &mut EboWriter) -> Result<Vec<Part>> {
    let mesh = mesh.with_sides_at_most(4);
    let Some(first) = mesh.faces().next() else { return Ok(Vec::new()) };
    // Points on the border between two records are in both, hence the extra quarter.
    let point_bytes = mesh.positions.len() * size_of::<Vector>();
    ebo.reserve(point_bytes + point_bytes / 4 + mesh.faces().len() * size_of::<Face>());

    let mut writer = MeshWriter::new(&mesh.positions, ebo);
    if mesh.runs().all(|run| run.sides >= 3 && run.material == first.material) {
        // The largest meshes are of this kind, and it spares them a list of every face.
        writer.write(mesh.faces().map(|face| face.points), first.material)?;
    } else {
        for (material, faces) in mesh.faces_by_material(|face| face.is_polygon()) {
            writer.write(faces.iter().map(|&number| mesh.face(number).points), material)?;
        }
    }
    Ok(writer.parts)
}

/// Fills one record after another from the polygons of a mesh.
struct MeshWriter<'a> {
    positions: &'a [Vec3],
    ebo: &'a mut EboWriter,
    parts: Vec<Part>,
    /// The record being filled, whose memory serves each in turn.
    record: Record,
    /// The mesh's points that are in that record.
    used: Vec<u32>,
    /// For each of the mesh's points, its index in that record, or [`UNUSED`].
    indexes: Vec<i16>,
}

const UNUSED: i16 = -1;

impl<'a> MeshWriter<'a> {
    fn new(positions: &'a [Vec3], ebo: &'a mut EboWriter) -> Self {
        Self {
            positions,
            ebo,
            parts: Vec::new(),
            record: Record::new(Kind::Mesh, Vec::new(), Vec::new()),
            used: Vec::new(),
            indexes: vec![UNUSED; positions.len()],
        }
    }

    fn write<'p>(
        &mut self,
        polygons: impl ExactSizeIterator<Item = &'p [u32]> + Clone,
        material: Option<usize>,
    ) -> Result<()> {
        if self.positions.len() <= MOST_POINTS && polygons.len() <= MOST_FACES {
            self.keep_order_of_points(polygons.clone());
        }
        for polygon in polygons {
            if !self.has_room_for(polygon) {
                self.finish_record(material)?;
            }
            self.push(polygon);
        }
        self.finish_record(material)
    }

    /// Numbers the points as the mesh orders them, not as faces come to use them.
    fn keep_order_of_points<'p>(&mut self, polygons: impl Iterator<Item = &'p [u32]>) {
        for &point in polygons.flatten() {
            self.index_of(point);
        }
        self.used.sort_unstable();
        for (index, &point) in self.used.iter().enumerate() {
            self.indexes[point as usize] = index as i16;
        }
    }

    #[inline]
    fn has_room_for(&self, polygon: &[u32]) -> bool {
        if self.record.faces.len() == MOST_FACES {
            return false;
        }
        let room = MOST_POINTS - self.used.len();
        let is_new = |point: &&u32| self.indexes[**point as usize] == UNUSED;
        polygon.len() <= room || polygon.iter().filter(is_new).count() <= room
    }

    /// The point's index in the record, to which it is added if it is new.
    #[inline]
    fn index_of(&mut self, point: u32) -> i16 {
        let index = &mut self.indexes[point as usize];
        if *index == UNUSED {
            *index = self.used.len() as i16;
            self.used.push(point);
        }
        *index
    }

    /// Mirroring turns faces over, so all corners but the first are reversed.
    #[inline]
    fn push(&mut self, polygon: &[u32]) {
        let face = match *polygon {
            [a, b, c] => face(3, [self.index_of(a), self.index_of(c), self.index_of(b), 0]),
            [a, b, c, d] => face(4, [a, d, c, b].map(|point| self.index_of(point))),
            _ => unreachable!("lines and longer faces are gone"),
        };
        self.record.faces.push(face);
    }

    fn finish_record(&mut self, material: Option<usize>) -> Result<()> {
        for point in self.used.drain(..) {
            self.indexes[point as usize] = UNUSED;
            self.record.points.push(mirror(self.positions[point as usize]).into());
        }
        self.parts.push(Part { number: self.ebo.push(&self.record)?, material });
        self.record.points.clear();
        self.record.faces.clear();
        Ok(())
    }
}

#[inline]
fn face(corners: i16, points: [i16; 4]) -> Face {
    Face { last_corner: (corners - 1).into(), points: points.map(I16::new) }
}

/// Writes the patch, moved by `moved_by` if there is one, with the grid by which the modeller
/// draws it.
pub(super) fn write_patch(
    patch: &scene::Patch,
    moved_by: Option<Mat4>,
    ebo: &mut EboWriter,
) -> Result<Part> {
    let mut controls = patch.controls;
    if let Some(matrix) = moved_by {
        controls = controls.map(|control| matrix.transform_point3(control));
        if matrix.determinant() < 0.0 {
            // A mirror turns the patch over, and reversing its rows turns it back.
            for row in controls.chunks_mut(4) {
                row.reverse();
            }
        }
    }
    let controls = mirror_controls(controls);
    let grid = scene::Patch::new(controls, None).tessellate();
    let points = grid.positions.iter().map(|&point| point.into()).collect();
    let mut faces = Vec::new();
    for quad in grid.corners().as_chunks().0 {
        faces.push(face(4, quad.map(|point| point as i16)));
    }
    let stored = Patch { controls: controls.map(Into::into), parameters: PATCH_PARAMETERS };
    let number = ebo.push(&Record::new(Kind::Patch(Box::new(stored)), points, faces))?;
    Ok(Part { number, material: patch.material })
}
