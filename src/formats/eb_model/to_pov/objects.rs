//! The objects. Each record is declared once, so copies and nested CSGs do not multiply the text.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::pictures::with_picture;
use super::{Export, geometry, texture, transform};
use crate::formats::Shape;
use crate::formats::eb_model::files::{label_of, name_of};
use crate::formats::eb_model::layout::{Object, ObjectFlags, Texture};
use crate::formats::eb_model::to_scene::{chosen_shape, warn_of_placeholders};
use crate::formats::eb_model::{Csg, Kind, Record};
use crate::formats::pov_text::PovText;
use crate::{Error, Result, Warnings, limits};

/// An object with its place among the slots.
type Slot<'a> = (usize, &'a Object);

/// Writes the objects called `picked`, or else every visible one that is in no CSG.
pub(super) fn write(
    pov: &mut PovText,
    export: &mut Export<'_>,
    picked: Option<&str>,
    warnings: &mut Warnings,
) -> Result<()> {
    let model = export.model;
    let mut writer = Writer { export, shapes: FxHashMap::default(), placeholders: BTreeMap::new() };
    let numbers: FxHashSet<_> = model.used_objects().filter_map(|(_, o)| o.record()).collect();
    let csgs = numbers.into_iter().filter_map(|number| model.records.get(number));
    let members: FxHashSet<_> = csgs.flat_map(|csg| writer.members(csg)).map(|m| m.0).collect();
    let (mut shown, mut hidden): (Vec<_>, Vec<_>) = model.used_objects().partition(|(n, o)| {
        picked.map_or(o.is(ObjectFlags::VISIBLE) && !members.contains(n), |p| name_of(*n, o) == p)
    });
    hidden.retain(|(index, _)| picked.is_none() && !members.contains(index));
    warnings.tally(hidden.len(), "hidden object", "left out, since POV-Ray has none");

    // Members are walked too, so that a CSG that contains itself is noticed and not just dropped.
    let in_csgs = model.used_objects().filter(|(n, _)| picked.is_none() && members.contains(n));
    for slot in shown.iter().copied().chain(in_csgs) {
        writer.declare_shape(pov, slot, 0)?;
    }
    let copies = shown.iter().map(|(_, object)| writer.copies(object));
    limits::NODES.check(copies.fold(0, usize::saturating_add))?;
    shown.retain(|(_, object)| writer.copies(object) > 0);
    writer.objects(pov, &shown, true)?;
    for (number, count) in writer.placeholders {
        warn_of_placeholders(number, count, warnings);
    }
    Ok(())
}

struct Writer<'a, 'b> {
    export: &'a mut Export<'b>,
    /// By object number, how many objects POV-Ray makes of each declared shape: `None` while it
    /// is being declared, and 0 if it has nothing to draw.
    shapes: FxHashMap<u16, Option<usize>>,
    placeholders: BTreeMap<u16, usize>,
}

