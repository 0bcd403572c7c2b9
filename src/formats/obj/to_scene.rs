//! From a model to a scene: materials, smoothing groups, objects and groups.

use std::ops::Range;

use glam::{DVec3, Vec3};
use rustc_hash::FxHashMap;

use super::corners::NONE;
use super::library::Materials;
use super::model::Model;
use super::syntax::Setting;
use crate::files::Source;
use crate::scene::{Attribute, Content, Mesh, Node, Scene};
use crate::{Result, Warnings, limits};

/// Faces that follow each other under the same settings.
#[derive(Clone, Default)]
struct Run<'a> {
    faces: Range<usize>,
    /// Numbered, since two objects may have one name.
    object: (usize, &'a str),
    /// Numbered, so that a long name is not compared again for each run.
    group: (usize, &'a str),
    material: Option<usize>,
    smoothing: u32,
}

/// The faces of one group of one object.
struct Part<'a> {
    object: (usize, &'a str),
    group: &'a str,
    faces: Vec<Range<usize>>,
}

pub(super) fn convert(model: Model<'_>, source: &Source, warnings: &mut Warnings) -> Result<Scene> {
    let Model { mut mesh, settings, .. } = model;
    if mesh.faces().len() == 0 {
        // Points alone are a point cloud.
        (0..mesh.positions.len() as u32).for_each(|point| mesh.push_face([point], None));
    }
    let mut scene = Scene::default();
    let mut materials = Materials::default();
    for (_, setting) in &settings {
        if let Setting::Library(names) = setting {
            materials.load(names, source, &mut scene, warnings)?;
        }
    }
    let runs = runs(&settings, mesh.faces().len(), |name| materials.find(name, &mut scene));
    materials.warn_of_missing(warnings);
    if runs.iter().any(|run| run.material.is_some()) {
        let mut of_faces = runs.iter().flat_map(|run| run.faces.clone().map(|_| run.material));
        mesh.map_materials(|_| of_faces.next().flatten());
    }
    smooth(&mut mesh, &runs);

    let parts = parts(&runs);
    limits::NODES.check(parts.len())?;
    scene.meshes = split(mesh, &parts, warnings);
    add_nodes(&mut scene, &parts, &source.stem());
    Ok(scene)
}

fn runs<'a>(
    settings: &[(usize, Setting<'a>)],
    faces: usize,
    mut material: impl FnMut(&str) -> Option<usize>,
) -> Vec<Run<'a>> {
    let mut groups = FxHashMap::from_iter([("", 0)]);
    let mut runs = Vec::new();
    let mut run = Run::default();
    let mut close = |run: &mut Run<'a>, end: usize| {
        run.faces = run.faces.end..end;
        runs.extend((!run.faces.is_empty()).then(|| run.clone()));
    };
    for &(face, setting) in settings {
        close(&mut run, face);
        match setting {
            Setting::Object(name) => (run.object, run.group) = ((run.object.0 + 1, name), (0, "")),
            Setting::Group(name) => {
                let next = groups.len();
                run.group = (*groups.entry(name).or_insert(next), name);
            }
            Setting::Material(name) => run.material = material(name),
            Setting::Smoothing(group) => run.smoothing = group,
            Setting::Library(_) => {}
        }
    }
    close(&mut run, faces);
    runs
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
        let place = *places.entry((object.0, group.0)).or_insert(parts.len());
        if place == parts.len() {
            parts.push(Part { object, group: group.1, faces: Vec::new() });
        }
        parts[place].faces.push(faces.clone());
    }
    parts
}

/// A mesh for each part, with only the points that it uses.
fn split(mesh: Mesh, parts: &[Part<'_>], warnings: &mut Warnings) -> Vec<Mesh> {
    let mut is_used = vec![false; mesh.positions.len()];
    mesh.corners().iter().for_each(|&point| is_used[point as usize] = true);
    let unused = is_used.iter().filter(|&&is_used| !is_used).count();
    warnings.tally(unused, "point", "left out as unused by any face");
    if parts.len() == 1 && unused == 0 {
        return vec![mesh];
    }
    let mut splitter = mesh.splitter();
    let copy = |part: &Part<'_>| {
        let faces: Vec<usize> = part.faces.iter().cloned().flatten().collect();
        splitter.split(&faces, usize::MAX, usize::MAX)
    };
    parts.iter().flat_map(copy).collect()
}

/// A node for each part. A named object of several groups becomes their parent.
fn add_nodes(scene: &mut Scene, parts: &[Part<'_>], file_name: &str) {
    let mut meshes = 0..;
    for object in parts.chunk_by(|a, b| a.object.0 == b.object.0) {
        let object_name = object[0].object.1;
        let is_parent = object.len() > 1 && !object_name.is_empty();
        let parent = is_parent.then(|| scene.add_node(Node::new(object_name, Content::Empty)));
        for (part, mesh) in object.iter().zip(&mut meshes) {
            let first_of = |names: [&str; 2]| {
                names.into_iter().find(|name| !name.is_empty()).unwrap_or(file_name).to_owned()
            };
            let mesh_name = first_of([part.group, object_name]);
            let name =
                if is_parent { mesh_name.clone() } else { first_of([object_name, part.group]) };
            scene.meshes[mesh].name = mesh_name;
            scene.add_node(Node::new(name, Content::Mesh(mesh)).under(parent));
        }
    }
}
