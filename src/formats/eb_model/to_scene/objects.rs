//! The objects as nodes. The members of a CSG are its children.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::blob::{Blobs, Piece};
use super::material::{Look, Materials};
use super::shapes;
use super::uvs::Projector;
use crate::files::Source;
use crate::formats::eb_model::assumptions::{mirror, mirror_controls, mirror_matrix};
use crate::formats::eb_model::check::non_finite_field;
use crate::formats::eb_model::csg::Slot;
use crate::formats::eb_model::layout::{Face, Object, ObjectFlags, Texture};
use crate::formats::eb_model::model::{Body, Ends, Model, warn_of_placeholders};
use crate::formats::eb_model::pictures::Pictures;
use crate::formats::eb_model::{Kind, Record};
use crate::formats::{Options, Shape};
use crate::scene::{Content, Mat4, Mesh, Node, Patch, Scene, Sphere};
use crate::warning::Tally;
use crate::{Error, Result, WarningKind, Warnings, limits};

pub(super) fn read(
    model: &Model,
    source: &Source,
    options: &Options,
    warnings: &mut Warnings,
) -> Result<Scene> {
    let outermost = model.outermost(options.object.as_deref())?;
    let mut builder = Builder {
        model,
        options,
        warnings,
        scene: Scene::default(),
        pictures: Pictures::new(source),
        materials: Materials::new(model.default_texture()),
        blobs: Blobs::default(),
        meshes: FxHashMap::default(),
        height_fields: FxHashMap::default(),
        read_records: FxHashSet::default(),
        generated_faces: 0,
        is_noted: vec![false; model.objects.len()],
        placeholders: BTreeMap::new(),
        losses: Tally::default(),
    };
    let world = Within {
        node: None,
        texture: model.default_texture(),
        to_texture: Mat4::IDENTITY,
        shadowless: false,
    };
    builder.add_all(&outermost, world)?;

    let Builder { scene, materials, placeholders, losses, warnings, .. } = builder;
    for (number, count) in placeholders {
        warn_of_placeholders(number, count, warnings);
    }
    losses.report(warnings);
    materials.losses.report(warnings);
    Ok(scene)
}

struct Builder<'a> {
    model: &'a Model,
    options: &'a Options,
    warnings: &'a mut Warnings,
    scene: Scene,
    pictures: Pictures<'a>,
    materials: Materials<'a>,
    blobs: Blobs,
    /// The meshes made so far, which objects share where they can.
    meshes: FxHashMap<MeshKey, usize>,
    /// By picture, the grid without its material.
    height_fields: FxHashMap<usize, Mesh>,
    /// The numbers of the records that have become a mesh at least once.
    read_records: FxHashSet<u16>,
    generated_faces: usize,
    /// For each slot, whether its losses are counted. A member may be shown many times.
    is_noted: Vec<bool>,
    /// How many objects have each built-in number that no option explains.
    placeholders: BTreeMap<u16, usize>,
    losses: Tally,
}

/// What an object takes from the CSG that it is in, or from the scene.
#[derive(Clone, Copy)]
struct Within<'a> {
    node: Option<usize>,
    /// For objects that have no texture of their own.
    texture: Option<&'a Texture>,
    /// From here to the space in which that texture lies, on POV-Ray's axes.
    to_texture: Mat4,
    shadowless: bool,
}

/// All that decides an object's mesh.
#[derive(PartialEq, Eq, Hash)]
struct MeshKey {
    number: u16,
    ends: Ends,
    /// The picture of a height field.
    heights: Option<usize>,
    material: Option<usize>,
    projector: Option<Projector>,
}

