//! An image as a scene: a mesh for each group, and a node for each curved primitive and light.

mod curved;
mod groups;
mod left_out;
mod lights;
mod meshes;
mod palette;
mod parts;

use glam::Mat4;

use super::folder::Folder;
use super::layout::PrimitiveControl;
use crate::scene::Scene;
use crate::{Result, Warnings};
pub(super) use groups::Groups;
use meshes::Mesher;
use palette::Palette;
use parts::{Parts, Points};

pub(super) fn read(folder: &Folder, base: u32, warnings: &mut Warnings) -> Result<Scene> {
    let view = folder.view_at(base)?;
    let points = Points::of(&view);
    let parts = Parts::of(&view, &points, warnings);
    let parts = parts.map_err(|error| folder.with_advice_on_base(error))?;
    let mut groups = Groups::default();
    for group in view.groups() {
        groups.add(group);
    }

    let mut scene = Scene::default();
    let mut palette = Palette::of(folder)?;
    let mut mesher = Mesher::new(&points);
    for (owner, object) in &parts.objects {
        let centre = groups.centre(owner.group);
        let mut mesh = mesher.mesh(object, centre, &mut palette);
        mesh.name = groups.name(owner.group);
        let node = scene.add_object(mesh);
        scene.nodes[node].transform = Mat4::from_translation(centre);
        scene.nodes[node].hidden = owner.is_hidden;
        if !owner.is_hidden {
            groups.set_node(owner.group, node);
        }
    }
    curved::check_wireframes(&parts.curved)?;
    for piece in &parts.curved {
        let material = palette.material(piece.primitive.header);
        if let Some(mut node) = curved::node(piece, &points, &groups, material, &mut scene) {
            node.hidden = piece.primitive.header.control.get().contains(PrimitiveControl::HIDDEN);
            scene.add_node(node);
        }
    }
    lights::add(&view, &mut scene, &mut groups, &mut palette, warnings);
    groups.add_empty_ones(&mut scene, &parts.groups_in_use());
    scene.materials = palette.finish(warnings);
    left_out::warn(&view, warnings);
    Ok(scene)
}
