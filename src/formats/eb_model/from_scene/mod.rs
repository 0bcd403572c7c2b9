//! From the scene to EB_MODEL.

mod geometry;
mod like;
mod material;
mod stage;

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

pub(super) use like::Like;

use super::assumptions::{MOST_POINTS, mirror_matrix, unplace};
use super::files::Files;
use super::layout::{Object, ObjectFlags};
use super::{Document, EboDocument, Record, Trailer};
use crate::record::FixedText;
use crate::scene::{Content, Mat4, Placed, Scene, Vec3};
use crate::{Result, Warnings, limits};

pub(super) fn files(scene: &Scene, like: Option<Like>, warnings: &mut Warnings) -> Result<Files> {
    let mut builder = Builder {
        scene,
        template: like.as_ref().map(|like| like.object).unwrap_or_default(),
        objects: Vec::new(),
        ebo: EboDocument::default(),
        stored: FxHashMap::default(),
        renamed: 0,
    };
    let placed = scene.placed();
    placed.iter().try_for_each(|placed| builder.add(placed))?;
    let fate = "cut to 22 characters or respelled for the Atari";
    warnings.tally(builder.renamed, "name", fate);
    material::warn_of_losses(&scene.materials, warnings);
    let large = scene.meshes.iter().filter(|mesh| mesh.positions.len() > MOST_POINTS).count();
    warnings.tally(
        large,
        "mesh",
        format_args!("split into objects of at most {MOST_POINTS} points"),
    );

    let is_like = like.is_some();
    let mut ebs = like.map_or_else(Document::default, |like| like.frame);
    ebs.objects = builder.objects;
    match &mut ebs.trailer {
        Trailer::Known(known) => stage::fill(known, scene, &placed, is_like, warnings)?,
        Trailer::Unknown(_) => warnings.push(Like::UNKNOWN_TRAILER),
    }
    Ok(Files { ebs, ebo: Some(builder.ebo) })
}

struct Builder<'a> {
    scene: &'a Scene,
    template: Object,
    objects: Vec<Object>,
    ebo: EboDocument,
    /// The records of each mesh that is stored in its own space, which its instances share.
    stored: FxHashMap<usize, Vec<Part>>,
    renamed: usize,
}

/// A record, by its object number, and the material that its object gets.
#[derive(Clone, Copy)]
struct Part {
    number: u16,
    material: Option<usize>,
}

impl Builder<'_> {
    fn add(&mut self, placed: &Placed<'_>) -> Result<()> {
        // What an object's size, rotation and position cannot express goes into its points.
        let placement = unplace(mirror_matrix(placed.world));
        let baked = placement.is_none().then_some(placed.world);
        let parts = self.parts(placed, baked)?;
        if parts.is_empty() {
            return Ok(());
        }
        limits::NODES.check(self.objects.len() + parts.len())?;

        let mut object = self.template;
        let name = &placed.node.name;
        object.name = FixedText::new(if name.is_empty() { "Objet" } else { name });
        let is_kept = name.is_empty() || object.name.text().chars().eq(name.trim_end().nfc());
        self.renamed += usize::from(!is_kept);
        [object.size, object.rotation, object.position] =
            placement.unwrap_or([Vec3::ONE, Vec3::ZERO, Vec3::ZERO]).map(Into::into);
        let is_patch = matches!(placed.node.content, Content::Patch(_));
        let mut flags = object.flags.get();
        flags.set(ObjectFlags::VISIBLE, !placed.hidden);
        flags.insert(if is_patch { ObjectFlags::BICUBIC } else { ObjectFlags::FACETED });
        object.flags.set(flags);

        self.objects.extend(parts.into_iter().map(|Part { number, material }| {
            let mut object = Object { number: number.into(), ..object };
            if let Some(index) = material {
                material::apply(&self.scene.materials[index], &mut object.texture);
            }
            object
        }));
        Ok(())
    }

    fn parts(&mut self, placed: &Placed<'_>, baked: Option<Mat4>) -> Result<Vec<Part>> {
        match (&placed.node.content, baked) {
            (Content::Mesh(index), None) => {
                if !self.stored.contains_key(index) {
                    let parts = self.store(geometry::mesh_records(&self.scene.meshes[*index]))?;
                    self.stored.insert(*index, parts);
                }
                Ok(self.stored[index].clone())
            }
            (Content::Patch(patch), _) => {
                self.store(vec![(geometry::patch_record(patch, baked), patch.material)])
            }
            _ => {
                let Some(mut mesh) = self.scene.mesh_of(placed.node) else { return Ok(Vec::new()) };
                if let Some(world) = baked {
                    mesh.to_mut().transform(world);
                }
                self.store(geometry::mesh_records(&mesh))
            }
        }
    }

    fn store(&mut self, records: Vec<(Record, Option<usize>)>) -> Result<Vec<Part>> {
        let part = |(record, material)| Ok(Part { number: self.ebo.push(record)?, material });
        let parts: Result<_> = records.into_iter().map(part).collect();
        parts.map_err(|error| error.hint("carry one part at a time with --object"))
    }
}
