//! The objects. Each record is declared once, so copies and nested CSGs do not multiply the text.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::export::{Export, Wanted, transform};
use super::{geometry, texture};
use crate::formats::Shape;
use crate::formats::eb_model::assumptions::{BLOB_RADIUS, Placement};
use crate::formats::eb_model::csg::Slot;
use crate::formats::eb_model::layout::{Object, ObjectFlags};
use crate::formats::eb_model::model::{Body, Ends, warn_of_placeholders};
use crate::formats::eb_model::pictures::HEIGHT_FIELD_KINDS;
use crate::formats::eb_model::resize::Resizing;
use crate::formats::eb_model::{Kind, Record};
use crate::formats::pov_text::PovText;
use crate::scene::Vec3;
use crate::{Error, Result, WarningKind, Warnings};

/// Writes the objects that were picked, or else every visible one that is in no CSG.
pub(super) fn write(
    pov: &mut PovText,
    export: &mut Export<'_>,
    warnings: &mut Warnings,
) -> Result<()> {
    let model = export.model;
    if let Some(index) = model.csgs.looped {
        let slot = Slot { index, object: &model.objects[index] };
        return Err(Error::invalid("this CSG is among its own members").field(slot));
    }
    let picked = export.options.object.as_deref();
    let mut shown = model.outermost(picked)?;
    if picked.is_none() {
        let all = shown.len();
        shown.retain(|slot| slot.object.is(ObjectFlags::VISIBLE));
        warnings.warn_of(WarningKind::Structure, all - shown.len(), "hidden object", "left out");
    }

    let mut writer =
        Writer { export, declared: FxHashMap::default(), placeholders: BTreeMap::new() };
    let shown = writer.declare_shapes(pov, shown)?;
    writer.objects(pov, &shown, Level::Outermost)?;
    for (number, count) in writer.placeholders {
        warn_of_placeholders(number, count, warnings);
    }
    Ok(())
}

/// Only outermost objects are resized, since the members of a CSG grow with it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Level {
    Outermost,
    Member,
}

struct Writer<'a, 'b> {
    export: &'a mut Export<'b>,
    /// By object number, the records that have been dealt with, and whether they draw anything.
    declared: FxHashMap<u16, bool>,
    /// How many objects have each built-in number that no option explains.
    placeholders: BTreeMap<u16, usize>,
}

