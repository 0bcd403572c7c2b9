//! From a model to a scene: materials, smoothing groups, objects and groups.

use std::iter::repeat_n;
use std::ops::Range;

use glam::{DVec3, Vec3};
use rustc_hash::FxHashMap;

use super::materials::Materials;
use super::model::Model;
use super::piece::{NONE, Setting};
use crate::files::Source;
use crate::scene::{Attribute, Content, Mesh, Node, Scene};
use crate::{Result, WarningKind, Warnings, limits};

/// An object or a group. Two objects may have one name, and a long name is slow to compare, so
/// each has a number too.
#[derive(Clone, Copy, Default)]
struct Label<'a> {
    number: usize,
    name: &'a str,
}

/// Faces that follow each other under the same settings.
#[derive(Clone, Default)]
struct Run<'a> {
    faces: Range<usize>,
    object: Label<'a>,
    group: Label<'a>,
    material: Option<usize>,
    smoothing: u32,
}

/// The faces of one group of one object.
struct Part<'a> {
    object: Label<'a>,
    group: &'a str,
    faces: Vec<Range<usize>>,
}

pub(super) fn convert(model: Model<'_>, source: &Source, warnings: &mut Warnings) -> Result<Scene> {
    let Model { text, mut mesh, origin, settings, defines_materials, .. } = model;
    if mesh.faces().len() == 0 {
        // Points alone are a point cloud.
        for point in 0..mesh.positions.len() as u32 {
            mesh.push_face([point], None);
        }
    }
    let mut scene = Scene::default();
    let mut materials = Materials::new(source);
    if defines_materials {
        materials.load_inline(text, &mut scene, warnings);
    }
    for (_, setting) in &settings {
        if let Setting::Library(names) = setting {
            materials.load(names, &mut scene, warnings);
        }
    }
    let runs = runs(&settings, mesh.faces().len(), |name| materials.find(name, &mut scene));
    if runs.iter().any(|run| run.material.is_some()) {
        let mut of_faces = runs.iter().flat_map(|run| repeat_n(run.material, run.faces.len()));
        mesh.map_materials(|_| of_faces.next().flatten());
    }
    materials.place_pictures(&mut mesh);
    materials.finish(&mut scene, warnings);
    smooth(&mut mesh, &runs);

    let parts = parts(&runs);
    limits::NODES.check(parts.len())?;
    scene.meshes = split(mesh, &parts, warnings);
    add_nodes(&mut scene, &parts, &source.stem());
    scene.translate(origin);
    Ok(scene)
}

fn runs<'a>(
    settings: &[(usize, Setting<'a>)],
    faces: usize,
    mut material: impl FnMut(&str) -> Option<usize>,
) -> Vec<Run<'a>> {
    let mut group_numbers = FxHashMap::from_iter([("", 0)]);
    let mut runs = Vec::new();
    let mut run = Run::default();
    for &(face, setting) in settings {
        run.close_at(face, &mut runs);
        match setting {
            Setting::Object(name) => {
                run.object = Label { number: run.object.number + 1, name };
                run.group = Label::default();
            }
            Setting::Group(name) => {
                let next = group_numbers.len();
                run.group = Label { number: *group_numbers.entry(name).or_insert(next), name };
            }
            Setting::Material(name) => run.material = material(name),
            Setting::Smoothing(group) => run.smoothing = group,
            Setting::Library(_) => {}
        }
    }
    run.close_at(faces, &mut runs);
    runs
}

impl Run<'_> {
    /// Adds the faces from the last run up to `end`, if there are any, with the present settings.
    fn close_at(&mut self, end: usize, runs: &mut Vec<Self>) {
        self.faces = self.faces.end..end;
        if !self.faces.is_empty() {
            runs.push(self.clone());
        }
    }
}

/// Where the file has no normals, gives a point one for each smoothing group that meets there.
fn smooth(mesh: &mut Mesh, runs: &[Run<'_>]) {
    if !mesh.normals.is_absent() || runs.iter().all(|run| run.smoothing == 0) {
        return;
    }
    // A point's own place serves the first group that uses it, which is usually the only one.
    let mut sums = vec![DVec3::ZERO; mesh.positions.len()];
    let mut first_groups = vec![0; mesh.positions.len()];
    let mut others = FxHashMap::default();
    let mut indexes = vec![NONE; mesh.corners().len()];
    for run in runs.iter().filter(|run| run.smoothing != 0) {
        for face in run.faces.clone().map(|face| mesh.face(face)).filter(|face| face.is_polygon()) {
            let area = mesh.area_vector(face.points);
            for (corner, point) in face.corners() {
                let first_group = &mut first_groups[point as usize];
                indexes[corner] = if [0, run.smoothing].contains(first_group) {
                    *first_group = run.smoothing;
                    point
                } else {
                    *others.entry((point, run.smoothing)).or_insert_with(|| {
                        sums.push(DVec3::ZERO);
                        sums.len() as u32 - 1
                    })
                };
                sums[indexes[corner] as usize] += area;
            }
        }
    }
    let values: Vec<Vec3> = sums.iter().map(|sum| sum.normalize_or_zero().as_vec3()).collect();
    mesh.normals = if indexes == mesh.corners() {
        Attribute::PerPoint(values)
    } else {
        Attribute::PerCorner { values, indexes }
    };
}

/// In order of first use, so that the parts of an object stand together.
fn parts<'a>(runs: &[Run<'a>]) -> Vec<Part<'a>> {
    let mut parts = Vec::new();
    let mut places = FxHashMap::default();
    for &Run { ref faces, object, group, .. } in runs {
        let place = *places.entry((object.number, group.number)).or_insert(parts.len());
        if place == parts.len() {
            parts.push(Part { object, group: group.name, faces: Vec::new() });
        }
        parts[place].faces.push(faces.clone());
    }
    parts
}

/// A mesh for each part, with only the points that it uses.
fn split(mesh: Mesh, parts: &[Part<'_>], warnings: &mut Warnings) -> Vec<Mesh> {
    let unused = mesh.unused_points();
    warnings.warn_of(WarningKind::Lines, unused, "point", "left out as unused by any face");
    if parts.len() == 1 && unused == 0 {
        return vec![mesh];
    }
    let mut splitter = mesh.splitter();
    let mut meshes = Vec::with_capacity(parts.len());
    for part in parts {
        let faces: Vec<usize> = part.faces.iter().cloned().flatten().collect();
        meshes.extend(splitter.split(&faces, usize::MAX, usize::MAX));
    }
    meshes
}

/// A node for each part. A named object of several groups becomes their parent.
fn add_nodes(scene: &mut Scene, parts: &[Part<'_>], file_name: &str) {
    let first_named = |names: [&str; 2]| {
        names.into_iter().find(|name| !name.is_empty()).unwrap_or(file_name).to_owned()
    };
    let mut mesh = 0;
    for object in parts.chunk_by(|a, b| a.object.number == b.object.number) {
        let object_name = object[0].object.name;
        let mut parent = None;
        if object.len() > 1 && !object_name.is_empty() {
            parent = Some(scene.add_node(Node::new(object_name, Content::Empty)));
        }
        for part in object {
            scene.meshes[mesh].name = first_named([part.group, object_name]);
            let name = match parent {
                Some(_) => scene.meshes[mesh].name.clone(),
                None => first_named([object_name, part.group]),
            };
            scene.add_node(Node::new(name, Content::Mesh(mesh)).under(parent));
            mesh += 1;
        }
    }
}
