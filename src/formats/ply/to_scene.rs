//! A PLY model as a scene of one mesh.

use glam::{Vec2, Vec3, Vec4};
use rustc_hash::FxHashMap;

use super::model::Model;
use crate::files::Source;
use crate::scene::picture_files::Pictures;
use crate::scene::{Attribute, Material, Mesh, Scene};
use crate::{Error, Result, WarningKind, Warnings};

/// Faces of up to this many different colours get a material for each. More become vertex colours.
const MOST_FACE_MATERIALS: usize = 256;

pub(super) fn build(mut model: Model, source: &Source, warnings: &mut Warnings) -> Result<Scene> {
    let mut scene = Scene::default();
    if model.mesh.positions.is_empty() {
        return Ok(scene);
    }
    let mut mesh = std::mem::take(&mut model.mesh);
    let origin = model.origin;
    mesh.name = source.stem();
    add_lines_or_dots(&mut mesh, &mut model);
    let fate = "read without texture coordinates, since there are not two for each corner";
    warnings.warn_of(WarningKind::Blemish, model.mismatched_faces, "face", fate);

    let mut mended = model.bad_corner_uvs;
    mesh.normals = normals(std::mem::take(&mut model.normals));
    mesh.uvs = uvs(&mut model, mesh.corners().len(), &mut mended);
    let has_pictures = add_pictures(&mut mesh, &model, source, &mut scene, warnings);
    if !has_pictures {
        add_colours(&mut mesh, model, &mut scene, &mut mended, warnings);
    } else if varies(&model.point_colours) || varies(&model.face_colours) {
        // They are a coarser copy of the picture, and would darken it if both were applied.
        let problem = "the colours of points and faces are left out in favour of the picture";
        warnings.warn(WarningKind::Colour, problem);
    }
    let fate = "not a number, so left out";
    warnings.warn_of(WarningKind::Blemish, mended, "colour or texture coordinate", fate);
    scene.add_object(without_missing_points(mesh, warnings)?);
    scene.translate(origin);
    Ok(scene)
}

/// Adds the edges as lines. A file with neither faces nor edges is a cloud of dots.
fn add_lines_or_dots(mesh: &mut Mesh, model: &mut Model) {
    if !model.edge_colours.is_empty() {
        model.face_colours.resize(mesh.faces().len(), Vec4::NAN);
        model.face_colours.append(&mut model.edge_colours);
    }
    for &edge in &model.edges {
        mesh.push_face(edge, None);
    }
    if mesh.corners().is_empty() {
        let count = mesh.positions.len();
        mesh.reserve(count, count);
        for point in 0..count as u32 {
            mesh.push_face([point], None);
        }
    }
}

fn normals(mut normals: Vec<Vec3>) -> Attribute<Vec3> {
    for normal in &mut normals {
        *normal = normal.normalize_or_zero();
    }
    // Programs that know no normals write zeros.
    if normals.iter().all(|&normal| normal == Vec3::ZERO) {
        return Attribute::Absent;
    }
    Attribute::PerPoint(normals)
}

fn uvs(model: &mut Model, corners: usize, mended: &mut usize) -> Attribute<Vec2> {
    if !model.corner_uvs.is_empty() {
        let mut values = std::mem::take(&mut model.corner_uvs);
        let mut indexes = vec![u32::MAX; corners];
        for (corner, uv) in values.iter_mut().enumerate() {
            if uv.is_finite() {
                indexes[corner] = corner as u32;
            } else {
                *uv = Vec2::ZERO;
            }
        }
        return Attribute::PerCorner { values, indexes };
    }
    let mut values = std::mem::take(&mut model.point_uvs);
    for uv in values.iter_mut().filter(|uv| !uv.is_finite()) {
        *uv = Vec2::ZERO;
        *mended += 1;
    }
    if values.is_empty() { Attribute::Absent } else { Attribute::PerPoint(values) }
}

