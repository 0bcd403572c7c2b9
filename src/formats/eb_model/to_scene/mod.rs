//! From EB_MODEL to the scene.

mod material;
mod shapes;
mod stage;

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

pub(super) use shapes::chosen_shape;
pub(super) use stage::position_of;

use super::assumptions::{mirror, mirror_controls, mirror_matrix};
use super::check::unfinite_field;
use super::files::{Model, label_of, name_of};
use super::layout::{Face, Object, ObjectFlags};
use super::{Kind, Record};
use crate::formats::{Options, Shape};
use crate::scene::{Content, Mesh, Node, Patch, Scene, Sphere};
use crate::{Error, Result, Warnings, limits};

pub(super) fn scene(model: &Model, options: &Options, warnings: &mut Warnings) -> Result<Scene> {
    check_growth(model, options)?;
    let mut builder = Builder {
        model,
        options,
        scene: Scene::default(),
        materials: material::Materials::new(model.stage.as_ref()),
        meshes: FxHashMap::default(),
        placeholders: BTreeMap::new(),
    };
    for (index, object) in model.used_objects() {
        builder.add(index, object).map_err(|error| error.field(label_of(index, object)))?;
    }
    builder.warn(warnings);
    let shown: FxHashSet<_> =
        model.used_objects().filter_map(|(_, object)| object.record()).collect();
    let unshown = model
        .records
        .iter()
        .enumerate()
        .filter(|(index, record)| !shown.contains(index) && !record.faces.is_empty());
    warnings.tally(unshown.count(), "EBO record", "left out as unused by any object");
    let mut scene = builder.scene;
    if let Some(stage) = &model.stage {
        stage::add(stage, &mut scene, warnings);
    }
    Ok(scene)
}

/// Each object may need a mesh of its own, since the scene keeps materials on faces.
fn check_growth(model: &Model, options: &Options) -> Result<()> {
    limits::NODES.check(model.used_objects().count())?;
    let mut seen = FxHashSet::default();
    let (mut copied, mut generated) = (0_usize, 0_usize);
    for (_, object) in model.used_objects() {
        match (model.record_of(object), chosen_shape(object, options)) {
            (Some(record), _) if !seen.insert(object.number) => {
                copied = copied.saturating_add(record.points.len() + 3 * record.faces.len());
            }
            (None, Some(shape)) => generated += shapes::most_faces(shape),
            _ => {}
        }
    }
    limits::INSTANCED_CORNERS.check(copied)?;
    limits::GENERATED_FACES.check(generated)
}

struct Builder<'a> {
    model: &'a Model,
    options: &'a Options,
    scene: Scene,
    materials: material::Materials<'a>,
    /// By object number, openness and material.
    meshes: FxHashMap<(u16, bool, Option<usize>), usize>,
    /// How many objects have each built-in number that no option explains.
    placeholders: BTreeMap<u16, usize>,
}

impl<'a> Builder<'a> {
    fn add(&mut self, index: usize, object: &'a Object) -> Result<()> {
        if let Some(field) = unfinite_field(object) {
            return Err(Error::invalid("expected finite numbers, found NaN or infinity")
                .field(field)
                .hint("convert the scene to JSON to mend it"));
        }
        let name = name_of(index, object);
        let material = self.materials.index(&object.texture, &name, &mut self.scene);
        let place = object.placement().matrix();
        let mut node = Node::new(name, self.content(object, material)).at(mirror_matrix(place));
        node.hidden = !object.is(ObjectFlags::VISIBLE);
        self.scene.add_node(node);
        Ok(())
    }

    fn content(&mut self, object: &Object, material: Option<usize>) -> Content {
        let (record, shape) = (self.model.record_of(object), chosen_shape(object, self.options));
        let (number, is_open) = (object.number.get(), object.is(ObjectFlags::OPEN));
        match (record.map(|record| &record.kind), shape) {
            (Some(Kind::Patch(patch)), _) => {
                let controls = mirror_controls(patch.controls.map(|control| control.get()));
                return Content::Patch(Box::new(Patch::new(controls, material)));
            }
            (_, Some(Shape::Sphere)) => return Content::Sphere(Sphere::new(0.5, material)),
            (_, None) if object.record().is_none() => {
                *self.placeholders.entry(number).or_default() += 1;
            }
            _ => {}
        }
        let meshes = &mut self.scene.meshes;
        Content::Mesh(*self.meshes.entry((number, is_open, material)).or_insert_with(|| {
            let (name, mesh) = match (record, shape) {
                (Some(record), _) => (object.name.text(), mesh_of(record, material)),
                (None, Some(shape)) => (object.name.text(), shapes::mesh(shape, is_open, material)),
                (None, None) => (
                    format!("placeholder for shape {number}"),
                    shapes::mesh(Shape::Box, is_open, material),
                ),
            };
            meshes.push(mesh);
            let index = meshes.len() - 1;
            meshes[index].name = name;
            index
        }))
    }

    fn warn(&self, warnings: &mut Warnings) {
        for (&number, &count) in &self.placeholders {
            warn_of_placeholders(number, count, warnings);
        }
        let mut tally = |is: &dyn Fn(&Object, Option<&Kind>) -> bool, noun, fate| {
            let kind = |object| self.model.record_of(object).map(|record| &record.kind);
            let count = self.model.used_objects().filter(|(_, o)| is(o, kind(o))).count();
            warnings.tally(count, noun, format_args!("{fate}; conversion to POV-Ray keeps that"));
        };
        let stored = "read as the stored mesh, without the formula";
        tally(&|_, kind| matches!(kind, Some(Kind::Quadric(_))), "quadric", stored);
        tally(&|_, kind| matches!(kind, Some(Kind::Quartic(_))), "quartic", stored);
        let stored = "read as the stored mesh, without the list of members";
        tally(&|_, kind| matches!(kind, Some(Kind::Csg(_))), "CSG", stored);
        tally(&|o, _| o.is_blob_component(), "blob component", "read without the blob's field");
        tally(&|o, _| o.is(ObjectFlags::HEIGHT_FIELD), "height field", "read without the picture");
        self.materials.warn(warnings);
    }
}

pub(super) fn warn_of_placeholders(number: u16, count: usize, warnings: &mut Warnings) {
    warnings.tally(
        count,
        "object",
        format_args!(
            "shown as a placeholder box, since the meaning of built-in shape {number} is unknown; \
             if you know it, say so as in --shape {number}=sphere"
        ),
    );
}

/// Mirroring turns faces over, so all corners but the first are reversed.
fn mesh_of(record: &Record, material: Option<usize>) -> Mesh {
    let mut mesh = Mesh::new("", record.points.iter().map(|point| mirror(point.get())).collect());
    mesh.reserve(record.faces.len(), 3 * record.faces.len());
    for (first, rest) in
        record.faces.iter().filter_map(Face::corners).filter_map(<[_]>::split_first)
    {
        let corners = std::iter::once(first).chain(rest.iter().rev());
        mesh.push_face(corners.map(|corner| corner.get() as u32), material);
    }
    mesh
}