impl<'b> Writer<'_, 'b> {
    /// Declares the records of `slots`, and returns the slots that have something to draw.
    fn declare_shapes(&mut self, pov: &mut PovText, slots: Vec<Slot<'b>>) -> Result<Vec<Slot<'b>>> {
        let mut drawn = Vec::new();
        for slot in slots {
            let has_shape = self.declare_shape(pov, slot)?;
            let body = self.export.model.body(slot.object, self.export.options);
            if has_shape || matches!(body, Body::HeightField(_)) {
                drawn.push(slot);
            }
        }
        Ok(drawn)
    }

    /// Declares `Shape_15` and so on for the object's record, after all that it is made of.
    /// False if the record has nothing to draw.
    fn declare_shape(&mut self, pov: &mut PovText, slot: Slot<'b>) -> Result<bool> {
        let (model, object) = (self.export.model, slot.object);
        let Some(record) = model.record_of(object) else { return Ok(true) };
        let number = object.number.get();
        if let Some(&is_drawn) = self.declared.get(&number) {
            return Ok(is_drawn);
        }
        let members = self.declare_shapes(pov, model.members(object))?;

        pov.gap();
        let name = format!("Shape_{number}");
        let is_drawn = if members.is_empty() {
            self.declare_record(pov, &name, record)
        } else {
            let kind = object.csg_kind;
            let remark = format!("CSG kind {kind} is unknown, and written as a union");
            self.export.remark(pov, WarningKind::Geometry, &remark);
            let head = format_args!("#declare {name} = union");
            pov.block(head, |pov| self.objects(pov, &members, Level::Member))?;
            true
        };
        self.declared.insert(number, is_drawn);
        pov.check_finite().map_err(|error| error.field(slot))?;
        Ok(is_drawn)
    }

    fn declare_record(&mut self, pov: &mut PovText, name: &str, record: &Record) -> bool {
        if matches!(record.kind, Kind::Csg(_)) {
            let remark = "a CSG's members are not at hand, so its mesh stands in";
            self.export.remark(pov, WarningKind::Geometry, remark);
        }
        if record.kind == Kind::Mesh && record.faces.iter().any(|face| face.last_corner < 2) {
            let remark = "faces of one or two points are left out";
            self.export.remark(pov, WarningKind::Lines, remark);
        }
        let is_drawn = geometry::declare(pov, name, record);
        if !is_drawn {
            let remark = "a record without polygons is left out, with its objects";
            self.export.remark(pov, WarningKind::Geometry, remark);
        }
        is_drawn
    }

    fn objects(&mut self, pov: &mut PovText, slots: &[Slot<'b>], level: Level) -> Result<()> {
        // By the bits of their threshold.
        let mut blobs: BTreeMap<u32, Vec<Slot<'b>>> = BTreeMap::new();
        for &slot in slots {
            let object = slot.object;
            let body = self.export.model.body(object, self.export.options);
            if let Body::BlobSphere = body {
                blobs.entry(object.blob.threshold.get().to_bits()).or_default().push(slot);
                continue;
            }
            pov.gap();
            self.introduce(pov, slot, body);
            pov.block("object", |pov| {
                self.shape(pov, object, body);
                self.texture_and_place(pov, object);
                self.close(pov, object, level);
            });
            pov.check_finite().map_err(|error| error.field(slot))?;
        }
        for spheres in blobs.values() {
            self.blob(pov, spheres, level)?;
        }
        Ok(())
    }

    /// The comments before an object: its name, and what cannot be written of it.
    fn introduce(&mut self, pov: &mut PovText, slot: Slot<'_>, body: Body<'_>) {
        pov.comment(slot);
        for field in self.export.model.unexplained_fields(slot, body) {
            let remark = format!("an object is written without its {field}, of unknown meaning");
            self.export.remark(pov, WarningKind::Guess, &remark);
        }
    }

    fn shape(&mut self, pov: &mut PovText, object: &Object, body: Body<'_>) {
        let number = object.number.get();
        let placeholder = geometry::built_in(Shape::Box, Ends::Closed);
        match body {
            Body::Members | Body::Record(_) => pov.line(format_args!("Shape_{number}")),
            Body::Named(shape) => pov.line(geometry::built_in(shape, Ends::of(object))),
            Body::HeightField(_) => {
                let has_mesh = self.declared.get(&number) == Some(&true);
                let otherwise = if has_mesh { format!("Shape_{number}") } else { placeholder };
                self.height_field(pov, &object.height_field.text(), &otherwise);
            }
            Body::Unnamed | Body::Missing | Body::BlobSphere => {
                if let Body::Unnamed = body {
                    *self.placeholders.entry(number).or_default() += 1;
                }
                pov.comment(format_args!("placeholder for shape {number}, which is unknown"));
                pov.line(placeholder);
            }
        }
    }

    fn height_field(&mut self, pov: &mut PovText, stem: &str, otherwise: &str) {
        let copy = self.export.pictures.of_height_field(stem);
        let wanted = Wanted { stem, extension: HEIGHT_FIELD_KINDS[0], copy, otherwise };
        self.export.with_picture(pov, wanted, |pov, words| {
            pov.line(format_args!("height_field {{ {words} translate -0.5 }}"));
        });
    }

    /// An object with nothing switched on takes its CSG's texture, or the default one.
    fn texture_and_place(&mut self, pov: &mut PovText, object: &Object) {
        if !object.texture.is_blank() {
            texture::write(pov, self.export, &object.texture);
        }
        transform(pov, object.placement());
    }

    /// What ends an object or a blob: refraction, shadow and resizing.
    fn close(&self, pov: &mut PovText, object: &Object, level: Level) {
        if let Some(index) = object.texture.finish.refraction() {
            pov.item("interior { ior % }", &[&[index]]);
        }
        if !object.is(ObjectFlags::SHADOW) {
            pov.line("no_shadow");
        }
        if level == Level::Outermost {
            let Resizing { scale, shift } = self.export.resizing;
            let size = Vec3::splat(scale);
            transform(pov, Placement { size, position: shift, ..Placement::NONE });
        }
    }

    fn blob(&mut self, pov: &mut PovText, spheres: &[Slot<'b>], level: Level) -> Result<()> {
        let Some(&first) = spheres.first() else { return Ok(()) };
        pov.gap();
        pov.block("blob", |pov| {
            let remark = "spheres that share a threshold are taken to make one blob";
            self.export.remark(pov, WarningKind::Guess, remark);
            pov.number("threshold", first.object.blob.threshold.get());
            for &slot in spheres {
                self.introduce(pov, slot, Body::BlobSphere);
                pov.block("sphere", |pov| {
                    let strength = slot.object.blob.strength.get();
                    pov.item("0, %, strength %", &[&[BLOB_RADIUS], &[strength]]);
                    self.texture_and_place(pov, slot.object);
                });
            }
            self.close(pov, first.object, level);
        });
        pov.check_finite().map_err(|error| error.field(first))
    }
}
