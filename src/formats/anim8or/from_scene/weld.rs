//! Joining the copies of a point that formats such as glTF make at seams.
//!
//! There a point has one normal and one texture coordinate, so it is stored again wherever those
//! differ. Anim8or smooths only across edges that faces share, and would show every seam.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::scene::{Attribute, Mesh, Scene};

pub(super) fn welded(scene: &Scene) -> Cow<'_, Scene> {
    let mut result = Cow::Borrowed(scene);
    for (index, mesh) in scene.meshes.iter().enumerate() {
        if !matches!(mesh.normals, Attribute::PerPoint(_)) {
            continue;
        }
        let originals = originals(mesh);
        if (0..).zip(&originals).any(|(point, &original)| original != point) {
            result.to_mut().meshes[index] = without_copies(mesh, &originals);
        }
    }
    result
}

/// For each point, the point that it is a copy of, or else itself.
fn originals(mesh: &Mesh) -> Vec<u32> {
    let mut first_at = FxHashMap::default();
    let mut originals = Vec::with_capacity(mesh.positions.len());
    for (point, position) in mesh.positions.iter().enumerate() {
        let first = *first_at.entry(position.to_array().map(f32::to_bits)).or_insert(point);
        // Closed lips lie in one place, but part when they move.
        let moves_alike = mesh.influences.get(first) == mesh.influences.get(point)
            && mesh.morphs.iter().all(|morph| morph.offsets[first] == morph.offsets[point]);
        originals.push(if moves_alike { first } else { point } as u32);
    }
    // No face may have one point twice, as it would at the tip of a cone.
    let mut last_face_at = vec![usize::MAX; originals.len()];
    let mut is_kept = vec![false; originals.len()];
    for (number, face) in mesh.faces().enumerate() {
        for &point in face.points {
            let original = originals[point as usize] as usize;
            is_kept[original] |= last_face_at[original] == number;
            last_face_at[original] = number;
        }
    }
    for (point, original) in (0..).zip(&mut originals) {
        if is_kept[*original as usize] {
            *original = point;
        }
    }
    originals
}

fn without_copies(mesh: &Mesh, originals: &[u32]) -> Mesh {
    let mut kept = Vec::new();
    let mut numbers: Vec<u32> = Vec::with_capacity(originals.len());
    for (point, &original) in originals.iter().enumerate() {
        if original as usize == point {
            numbers.push(kept.len() as u32);
            kept.push(point);
        } else {
            numbers.push(numbers[original as usize]);
        }
    }
    let mut welded = Mesh::new(&mesh.name, pick(&mesh.positions, &kept));
    for face in mesh.faces() {
        welded.push_face(face.points.iter().map(|&point| numbers[point as usize]), face.material);
    }
    welded.normals = by_corner(&mesh.normals, mesh);
    welded.uvs = by_corner(&mesh.uvs, mesh);
    if !mesh.influences.is_empty() {
        welded.influences = pick(&mesh.influences, &kept);
    }
    welded.morphs.clone_from(&mesh.morphs);
    for morph in &mut welded.morphs {
        morph.offsets = pick(&morph.offsets, &kept);
    }
    welded
}

fn pick<T: Copy>(values: &[T], points: &[usize]) -> Vec<T> {
    points.iter().map(|&point| values[point]).collect()
}

/// The same value at each corner, no longer tied to the corner's point.
fn by_corner<T: Clone>(attribute: &Attribute<T>, mesh: &Mesh) -> Attribute<T> {
    match attribute {
        Attribute::PerPoint(values) => {
            Attribute::PerCorner { values: values.clone(), indexes: mesh.corners().to_vec() }
        }
        other => other.clone(),
    }
}
