//! A mesh as one list of points and a shape for each material, which needs no bindings.

use std::borrow::Cow;
use std::ops::Range;

use glam::{Vec2, Vec3, Vec4};
use rustc_hash::FxHashMap;

use super::materials::Materials;
use super::text::{Text, push_run};
use crate::scene::{Attribute, Face, Mesh};

/// A little more than the text of a usual mesh takes, so that the buffer need not grow.
pub(super) fn likely_bytes(mesh: &Mesh) -> usize {
    const NUMBER: usize = 12;
    const FACE_END: usize = 4;
    let index = mesh.positions.len().max(1).ilog10() as usize + 2;
    let numbers = 3 * (mesh.positions.len() + mesh.normals.values().len())
        + 2 * mesh.uvs.values().len()
        + 3 * mesh.colours.values().len();
    let absent = [mesh.normals.is_absent(), mesh.uvs.is_absent(), mesh.colours.is_absent()];
    let index_lists = 1 + absent.iter().filter(|&&is_absent| !is_absent).count();
    numbers * NUMBER + index_lists * (mesh.corners().len() * index + mesh.faces().len() * FACE_END)
}

/// `mesh`, or a copy of it if it has points that no face uses.
pub(super) fn without_unused_points(mesh: &Mesh) -> Cow<'_, Mesh> {
    if mesh.unused_points() == 0 {
        return Cow::Borrowed(mesh);
    }
    let faces: Vec<usize> = (0..mesh.faces().len()).collect();
    Cow::Owned(mesh.splitter().split(&faces, usize::MAX, usize::MAX).pop().unwrap_or_default())
}

pub(super) struct MeshWriter<'a, 'b> {
    mesh: &'a Mesh,
    /// No corner of a polygon lacks either of these, since VRML cannot say that one does.
    normals: Cow<'a, Attribute<Vec3>>,
    uvs: Cow<'a, Attribute<Vec2>>,
    materials: &'a mut Materials<'b>,
    text: &'a mut Text,
}

impl<'a, 'b> MeshWriter<'a, 'b> {
    pub(super) fn new(
        mesh: &'a Mesh,
        materials: &'a mut Materials<'b>,
        text: &'a mut Text,
    ) -> Self {
        let flat = |face: &Face<'_>| mesh.face_normal(face.points).normalize_or(Vec3::Z);
        let normals = without_gaps(&mesh.normals, mesh, flat);
        let uvs = without_gaps(&mesh.uvs, mesh, |_| Vec2::ZERO);
        Self { mesh, normals, uvs, materials, text }
    }

    pub(super) fn write(mut self) {
        let groups = groups_of(self.mesh);
        let of_kind = |kind| groups.iter().filter(move |group| group.kind == kind);
        for group in of_kind(Kind::Dots) {
            self.text.open("", "Separator");
            self.dots(group);
            self.text.close();
        }
        if groups.iter().all(|group| group.kind == Kind::Dots) {
            return;
        }
        self.vectors("Coordinate3", "point", &self.mesh.positions);
        for group in of_kind(Kind::Lines) {
            self.text.open("", "Separator");
            self.open_shape("IndexedLineSet", group);
            self.text.close();
            self.text.close();
        }
        self.attributes();
        let needs_separators = of_kind(Kind::Polygons).count() > 1;
        for group in of_kind(Kind::Polygons) {
            if needs_separators {
                self.text.open("", "Separator");
            }
            self.polygons(group);
            if needs_separators {
                self.text.close();
            }
        }
    }

    fn vectors(&mut self, node: &str, field: &str, vectors: &[Vec3]) {
        self.text.open("", node);
        self.text.vectors(field, vectors);
        self.text.close();
    }

    fn attributes(&mut self) {
        if !self.normals.is_absent() {
            self.text.open("", "Normal");
            self.text.vectors("vector", self.normals.values());
            self.text.close();
            self.text.line(&["NormalBinding { value PER_VERTEX_INDEXED }"]);
        }
        if !self.uvs.is_absent() {
            self.text.open("", "TextureCoordinate2");
            self.text.vectors("point", self.uvs.values());
            self.text.close();
        }
    }

    fn polygons(&mut self, group: &Group) {
        let is_open = self.materials.shows_backs(group.material);
        self.text.open("", "ShapeHints");
        self.text.line(&["vertexOrdering COUNTERCLOCKWISE"]);
        self.text.line(&["shapeType ", if is_open { "UNKNOWN_SHAPE_TYPE" } else { "SOLID" }]);
        self.text.field("creaseAngle", &[0.0]);
        self.text.close();
        self.open_shape("IndexedFaceSet", group);
        indexes("normalIndex", &self.normals, self.mesh, group, self.text);
        indexes("textureCoordIndex", &self.uvs, self.mesh, group, self.text);
        self.text.close();
    }

