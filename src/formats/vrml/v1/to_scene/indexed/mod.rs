//! `IndexedFaceSet`, `IndexedLineSet` and `PointSet`.
//!
//! Any number of shapes may draw on one long list of points. So all go into one pool, from which
//! each mesh then takes what it uses, and no list is copied whole more than once.

mod faces;
mod lists;

use std::ops::Range;

use glam::{Affine2, Vec2, Vec3, Vec4};

use self::faces::Corner;
use self::lists::Lists;
use super::materials::{self, Entry, Materials};
use super::state::{Binding, Per, Shape};
use crate::formats::vrml::fields::Fields;
use crate::formats::vrml::surface::{Projection, smooth};
use crate::formats::vrml::v1::schema::Kind;
use crate::formats::vrml::v1::tree::Tree;
use crate::scene::{Bounds, Mesh};
use crate::{Error, Result, WarningKind, Warnings};

pub(super) use self::faces::dots;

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
        let points = faces::points(tree, shape).iter().copied().map(Vec3::from);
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
    let (node, count) = (&tree.nodes[shape.node], faces::points(tree, shape).len());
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
    faces::visit_all(tree, shape, |corners| {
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
