//! Moving the points of meshes to where their morphs and joints put them.
//!
//! In glTF a skinned point stands at joint x inverse bind x position, and the transform of the
//! mesh's own node is ignored. In the scene, a mesh stands where its node puts it, whether or not
//! the skin is heeded. So the points are moved to their pose, and the skin is bound anew there.

use std::collections::hash_map::Entry;

use glam::{DMat4, DVec3, Mat3, Mat4, Quat, Vec3};
use rustc_hash::FxHashMap;

use super::{Attribute, Content, Influence, Keys, Mesh, Scene, Skin};
use crate::{Result, WarningKind, Warnings, limits};

/// A skin as one node uses it.
struct Binding {
    /// For each joint, what it does to points in the node's space. Empty if none does anything.
    moves: Vec<Mat4>,
    /// The number of the skin that is bound at the pose.
    skin: usize,
}

/// Copies the meshes that several nodes show, when one of those nodes needs another shape.
pub(super) struct Copier {
    users: Vec<usize>,
    added_bytes: usize,
}

impl Copier {
    pub(super) fn new(scene: &Scene) -> Self {
        let mut users = vec![0; scene.meshes.len()];
        for node in &scene.nodes {
            if let Content::Mesh(mesh) = node.content {
                users[mesh] += 1;
            }
        }
        Self { users, added_bytes: 0 }
    }

    /// The mesh of this `number`, for one node to change. The last node to use a mesh may have it;
    /// the others get the number of a copy.
    pub(super) fn own<'a>(
        &mut self,
        meshes: &'a mut Vec<Mesh>,
        number: &mut usize,
    ) -> Result<&'a mut Mesh> {
        if self.users[*number] > 1 {
            self.users[*number] -= 1;
            self.spend(size_in_memory(&meshes[*number]))?;
            meshes.push(meshes[*number].clone());
            self.users.push(1);
            *number = meshes.len() - 1;
        }
        Ok(&mut meshes[*number])
    }

    fn spend(&mut self, bytes: usize) -> Result<()> {
        self.added_bytes += bytes;
        limits::DECODED_BYTES.check(self.added_bytes)
    }
}

impl Scene {
    pub(crate) fn has_morphs(&self) -> bool {
        self.meshes.iter().any(|mesh| !mesh.morphs.is_empty())
    }

    /// Moves the points to where the morphs' weights put them, and removes the morphs.
    pub(crate) fn apply_morphs(&mut self) {
        for mesh in &mut self.meshes {
            morph(mesh);
        }
        for animation in &mut self.animations {
            animation.channels.retain(|channel| !matches!(channel.keys, Keys::MorphWeights(_)));
        }
        self.animations.retain(|animation| !animation.channels.is_empty());
    }

    /// Moves the points of a checked scene to where their joints put them, and binds them there.
    pub(crate) fn apply_skins(&mut self, warnings: &mut Warnings) -> Result<()> {
        let worlds: Vec<Mat4> = self.placed().iter().map(|placed| placed.world).collect();
        let mut copier = Copier::new(self);
        let stored_skins = std::mem::take(&mut self.skins);
        let mut bindings = FxHashMap::default();
        let mut flattened = 0;
        for (node, &world) in self.nodes.iter_mut().zip(&worlds) {
            let (Some(skin), Content::Mesh(mesh)) = (node.skin.take(), &mut node.content) else {
                continue;
            };
            let stored = &stored_skins[skin];
            let key = (skin, world.to_cols_array().map(f32::to_bits));
            let binding = match bindings.entry(key) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(place) => {
                    copier.spend(stored.joints.len() * 2 * size_of::<Mat4>())?;
                    if inverse(world).is_none() {
                        flattened += 1;
                    }
                    place.insert(bind(stored, world, &worlds, &mut self.skins))
                }
            };
            node.skin = Some(binding.skin);
            if !binding.moves.is_empty() && !self.meshes[*mesh].influences.is_empty() {
                bend(copier.own(&mut self.meshes, mesh)?, &binding.moves);
            }
        }
        let fate = "not posed, since the node of its mesh is scaled to nothing";
        warnings.warn_of(WarningKind::Animation, flattened, "skin", fate);
        Ok(())
    }
}

/// A morph has no normals of its own, so each normal turns as the faces that have it do.
fn morph(mesh: &mut Mesh) {
    let mut morphs = std::mem::take(&mut mesh.morphs);
    morphs.retain(|morph| morph.weight != 0.0);
    if morphs.is_empty() {
        return;
    }
    let before = surface_at_each_normal(mesh);
    for morph in morphs {
        for (point, offset) in mesh.positions.iter_mut().zip(morph.offsets) {
            *point += offset * morph.weight;
        }
    }
    let after = surface_at_each_normal(mesh);
    for (number, normal) in mesh.normals.values_mut().iter_mut().enumerate() {
        if let (Some(from), Some(to)) = (before[number], after[number]) {
            *normal = Quat::from_rotation_arc(from, to) * *normal;
        }
    }
}

/// For each normal, the way that the faces which have it look, if they have any area.
fn surface_at_each_normal(mesh: &Mesh) -> Vec<Option<Vec3>> {
    let mut sums = vec![DVec3::ZERO; mesh.normals.values().len()];
    for face in mesh.faces() {
        let area = mesh.area_vector(face.points);
        for (corner, point) in face.corners() {
            if let Some(normal) = mesh.normals.index(corner, point) {
                sums[normal as usize] += area;
            }
        }
    }
    sums.into_iter().map(|sum| Some(sum.try_normalize()?.as_vec3())).collect()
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

fn bend(mesh: &mut Mesh, moves: &[Mat4]) {
    let points = give_each_normal_one_point(mesh);
    for (normal, point) in mesh.normals.values_mut().iter_mut().zip(points) {
        let matrix = blend(&mesh.influences[point as usize], moves);
        *normal = turn_normal(*normal, Mat3::from_mat4(matrix));
    }
    let mut mirrored_points = 0;
    for (point, influence) in mesh.influences.iter().enumerate() {
        let matrix = blend(influence, moves);
        mesh.positions[point] = matrix.transform_point3(mesh.positions[point]);
        for morph in &mut mesh.morphs {
            morph.offsets[point] = matrix.transform_vector3(morph.offsets[point]);
        }
        if Mat3::from_mat4(matrix).as_dmat3().determinant() < 0.0 {
            mirrored_points += 1;
        }
    }
    // The outsides of faces stay outside.
    if 2 * mirrored_points > mesh.positions.len() {
        mesh.reverse_faces();
    }
}

/// Copies the normals that several points share, since those may follow different joints. Returns
/// the point of each normal.
fn give_each_normal_one_point(mesh: &mut Mesh) -> Vec<u32> {
    let Attribute::PerCorner { values: shared, indexes: old_indexes } = &mesh.normals else {
        return (0..mesh.normals.values().len() as u32).collect();
    };
    let (mut points, mut values, mut indexes) = (Vec::new(), Vec::new(), old_indexes.clone());
    let mut numbers = FxHashMap::default();
    for (index, &point) in indexes.iter_mut().zip(mesh.corners()) {
        let Some(&normal) = shared.get(*index as usize) else { continue };
        *index = *numbers.entry((*index, point)).or_insert(values.len() as u32);
        if *index as usize == values.len() {
            values.push(normal);
            points.push(point);
        }
    }
    mesh.normals = Attribute::PerCorner { values, indexes };
    points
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
