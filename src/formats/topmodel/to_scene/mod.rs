//! An image as a scene: a mesh for each group, and a node for each curved primitive and light.

mod groups;
mod lights;
mod meshes;
mod palette;

use std::collections::BTreeMap;

use glam::Mat4;

use super::assumptions::{NETS_ARE_GENERATED, place_of, sphere_order};
use super::folder::Folder;
use super::layout::{Point, PrimitiveControl, PrimitiveKind};
use super::slots::{Corner, PointNumbers, primitives, slot_of};
use super::view::{Primitive, View};
use crate::scene::{Content, Curve, Node, Patch, Scene, Sphere};
use crate::{Result, Warnings};
pub(super) use groups::GroupNames;
use meshes::{Mesher, Object};
use palette::Palette;

/// The user's points, and the way to them from pointers.
struct Points<'a> {
    list: Vec<&'a Point>,
    numbers: PointNumbers,
    base: u32,
}

impl Points<'_> {
    /// The number of each point of `primitive`, as far as its pointers lead to points.
    fn of(&self, primitive: Primitive<'_>) -> impl Iterator<Item = usize> {
        let number = |&pointer| self.numbers.of_slot(slot_of(pointer, self.base));
        primitive.pointers.iter().map_while(number).map(|number| number as usize)
    }
}

/// What is to become nodes.
#[derive(Default)]
struct Parts<'a> {
    /// By group, then by whether they are hidden.
    objects: BTreeMap<(u16, bool), Object<'a>>,
    curved: Vec<(u16, Primitive<'a>)>,
}

pub(super) fn read(folder: &Folder, base: u32, warnings: &mut Warnings) -> Result<Scene> {
    let view = folder.view_at(base)?;
    let points =
        Points { list: view.points().collect(), numbers: PointNumbers::new(view.elements()), base };
    let parts = sort(&view, &points, warnings).map_err(|error| folder.astray(error))?;
    let mut names = GroupNames::default();
    view.groups().for_each(|group| names.add(group));

    let (mut scene, mut palette) = (Scene::default(), Palette::of(folder)?);
    let mut mesher = Mesher::new(&points);
    for ((group, hidden), object) in parts.objects {
        let node = scene.add_object(mesher.mesh(names.of(group), &object, &mut palette));
        scene.nodes[node].hidden = hidden;
    }
    for (group, primitive) in parts.curved {
        let material = Some(palette.material(primitive.header));
        let node = curved(names.of(group), primitive, &points, material);
        scene.nodes.extend(node.map(|node| Node { hidden: is_hidden(primitive), ..node }));
    }
    lights::add(&view, &mut scene, &mut palette, warnings);
    scene.materials = palette.finish(warnings);
    warn_of_losses(&view, warnings);
    Ok(scene)
}

fn is_hidden(primitive: Primitive<'_>) -> bool {
    primitive.header.control.get().contains(PrimitiveControl::HIDDEN)
}

/// Checks every pointer. A primitive belongs to the group of its first point.
fn sort<'a>(view: &View<'a>, points: &Points<'a>, warnings: &mut Warnings) -> Result<Parts<'a>> {
    let surfaces = primitives(view).filter(|(_, found)| found.kind() == PrimitiveKind::SURFACE);
    let surfaces: Vec<usize> = surfaces.map(|(offset, _)| offset).collect();
    let is_generated = |point: &Point| {
        NETS_ARE_GENERATED && point.surface().is_some_and(|at| surfaces.binary_search(&at).is_ok())
    };
    let (mut parts, mut is_used, mut empty) = (Parts::default(), vec![false; points.list.len()], 0);
    for (number, (offset, primitive)) in primitives(view).enumerate() {
        let corner = points.of(primitive).inspect(|&point| is_used[point] = true).count();
        if let Some(&pointer) = primitive.pointers.get(corner) {
            return Err(Corner { primitive: number, offset, corner }.astray(
                pointer,
                view.base(),
                view.elements(),
            ));
        }
        let own = || points.of(primitive).map(|point| points.list[point]);
        let Some(group) = own().next().map(|first| first.control.get().group()) else {
            empty += 1;
            continue;
        };
        match primitive.kind() {
            PrimitiveKind::NET_POLYGON if own().any(is_generated) => {}
            kind if kind.is_polygon() => {
                parts
                    .objects
                    .entry((group, is_hidden(primitive)))
                    .or_default()
                    .polygons
                    .push(primitive);
            }
            _ => parts.curved.push((group, primitive)),
        }
    }
    let mut loose = 0;
    for (number, point) in points.list.iter().enumerate().filter(|&(number, _)| !is_used[number]) {
        parts.objects.entry((point.control.get().group(), false)).or_default().loose.push(number);
        loose += 1;
    }
    warnings.tally(empty, "polygon", "left out for having no sides");
    warnings.tally(loose, "point", "in no primitive, so some formats will leave them out");
    Ok(parts)
}

fn curved(
    name: String,
    primitive: Primitive<'_>,
    points: &Points<'_>,
    material: Option<usize>,
) -> Option<Node> {
    let own: Vec<&Point> = points.of(primitive).map(|point| points.list[point]).collect();
    let places = || own.iter().map(|point| place_of(&point.position)).collect::<Vec<_>>();
    Some(match primitive.kind() {
        PrimitiveKind::CURVE => Node::new(name, Content::Curve(Curve::new(places(), material))),
        PrimitiveKind::SURFACE => Node::new(
            name,
            Content::Patch(Box::new(Patch::new(places().try_into().ok()?, material))),
        ),
        _ => {
            let [centre, edge] =
                sphere_order(own.try_into().ok()?).map(|point| place_of(&point.position));
            let sphere = Sphere::new(centre.distance(edge), material);
            Node::new(name, Content::Sphere(sphere)).at(Mat4::from_translation(centre))
        }
    })
}

fn warn_of_losses(view: &View<'_>, warnings: &mut Warnings) {
    use PrimitiveControl as C;
    let (mut textured, mut wired) = (0, 0);
    for Primitive { header, .. } in view.primitives() {
        let control = header.control.get();
        textured += usize::from(
            header.texturing.get().bits() != 0 || control.intersects(C::CHROME | C::BUMP),
        );
        wired += usize::from(control.intersects(C::WIREFRAME | C::SHADED_WIREFRAME));
    }
    warnings.tally(
        textured,
        "primitive",
        "read without textures, of which an image has only the numbers",
    );
    warnings.tally(wired, "wireframe primitive", "read as solid");
    let is_lit =
        |point: &&Point| point.surface().is_none() && point.radiosity.get().channels() != [0; 3];
    warnings.tally(view.points().filter(is_lit).count(), "point", "read without radiosity");
}
