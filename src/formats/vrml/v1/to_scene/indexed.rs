//! `IndexedFaceSet`, `IndexedLineSet` and `PointSet`.
//!
//! Any number of shapes may draw on one long list of points. So all go into one pool, from which
//! each mesh then takes what it uses, and no list is copied whole more than once.

use std::ops::Range;

use glam::{Affine2, Vec2, Vec3, Vec4};
use rustc_hash::FxHashMap;

use super::materials::{self, Entry, Materials};
use super::state::{Binding, Per, Shape};
use crate::formats::vrml::fields::Fields;
use crate::formats::vrml::shapes::{Projection, smooth};
use crate::formats::vrml::v1::schema::Kind;
use crate::formats::vrml::v1::tree::{Id, Tree};
use crate::scene::{Attribute, Bounds, Mesh};
use crate::{Error, Result, WarningKind, Warnings};

#[derive(Default)]
pub(super) struct Pool {
    faces: Mesh,
    points: Lists<Vec3>,
    normals: Lists<Vec3>,
    uvs: Lists<Vec2>,
    colours: Lists<Vec4>,
    portions: Vec<Portion>,
    /// Normals and texture coordinates that an index list failed to give.
    unmatched: usize,
}

/// The part of the pool that is one mesh.
struct Portion {
    mesh: usize,
    faces: Range<usize>,
    crease_angle: f32,
}

impl Pool {
    /// Adds the shapes that are to be mesh number `mesh`.
    pub(super) fn add(
        &mut self,
        tree: &Tree<'_>,
        mesh: usize,
        shapes: &[Shape],
        materials: &mut Materials<'_>,
    ) -> Result<()> {
        let start = self.faces.faces().len();
        // The mesh is smoothed as a whole, so by the least angle that any of its surfaces asks for.
        let mut least_angle: Option<f32> = None;
        for shape in shapes {
            check_points(tree, shape)?;
            let first = self.faces.corners().len();
            self.add_faces(tree, shape, materials);
            if tree.nodes[shape.node].kind == Kind::IndexedFaceSet {
                self.add_normals(tree, shape, first);
                self.add_uvs(tree, shape, first, materials);
                let angle = shape.state.hints(tree).crease_angle;
                least_angle = Some(least_angle.map_or(angle, |least| least.min(angle)));
            }
        }
        let faces = start..self.faces.faces().len();
        self.portions.push(Portion { mesh, faces, crease_angle: least_angle.unwrap_or(0.0) });
        Ok(())
    }

    fn add_faces(&mut self, tree: &Tree<'_>, shape: &Shape, materials: &mut Materials<'_>) {
        let (node, state) = (&tree.nodes[shape.node], &shape.state);
        let Some(coordinates) = state.coordinates else { return };
        let points = points(tree, shape).iter().copied().map(Vec3::from);
        let first_point = self.points.include(coordinates, points).start;
        let shows_backs = state.hints(tree).shows_backs && node.kind == Kind::IndexedFaceSet;
        let binding = state.material_binding.unwrap_or(Binding::OVERALL);
        let indexes = node.integers("materialIndex");
        let entry = |corner: &Corner| corner.choose(binding, indexes).unwrap_or(0);
        let is_tinted = binding.per == Per::Vertex;
        let mut tints = None;
        if is_tinted && let Some(id) = state.material {
            let list = &tree.nodes[id];
            let colours = (0..materials::entries(list)).map(|entry| materials::tint(list, entry));
            tints = Some(self.colours.include(id, colours));
        }
        // Most faces have the material of the one before.
        let (mut latest_entry, mut material) = (None, None);
        for_each_face(tree, shape, self.faces.corners().len(), |first, corners| {
            let wanted =
                if is_tinted { Entry::Untinted } else { Entry::Number(entry(&corners[0])) };
            if latest_entry != Some(wanted) {
                latest_entry = Some(wanted);
                material = materials.get(state, wanted, shows_backs);
            }
            let points = corners.iter().map(|corner| (first_point + corner.point) as u32);
            self.faces.push_face(points, material);
            if let Some(tints) = &tints {
                for (number, corner) in (first..).zip(corners) {
                    self.colours.give(number, tints.start + entry(corner) % tints.len());
                }
            }
        });
    }

