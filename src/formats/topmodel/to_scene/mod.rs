//! An image as a scene: a mesh for each group, and a node for each curved primitive and light.

mod curved;
mod groups;
mod lights;
mod meshes;
mod palette;
mod parts;

use glam::Mat4;

use self::meshes::Mesher;
use self::palette::Palette;
use self::parts::{Parts, Points};
use super::folder::Folder;
use super::layout::{PointControl, PrimitiveControl, PrimitiveKind};
use super::view::{Element, View};
use crate::scene::Scene;
use crate::{Result, WarningKind, Warnings};

pub(super) use groups::Groups;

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
    warn_of_flags(&view, warnings);
    Ok(scene)
}

/// Warns of what the specification defines and a scene has no place for.
fn warn_of_flags(view: &View<'_>, warnings: &mut Warnings) {
    let (mut selected, mut faceted, mut shaded) = (0, 0, 0);
    for (_, element) in view.elements() {
        // Lights keep these two flags in the same bits as points do.
        let bits = match element {
            Element::Point(point) => point.control.get().bits(),
            Element::Group(group) => group.centre.control.get().bits(),
            Element::PointLight(light) => light.head.control.get().bits(),
            Element::AimedLight(light) => light.head.control.get().bits(),
            Element::Hole(_) => continue,
        };
        let control = PointControl::from_bits_retain(bits);
        selected +=
            usize::from(control.intersects(PointControl::SELECTED | PointControl::IN_OPERATION));
    }
    for primitive in view.primitives() {
        use PrimitiveControl as C;
        let control = primitive.header.control.get();
        let is_round = matches!(control.kind(), PrimitiveKind::SURFACE | PrimitiveKind::SPHERE);
        selected += usize::from(control.intersects(C::SELECTED | C::IN_OPERATION));
        faceted += usize::from(is_round && control.contains(C::FLAT));
        shaded += usize::from(control.contains(C::SHADED_WIREFRAME));
    }
    let fate = "read like any other, since a scene has no selection";
    warnings.warn_of(WarningKind::Metadata, selected, "selected record", fate);
    let fate = "read as smooth";
    warnings.warn_of(WarningKind::Finish, faceted, "flat-shaded curved primitive", fate);
    warnings.warn_of(WarningKind::Lines, shaded, "shaded wireframe", "read as plain lines");
}