    /// Writes the material and starts the shape.
    fn open_shape(&mut self, node: &str, group: &Group) {
        let mesh = self.mesh;
        let tints = if mesh.colours.is_absent() { None } else { Some(Tints::of(mesh, group)) };
        match &tints {
            Some(Tints { values, .. }) => {
                self.materials.write_tinted(
                    group.material,
                    values,
                    "PER_VERTEX_INDEXED",
                    self.text,
                );
            }
            None => self.materials.write(group.material, self.text),
        }
        if group.kind == Kind::Polygons && !self.uvs.is_absent() {
            self.materials.write_texture(group.material, self.text);
        }
        self.text.open("", node);
        point_indexes("coordIndex", mesh, group, self.text);
        if let Some(Tints { places, .. }) = &tints {
            let tint_of = |(corner, point)| places[&mesh.colours.index(corner, point)];
            self.text.list("materialIndex", group.len(), |out, place| {
                push_run(out, group.face(place, mesh).corners().map(tint_of));
            });
        }
    }

    /// A `PointSet` has no indexes, so it gets points of its own.
    fn dots(&mut self, group: &Group) {
        let mesh = self.mesh;
        let (mut points, mut tints) = (Vec::with_capacity(group.len()), Vec::new());
        for dot in group.faces(mesh) {
            points.push(mesh.positions[dot.points[0] as usize]);
            if !mesh.colours.is_absent() {
                tints.push(mesh.colours.at(dot.first_corner, dot.points[0]).unwrap_or(Vec4::ONE));
            }
        }
        self.vectors("Coordinate3", "point", &points);
        if tints.is_empty() {
            self.materials.write(group.material, self.text);
        } else {
            self.materials.write_tinted(group.material, &tints, "PER_VERTEX", self.text);
        }
        self.text.line(&["PointSet { }"]);
    }
}

fn point_indexes(field: &str, mesh: &Mesh, group: &Group, text: &mut Text) {
    text.list(field, group.len(), |out, place| {
        push_run(out, group.face(place, mesh).points.iter().copied());
    });
}

/// Readers disagree on what a missing list means, so one equal to that of the points is written too.
fn indexes<T>(field: &str, attribute: &Attribute<T>, mesh: &Mesh, group: &Group, text: &mut Text) {
    match attribute {
        Attribute::Absent => {}
        Attribute::PerPoint(_) => point_indexes(field, mesh, group, text),
        Attribute::PerCorner { indexes, .. } => {
            text.list(field, group.len(), |out, place| {
                let face = group.face(place, mesh);
                push_run(out, indexes[face.first_corner..][..face.points.len()].iter().copied());
            });
        }
    }
}

/// The vertex colours that a group uses.
#[derive(Default)]
struct Tints {
    values: Vec<Vec4>,
    /// From the mesh's number for a colour to its place in `values`.
    places: FxHashMap<Option<u32>, u32>,
}

impl Tints {
    fn of(mesh: &Mesh, group: &Group) -> Self {
        let mut tints = Self::default();
        for face in group.faces(mesh) {
            for (corner, point) in face.corners() {
                let next = tints.values.len() as u32;
                if *tints.places.entry(mesh.colours.index(corner, point)).or_insert(next) == next {
                    tints.values.push(mesh.colours.at(corner, point).unwrap_or(Vec4::ONE));
                }
            }
        }
        tints
    }
}

/// `attribute`, with its face's `stand_in` at each corner of a polygon that has no value.
fn without_gaps<'a, T: Copy>(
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
        if !own.contains(&u32::MAX) {
            continue;
        }
        for index in own.iter_mut().filter(|index| **index == u32::MAX) {
            *index = values.len() as u32;
        }
        values.push(stand_in(&face));
    }
    Cow::Owned(Attribute::PerCorner { values, indexes })
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Kind {
    Dots,
    Lines,
    Polygons,
}

struct Group {
    pub(super) kind: Kind,
    pub(super) material: Option<usize>,
    /// The numbers of its first faces, for as long as they follow each other. In most meshes that
    /// is all of them, which saves a list as long as the mesh.
    first: Range<usize>,
    later: Vec<u32>,
}

/// The shapes that VRML needs for a mesh, one for each material and kind, in order of first use.
fn groups_of(mesh: &Mesh) -> Vec<Group> {
    let mut groups: Vec<Group> = Vec::new();
    let mut places = FxHashMap::default();
    for run in mesh.runs() {
        let material = run.material;
        let kind = match run.sides {
            1 => Kind::Dots,
            2 => Kind::Lines,
            _ => Kind::Polygons,
        };
        let place = *places.entry((kind, material)).or_insert(groups.len());
        if place == groups.len() {
            groups.push(Group { kind, material, first: run.faces, later: Vec::new() });
        } else if groups[place].first.end == run.faces.start {
            groups[place].first.end = run.faces.end;
        } else {
            groups[place].later.extend(run.faces.map(|number| number as u32));
        }
    }
    groups
}

impl Group {
    pub(super) fn len(&self) -> usize {
        self.first.len() + self.later.len()
    }

    /// Its face at `place`, counted from 0.
    #[inline]
    pub(super) fn face<'a>(&self, place: usize, mesh: &'a Mesh) -> Face<'a> {
        mesh.face(match place.checked_sub(self.first.len()) {
            None => self.first.start + place,
            Some(later) => self.later[later] as usize,
        })
    }

    fn faces<'a>(&self, mesh: &'a Mesh) -> impl Iterator<Item = Face<'a>> {
        (0..self.len()).map(|place| self.face(place, mesh))
    }
}
