//! The polygons of one group as a mesh.

use glam::{Vec2, Vec3, Vec4};
use rustc_hash::FxHashSet;

use super::palette::Palette;
use super::parts::{Object, Points, has_uvs};
use crate::formats::topmodel::assumptions::{from_guest, place_of, radiosity_colour, unpack_uv};
use crate::formats::topmodel::layout::{Point, PrimitiveControl};
use crate::formats::topmodel::view::Primitive;
use crate::scene::{Attribute, Mesh};

const NONE: u32 = u32::MAX;

pub(super) struct Mesher<'a> {
    points: &'a Points<'a>,
    /// Each point's index in the mesh being made. Between meshes, all are `NONE`.
    indexes: Vec<u32>,
}

impl<'a> Mesher<'a> {
    pub(super) fn new(points: &'a Points<'a>) -> Self {
        Self { points, indexes: vec![NONE; points.list.len()] }
    }

    /// The object's polygons, then the lines of its wireframes, measured from `origin`.
    pub(super) fn mesh(
        &mut self,
        object: &Object<'_>,
        origin: Vec3,
        palette: &mut Palette,
    ) -> Mesh {
        let numbers = self.index_points(object);
        let own: Vec<&Point> = numbers.iter().map(|&number| self.points.list[number]).collect();
        let positions = own.iter().map(|point| place_of(&point.position) - origin);
        let mut mesh = Mesh::new("", positions.collect());
        for &polygon in &object.polygons {
            mesh.push_face(self.corners(polygon), Some(palette.material(polygon.header)));
        }
        let mut edges = Edges::default();
        for &polygon in &object.wireframes {
            let corners: Vec<u32> = self.corners(polygon).collect();
            edges.add(&corners, Some(palette.material(polygon.header)), &mut mesh);
        }
        mesh.normals = normals(&mesh, &object.polygons, &own);
        mesh.uvs = uvs(&mesh, &object.polygons);
        mesh.colours = radiosity(&own);
        for number in numbers {
            self.indexes[number] = NONE;
        }
        mesh
    }

    /// Gives each point of `object` its index, in the order of the area, and returns their numbers.
    fn index_points(&mut self, object: &Object<'_>) -> Vec<usize> {
        let mut numbers = object.loose.clone();
        for &polygon in object.polygons.iter().chain(&object.wireframes) {
            for number in self.points.numbers(polygon) {
                if self.indexes[number] == NONE {
                    self.indexes[number] = 0;
                    numbers.push(number);
                }
            }
        }
        numbers.sort_unstable();
        for (index, &number) in (0..).zip(&numbers) {
            self.indexes[number] = index;
        }
        numbers
    }

    fn corners(&self, polygon: Primitive<'_>) -> impl Iterator<Item = u32> {
        self.points.numbers(polygon).map(|number| self.indexes[number])
    }
}

/// The lines of a wireframe so far, so that an edge between two like faces is drawn once.
#[derive(Default)]
pub(super) struct Edges(FxHashSet<([u32; 2], Option<usize>)>);

impl Edges {
    pub(super) fn add(&mut self, corners: &[u32], material: Option<usize>, mesh: &mut Mesh) {
        for (index, &from) in corners.iter().enumerate() {
            let to = corners[(index + 1) % corners.len()];
            if from != to && self.0.insert(([from.min(to), from.max(to)], material)) {
                mesh.push_face([from, to], material);
            }
        }
    }
}

fn is_flat(polygon: &Primitive<'_>) -> bool {
    polygon.header.control.get().contains(PrimitiveControl::FLAT)
}

/// A polygon has the normals of its points, unless it is flat or one of them has none.
fn normals(mesh: &Mesh, polygons: &[Primitive<'_>], points: &[&Point]) -> Attribute<Vec3> {
    if polygons.iter().all(is_flat) {
        return Attribute::Absent;
    }
    let normal = |point: &&Point| from_guest(point.normal.get().into()).normalize_or_zero();
    let values: Vec<Vec3> = points.iter().map(normal).collect();
    let mut indexes = vec![NONE; mesh.corners().len()];
    for (face, polygon) in mesh.faces().zip(polygons) {
        let has_all = face.points.iter().all(|&point| values[point as usize] != Vec3::ZERO);
        if has_all && !is_flat(polygon) {
            indexes[face.first_corner..][..face.points.len()].copy_from_slice(face.points);
        }
    }
    if indexes.iter().all(|&index| index == NONE) {
        Attribute::Absent
    } else if indexes.contains(&NONE) || values.contains(&Vec3::ZERO) {
        Attribute::PerCorner { values, indexes }
    } else {
        Attribute::PerPoint(values)
    }
}

/// A corner shares the value of its point's last corner where it can, as most do.
fn uvs(mesh: &Mesh, polygons: &[Primitive<'_>]) -> Attribute<Vec2> {
    if !polygons.iter().copied().any(has_uvs) {
        return Attribute::Absent;
    }
    let (mut values, mut indexes) = (Vec::new(), Vec::with_capacity(mesh.corners().len()));
    let mut last_of_point = vec![NONE; mesh.positions.len()];
    let stored = polygons.iter().flat_map(|polygon| polygon.uvs);
    for (&point, &uv) in mesh.corners().iter().zip(stored) {
        let (last, uv) = (&mut last_of_point[point as usize], unpack_uv(uv));
        if values.get(*last as usize) != Some(&uv) {
            *last = values.len() as u32;
            values.push(uv);
        }
        indexes.push(*last);
    }
    // The lines of wireframes come last, and have none.
    indexes.resize(mesh.corners().len(), NONE);
    Attribute::PerCorner { values, indexes }
}

/// A point of a net has no word for radiosity, and leaves its faces their own colour.
fn radiosity(points: &[&Point]) -> Attribute<Vec4> {
    let is_lit =
        |point: &&Point| point.surface().is_none() && point.radiosity.get().channels() != [0; 3];
    if !points.iter().any(is_lit) {
        return Attribute::Absent;
    }
    let colour = |point: &&Point| match point.surface() {
        Some(_) => Vec4::ONE,
        None => radiosity_colour(point.radiosity.get()).extend(1.0),
    };
    Attribute::PerPoint(points.iter().map(colour).collect())
}
