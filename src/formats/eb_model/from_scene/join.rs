//! Joins the parts of a model whose colours would otherwise make too many objects.
//!
//! Each colour of each mesh is an object, so twenty meshes of 32 baked colours can make hundreds.
//! As one mesh they make 32.

use rustc_hash::FxHashSet;

use crate::formats::eb_model::assumptions::USUAL_OBJECTS;
use crate::scene::{Content, Mesh, Placed, Scene};

pub(super) struct Joined {
    /// The polygons of all nodes that [`can_join`], in the scene's space.
    pub(super) mesh: Mesh,
    /// How many nodes those are.
    pub(super) nodes: usize,
    /// How many objects the scene would have had.
    pub(super) objects_apart: usize,
}

/// Hidden meshes, and those without a shadow, need objects of their own to say so.
pub(super) fn can_join(placed: &Placed<'_>) -> bool {
    matches!(placed.node.content, Content::Mesh(_)) && !placed.hidden && !placed.node.shadowless
}

/// The meshes as one, if only that brings the scene within the usual number of objects.
///
/// A scene that has too many nodes whatever their colours is left as its author arranged it.
pub(super) fn if_needed(scene: &Scene, placed: &[Placed<'_>]) -> Option<Joined> {
    let has_shape = |it: &&Placed<'_>| {
        matches!(it.node.content, Content::Mesh(_) | Content::Patch(_) | Content::Sphere(_))
    };
    let shapes = placed.iter().filter(has_shape).count();
    if shapes > USUAL_OBJECTS || shapes * (scene.materials.len() + 1) <= USUAL_OBJECTS {
        return None;
    }

    let (mut nodes, mut objects_apart, mut objects_left) = (0, 0, 0);
    let mut joined_materials = FxHashSet::default();
    for shape in placed.iter().filter(has_shape) {
        let mesh = scene.mesh_of(shape.node)?;
        let polygons = mesh.faces().filter(|face| face.is_polygon());
        let materials: FxHashSet<_> = polygons.map(|face| face.material).collect();
        objects_apart += materials.len();
        if can_join(shape) {
            nodes += 1;
            joined_materials.extend(materials);
        } else {
            objects_left += materials.len();
        }
    }
    if objects_apart <= USUAL_OBJECTS || joined_materials.len() + objects_left > USUAL_OBJECTS {
        return None;
    }

    let mut mesh = Mesh::default();
    for shape in placed.iter().filter(|it| can_join(it)) {
        let part = scene.world_mesh(shape)?;
        let first = mesh.positions.len() as u32;
        mesh.positions.extend_from_slice(&part.positions);
        for face in part.faces() {
            mesh.push_face(face.points.iter().map(|point| first + point), face.material);
        }
    }
    Some(Joined { mesh, nodes, objects_apart })
}
