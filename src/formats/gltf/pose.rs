//! Putting skinned meshes into the pose that their joints give them.
//!
//! In glTF a skinned point stands at joint x inverse bind x position, and the transform of the
//! mesh's own node is ignored. In the scene, a mesh stands where its node puts it, whether or not
//! the skin is heeded. So the points are moved to their pose, and the skin is bound anew there.

use std::collections::hash_map::Entry;

use glam::{DMat4, Mat3, Mat4, Vec3};
use rustc_hash::FxHashMap;

use crate::scene::{Attribute, Content, Influence, Mesh, Scene, Skin};
use crate::{Result, WarningKind, Warnings, limits};

/// A skin as one node uses it.
struct Binding {
    /// For each joint, what it does to points in the node's space. Empty if none does anything.
    moves: Vec<Mat4>,
    /// The number of the skin that is bound at the pose.
    skin: usize,
}

/// Poses the meshes of a checked scene.
pub(super) fn apply(scene: &mut Scene, warnings: &mut Warnings) -> Result<()> {
    if scene.skins.is_empty() {
        return Ok(());
    }
    let worlds: Vec<Mat4> = scene.placed().iter().map(|placed| placed.world).collect();
    let mut users = vec![0_usize; scene.meshes.len()];
    for node in &scene.nodes {
        if let Content::Mesh(mesh) = node.content {
            users[mesh] += 1;
        }
    }
    let stored_skins = std::mem::take(&mut scene.skins);
    let mut bindings = FxHashMap::default();
    let (mut added_bytes, mut flattened) = (0_usize, 0);
    for (node, &world) in scene.nodes.iter_mut().zip(&worlds) {
        let (Some(skin), Content::Mesh(mesh)) = (node.skin.take(), &mut node.content) else {
            continue;
        };
        let stored = &stored_skins[skin];
        let key = (skin, world.to_cols_array().map(f32::to_bits));
        let binding = match bindings.entry(key) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(place) => {
                added_bytes += stored.joints.len() * 2 * size_of::<Mat4>();
                limits::DECODED_BYTES.check(added_bytes)?;
                if inverse(world).is_none() {
                    flattened += 1;
                }
                place.insert(bind(stored, world, &worlds, &mut scene.skins))
            }
        };
        node.skin = Some(binding.skin);
        if binding.moves.is_empty() || scene.meshes[*mesh].influences.is_empty() {
            continue;
        }
        // The last node to use a mesh may change it; the others need copies.
        if users[*mesh] > 1 {
            users[*mesh] -= 1;
            added_bytes += size_in_memory(&scene.meshes[*mesh]);
            limits::DECODED_BYTES.check(added_bytes)?;
            scene.meshes.push(scene.meshes[*mesh].clone());
            *mesh = scene.meshes.len() - 1;
        }
        pose(&mut scene.meshes[*mesh], &binding.moves);
    }
    let fate = "not posed, since the node of its mesh is scaled to nothing";
    warnings.warn_of(WarningKind::Animation, flattened, "skin", fate);
    Ok(())
}

/// Adds to `skins` the form of `stored` that leaves a posed mesh under `world` as it is.
fn bind(stored: &Skin, world: Mat4, worlds: &[Mat4], skins: &mut Vec<Skin>) -> Binding {
    let mut skin = stored.clone();
    let mut moves = Vec::new();
    if let Some(to_node) = inverse(world) {
        for (&joint, bind) in stored.joints.iter().zip(&stored.inverse_binds) {
            moves.push((to_node * worlds[joint].as_dmat4() * bind.as_dmat4()).as_mat4());
        }
    }
    // Most files are stored in their pose, and then differ from it only by rounding.
    if moves.iter().all(|matrix| matrix.abs_diff_eq(Mat4::IDENTITY, 1e-6)) {
        moves.clear();
    } else {
        for (&joint, bind) in stored.joints.iter().zip(&mut skin.inverse_binds) {
            if let Some(to_joint) = inverse(worlds[joint]) {
                *bind = (to_joint * world.as_dmat4()).as_mat4();
            }
        }
    }
    skins.push(skin);
    Binding { moves, skin: skins.len() - 1 }
}

fn inverse(matrix: Mat4) -> Option<DMat4> {
    let inverse = matrix.as_dmat4().try_inverse()?;
    if inverse.as_mat4().is_finite() { Some(inverse) } else { None }
}

/// At most what a copy takes.
fn size_in_memory(mesh: &Mesh) -> usize {
    // A position, a normal, a UV, a colour, and four joints with their weights.
    const PER_POINT: usize = 12 + 12 + 8 + 16 + 24;
    // Its point, its index in each attribute, and its share of a face.
    const PER_CORNER: usize = 24;
    const PER_MORPH: usize = 64;
    let points = mesh.positions.len();
    let mut size = mesh.name.len() + PER_POINT * points + PER_CORNER * mesh.corners().len();
    for morph in &mesh.morphs {
        size += PER_MORPH + morph.name.len() + size_of::<Vec3>() * points;
    }
    size
}

fn pose(mesh: &mut Mesh, moves: &[Mat4]) {
    let normal_of_point = normal_of_each_point(mesh);
    let mut mirrored_points = 0;
    for (point, influence) in mesh.influences.iter().enumerate() {
        let matrix = blend(influence, moves);
        mesh.positions[point] = matrix.transform_point3(mesh.positions[point]);
        for morph in &mut mesh.morphs {
            morph.offsets[point] = matrix.transform_vector3(morph.offsets[point]);
        }
        let linear = Mat3::from_mat4(matrix);
        if linear.as_dmat3().determinant() < 0.0 {
            mirrored_points += 1;
        }
        if let Attribute::PerPoint(values) | Attribute::PerCorner { values, .. } = &mut mesh.normals
            && let Some(normal) = values.get_mut(normal_of_point[point] as usize)
        {
            *normal = turn_normal(*normal, linear);
        }
    }
    // The outsides of faces stay outside.
    if 2 * mirrored_points > mesh.positions.len() {
        mesh.reverse_faces();
    }
}

/// In a mesh that was read from glTF, no point has two normals and no normal two points.
fn normal_of_each_point(mesh: &Mesh) -> Vec<u32> {
    let mut normals = vec![u32::MAX; mesh.positions.len()];
    for (corner, &point) in mesh.corners().iter().enumerate() {
        normals[point as usize] = mesh.normals.index(corner, point).unwrap_or(u32::MAX);
    }
    normals
}

/// The weighted mean of the joints' moves. A point without a joint stays where it is.
fn blend(influence: &Influence, moves: &[Mat4]) -> Mat4 {
    let (mut sum, mut total) = (Mat4::ZERO, 0.0);
    for (&joint, &weight) in influence.joints.iter().zip(&influence.weights) {
        if let Some(&matrix) = moves.get(usize::from(joint)) {
            sum += matrix * weight;
            total += weight;
        }
    }
    if total <= 0.0 {
        return Mat4::IDENTITY;
    }
    let mut mean = sum / total;
    // Rounding must not make it a projection.
    (mean.x_axis.w, mean.y_axis.w, mean.z_axis.w, mean.w_axis.w) = (0.0, 0.0, 0.0, 1.0);
    mean
}

fn turn_normal(normal: Vec3, linear: Mat3) -> Vec3 {
    let Some(inverse) = linear.as_dmat3().try_inverse() else { return normal };
    (inverse.transpose() * normal.as_dvec3()).normalize_or_zero().as_vec3()
}
