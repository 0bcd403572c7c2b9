//! What a checked scene or a lone EBO file shows. The scene and POV-Ray output both start here,
//! so that they agree on what each object is.

use rustc_hash::FxHashSet;

use super::csg::{Csgs, Extent, Slot};
use super::files::Files;
use super::layout::{FIRST_RECORD, Object, ObjectFlags, Texture, TextureRole};
use super::{EboDocument, EboView, Header, Kind, Record, Stage, check};
use crate::files::Source;
use crate::formats::{Options, Shape};
use crate::record::FixedText;
use crate::scene::find_name;
use crate::{Remedy, Result, Warning, WarningKind, Warnings, limits};

#[derive(Debug)]
pub(super) struct Model {
    pub(super) header: Header,
    pub(super) objects: Vec<Object>,
    pub(super) records: Vec<Record>,
    pub(super) stage: Option<Stage>,
    pub(super) csgs: Csgs,
}

/// What an object is drawn as.
#[derive(Clone, Copy, Debug)]
pub(super) enum Body<'a> {
    /// A CSG, drawn as its [members](Model::members).
    Members,
    /// A landscape from a picture. Its record, if it has one, stands in for a missing picture.
    HeightField(Option<&'a Record>),
    /// One of the spheres of a blob.
    BlobSphere,
    Record(&'a Record),
    /// A built-in shape that the user has named.
    Named(Shape),
    /// A built-in shape that the user has not named.
    Unnamed,
    /// A record of an EBO file that is not there.
    Missing,
}

/// Whether a built-in cylinder or cone has its flat ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Ends {
    Closed,
    Open,
}

impl Ends {
    pub(super) fn of(object: &Object) -> Self {
        if object.is(ObjectFlags::OPEN) { Self::Open } else { Self::Closed }
    }
}

impl Model {
    pub(super) fn of_ebs(source: &Source, warnings: &mut Warnings) -> Result<Self> {
        let Files { ebs, ebo } = Files::read_checked(source, warnings)?;
        let records = ebo.unwrap_or_default().records;
        let csgs = Csgs::new(&ebs.objects, &records)?;
        let stage = ebs.trailer.stage().cloned();
        Ok(Self { header: ebs.header, objects: ebs.objects, records, stage, csgs })
    }

    /// Each record becomes a plain object at the origin.
    pub(super) fn of_ebo(source: &Source, warnings: &mut Warnings) -> Result<Self> {
        let view = EboView::parse(source.bytes())?;
        check::records(view, &[], warnings)?;
        let records = EboDocument::new(view, &[]).records;
        let mut objects = Vec::new();
        for (record, number) in records.iter().zip(FIRST_RECORD..=u16::MAX) {
            let name = FixedText::new(&format!("{} {number}", record.kind.name()));
            objects.push(Object { number: number.into(), name, ..Object::default() });
        }
        let csgs = Csgs::none(&records);
        Ok(Self { header: Header::default(), objects, records, stage: None, csgs })
    }

    /// The record of `object`, unless it is a built-in shape or the EBO file is missing.
    pub(super) fn record_of(&self, object: &Object) -> Option<&Record> {
        self.records.get(object.record()?)
    }

