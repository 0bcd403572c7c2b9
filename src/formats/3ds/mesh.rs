//! A mesh as the file stores it, and as the scene takes it.

use glam::{Affine2, Mat4, Vec2};
use zerocopy::little_endian::{F32, U16, U32};

use super::chunk::{Chunk, y_up};
use super::layout::{self, Point, Triangle};
use super::smoothing;
use crate::scene::{Attribute, Mesh};
use crate::{Error, Result};

#[derive(Default)]
pub(super) struct StoredMesh<'a> {
    /// In the scene's space, not the object's.
    points: &'a [Point],
    uvs: &'a [[F32; 2]],
    triangles: &'a [Triangle],
    /// For each triangle, a bit for each group that it is in.
    smoothing_groups: &'a [U32],
    materials: Vec<FaceMaterial<'a>>,
    /// From the object's space to the scene's, when the file was saved.
    pub(super) matrix: Mat4,
}

struct FaceMaterial<'a> {
    name: String,
    triangles: &'a [U16],
}

/// A material of the scene, and what it does to texture coordinates.
#[derive(Clone, Copy)]
pub(super) struct Paint {
    pub(super) material: usize,
    pub(super) placement: Affine2,
}

impl<'a> StoredMesh<'a> {
    pub(super) fn read(mut chunk: Chunk<'a>) -> Result<Self> {
        let mut mesh = Self::default();
        let mut faces_offset = 0;
        while let Some(mut child) = chunk.child()? {
            match child.id {
                layout::POINTS => mesh.points = child.list("points")?,
                layout::UVS => mesh.uvs = child.list("texture coordinates")?,
                layout::FACES => {
                    faces_offset = child.offset() + size_of::<U16>();
                    mesh.triangles = child.list("faces")?;
                    while let Some(grandchild) = child.child()? {
                        mesh.read_face_values(grandchild)?;
                    }
                }
                // Without a sound matrix, the points still say where the mesh stands.
                layout::MESH_MATRIX => mesh.matrix = matrix(child).unwrap_or(Mat4::ZERO),
                // These belong inside the faces' chunk, but some exporters put them after it.
                _ => mesh.read_face_values(child)?,
            }
        }
        mesh.check_triangles(faces_offset)?;
        Ok(mesh)
    }

    fn read_face_values(&mut self, mut chunk: Chunk<'a>) -> Result<()> {
        match chunk.id {
            layout::FACE_MATERIAL => {
                let name = chunk.name()?;
                self.materials.push(FaceMaterial { name, triangles: chunk.list("material")? });
            }
            layout::SMOOTHING_GROUPS => {
                let count = chunk.bytes_left() / size_of::<U32>();
                self.smoothing_groups = chunk.records(count, "smoothing groups")?;
            }
            _ => {}
        }
        Ok(())
    }

    fn check_triangles(&self, faces_offset: usize) -> Result<()> {
        let count = self.points.len();
        for (number, triangle) in self.triangles.iter().enumerate() {
            if let Some(point) = triangle.points.iter().find(|p| usize::from(p.get()) >= count) {
                return Err(Error::invalid(format!(
                    "it uses point {point}, but there are {count}"
                ))
                .field(format_args!("face {number}"))
                .at_offset(faces_offset + number * size_of::<Triangle>()));
            }
        }
        Ok(())
    }

    pub(super) fn face_count(&self) -> usize {
        self.triangles.len()
    }

    /// Whether it has texture coordinates that cannot be matched to its points.
    pub(super) fn has_stray_uvs(&self) -> bool {
        !self.uvs.is_empty() && self.uvs.len() < self.points.len()
    }

    /// How many of the points have a texture coordinate that is NaN or infinite.
    pub(super) fn non_finite_uvs(&self) -> usize {
        let used = self.uvs.get(..self.points.len()).unwrap_or_default();
        used.iter().filter(|uv| !Vec2::from(uv.map(F32::get)).is_finite()).count()
    }

    /// The mesh, in the scene's space. `paint` finds a material by its name.
    pub(super) fn to_mesh(&self, name: &str, mut paint: impl FnMut(&str) -> Option<Paint>) -> Mesh {
        let mut paints = vec![None; self.triangles.len()];
        for group in self.materials.iter().filter(|group| !group.triangles.is_empty()) {
            let found = paint(&group.name);
            for triangle in group.triangles {
                if let Some(slot) = paints.get_mut(usize::from(triangle.get())) {
                    *slot = found;
                }
            }
        }
        let mut mesh = Mesh::new(name, self.points.iter().map(y_up).collect());
        for (triangle, paint) in self.triangles.iter().zip(&paints) {
            let points = triangle.points.map(|point| u32::from(point.get()));
            mesh.push_face(points, paint.map(|paint| paint.material));
        }
        mesh.uvs = self.placed_uvs(&mesh, &paints);
        let groups: Vec<u32> = self.smoothing_groups.iter().map(|groups| groups.get()).collect();
        mesh.normals = smoothing::normals(&mesh, &groups);
        mesh.without_non_finite_points()
    }

    fn placed_uvs(&self, mesh: &Mesh, paints: &[Option<Paint>]) -> Attribute<Vec2> {
        let Some(stored) = self.uvs.get(..self.points.len()) else { return Attribute::Absent };
        let finite = |uv: Vec2| if uv.is_finite() { uv } else { Vec2::ZERO };
        let uvs: Vec<Vec2> = stored.iter().map(|uv| finite(uv.map(F32::get).into())).collect();
        if paints.iter().flatten().all(|paint| paint.placement == Affine2::IDENTITY) {
            return Attribute::PerPoint(uvs);
        }
        // Faces that share a point may place their pictures differently.
        let mut values = Vec::with_capacity(mesh.corners().len());
        for (face, paint) in mesh.faces().zip(paints) {
            let placement = paint.map_or(Affine2::IDENTITY, |paint| paint.placement);
            for &point in face.points {
                values.push(finite(placement.transform_point2(uvs[point as usize])));
            }
        }
        Attribute::PerCorner { indexes: (0..values.len() as u32).collect(), values }
    }
}

fn matrix(mut chunk: Chunk<'_>) -> Result<Mat4> {
    let [x, y, z] = [chunk.point("X axis")?, chunk.point("Y axis")?, chunk.point("Z axis")?];
    let origin = chunk.point("origin")?;
    // The object's own axes are turned to Y up too.
    Ok(Mat4::from_cols(x.extend(0.0), z.extend(0.0), (-y).extend(0.0), origin.extend(1.0)))
}
