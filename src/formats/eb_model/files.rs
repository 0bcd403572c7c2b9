//! A scene's two files, taken together.

use std::path::Path;

use super::layout::{FIRST_RECORD, Object};
use super::{Document, EboDocument, EboView, Kind, Record, Stage, View, check};
use crate::files::{Output, Source};
use crate::record::FixedText;
use crate::{Result, Warnings};

/// An EBS file with its EBO, if it has one.
#[derive(Debug)]
pub(super) struct Files {
    pub(super) ebs: Document,
    pub(super) ebo: Option<EboDocument>,
}

impl Files {
    /// Reads the files, whether or not what they say makes sense.
    pub(super) fn read(source: &Source, warnings: &mut Warnings) -> Result<Self> {
        Self::read_with(source, |view, ebo| {
            check::note_gaps(source, view, ebo.is_some(), warnings);
            Ok(())
        })
    }

    /// Reads the files, making sure that every index in them is in range.
    pub(super) fn read_checked(source: &Source, warnings: &mut Warnings) -> Result<Self> {
        Self::read_with(source, |view, ebo| check::scene(source, view, ebo, warnings))
    }

    fn read_with(
        source: &Source,
        check: impl FnOnce(&View<'_>, Option<(&Path, EboView<'_>)>) -> Result<()>,
    ) -> Result<Self> {
        let view = View::parse(source.bytes())?;
        let paired = paired_ebo(source)?;
        let ebo = paired.as_ref().map(|file| {
            let ebo = EboView::parse(file.bytes()).map_err(|error| error.in_file(file.path()));
            ebo.map(|ebo| (file.path(), ebo))
        });
        let ebo = ebo.transpose()?;
        check(&view, ebo)?;
        Ok(Self {
            ebs: view.into(),
            ebo: ebo.map(|(_, ebo)| EboDocument::new(ebo, view.objects())),
        })
    }

    pub(super) fn write(&self, output: &mut Output) -> Result<()> {
        match &self.ebo {
            Some(ebo) => output.add_paired("ebo", ebo.to_bytes()?),
            None => output.omit_paired("ebo"),
        }
        output.set_main(self.ebs.to_bytes());
        Ok(())
    }
}

/// The EBO beside `source`. A scene misnamed `.EBO` is not its own.
pub(super) fn paired_ebo(source: &Source) -> Result<Option<Source>> {
    Ok(source.paired("ebo")?.filter(|ebo| ebo.path() != source.path()))
}

/// What a checked scene or a lone EBO file shows.
#[derive(Debug)]
pub(super) struct Model {
    pub(super) objects: Vec<Object>,
    pub(super) records: Vec<Record>,
    pub(super) stage: Option<Stage>,
    /// Whether the objects were made up, so that a CSG's members are not among them.
    pub(super) is_lone: bool,
}

impl From<Files> for Model {
    fn from(Files { ebs, ebo }: Files) -> Self {
        let (stage, records) = (ebs.trailer.stage().cloned(), ebo.unwrap_or_default().records);
        Self { objects: ebs.objects, records, stage, is_lone: false }
    }
}

impl Model {
    pub(super) fn of_ebs(source: &Source, warnings: &mut Warnings) -> Result<Self> {
        Files::read_checked(source, warnings).map(Self::from)
    }

    /// Each record becomes a plain object at the origin.
    pub(super) fn of_ebo(source: &Source, warnings: &mut Warnings) -> Result<Self> {
        let view = EboView::parse(source.bytes())?;
        check::records(view, &[], warnings)?;
        let records = EboDocument::new(view, &[]).records;
        let object = |(record, number): (&Record, u16)| Object {
            number: number.into(),
            name: FixedText::new(&format!("{} {number}", record.kind.name())),
            ..Object::default()
        };
        let objects = records.iter().zip(FIRST_RECORD..=u16::MAX).map(object).collect();
        Ok(Self { objects, records, stage: None, is_lone: true })
    }

    /// The record of `object`, unless it is a built-in shape or the EBO file is missing.
    pub(super) fn record_of(&self, object: &Object) -> Option<&Record> {
        self.records.get(object.record()?)
    }

    /// The objects that are in use and have a shape, with their places among the slots.
    pub(super) fn used_objects(&self) -> impl Iterator<Item = (usize, &Object)> {
        self.objects.iter().enumerate().filter(|(_, object)| {
            object.is_used() && self.record_of(object).is_none_or(|r| r.kind != Kind::Empty)
        })
    }
}

/// The object's name, or one made from its slot if it has none.
pub(super) fn name_of(index: usize, object: &Object) -> String {
    Some(object.name.text()).filter(|name| !name.is_empty()).unwrap_or(format!("object {index}"))
}

/// `object 3 'Roue'`, for a message.
pub(super) fn label_of(index: usize, object: &Object) -> String {
    match object.name.text() {
        name if name.is_empty() => format!("object {index}"),
        name => format!("object {index} '{name}'"),
    }
}