    fn add_normals(&mut self, tree: &Tree<'_>, shape: &Shape, first: usize) {
        let Some(id) = shape.state.normals else { return };
        let unit = |&normal: &[f32; 3]| Vec3::from(normal).normalize_or_zero();
        let list = self.normals.include(id, tree.nodes[id].list("vector").iter().map(unit));
        if list.is_empty() {
            return;
        }
        let binding = shape.state.normal_binding.unwrap_or(Binding::PER_VERTEX_INDEXED);
        let indexes = tree.nodes[shape.node].integers("normalIndex");
        for_each_corner(tree, shape, first, |number, corner| {
            match corner.choose(binding, indexes) {
                Some(chosen) if chosen < list.len() => {
                    self.normals.give(number, list.start + chosen)
                }
                _ => self.unmatched += 1,
            }
        });
    }

    fn add_uvs(
        &mut self,
        tree: &Tree<'_>,
        shape: &Shape,
        first: usize,
        materials: &mut Materials<'_>,
    ) {
        let is_textured = materials.picture(&shape.state).is_some();
        let transform = shape.state.uv_transform();
        let mut list = 0..0;
        if let Some(id) = shape.state.uvs {
            let points = tree.nodes[id].list("point");
            list = self.uvs.include(id, points.iter().copied().map(Vec2::from));
        }
        if list.is_empty() {
            if is_textured {
                self.project_uvs(first, transform.unwrap_or_default());
            }
            return;
        }
        let indexes = tree.nodes[shape.node].integers("textureCoordIndex");
        for_each_corner(tree, shape, first, |number, corner| {
            let chosen = corner.choose(Binding::PER_VERTEX_INDEXED, indexes);
            let Some(chosen) = chosen.filter(|&chosen| chosen < list.len()) else {
                self.unmatched += 1;
                return;
            };
            let index = list.start + chosen;
            match transform {
                Some(by) => self.uvs.give_new(number, by.transform_point2(self.uvs.values[index])),
                None => self.uvs.give(number, index),
            }
        });
    }

    /// Gives default texture coordinates to the corners from `first` on.
    fn project_uvs(&mut self, first: usize, transform: Affine2) {
        let corners = self.faces.corners()[first..].iter();
        let points = corners.map(|&point| self.points.values[point as usize]);
        let Some(bounds) = Bounds::of(points.clone()) else { return };
        let projection = Projection::onto(bounds);
        for (number, point) in (first..).zip(points) {
            self.uvs.give_new(number, transform.transform_point2(projection.uv(point)));
        }
    }

    /// Fills in each mesh that [`Self::add`] was told of.
    pub(super) fn fill_meshes(self, meshes: &mut [Mesh], warnings: &mut Warnings) {
        let fate = "left out, since the index is missing or past the end of the list";
        warnings.warn_of(
            WarningKind::Blemish,
            self.unmatched,
            "normal or texture coordinate",
            fate,
        );
        let mut whole = self.faces;
        let corners = whole.corners().len();
        whole.positions = self.points.values;
        whole.normals = self.normals.into_attribute(corners);
        whole.uvs = self.uvs.into_attribute(corners);
        whole.colours = self.colours.into_attribute(corners);
        let mut splitter = whole.splitter();
        for Portion { mesh, faces, crease_angle } in self.portions {
            let faces: Vec<_> = faces.collect();
            meshes[mesh] = splitter.split(&faces, usize::MAX, usize::MAX).pop().unwrap_or_default();
            smooth(&mut meshes[mesh], crease_angle);
        }
    }
}

fn check_points(tree: &Tree<'_>, shape: &Shape) -> Result<()> {
    let (node, count) = (&tree.nodes[shape.node], points(tree, shape).len());
    for &index in node.integers("coordIndex") {
        if index < -1 || usize::try_from(index).is_ok_and(|point| point >= count) {
            let message =
                format!("it uses point {index}, but the current Coordinate3 has {count} points");
            return Err(tree.blame(node, Error::invalid(message).field("coordIndex")));
        }
    }
    Ok(())
}

/// Calls `visit` with each face turned counter-clockwise, and the number of its first corner.
fn for_each_face(
    tree: &Tree<'_>,
    shape: &Shape,
    mut first: usize,
    mut visit: impl FnMut(usize, &[Corner]),
) {
    let is_clockwise = shape.state.hints(tree).is_clockwise;
    visit_faces(tree, shape, |corners| {
        if is_clockwise && corners.len() > 2 {
            corners.reverse();
        }
        visit(first, corners);
        first += corners.len();
    });
}

