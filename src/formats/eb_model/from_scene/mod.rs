//! From the scene to EB_MODEL.

mod camera;
mod geometry;
mod join;
mod like;
mod material;
mod optics;
mod sides;

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use self::geometry::Part;
use self::join::FewerColours;
use self::optics::Start;
use super::assumptions::{MOST_POINTS, Placement, USUAL_OBJECTS, mirror_matrix};
use super::document::EboWriter;
use super::layout::{Object, ObjectFlags};
use super::{Document, Trailer};
use crate::files::Output;
use crate::formats::Options;
use crate::record::FixedText;
use crate::scene::{Content, Mat4, Mesh, Placed, Scene};
use crate::{Remedy, Result, Warning, WarningKind, Warnings, limits, parallel};

pub(super) use self::camera::{bounds_of, choose as choose_camera};
pub(super) use self::like::Like;

/// Writes the EBS and its EBO.
pub(super) fn write(
    scene: &Scene,
    options: &Options,
    output: &mut Output,
    warnings: &mut Warnings,
) -> Result<()> {
    let like = options.like.as_deref().map(Like::open).transpose()?;
    let start = if like.is_some() { Start::Template } else { Start::Blank };
    let (mut ebs, template) = match like {
        Some(like) => (like.frame, like.object),
        None => (Document::default(), Object::default()),
    };
    let mut builder = Builder {
        scene,
        template,
        objects: Vec::new(),
        ebo: EboWriter::new(),
        shared: FxHashMap::default(),
        renamed: 0,
        split_meshes: 0,
    };
    // Placing the camera and the lights takes passes over every point, as the objects do.
    let mut stage_warnings = Warnings::new();
    let fill_stage = || match &mut ebs.trailer {
        Trailer::Known(stage) => optics::fill(stage, scene, start, options, &mut stage_warnings),
        Trailer::Unknown(_) => {
            stage_warnings.add(Like::unknown_trailer());
            Ok(())
        }
    };
    let size = scene.meshes.iter().map(|mesh| size_of_val(mesh.corners())).sum();
    let (added, filled) = parallel::join(size, || builder.add_all(warnings), fill_stage);
    added?;
    warnings.append(stage_warnings);
    filled?;

    ebs.objects = builder.objects;
    let mut ebo = builder.ebo.finish();
    // A number of faces says that the scene is for a slow machine. A template's header is kept.
    if options.faces.is_some() && start == Start::Blank {
        sides::mark(&mut ebs, &mut ebo)?;
    }
    output.add_paired("ebo", ebo);
    output.set_main(ebs.to_bytes());
    Ok(())
}

struct Builder<'a> {
    scene: &'a Scene,
    /// What each object starts from.
    template: Object,
    objects: Vec<Object>,
    ebo: EboWriter,
    /// The records of each mesh that is stored in its own space, which its instances share.
    shared: FxHashMap<usize, Vec<Part>>,
    renamed: usize,
    split_meshes: usize,
}