impl<'a> Builder<'a> {
    fn add_all(&mut self, slots: &[Slot<'a>], within: Within<'a>) -> Result<()> {
        let mut components = Vec::new();
        for &slot in slots {
            if let Some(field) = non_finite_field(slot.object) {
                let error = Error::invalid("expected finite numbers, found NaN or infinity");
                return Err(error
                    .field(field)
                    .field(slot)
                    .hint("convert the scene to JSON to mend it"));
            }
            let is_component =
                matches!(self.model.body(slot.object, self.options), Body::BlobSphere);
            if is_component && !self.is_hidden(slot, within) {
                components.push(slot);
            }
        }
        let mut pieces = self.blobs.pieces(&components)?;
        for &slot in slots {
            self.add(slot, within, pieces.remove(&slot.index))?;
        }
        Ok(())
    }

    /// The members of a CSG, and an object that was picked, show whatever their flags say.
    fn is_hidden(&self, slot: Slot<'_>, within: Within<'_>) -> bool {
        let flag_counts = within.node.is_none() && self.options.object.is_none();
        flag_counts && !slot.object.is(ObjectFlags::VISIBLE)
    }

    /// `piece` is the object's part of a blob, if it is a visible sphere of one.
    fn add(&mut self, slot: Slot<'a>, within: Within<'a>, piece: Option<Piece>) -> Result<()> {
        let object = slot.object;
        let body = self.model.body(object, self.options);
        self.note_losses(slot, body);

        let placement = object.placement().matrix();
        let mut own = Within {
            node: Some(self.scene.nodes.len()),
            texture: Some(&object.texture),
            to_texture: Mat4::IDENTITY,
            shadowless: within.shadowless || !object.is(ObjectFlags::SHADOW),
        };
        if object.texture.is_blank() {
            own.texture = within.texture;
            own.to_texture = within.to_texture * placement;
        }
        let content = match body {
            Body::Members => Content::Empty,
            _ => {
                let look = self.look(slot, own);
                self.content(object, body, look, piece).map_err(|error| error.field(slot))?
            }
        };
        let mut node =
            Node::new(slot.name(), content).at(mirror_matrix(placement)).under(within.node);
        node.hidden = self.is_hidden(slot, within);
        node.shadowless = own.shadowless;
        self.scene.add_node(node);
        self.add_all(&self.model.members(object), own)
    }

    fn look(&mut self, slot: Slot<'_>, own: Within<'a>) -> Look {
        let Some(texture) = own.texture else { return Look::default() };
        let (scene, pictures) = (&mut self.scene, &mut self.pictures);
        let mut look = self.materials.look(texture, slot, scene, pictures, self.warnings);
        if let Some(projector) = &mut look.projector {
            projector.to_picture *= own.to_texture;
        }
        look
    }

    fn content(
        &mut self,
        object: &Object,
        body: Body<'_>,
        look: Look,
        piece: Option<Piece>,
    ) -> Result<Content> {
        let curved = match body {
            Body::Record(Record { kind: Kind::Patch(patch), .. }) => {
                let controls = mirror_controls(patch.controls.map(|control| control.get()));
                Content::Patch(Box::new(Patch::new(controls, look.material)))
            }
            Body::Named(Shape::Sphere) => Content::Sphere(Sphere::new(0.5, look.material)),
            Body::BlobSphere => match piece.unwrap_or_else(|| Piece::alone(object)) {
                Piece::Nothing => return Ok(Content::Empty),
                Piece::Sphere(radius) => Content::Sphere(Sphere::new(radius, look.material)),
                Piece::Mesh(mesh) => return Ok(Content::Mesh(self.add_mesh(*mesh, object, look))),
            },
            _ => return self.shared_mesh(object, body, look).map(Content::Mesh),
        };
        // Only a mesh has UVs.
        let mesh = match (&curved, look.projector) {
            (Content::Patch(patch), Some(_)) => patch.tessellate(),
            (Content::Sphere(sphere), Some(_)) => sphere.tessellate(),
            _ => return Ok(curved),
        };
        self.count_generated(&mesh)?;
        Ok(Content::Mesh(self.add_mesh(mesh, object, look)))
    }

    fn shared_mesh(&mut self, object: &Object, body: Body<'_>, look: Look) -> Result<usize> {
        let (number, ends) = (object.number.get(), Ends::of(object));
        let mut heights = None;
        if let Body::HeightField(_) = body {
            heights = self.pictures.find_height_field(&object.height_field.text());
        }
        let Look { material, projector } = look;
        let key = MeshKey { number, ends, heights, material, projector };
        if let Some(&index) = self.meshes.get(&key) {
            return Ok(index);
        }

        let (mesh, is_generated) = match (body, heights) {
            (_, Some(picture)) => (self.height_field(picture)?, true),
            (Body::Record(record) | Body::HeightField(Some(record)), None) => {
                // The model has counted plain copies, but those with UVs cost much more.
                let is_copy = !self.read_records.insert(number);
                (mesh_of(record), is_copy && projector.is_some())
            }
            (Body::Named(shape), None) => (shapes::mesh(shape, ends), true),
            _ => {
                let mut mesh = shapes::mesh(Shape::Box, Ends::Closed);
                mesh.name = format!("placeholder for shape {number}");
                (mesh, true)
            }
        };
        if is_generated {
            self.count_generated(&mesh)?;
        }
        let index = self.add_mesh(mesh, object, look);
        self.meshes.insert(key, index);
        Ok(index)
    }

    /// Fields of different colours need a mesh each, but their picture is decoded only once.
    fn height_field(&mut self, picture: usize) -> Result<Mesh> {
        if !self.height_fields.contains_key(&picture) {
            let mesh = shapes::height_field(self.pictures.get(picture), self.warnings)?;
            self.height_fields.insert(picture, mesh);
        }
        Ok(self.height_fields[&picture].clone())
    }

    fn count_generated(&mut self, mesh: &Mesh) -> Result<()> {
        self.generated_faces += mesh.faces().len();
        limits::GENERATED_FACES.check(self.generated_faces)
    }

    fn add_mesh(&mut self, mut mesh: Mesh, object: &Object, look: Look) -> usize {
        if mesh.name.is_empty() {
            mesh.name = object.name.text();
        }
        mesh.map_materials(|_| look.material);
        if let Some(projector) = look.projector {
            mesh.uvs = projector.uvs(&mesh);
            if projector.leaves_bare(&mesh.uvs) {
                let fate = "drawn with its picture's edge where the picture, shown once, ends";
                self.losses.add(WarningKind::Colour, 1, "object", fate);
            }
        }
        self.scene.meshes.push(mesh);
        self.scene.meshes.len() - 1
    }

    fn note_losses(&mut self, slot: Slot<'_>, body: Body<'_>) {
        if self.is_noted[slot.index] {
            return;
        }
        self.is_noted[slot.index] = true;
        let object = slot.object;
        let without_formula =
            "read as the stored mesh, without the formula; conversion to POV-Ray keeps that";
        match body {
            Body::Members => {
                let fate =
                    "read as a union of the members, since the codes of its kind are unknown";
                self.losses.add(WarningKind::Geometry, 1, "CSG", fate);
            }
            Body::Record(record) => match record.kind {
                Kind::Quadric(_) => {
                    self.losses.add(WarningKind::Geometry, 1, "quadric", without_formula)
                }
                Kind::Quartic(_) => {
                    self.losses.add(WarningKind::Geometry, 1, "quartic", without_formula)
                }
                Kind::Csg(_) => {
                    let fate = "read as the stored mesh, since the members are not at hand";
                    self.losses.add(WarningKind::Geometry, 1, "CSG", fate);
                }
                Kind::Empty | Kind::Mesh | Kind::Patch(_) => {}
            },
            Body::HeightField(record) => {
                let stem = object.height_field.text();
                if self.pictures.find_height_field(&stem).is_none() {
                    let shape = if record.is_some() { "the stored mesh" } else { "a box" };
                    let why = format!("no picture {stem}.GIF or {stem}.TGA lies beside the scene");
                    let fate = format!("shown as {shape}, since {why}");
                    self.losses.add(WarningKind::MissingPicture, 1, "height field", fate);
                }
            }
            Body::Unnamed => *self.placeholders.entry(object.number.get()).or_default() += 1,
            Body::BlobSphere | Body::Named(_) | Body::Missing => {}
        }
        for field in self.model.unexplained_fields(slot, body) {
            let fate = format!("read without the {field}, whose meaning is unknown");
            self.losses.add(WarningKind::Guess, 1, "object", fate);
        }
    }
}

fn mesh_of(record: &Record) -> Mesh {
    let mut mesh = Mesh::new("", record.points.iter().map(|point| mirror(point.get())).collect());
    mesh.reserve(record.faces.len(), 3 * record.faces.len());
    for corners in record.faces.iter().filter_map(Face::corners) {
        // Mirroring turns faces over, so all corners but the first are reversed.
        let (first, rest) = corners.split_at(1);
        let corners = first.iter().chain(rest.iter().rev());
        mesh.push_face(corners.map(|corner| corner.get() as u32), None);
    }
    mesh
}
