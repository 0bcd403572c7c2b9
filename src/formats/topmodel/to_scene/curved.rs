//! Curves, surfaces and spheres, as nodes.

use glam::{Mat4, Vec3};

use super::groups::Groups;
use super::meshes::Edges;
use super::parts::{ANY_WIREFRAME, Piece, Points};
use crate::formats::topmodel::assumptions::{place_of, sphere_order};
use crate::formats::topmodel::layout::{Point, PrimitiveKind};
use crate::scene::{Content, Curve, Mesh, Node, Patch, Scene, Sphere};
use crate::{Result, limits};

/// The scene has no wireframe spheres or surfaces, so these few bytes each become hundreds of lines.
pub(super) fn check_wireframes(pieces: &[Piece<'_>]) -> Result<()> {
    let mut lines = 0_usize;
    for piece in pieces.iter().filter(|piece| needs_lines(piece)) {
        let is_sphere = piece.primitive.kind() == PrimitiveKind::SPHERE;
        let quads = if is_sphere { Sphere::FACES } else { Patch::FACES };
        lines = lines.saturating_add(2 * quads);
    }
    limits::GENERATED_FACES.check(lines)
}

fn needs_lines(piece: &Piece<'_>) -> bool {
    let control = piece.primitive.header.control.get();
    control.intersects(ANY_WIREFRAME) && control.kind() != PrimitiveKind::CURVE
}

/// A sphere's node stands at its own centre, and any other at that of its group.
pub(super) fn node(
    piece: &Piece<'_>,
    points: &Points<'_>,
    groups: &Groups,
    material: usize,
    scene: &mut Scene,
) -> Option<Node> {
    let own: Vec<&Point> = points.used_by(piece.primitive).collect();
    let mut origin = groups.centre(piece.group);
    let controls: Vec<Vec3> = own.iter().map(|point| place_of(&point.position) - origin).collect();
    let material = Some(material);
    let content = match piece.primitive.kind() {
        PrimitiveKind::CURVE => Content::Curve(Curve::new(controls, material)),
        PrimitiveKind::SURFACE => {
            Content::Patch(Box::new(Patch::new(controls.try_into().ok()?, material)))
        }
        _ => {
            let [centre, edge] = sphere_order(own.try_into().ok()?);
            origin = place_of(&centre.position);
            Content::Sphere(Sphere::new(origin.distance(place_of(&edge.position)), material))
        }
    };
    let mut node = Node::new(groups.name(piece.group), content).at(Mat4::from_translation(origin));
    if needs_lines(piece) {
        let lines = edges_of(&*scene.mesh_of(&node)?);
        node.content = Content::Mesh(scene.meshes.len());
        scene.meshes.push(lines);
    }
    Some(node)
}

fn edges_of(solid: &Mesh) -> Mesh {
    let mut lines = Mesh::new("", solid.positions.clone());
    let mut edges = Edges::default();
    for face in solid.faces() {
        edges.add(face.points, face.material, &mut lines);
    }
    lines
}