impl Builder<'_> {
    fn add_all(&mut self, warnings: &mut Warnings) -> Result<()> {
        let mut placed = self.scene.placed();
        if let Some(joined) = join::if_needed(self.scene, &placed) {
            let fate = format_args!(
                "joined into one object for each colour, since apart they would make {} objects, \
                 more than the {USUAL_OBJECTS} that EB_MODEL is usually set to",
                joined.objects_apart
            );
            warnings.warn_of(WarningKind::Structure, joined.nodes, "mesh", fate);
            self.add_joined(&joined.mesh)?;
            placed.retain(|it| !join::can_join(it));
        }
        for placed in &placed {
            self.add(placed)?;
        }
        self.warn(warnings);
        Ok(())
    }

    /// Adds an object for each record that the node's geometry makes.
    fn add(&mut self, placed: &Placed<'_>) -> Result<()> {
        // What an object's size, rotation and position cannot express goes into its points.
        let (placement, moved_by) = match Placement::of_matrix(mirror_matrix(placed.world)) {
            Some(placement) => (placement, None),
            None => (Placement::NONE, Some(placed.world)),
        };
        let parts = self
            .parts(placed, moved_by)
            .map_err(|error| error.hints([Remedy::Simplify(None), Remedy::TakeOnePart]))?;
        if parts.is_empty() {
            return Ok(());
        }

        let mut object = self.new_object(placement);
        let name = &placed.node.name;
        if !name.is_empty() {
            object.name = FixedText::new(name);
            if !object.name.text().chars().eq(name.trim_end().nfc()) {
                self.renamed += 1;
            }
        }
        let mut flags = object.flags.get();
        flags.set(ObjectFlags::VISIBLE, !placed.hidden);
        if let Content::Patch(_) = placed.node.content {
            flags.remove(ObjectFlags::FACETED);
            flags.insert(ObjectFlags::BICUBIC);
        }
        if placed.node.shadowless {
            flags.remove(ObjectFlags::SHADOW);
        }
        object.flags.set(flags);
        self.push(object, parts)
    }

    /// Adds a mesh that is in the scene's space and belongs to no one node.
    fn add_joined(&mut self, mesh: &Mesh) -> Result<()> {
        let parts = self.write_mesh(mesh)?;
        self.push(self.new_object(Placement::NONE), parts)
    }

    /// A visible mesh without a name of its own.
    fn new_object(&self, placement: Placement) -> Object {
        let mut object = self.template;
        object.name = FixedText::new("Objet");
        object.size = placement.size.into();
        object.rotation = placement.degrees.into();
        object.position = placement.position.into();
        object.flags.set(object.flags.get() | ObjectFlags::VISIBLE | ObjectFlags::FACETED);
        object
    }

    /// Adds a copy of `object` for each of `parts`.
    fn push(&mut self, object: Object, parts: Vec<Part>) -> Result<()> {
        limits::NODES.check(self.objects.len() + parts.len())?;
        for part in parts {
            let mut object = Object { number: part.number.into(), ..object };
            if let Some(index) = part.material {
                material::apply(&self.scene.materials[index], &mut object.texture);
            }
            self.objects.push(object);
        }
        Ok(())
    }

    fn parts(&mut self, placed: &Placed<'_>, moved_by: Option<Mat4>) -> Result<Vec<Part>> {
        match (&placed.node.content, moved_by) {
            (Content::Mesh(index), None) => {
                if !self.shared.contains_key(index) {
                    let parts = self.write_mesh(&self.scene.meshes[*index])?;
                    self.shared.insert(*index, parts);
                }
                Ok(self.shared[index].clone())
            }
            (Content::Patch(patch), _) => {
                Ok(vec![geometry::write_patch(patch, moved_by, &mut self.ebo)?])
            }
            _ => {
                let Some(mut mesh) = self.scene.mesh_of(placed.node) else { return Ok(Vec::new()) };
                if let Some(world) = moved_by {
                    mesh.to_mut().transform(world);
                }
                self.write_mesh(&mesh)
            }
        }
    }

    fn write_mesh(&mut self, mesh: &Mesh) -> Result<Vec<Part>> {
        let parts = geometry::write_mesh(mesh, &mut self.ebo)?;
        // A material has a second record only where its first was full.
        if parts.windows(2).any(|pair| pair[0].material == pair[1].material) {
            self.split_meshes += 1;
        }
        Ok(parts)
    }

    fn warn(&self, warnings: &mut Warnings) {
        let fate = "cut to 22 characters or respelled for the Atari";
        warnings.warn_of(WarningKind::Name, self.renamed, "name", fate);
        material::warn_of_losses(&self.scene.materials, warnings);
        let fate = format_args!("split into objects of at most {MOST_POINTS} points");
        warnings.warn_of(WarningKind::Structure, self.split_meshes, "mesh", fate);
        if self.objects.len() > USUAL_OBJECTS {
            let mut fate = format!("more than the {USUAL_OBJECTS} that EB_MODEL is usually set to");
            let mut remedy = Remedy::TakeOnePart;
            if let Some(FewerColours { materials, colours }) = join::fewer_colours(self.scene) {
                fate += &format!(", because of the {materials} materials");
                remedy = Remedy::Colours(colours);
            }
            let warning = Warning::of(WarningKind::TooLarge, self.objects.len(), "object", fate);
            warnings.add(warning.hint("raise that number in its preferences").hint(remedy));
        }
    }
}
