//! A scene's two files, taken together.

use super::{Document, EboDocument, EboView, View, check};
use crate::files::{Output, Source};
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
        let view = View::parse(source.bytes())?;
        let paired = paired_ebo(source)?;
        let ebo = paired.as_ref().map(parse_ebo).transpose()?;
        check::note_gaps(source, &view, ebo.is_some(), warnings);
        Ok(Self::of_views(view, ebo))
    }

    /// Reads the files, making sure that every index in them is in range.
    pub(super) fn read_checked(source: &Source, warnings: &mut Warnings) -> Result<Self> {
        let view = View::parse(source.bytes())?;
        let paired = paired_ebo(source)?;
        let ebo = paired.as_ref().map(parse_ebo).transpose()?;
        check::note_gaps(source, &view, ebo.is_some(), warnings);
        check::note_unplaced(&view, warnings);
        if let (Some(file), Some(ebo)) = (&paired, ebo) {
            check::pair(&view, file.path(), ebo, warnings)?;
        }
        Ok(Self::of_views(view, ebo))
    }

    fn of_views(view: View<'_>, ebo: Option<EboView<'_>>) -> Self {
        Self { ebs: view.into(), ebo: ebo.map(|ebo| EboDocument::new(ebo, view.objects())) }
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

fn parse_ebo(file: &Source) -> Result<EboView<'_>> {
    EboView::parse(file.bytes()).map_err(|error| error.in_file(file.path()))
}

/// The EBO beside `source`. A scene misnamed `.EBO` is not its own.
pub(super) fn paired_ebo(source: &Source) -> Result<Option<Source>> {
    Ok(source.paired("ebo")?.filter(|ebo| ebo.path() != source.path()))
}