    pub(super) fn body(&self, object: &Object, options: &Options) -> Body<'_> {
        let record = self.record_of(object);
        if !self.csgs.members(object).is_empty() {
            return Body::Members;
        }
        if object.is(ObjectFlags::HEIGHT_FIELD) {
            return Body::HeightField(record);
        }
        if object.record().is_some() {
            return record.map_or(Body::Missing, Body::Record);
        }
        // The last shape given for a number counts.
        let named = options.shapes.iter().rfind(|(number, _)| object.number == *number);
        match named {
            None | Some((_, Shape::Sphere)) if object.has_blob_field() => Body::BlobSphere,
            Some(&(_, shape)) => Body::Named(shape),
            None => Body::Unnamed,
        }
    }

    fn has_shape(&self, slot: &Slot<'_>) -> bool {
        self.record_of(slot.object).is_none_or(|record| record.kind != Kind::Empty)
    }

    /// The objects that are in use and have a shape.
    pub(super) fn slots(&self) -> impl Iterator<Item = Slot<'_>> {
        Slot::used(&self.objects).filter(|slot| self.has_shape(slot))
    }

    /// The members of a CSG. They are shown with it, whatever their own flags say.
    pub(super) fn members(&self, csg: &Object) -> Vec<Slot<'_>> {
        let slot = |&index: &usize| Slot { index, object: &self.objects[index] };
        self.csgs.members(csg).iter().map(slot).filter(|slot| self.has_shape(slot)).collect()
    }

    /// The objects called `picked`, or else all that are in no CSG.
    pub(super) fn outermost(&self, picked: Option<&str>) -> Result<Vec<Slot<'_>>> {
        let slots: Vec<_> = match picked {
            Some(wanted) => {
                let names = self.names();
                let name = &names[find_name(&names, wanted)?];
                self.slots().filter(|slot| slot.name() == *name).collect()
            }
            None => self.slots().filter(|slot| !self.csgs.is_member(slot.index)).collect(),
        };
        self.check_growth(&slots)?;
        Ok(slots)
    }

    /// The objects' names, each once.
    fn names(&self) -> Vec<String> {
        let mut seen = FxHashSet::default();
        let mut names = Vec::new();
        for slot in self.slots() {
            if seen.insert(slot.name()) {
                names.push(slot.name());
            }
        }
        names
    }

    /// Objects that share a record, and CSGs within CSGs, multiply what is stored.
    fn check_growth(&self, slots: &[Slot<'_>]) -> Result<()> {
        let (mut objects, mut corners) = (0_usize, 0_usize);
        for slot in slots {
            let extent = self.csgs.extent(slot.object);
            objects = objects.saturating_add(extent.objects);
            corners = corners.saturating_add(extent.corners);
        }
        let stored = self.records.iter().map(|record| Extent::of_mesh(record).corners).sum();
        limits::NODES.check(objects)?;
        limits::INSTANCED_CORNERS.check(corners.saturating_sub(stored))
    }

    /// The texture that objects start from, if it is switched on.
    pub(super) fn default_texture(&self) -> Option<&Texture> {
        let texture = &self.stage.as_ref()?.default_texture;
        let is_on = texture.finish.role.get().contains(TextureRole::DEFAULT);
        if is_on { Some(texture) } else { None }
    }

    /// The names of the object's fields that are set, but whose meaning is not published.
    pub(super) fn unexplained_fields(&self, slot: Slot<'_>, body: Body<'_>) -> Vec<&'static str> {
        let object = slot.object;
        let mut fields = Vec::new();
        // We write 1 ourselves, which is GEM's black pen.
        if object.colour.get() > 1 {
            fields.push("colour number");
        }
        if object.ratio != 0 {
            fields.push("special ratio");
        }
        let is_csg = self.record_of(object).is_some_and(|it| matches!(it.kind, Kind::Csg(_)));
        let has_link = object.csg_kind > 0 || object.csg_relation > 0;
        if has_link && !is_csg && !self.csgs.is_member(slot.index) {
            fields.push("CSG kind and relation");
        }
        if object.has_blob_field() && !matches!(body, Body::BlobSphere) {
            fields.push("blob threshold and strength");
        }
        fields
    }
}

/// The warning for `count` objects that are the unnamed built-in shape `number`.
pub(super) fn warn_of_placeholders(number: u16, count: usize, warnings: &mut Warnings) {
    let fate = format_args!(
        "shown as a placeholder box, since the meaning of built-in shape {number} is unknown"
    );
    warnings.add(
        Warning::of(WarningKind::Guess, count, "object", fate).hint(Remedy::NameShape(number)),
    );
}
