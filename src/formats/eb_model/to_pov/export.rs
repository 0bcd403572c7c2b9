//! What every part of the export needs.

use super::pictures::Copies;
use crate::files::{Output, Source};
use crate::formats::Options;
use crate::formats::eb_model::assumptions::Placement;
use crate::formats::eb_model::model::Model;
use crate::formats::eb_model::resize::Resizing;
use crate::formats::pov_text::{PovText, quoted};
use crate::scene::Vec3;
use crate::tally::Tally;
use crate::{WarningKind, Warnings};

pub(super) struct Export<'a> {
    pub(super) model: &'a Model,
    pub(super) options: &'a Options,
    pub(super) resizing: Resizing,
    pub(super) pictures: Copies<'a>,
    remarks: Tally,
}

/// A picture that the POV-Ray file is to load.
pub(super) struct Wanted<'a> {
    pub(super) stem: &'a str,
    pub(super) extension: &'a str,
    /// The words that load its copy, if it was found.
    pub(super) copy: Option<String>,
    /// What is written in its place if POV-Ray does not find it either.
    pub(super) otherwise: &'a str,
}

impl<'a> Export<'a> {
    pub(super) fn new(
        model: &'a Model,
        options: &'a Options,
        resizing: Resizing,
        source: &'a Source,
        output: &'a mut Output,
    ) -> Self {
        let pictures = Copies::new(source, output);
        Self { model, options, resizing, pictures, remarks: Tally::default() }
    }

    /// Tells the file, and later the user, of something that could not be written as it is.
    pub(super) fn remark(&mut self, pov: &mut PovText, kind: WarningKind, remark: &str) {
        pov.comment(remark);
        self.remarks.add(kind, 1, "place", format!("{remark}; the file has a comment there"));
    }

    pub(super) fn warn(self, warnings: &mut Warnings) {
        self.remarks.report(warnings);
    }

    /// Calls `write` with the words that load the picture.
    ///
    /// A missing picture would stop the render, so then POV-Ray is made to look for it first.
    pub(super) fn with_picture(
        &mut self,
        pov: &mut PovText,
        wanted: Wanted<'_>,
        write: impl FnOnce(&mut PovText, &str),
    ) {
        let Wanted { stem, extension, copy, otherwise } = wanted;
        let name = quoted(&format!("{stem}.{extension}"));
        if let Some(words) = copy {
            write(pov, &words);
        } else if extension == "DIS" {
            let remark = format!("picture {name} is left out, since POV-Ray 3.7 reads no DIS");
            self.remark(pov, WarningKind::MissingPicture, &remark);
            pov.line(otherwise);
        } else {
            let remark = format!("picture {name} is not copied: put it beside the POV-Ray file");
            self.remark(pov, WarningKind::MissingPicture, &remark);
            pov.line(format_args!("#if (file_exists({name}))"));
            write(pov, &format!("{} {name}", extension.to_lowercase()));
            pov.line(format_args!("#else {otherwise} #end"));
        }
    }
}

/// Writes those steps of `placement` that change anything.
pub(super) fn transform(pov: &mut PovText, placement: Placement) {
    let Placement { size, degrees, position } = placement;
    if size != Vec3::ONE {
        // POV-Ray would take a zero for 1, and so make a flat object thick.
        let thin = size.abs().max_element() * 1e-5;
        pov.vector("scale", size.map(|factor| if factor == 0.0 { thin } else { factor }));
    }
    if degrees != Vec3::ZERO {
        pov.vector("rotate", degrees);
    }
    if position != Vec3::ZERO {
        pov.vector("translate", position);
    }
}
