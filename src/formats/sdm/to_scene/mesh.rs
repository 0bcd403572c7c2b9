//! One object's geometry as a mesh.

use glam::{DVec2, Vec2, Vec3, Vec4};

use super::files::Item;
use super::materials::{Look, Materials};
use crate::formats::sdm::assumptions;
use crate::formats::sdm::model::{Element, Face, Object};
use crate::scene::{Attribute, Mesh};

const NONE: u32 = u32::MAX;

/// How many faces were not taken simply as they are.
#[derive(Default)]
pub(super) struct OddFaces {
    /// They have no vertices.
    pub(super) empty: usize,
    /// Their projection is known only by its name.
    pub(super) approximated: usize,
    /// Their vertices run against their normal.
    pub(super) turned: usize,
}

pub(super) fn build(
    item: Item,
    object: &Object,
    materials: &mut Materials<'_>,
    odd: &mut OddFaces,
) -> Mesh {
    let geometry = &object.geometry;
    let positions = geometry.vertices.iter().copied().map(assumptions::to_scene_axes).collect();
    let mut builder = Builder {
        item,
        object,
        materials,
        odd,
        mesh: Mesh::new(&object.name, positions),
        normals: Corners::default(),
        uvs: Corners::default(),
        colours: Corners::default(),
    };
    builder.mesh.reserve(geometry.faces.len(), geometry.corners.len());
    builder.normals.shared = vec![NONE; geometry.vectors.len()];
    builder.colours.shared = vec![NONE; geometry.vertex_materials.len()];
    // Neighbours mostly look alike, which saves looking their material up.
    for alike in geometry.faces.chunk_by(|a, b| a.attributes == b.attributes) {
        let look = builder.materials.look(item, object, &alike[0].attributes);
        for face in alike {
            builder.add(face, look);
        }
    }
    let Builder { mut mesh, normals, uvs, colours, .. } = builder;
    let corners = mesh.corners().len();
    mesh.normals = normals.finish(corners);
    mesh.uvs = uvs.finish(corners);
    mesh.colours = colours.finish(corners);
    mesh
}

/// An attribute in the making. It takes no room until a corner has a value.
#[derive(Default)]
struct Corners<T> {
    values: Vec<T>,
    indexes: Vec<u32>,
    /// Where each row of the file's own table went, once it has been used.
    shared: Vec<u32>,
}

impl<T> Corners<T> {
    fn add(&mut self, value: T) -> u32 {
        self.values.push(value);
        (self.values.len() - 1) as u32
    }

    fn add_shared(&mut self, row: u32, value: impl FnOnce() -> Option<T>) -> Option<u32> {
        if *self.shared.get(row as usize)? == NONE {
            self.shared[row as usize] = self.add(value()?);
        }
        Some(self.shared[row as usize])
    }

    /// Corners are set in rising order.
    fn set(&mut self, corner: usize, index: Option<u32>) {
        if let Some(index) = index {
            self.indexes.resize(corner, NONE);
            self.indexes.push(index);
        }
    }

    fn finish(mut self, corners: usize) -> Attribute<T> {
        if self.indexes.is_empty() {
            return Attribute::Absent;
        }
        self.indexes.resize(corners, NONE);
        Attribute::PerCorner { values: self.values, indexes: self.indexes }
    }
}

struct Builder<'a, 'f> {
    item: Item,
    object: &'a Object,
    materials: &'a mut Materials<'f>,
    odd: &'a mut OddFaces,
    mesh: Mesh,
    normals: Corners<Vec3>,
    uvs: Corners<Vec2>,
    colours: Corners<Vec4>,
}

impl Builder<'_, '_> {
    /// Adds a polygon, or each segment of a line, or each point.
    fn add(&mut self, face: &Face, look: Look) {
        let corners = face.corners.clone();
        if corners.is_empty() {
            self.odd.empty += 1;
            return;
        }
        let width = match face.attributes.element {
            Element::Polygon | Element::TwoSidedPolygon => corners.len(),
            Element::Line => corners.len().min(2),
            Element::Points => 1,
        };
        let points = &self.object.geometry.corners;
        let wound = assumptions::to_file_axes(self.mesh.face_normal(&points[corners.clone()]));
        // The stored normal says which side of a face is its front.
        let is_turned = width >= 3 && wound.dot(face.normal) < 0.0;
        if is_turned {
            self.odd.turned += 1;
        }
        let is_approximated = look.pattern_size.is_some()
            && face.attributes.matrix.is_none()
            && !face.attributes.is_ground_mapped;
        let mut facing = None;
        if is_approximated {
            self.odd.approximated += 1;
            facing = Some(wound);
        }

        for start in corners.start..=corners.end - width {
            // A face that is turned over keeps its first corner.
            let stored_corner = |n: usize| start + if is_turned { (width - n) % width } else { n };
            let first = self.mesh.corners().len();
            self.mesh.push_face((0..width).map(|n| points[stored_corner(n)]), look.material);
            // The face's own normal is stored once, when a corner first needs it.
            let mut flat = None;
            for n in 0..width {
                let (corner, stored) = (first + n, stored_corner(n));
                if width >= 3 {
                    let mut normal = self.smooth_normal(face, stored);
                    if normal.is_none() {
                        if flat.is_none() {
                            flat = self.flat_normal(face);
                        }
                        normal = flat;
                    }
                    self.normals.set(corner, normal);
                }
                if let Some(uv) = self.uv(face, points[stored], look, facing) {
                    let index = self.uvs.add(uv);
                    self.uvs.set(corner, Some(index));
                }
                let colour = self.colour(face, points[stored]);
                self.colours.set(corner, colour);
            }
        }
    }

    fn smooth_normal(&mut self, face: &Face, corner: usize) -> Option<u32> {
        if !face.attributes.is_smooth || self.object.is_unshaded {
            return None;
        }
        let geometry = &self.object.geometry;
        let vector = *geometry.corner_vectors.get(corner)?;
        self.normals.add_shared(vector, || unit(geometry.vectors[vector as usize]))
    }

    fn flat_normal(&mut self, face: &Face) -> Option<u32> {
        unit(face.normal).map(|normal| self.normals.add(normal))
    }

    fn uv(&self, face: &Face, point: u32, look: Look, facing: Option<Vec3>) -> Option<Vec2> {
        let geometry = &self.object.geometry;
        let vertex = geometry.vertices[point as usize];
        let uv = match face.attributes.matrix {
            Some(matrix) => {
                let rows = geometry.matrices[matrix as usize];
                DVec2::from(rows.map(|row| row.dot(vertex.as_dvec3().extend(1.0))))
            }
            None => assumptions::projected(vertex, facing, look.pattern_size?),
        };
        Some(assumptions::stretched(uv, look.density))
    }

    /// A vertex with no material of its own has the colour of its face's.
    fn colour(&mut self, face: &Face, point: u32) -> Option<u32> {
        if !face.attributes.aspect.has_vertex_colours() {
            return None;
        }
        let (item, object) = (self.item, self.object);
        let own = || {
            self.materials.colour(item, object, object.geometry.vertex_materials[point as usize])
        };
        if let Some(index) = self.colours.add_shared(point, own) {
            return Some(index);
        }
        let of_face = self.materials.colour(item, object, face.attributes.material)?;
        Some(self.colours.add(of_face.with_w(1.0)))
    }
}

fn unit(normal: Vec3) -> Option<Vec3> {
    assumptions::to_scene_axes(normal).try_normalize()
}