fn for_each_corner(
    tree: &Tree<'_>,
    shape: &Shape,
    first: usize,
    mut visit: impl FnMut(usize, &Corner),
) {
    for_each_face(tree, shape, first, |first, corners| {
        for (number, corner) in (first..).zip(corners) {
            visit(number, corner);
        }
    });
}

/// One use of a point, counted in each of the ways that bindings count.
#[derive(Clone, Copy)]
struct Corner {
    point: usize,
    /// Its place in `coordIndex`, where the ends of runs count too.
    slot: usize,
    /// The number of its point, part or face among the shape's; see [`Per`].
    vertex: usize,
    part: usize,
    face: usize,
}

impl Corner {
    /// The number of this corner's value, unless `indexes` gives it none.
    fn choose(&self, binding: Binding, indexes: &[i32]) -> Option<usize> {
        let place = match binding.per {
            Per::Shape => return Some(0),
            Per::Part => self.part,
            Per::Face => self.face,
            Per::Vertex if binding.is_indexed => self.slot,
            Per::Vertex => self.vertex,
        };
        if !binding.is_indexed {
            return Some(place);
        }
        // A list of -1 alone is the field's default, and so means that there is none.
        if matches!(indexes, [] | [-1]) {
            return Some(if binding.per == Per::Vertex { self.point } else { place });
        }
        usize::try_from(*indexes.get(place)?).ok()
    }
}

fn points<'a>(tree: &'a Tree<'_>, shape: &Shape) -> &'a [[f32; 3]] {
    shape.state.coordinates.map_or(&[], |id| tree.nodes[id].list("point"))
}

/// The points that a `PointSet` shows.
pub(crate) fn dots(tree: &Tree<'_>, shape: &Shape) -> Range<usize> {
    let (node, all) = (&tree.nodes[shape.node], points(tree, shape).len());
    let count = |field| node.integer(field).and_then(|number| usize::try_from(number).ok());
    let start = count("startIndex").unwrap_or(0).min(all);
    start..start + count("numPoints").unwrap_or(all).min(all - start)
}

/// Calls `visit` with the corners of each polygon, segment of a line, or dot.
fn visit_faces(tree: &Tree<'_>, shape: &Shape, mut visit: impl FnMut(&mut [Corner])) {
    let node = &tree.nodes[shape.node];
    if node.kind == Kind::PointSet {
        for (n, point) in dots(tree, shape).enumerate() {
            visit(&mut [Corner { point, slot: n, vertex: n, part: n, face: n }]);
        }
        return;
    }
    let (mut slot, mut vertex, mut part, mut face) = (0, 0, 0, 0);
    let mut corners = Vec::new();
    for run in node.integers("coordIndex").split(|&index| index < 0) {
        let sides = if node.kind == Kind::IndexedLineSet { run.len().min(2) } else { run.len() };
        // A polygon is one window, and a line has one for each segment.
        for (first, points) in run.windows(sides.max(1)).enumerate() {
            corners.clear();
            for (n, &point) in (first..).zip(points) {
                let point = point as usize;
                corners.push(Corner { point, slot: slot + n, vertex: vertex + n, part, face });
            }
            visit(&mut corners);
            part += 1;
        }
        slot += run.len() + 1;
        vertex += run.len();
        if !run.is_empty() {
            face += 1;
        }
    }
}

/// The values of every list node in use, each node's once, and which of them each corner has.
#[derive(Default)]
struct Lists<T> {
    values: Vec<T>,
    places: FxHashMap<Id, Range<usize>>,
    /// Ends at the last corner that has a value.
    indexes: Vec<u32>,
}

impl<T> Lists<T> {
    /// Where the values of `node` are.
    fn include(&mut self, node: Id, values: impl Iterator<Item = T>) -> Range<usize> {
        let place = self.places.entry(node).or_insert_with(|| {
            let start = self.values.len();
            self.values.extend(values);
            start..self.values.len()
        });
        place.clone()
    }

    /// Gives `corner`, which is later than any before, the value at `index`.
    fn give(&mut self, corner: usize, index: usize) {
        self.indexes.resize(corner, u32::MAX);
        self.indexes.push(index as u32);
    }

    fn give_new(&mut self, corner: usize, value: T) {
        self.give(corner, self.values.len());
        self.values.push(value);
    }

    fn into_attribute(mut self, corners: usize) -> Attribute<T> {
        if self.indexes.is_empty() {
            return Attribute::Absent;
        }
        self.indexes.resize(corners, u32::MAX);
        Attribute::PerCorner { values: self.values, indexes: self.indexes }
    }
}
