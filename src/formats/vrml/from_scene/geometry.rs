//! A mesh as one list of points and a shape for each material, which needs no bindings.

use std::borrow::Cow;
use std::ops::Range;

use glam::{Vec2, Vec3, Vec4};
use rustc_hash::FxHashMap;

use super::Writer;
use crate::scene::{Attribute, Face, Mesh};

/// A material, and the numbers of the faces that have it.
type Group = (Option<usize>, Vec<usize>);

/// A mesh with attributes that no corner lacks, since VRML cannot say that one does.
struct Filled<'a> {
    mesh: &'a Mesh,
    normals: Cow<'a, Attribute<Vec3>>,
    uvs: Cow<'a, Attribute<Vec2>>,
}

impl Writer<'_> {
    pub(super) fn mesh(&mut self, mesh: &Mesh) {
        let polygons = mesh.faces_by_material(|face| face.is_polygon());
        let lines = mesh.faces_by_material(|face| face.points.len() == 2);
        for group in mesh.faces_by_material(|face| face.points.len() == 1) {
            self.separate("", |this| this.dots(mesh, &group));
        }
        if polygons.is_empty() && lines.is_empty() {
            return;
        }
        self.points(&mesh.positions);
        for group in &lines {
            self.separate("", |this| {
                this.open_shape("IndexedLineSet", mesh, group, false);
                this.text.close();
            });
        }
        let flat = |face: &Face<'_>| mesh.face_normal(face.points).normalize_or(Vec3::Z);
        let normals = fill(&mesh.normals, mesh, flat);
        let filled = Filled { mesh, normals, uvs: fill(&mesh.uvs, mesh, |_| Vec2::ZERO) };
        self.attributes(&filled);
        match &polygons[..] {
            [only] => self.polygons(&filled, only),
            groups => groups.iter().for_each(|g| self.separate("", |w| w.polygons(&filled, g))),
        }
    }

    fn points(&mut self, points: &[Vec3]) {
        self.text.open("", "Coordinate3");
        self.text.vectors("point", points);
        self.text.close();
    }

    fn attributes(&mut self, filled: &Filled<'_>) {
        if !filled.normals.is_absent() {
            self.text.open("", "Normal");
            self.text.vectors("vector", filled.normals.values());
            self.text.close();
            self.text.line(&["NormalBinding { value PER_VERTEX_INDEXED }"]);
        }
        if !filled.uvs.is_absent() {
            self.text.open("", "TextureCoordinate2");
            self.text.vectors("point", filled.uvs.values());
            self.text.close();
        }
    }

    fn polygons(&mut self, filled: &Filled<'_>, group: &Group) {
        let is_open = group.0.is_some_and(|index| self.scene.materials[index].double_sided);
        self.text.open("", "ShapeHints");
        self.text.line(&["vertexOrdering COUNTERCLOCKWISE"]);
        self.text.line(&["shapeType ", if is_open { "UNKNOWN_SHAPE_TYPE" } else { "SOLID" }]);
        self.text.field("creaseAngle", &[0.0]);
        self.text.close();
        let (mesh, faces) = (filled.mesh, &group.1[..]);
        let points = self.open_shape("IndexedFaceSet", mesh, group, !filled.uvs.is_absent());
        self.indexes("normalIndex", &filled.normals, (mesh, faces), points.clone());
        self.indexes("textureCoordIndex", &filled.uvs, (mesh, faces), points);
        self.text.close();
    }

    /// Writes the material and starts the shape. Returns the place of its point indexes.
    fn open_shape(
        &mut self,
        kind: &str,
        mesh: &Mesh,
        (material, faces): &Group,
        takes_texture: bool,
    ) -> Range<usize> {
        let tints = (!mesh.colours.is_absent()).then(|| Tints::of(mesh, faces));
        match &tints {
            Some(tints) => {
                self.tinted_material(*material, &tints.values, "PER_VERTEX_INDEXED", takes_texture);
            }
            None => self.material(*material, takes_texture),
        }
        self.text.open("", kind);
        let points = self.text.runs("coordIndex", faces, |&n| mesh.face(n).points.iter().copied());
        if let Some(Tints { places, .. }) = &tints {
            let place = |(corner, point)| places[&mesh.colours.index(corner, point)];
            self.text.runs("materialIndex", faces, |&n| corners(mesh.face(n)).map(&place));
        }
        points
    }

    /// Readers disagree on what a missing list means, so one equal to `points` is written too.
    fn indexes<T>(
        &mut self,
        name: &str,
        attribute: &Attribute<T>,
        (mesh, faces): (&Mesh, &[usize]),
        points: Range<usize>,
    ) {
        match attribute {
            Attribute::Absent => {}
            Attribute::PerPoint(_) => self.text.repeat(name, points),
            Attribute::PerCorner { indexes, .. } => {
                let run = |face: Face<'_>| &indexes[face.first_corner..][..face.points.len()];
                self.text.runs(name, faces, |&number| run(mesh.face(number)).iter().copied());
            }
        }
    }

    /// A `PointSet` has no indexes, so it gets points of its own.
    fn dots(&mut self, mesh: &Mesh, (material, faces): &Group) {
        let dots = || faces.iter().flat_map(|&number| corners(mesh.face(number)));
        self.points(&dots().map(|(_, point)| mesh.positions[point as usize]).collect::<Vec<_>>());
        if mesh.colours.is_absent() {
            self.material(*material, false);
        } else {
            let tint = |(corner, point)| mesh.colours.at(corner, point).unwrap_or(Vec4::ONE);
            let tints: Vec<_> = dots().map(tint).collect();
            self.tinted_material(*material, &tints, "PER_VERTEX", false);
        }
        self.text.line(&["PointSet { }"]);
    }
}

fn corners(face: Face<'_>) -> impl Iterator<Item = (usize, u32)> {
    (face.first_corner..).zip(face.points.iter().copied())
}

/// The vertex colours that some faces use.
#[derive(Default)]
struct Tints {
    values: Vec<Vec4>,
    /// From the mesh's number for a colour to its place in `values`.
    places: FxHashMap<Option<u32>, u32>,
}

impl Tints {
    fn of(mesh: &Mesh, faces: &[usize]) -> Self {
        let mut tints = Self::default();
        for (corner, point) in faces.iter().flat_map(|&number| corners(mesh.face(number))) {
            tints.places.entry(mesh.colours.index(corner, point)).or_insert_with(|| {
                tints.values.push(mesh.colours.at(corner, point).unwrap_or(Vec4::ONE));
                tints.values.len() as u32 - 1
            });
        }
        tints
    }
}

/// `attribute`, with its face's `stand_in` at each corner that has no value.
fn fill<'a, T: Copy>(
    attribute: &'a Attribute<T>,
    mesh: &Mesh,
    stand_in: impl Fn(&Face<'_>) -> T,
) -> Cow<'a, Attribute<T>> {
    let (mut values, mut indexes) = match attribute {
        Attribute::PerCorner { values, indexes } if indexes.contains(&u32::MAX) => {
            (values.clone(), indexes.clone())
        }
        _ => return Cow::Borrowed(attribute),
    };
    for face in mesh.faces().filter(Face::is_polygon) {
        let own = &mut indexes[face.first_corner..][..face.points.len()];
        if own.contains(&u32::MAX) {
            let lacking = own.iter_mut().filter(|index| **index == u32::MAX);
            lacking.for_each(|index| *index = values.len() as u32);
            values.push(stand_in(&face));
        }
    }
    Cow::Owned(Attribute::PerCorner { values, indexes })
}