/// Gives each face a material with its picture. Returns whether any picture could be had.
fn add_pictures(
    mesh: &mut Mesh,
    model: &Model,
    source: &Source,
    scene: &mut Scene,
    warnings: &mut Warnings,
) -> bool {
    if mesh.uvs.is_absent() {
        let fate = "left out, since the file has no texture coordinates";
        warnings.warn_of(WarningKind::Colour, model.texture_files.len(), "texture", fate);
        return false;
    }
    let mut pictures = Pictures::default();
    let mut materials = Vec::new();
    for name in &model.texture_files {
        let Some(texture) = pictures.load(source, name, scene, warnings) else {
            materials.push(None);
            continue;
        };
        let mut material = Material::new("", Vec3::ONE);
        material.texture = Some(texture);
        materials.push(Some(scene.add_material(material)));
    }
    if scene.materials.is_empty() {
        return false;
    }
    let mut numbers = model.face_pictures.iter();
    mesh.map_materials(|_| {
        let number = numbers.next().copied().unwrap_or(0);
        materials.get(number as usize).copied().flatten()
    });
    true
}

fn varies(colours: &[Vec4]) -> bool {
    colours.iter().any(|&colour| colour != colours[0])
}

fn add_colours(
    mesh: &mut Mesh,
    model: Model,
    scene: &mut Scene,
    mended: &mut usize,
    warnings: &mut Warnings,
) {
    let Model { mut point_colours, mut face_colours, bad_face_colours, .. } = model;
    if varies(&point_colours) || face_colours.is_empty() {
        if point_colours.is_empty() {
            return;
        }
        if varies(&face_colours) {
            let problem = "the colours of faces are left out in favour of those of the points";
            warnings.warn(WarningKind::Colour, problem);
        }
        *mended += replace_missing(&mut point_colours);
        mesh.colours = Attribute::PerPoint(point_colours);
    } else {
        face_colours.resize(mesh.faces().len(), Vec4::NAN);
        // Most of those replaced belong to faces that never had a colour, which is no blemish.
        replace_missing(&mut face_colours);
        *mended += bad_face_colours;
        if add_face_materials(mesh, &face_colours, scene) {
            return;
        }
        let mut indexes = Vec::with_capacity(mesh.corners().len());
        for (number, face) in (0..).zip(mesh.faces()) {
            indexes.extend(std::iter::repeat_n(number, face.points.len()));
        }
        mesh.colours = Attribute::PerCorner { values: face_colours, indexes };
    }
    // Vertex colours multiply the material's, which is grey where there is none.
    let white = scene.add_material(Material::new("", Vec3::ONE));
    mesh.map_materials(|_| Some(white));
}

/// Puts the usual grey in place of each colour that is not a number, and counts them.
fn replace_missing(colours: &mut [Vec4]) -> usize {
    let mut count = 0;
    for colour in colours.iter_mut().filter(|colour| !colour.is_finite()) {
        *colour = Material::default().colour.extend(1.0);
        count += 1;
    }
    count
}

/// Gives each face a material of its colour, unless that would take too many.
fn add_face_materials(mesh: &mut Mesh, colours: &[Vec4], scene: &mut Scene) -> bool {
    let key = |colour: &Vec4| colour.to_array().map(f32::to_bits);
    let mut materials = Vec::new();
    let mut numbers = FxHashMap::default();
    for colour in colours {
        if numbers.contains_key(&key(colour)) {
            continue;
        }
        if materials.len() == MOST_FACE_MATERIALS {
            return false;
        }
        numbers.insert(key(colour), materials.len());
        let mut material = Material::new("", colour.truncate());
        material.opacity = colour.w;
        materials.push(material);
    }
    scene.materials = materials;
    let mut colours = colours.iter();
    mesh.map_materials(|_| colours.next().map(|colour| numbers[&key(colour)]));
    true
}

/// A depth camera stores NaN where it saw nothing. Such points go, with the faces that use them.
fn without_missing_points(mesh: Mesh, warnings: &mut Warnings) -> Result<Mesh> {
    let missing = mesh.positions.iter().filter(|point| !point.is_finite()).count();
    if missing == 0 {
        return Ok(mesh);
    }
    let fate = "not at a finite place, so left out with the faces there";
    warnings.warn_of(WarningKind::Geometry, missing, "point", fate);
    let kept = mesh.without_non_finite_points();
    if kept.corners().is_empty() {
        return Err(Error::invalid("every face has a point that is NaN or infinite"));
    }
    Ok(kept)
}
