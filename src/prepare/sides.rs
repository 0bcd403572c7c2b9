//! Making one-sided faces look right where their backs are drawn too.

use std::borrow::Cow;
use std::collections::BTreeMap;

use glam::{I8Vec3, Vec2, Vec3};
use rustc_hash::FxHashMap;

use super::paint::Paint;
use super::plan::Plan;
use super::remesh::{self, Group};
use crate::scene::{Bounds, Content, Face, Material, Mesh, Scene};
use crate::{WarningKind, Warnings};

/// A scene with more triangles is not searched, which would take longer than converting it.
const MOST_TRIANGLES: usize = 200_000;
/// Faces that are back to back each move forwards by this share of the scene's size.
const PARTING: f32 = 0.001;

/// One showing of a mesh.
struct Shown<'a> {
    node: usize,
    /// In the scene's space.
    mesh: Cow<'a, Mesh>,
}

/// Leaves out the outlines of cartoons, and parts faces that are back to back.
pub(super) fn suit_two_sides(
    scene: &mut Cow<'_, Scene>,
    plan: Plan<'_>,
    paint: &Paint,
    warnings: &mut Warnings,
) {
    if !scene.materials.iter().any(Material::is_one_sided)
        || scene.triangles_with_hidden() > MOST_TRIANGLES
    {
        return;
    }
    let mut shown = Vec::new();
    for (node, placed) in scene.placed().iter().enumerate() {
        if !placed.hidden
            && matches!(placed.node.content, Content::Mesh(_))
            && let Some(mesh) = scene.world_mesh(placed)
        {
            shown.push(Shown { node, mesh });
        }
    }
    let mut outlines = hollow_groups(scene, &shown);
    if !outlines.is_empty() {
        outlines = remesh::hiding(&outlines, scene, plan, paint);
    }
    let partings = partings(scene, &shown);
    if outlines.is_empty() && partings.is_empty() {
        return;
    }

    let scene = scene.to_mut();
    for (node, shifts) in partings {
        let to_node = scene.placed()[node].world.inverse();
        if to_node.is_finite()
            && let Some(mesh) = own_mesh(scene, node)
        {
            for (position, shift) in mesh.positions.iter_mut().zip(shifts) {
                *position += to_node.transform_vector3(shift);
            }
        }
    }
    for &Group { node, material } in &outlines {
        if let Some(mesh) = own_mesh(scene, node) {
            let others: Vec<usize> =
                (0..mesh.faces().len()).filter(|&n| mesh.face(n).material != material).collect();
            let rest = mesh.splitter().split(&others, usize::MAX, usize::MAX).pop();
            *mesh = rest.unwrap_or_default();
        }
    }
    scene.drop_unused_meshes();
    let fate = "left out, since the back would hide the model";
    warnings.warn_of(WarningKind::Geometry, outlines.len(), "inward-facing shell", fate);
}

/// Gives the node a copy of its mesh, which others may share.
fn own_mesh(scene: &mut Scene, node: usize) -> Option<&mut Mesh> {
    let Content::Mesh(index) = scene.nodes[node].content else { return None };
    scene.nodes[node].content = Content::Mesh(scene.meshes.len());
    scene.meshes.push(scene.meshes[index].clone());
    scene.meshes.last_mut()
}

fn is_one_sided(scene: &Scene, material: Option<usize>) -> bool {
    material.is_some_and(|index| scene.materials[index].is_one_sided())
}

/// The one-sided groups that face inwards on the whole. Most scenes have none, and need no drawing.
fn hollow_groups(scene: &Scene, shown: &[Shown<'_>]) -> Vec<Group> {
    let mut groups = Vec::new();
    for Shown { node, mesh } in shown {
        let Some(bounds) = Bounds::of(mesh.positions.iter().copied()) else { continue };
        let mut volumes = BTreeMap::new();
        for face in
            mesh.faces().filter(|face| face.is_polygon() && is_one_sided(scene, face.material))
        {
            let from_centre = mesh.positions[face.points[0] as usize] - bounds.centre();
            *volumes.entry(face.material).or_insert(0.0) +=
                mesh.area_vector(face.points).dot(from_centre.into());
        }
        // A flat group has no volume, but for rounding.
        let size = f64::from(bounds.size().length());
        for (material, volume) in volumes {
            if volume < -1e-5 * size * size * size {
                groups.push(Group { node: *node, material });
            }
        }
    }
    groups
}

/// How a face looks at one corner.
#[derive(Clone, Copy, PartialEq)]
struct Look {
    material: Option<usize>,
    uv: Option<Vec2>,
}

/// For each node that needs it, how far to move each of its points, in the scene's space.
///
/// A point moves only if every face there is backed by one that looks different. So the walls
/// between two bricks stay, and no crack opens.
fn partings(scene: &Scene, shown: &[Shown<'_>]) -> Vec<(usize, Vec<Vec3>)> {
    // Adding zero makes one number of the two zeros.
    let place = |mesh: &Mesh, point: u32| {
        (mesh.positions[point as usize] + 0.0).to_array().map(f32::to_bits)
    };
    let direction =
        |mesh: &Mesh, face: Face<'_>| (mesh.face_normal(face.points) * 20.0).round().as_i8vec3();
    let mut looks: FxHashMap<([u32; 3], I8Vec3), Look> = FxHashMap::default();
    for Shown { mesh, .. } in shown {
        for face in mesh.faces().filter(Face::is_polygon) {
            let direction = direction(mesh, face);
            for (corner, point) in face.corners() {
                looks.insert(
                    (place(mesh, point), direction),
                    Look { material: face.material, uv: mesh.uvs.at(corner, point) },
                );
            }
        }
    }
    let mut is_backed: FxHashMap<[u32; 3], bool> = FxHashMap::default();
    for (&(place, direction), look) in &looks {
        let differs = looks.get(&(place, -direction)).is_some_and(|back| back != look);
        *is_backed.entry(place).or_insert(true) &= differs && is_one_sided(scene, look.material);
    }
    let (Some(bounds), true) = (scene.bounds(), is_backed.values().any(|&is_backed| is_backed))
    else {
        return Vec::new();
    };

    let mut partings = Vec::new();
    for Shown { node, mesh } in shown {
        let mut shifts = vec![Vec3::ZERO; mesh.positions.len()];
        for face in mesh.faces().filter(Face::is_polygon) {
            for &point in face.points.iter().filter(|&&point| is_backed[&place(mesh, point)]) {
                shifts[point as usize] += mesh.face_normal(face.points);
            }
        }
        for shift in &mut shifts {
            *shift = shift.normalize_or_zero() * PARTING * bounds.size().max_element();
        }
        if shifts.iter().any(|&shift| shift != Vec3::ZERO) {
            partings.push((*node, shifts));
        }
    }
    partings
}