impl<'b> Writer<'_, 'b> {
    /// A CSG's members, if they are all objects in use.
    fn members(&self, record: &Record) -> Vec<Slot<'b>> {
        let model = self.export.model;
        let (Kind::Csg(Csg { members, .. }), false) = (&record.kind, model.is_lone) else {
            return Vec::new();
        };
        let slot = |index: usize| Some((index, model.objects.get(index).filter(|o| o.is_used())?));
        let slots = members.iter().map(|member| slot(member.get().into()));
        slots.collect::<Option<_>>().unwrap_or_default()
    }

    fn copies(&self, object: &Object) -> usize {
        self.shapes.get(&object.number.get()).copied().flatten().unwrap_or(1)
    }

    /// Declares `Shape_15` and so on for the object's record, after all that it is made of.
    fn declare_shape(
        &mut self,
        pov: &mut PovText,
        (index, object): Slot<'b>,
        depth: usize,
    ) -> Result<()> {
        let Some(record) = self.export.model.record_of(object) else { return Ok(()) };
        let (number, named) = (object.number.get(), |e: Error| e.field(label_of(index, object)));
        match self.shapes.get(&number) {
            Some(Some(_)) => return Ok(()),
            Some(None) => return Err(named(Error::invalid("this CSG is among its own members"))),
            None => self.shapes.insert(number, None),
        };
        limits::NESTING.check(depth)?;
        let mut members = self.members(record);
        members.iter().try_for_each(|&member| self.declare_shape(pov, member, depth + 1))?;
        members.retain(|(_, member)| self.copies(member) > 0);

        pov.gap();
        let name = format!("Shape_{number}");
        let copies = if members.is_empty() {
            if matches!(record.kind, Kind::Csg(_)) {
                self.export.doubt(pov, "a CSG's members are not at hand, so its mesh stands in");
            }
            if record.kind == Kind::Mesh && record.faces.iter().any(|face| face.last_corner < 2) {
                self.export.doubt(pov, "faces of one or two points are left out");
            }
            let is_drawn = geometry::declare(pov, &name, record);
            if !is_drawn {
                self.export.doubt(pov, "a record without polygons is left out, with its objects");
            }
            usize::from(is_drawn)
        } else {
            let kind = object.csg_kind;
            self.export.doubt(pov, format!("CSG kind {kind} is unknown, and written as a union"));
            pov.block(format_args!("#declare {name} = union"), |p| {
                self.objects(p, &members, false)
            })?;
            members.iter().map(|(_, member)| self.copies(member)).fold(1, usize::saturating_add)
        };
        self.shapes.insert(number, Some(copies));
        limits::NODES.check(copies)?;
        pov.check_finite().map_err(named)
    }

    fn objects(&mut self, pov: &mut PovText, slots: &[Slot<'b>], is_outermost: bool) -> Result<()> {
        let mut blobs: BTreeMap<u32, Vec<Slot<'b>>> = BTreeMap::new();
        for &(index, object) in slots {
            let is_round =
                chosen_shape(object, self.export.options).is_none_or(|s| s == Shape::Sphere);
            if object.is_blob_component() && is_round {
                blobs
                    .entry(object.blob.threshold.get().to_bits())
                    .or_default()
                    .push((index, object));
                continue;
            }
            pov.gap();
            pov.comment(label_of(index, object));
            pov.block("object", |pov| {
                self.shape(pov, object);
                self.surface(pov, object);
                transform(pov, object.size.get(), object.rotation.get(), object.position.get());
                self.close(pov, object, is_outermost);
            });
            pov.check_finite().map_err(|error| error.field(label_of(index, object)))?;
        }
        blobs.values().try_for_each(|components| self.blob(pov, components, is_outermost))
    }

    fn shape(&mut self, pov: &mut PovText, object: &Object) {
        let (export, number) = (&mut *self.export, object.number.get());
        let record = export.model.record_of(object);
        let placeholder = geometry::built_in(Shape::Box, false);
        let is_csg = record.is_some_and(|record| matches!(record.kind, Kind::Csg(_)));
        if !is_csg && (object.csg_kind > 0 || object.csg_relation > 0) {
            let (kind, relation) = (object.csg_kind, object.csg_relation);
            export.doubt(pov, format!("CSG kind {kind} with relation {relation} is unknown"));
        }
        if object.blob.threshold.get() > 0.0 && object.blob.strength.get() != 0.0 {
            export.doubt(pov, "a blob's threshold and strength are left out of what is no sphere");
        }
        if object.is(ObjectFlags::HEIGHT_FIELD) {
            let stand_in = record.map_or(placeholder, |_| format!("Shape_{number}"));
            let picture = (&*object.height_field.text(), None);
            with_picture(pov, export, picture, &stand_in, |pov, words| {
                pov.line(format_args!("height_field {{ {words} translate -0.5 }}"));
            });
        } else if record.is_some() {
            pov.line(format_args!("Shape_{number}"));
        } else if let Some(shape) = chosen_shape(object, export.options) {
            pov.line(geometry::built_in(shape, object.is(ObjectFlags::OPEN)));
        } else {
            if object.record().is_none() {
                *self.placeholders.entry(number).or_default() += 1;
            }
            pov.comment(format_args!("placeholder for shape {number}, which is unknown"));
            pov.line(placeholder);
        }
    }

    /// An object with nothing switched on takes its CSG's texture, or the default one.
    fn surface(&mut self, pov: &mut PovText, object: &Object) {
        if object.texture != Texture::default() {
            texture::write(pov, self.export, &object.texture);
        }
    }

    fn close(&self, pov: &mut PovText, object: &Object, is_outermost: bool) {
        if let Some(index) = object.texture.finish.refraction() {
            pov.item("interior { ior % }", &[&[index]]);
        }
        if !object.is(ObjectFlags::SHADOW) {
            pov.line("no_shadow");
        }
        if is_outermost {
            self.export.frame.write(pov);
        }
    }

    fn blob(
        &mut self,
        pov: &mut PovText,
        components: &[Slot<'b>],
        is_outermost: bool,
    ) -> Result<()> {
        let Some(&(first_index, first)) = components.first() else { return Ok(()) };
        pov.gap();
        pov.block("blob", |pov| {
            self.export.doubt(pov, "spheres that share a threshold are taken to make one blob");
            pov.number("threshold", first.blob.threshold.get());
            for &(index, object) in components {
                pov.comment(label_of(index, object));
                pov.block("sphere", |pov| {
                    pov.item("0, 0.5, strength %", &[&[object.blob.strength.get()]]);
                    self.surface(pov, object);
                    transform(pov, object.size.get(), object.rotation.get(), object.position.get());
                });
            }
            self.close(pov, first, is_outermost);
        });
        pov.check_finite().map_err(|error| error.field(label_of(first_index, first)))
    }
}
