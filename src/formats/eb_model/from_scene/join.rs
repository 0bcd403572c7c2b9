//! Joins the parts of a model whose colours would otherwise make too many objects.
//!
//! Each colour of each mesh is an object, so twenty meshes of 32 baked colours can make hundreds.
//! As one mesh they make 32.

use rustc_hash::FxHashSet;

use crate::formats::eb_model::assumptions::USUAL_OBJECTS;
use crate::scene::{Content, Mesh, Placed, Scene};

/// The numbers of colours that may be advised, from as many as baking makes.
const ADVISED_COLOURS: [usize; 6] = [32, 16, 8, 4, 2, 1];

pub(super) struct Joined {
    /// The polygons of all nodes that [`can_join`], in the scene's space.
    pub(super) mesh: Mesh,
    /// How many nodes those are.
    pub(super) nodes: usize,
    /// How many objects the scene would have had.
    pub(super) objects_apart: usize,
}

/// How to bring a scene of too many materials within the usual number of objects.
pub(super) struct FewerColours {
    /// How many materials it has.
    pub(super) materials: usize,
    /// How many colours would do.
    pub(super) colours: usize,
}

/// The objects that a scene's materials make.
#[derive(Default)]
struct Census {
    /// How many there are if nothing is joined.
    objects_apart: usize,
    /// How many nodes can be joined.
    nodes: usize,
    /// The materials of those nodes.
    joined_materials: FxHashSet<Option<usize>>,
    /// The materials of each of the other nodes.
    materials_left: Vec<FxHashSet<Option<usize>>>,
}

impl Census {
    /// `None` unless it is the materials that take the scene past the usual number of objects.
    fn if_too_many(scene: &Scene, placed: &[Placed<'_>]) -> Option<Self> {
        let has_shape = |it: &&Placed<'_>| {
            matches!(it.node.content, Content::Mesh(_) | Content::Patch(_) | Content::Sphere(_))
        };
        let shapes = placed.iter().filter(has_shape).count();
        if shapes > USUAL_OBJECTS || shapes * (scene.materials.len() + 1) <= USUAL_OBJECTS {
            return None;
        }

        let mut census = Self::default();
        for shape in placed.iter().filter(has_shape) {
            let mesh = scene.mesh_of(shape.node)?;
            let polygons = mesh.faces().filter(|face| face.is_polygon());
            let materials: FxHashSet<_> = polygons.map(|face| face.material).collect();
            census.objects_apart += materials.len();
            if can_join(shape) {
                census.nodes += 1;
                census.joined_materials.extend(materials);
            } else {
                census.materials_left.push(materials);
            }
        }
        if census.objects_apart > USUAL_OBJECTS { Some(census) } else { None }
    }

    fn materials(&self) -> usize {
        let mut all = self.joined_materials.clone();
        all.extend(self.materials_left.iter().flatten());
        all.len()
    }

    /// Whether joining is sure to be enough, once the scene has at most so many `colours`.
    fn fits_when_joined(&self, colours: usize) -> bool {
        let mut objects = self.joined_materials.len().min(colours);
        for materials in &self.materials_left {
            objects += materials.len().min(colours);
        }
        objects <= USUAL_OBJECTS
    }
}

/// Hidden meshes, and those without a shadow, need objects of their own to say so.
pub(super) fn can_join(placed: &Placed<'_>) -> bool {
    matches!(placed.node.content, Content::Mesh(_)) && !placed.hidden && !placed.node.shadowless
}

/// The meshes as one, if only that brings the scene within the usual number of objects.
///
/// A scene that has too many nodes whatever their colours is left as its author arranged it.
pub(super) fn if_needed(scene: &Scene, placed: &[Placed<'_>]) -> Option<Joined> {
    let census = Census::if_too_many(scene, placed)?;
    if !census.fits_when_joined(census.materials()) {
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
    Some(Joined { mesh, nodes: census.nodes, objects_apart: census.objects_apart })
}

/// `None` if no number of colours would help, since the scene has too many objects in any case.
pub(super) fn fewer_colours(scene: &Scene) -> Option<FewerColours> {
    let census = Census::if_too_many(scene, &scene.placed())?;
    let materials = census.materials();
    let helps = |&colours: &usize| colours < materials && census.fits_when_joined(colours);
    Some(FewerColours { materials, colours: ADVISED_COLOURS.into_iter().find(helps)? })
}
