//! `IndexedFaceSet`, `IndexedLineSet` and `PointSet`.
//!
//! Any number of shapes may draw on one long list of points. So all go into one pool, from which
//! each mesh then takes what it uses, and no list is copied whole more than once.

mod faces;
mod lists;

use std::ops::Range;

use glam::{Vec2, Vec3, Vec4};

use self::faces::Corner;
pub(super) use self::faces::dots;
use self::lists::Lists;
use super::materials::{self, Entry, Materials};
use super::state::{Binding, Per, Shape};
use crate::formats::vrml::syntax::{Kind, Tree};
use crate::scene::{Attribute, Bounds, Face, Mesh};
use crate::{Error, Result, Warnings};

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
        for shape in shapes {
            check_points(tree, shape)?;
            let first = self.faces.corners().len();
            self.add_faces(tree, shape, materials);
            if tree.nodes[shape.node].kind == Kind::IndexedFaceSet {
                self.add_normals(tree, shape, first);
                self.add_uvs(tree, shape, first, materials.texture(&shape.state).is_some());
            }
        }
        let angles = shapes.iter().map(|shape| shape.state.hints(tree).crease_angle);
        let surfaces = shapes.iter().map(|s| tree.nodes[s.node].kind == Kind::IndexedFaceSet);
        let least = angles.zip(surfaces).filter_map(|(a, is)| is.then_some(a)).reduce(f32::min);
        let faces = start..self.faces.faces().len();
        self.portions.push(Portion { mesh, faces, crease_angle: least.unwrap_or(0.0) });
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
        let tints = state.material.filter(|_| is_tinted).map(|id| {
            let list = &tree.nodes[id];
            self.colours
                .include(id, (0..materials::entries(list)).map(|n| materials::tint(list, n)))
        });
        let mut latest = None;
        for_each_face(tree, shape, self.faces.corners().len(), |first, corners| {
            let wanted =
                if is_tinted { Entry::Untinted } else { Entry::Number(entry(&corners[0])) };
            let known = latest.filter(|&(entry, _)| entry == wanted);
            latest = known.or_else(|| Some((wanted, materials.get(state, wanted, shows_backs))));
            let points = corners.iter().map(|corner| (first_point + corner.point) as u32);
            self.faces.push_face(points, latest.and_then(|(_, material)| material));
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
            match corner.choose(binding, indexes).and_then(|n| list.clone().nth(n)) {
                Some(index) => self.normals.give(number, index),
                None => self.unmatched += 1,
            }
        });
    }

    fn add_uvs(&mut self, tree: &Tree<'_>, shape: &Shape, first: usize, is_textured: bool) {
        let transform = shape.state.uv_transform();
        let list = shape.state.uvs.map_or(0..0, |id| {
            self.uvs.include(id, tree.nodes[id].list("point").iter().copied().map(Vec2::from))
        });
        if !list.is_empty() {
            let indexes = tree.nodes[shape.node].integers("textureCoordIndex");
            for_each_corner(tree, shape, first, |number, corner| {
                let chosen = corner.choose(Binding::PER_VERTEX_INDEXED, indexes);
                match (chosen.and_then(|n| list.clone().nth(n)), transform) {
                    (Some(index), None) => self.uvs.give(number, index),
                    (Some(index), Some(transform)) => {
                        self.uvs
                            .give_new(number, transform.transform_point2(self.uvs.values[index]));
                    }
                    (None, _) => self.unmatched += 1,
                }
            });
        } else if is_textured {
            let points = self.faces.corners()[first..].iter();
            let points = points.map(|&point| self.points.values[point as usize]);
            let Some(project) = Bounds::of(points.clone()).map(projection) else { return };
            for (number, uv) in (first..).zip(points.map(project)) {
                self.uvs.give_new(number, transform.unwrap_or_default().transform_point2(uv));
            }
        }
    }

    /// Fills in each mesh that [`Self::add`] was told of.
    pub(super) fn deal_out(self, meshes: &mut [Mesh], warnings: &mut Warnings) {
        let fate = "left out, since the index is missing or past the end of the list";
        warnings.tally(self.unmatched, "normal or texture coordinate", fate);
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
    let is_beyond = |&&index: &&i32| index < -1 || usize::try_from(index).is_ok_and(|n| n >= count);
    let Some(index) = node.integers("coordIndex").iter().find(is_beyond) else { return Ok(()) };
    let message = format!("it uses point {index}, but the current Coordinate3 has {count} points");
    Err(tree.blame(node, Error::invalid(message).field("coordIndex")))
}

/// Calls `visit` with each face turned counter-clockwise, and the number of its first corner.
fn for_each_face(
    tree: &Tree<'_>,
    shape: &Shape,
    mut first: usize,
    mut visit: impl FnMut(usize, &[Corner]),
) {
    let is_clockwise = shape.state.hints(tree).is_clockwise;
    faces::for_each(tree, shape, |corners| {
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
        (first..).zip(corners).for_each(|(number, corner)| visit(number, corner));
    });
}

/// Without texture coordinates, a picture spans the longest side and runs up the next longest.
fn projection(bounds: Bounds) -> impl Fn(Vec3) -> Vec2 {
    let size = bounds.size();
    let mut axes = [0, 1, 2];
    axes.sort_by(|&a, &b| size[b].total_cmp(&size[a]));
    let longest = size.max_element().max(f32::MIN_POSITIVE);
    move |point| Vec2::new((point - bounds.min)[axes[0]], (point - bounds.min)[axes[1]]) / longest
}

/// Gives a mesh without normals those of its crease angle, unless they would all be flat.
fn smooth(mesh: &mut Mesh, crease_angle: f32) {
    if crease_angle <= 0.0 || !mesh.normals.is_absent() {
        return;
    }
    mesh.compute_normals(crease_angle);
    let is_flat = |face: Face<'_>| {
        let flat = mesh.face_normal(face.points);
        let mut normals = face.corners().filter_map(|(n, point)| mesh.normals.at(n, point));
        normals.all(|normal| normal.abs_diff_eq(flat, 1e-4))
    };
    if mesh.faces().all(is_flat) {
        mesh.normals = Attribute::Absent;
    }
}
